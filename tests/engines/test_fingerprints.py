"""An edit keeps a program's fingerprint if it keeps the meaning, and only then.

The edits are made on clingo's syntax tree, which the fingerprint does not use.
"""

import random
import re
from itertools import combinations

import pytest
from clingo.ast import ComparisonOperator, Guard, Transformer

from logic_lgg.engines import fast_paths
from logic_lgg.engines.fast_paths import FINGERPRINTS, fingerprint, is_standard
from logic_lgg.engines.grounding import unique_model
from logic_lgg.programs import RuleLibrary
from logic_lgg.programs.canonical import canonical, digest
from logic_lgg.programs.datalog import BUILTINS
from logic_lgg.programs.rewriting import renamed
from tests.programs.mutation import changed
from tests.support import ROOT, sampled, sweep

SHIPPED = RuleLibrary()
RELEASED = ROOT / "tests/release/stored/rules"
MIRRORED = {
    ComparisonOperator.LessThan: ComparisonOperator.GreaterThan,
    ComparisonOperator.LessEqual: ComparisonOperator.GreaterEqual,
}
MIRRORED |= {value: key for key, value in MIRRORED.items()}


def interface(name):
    return fast_paths._entry(name).interface.split()


def announced(name):
    """The predicates that the file's comments list as given or as its result."""
    text = SHIPPED.path(name).read_text(encoding="utf-8")
    words = set(re.findall(r"\w+(?=\()", "".join(re.findall(r"% Given:.*\n(?:% (?:Result:|  ).*\n)*", text))))
    program = SHIPPED.program(name)
    outer = (program.defines ^ program.reads) - BUILTINS
    return {each for each in program.defines | program.reads if each[0] in words} | outer


def helpers(program, name):
    return sorted(each for each in program.defines if each[0] not in interface(name))


class Restyled(Transformer):
    def __init__(self, chance):
        self.chance = chance
        self.variables = {"_": "_"}

    def visit_Variable(self, node):
        fresh = f"{self.chance.choice('AMZ')}{len(self.variables)}"
        return node.update(name=self.variables.setdefault(node.name, fresh))

    def visit_Comparison(self, node):
        node = node.update(**self.visit_children(node))
        (guard,) = node.guards
        operator = ComparisonOperator(guard.comparison)
        return node.update(term=guard.term, guards=[Guard(MIRRORED.get(operator, operator), node.term)])

    def shuffled(self, node, key):
        node = node.update(**self.visit_children(node))
        items = list(getattr(node, key))
        return node.update(**{key: self.chance.sample(items, len(items))})

    def visit_Rule(self, node):
        return self.shuffled(node, "body")

    def visit_ConditionalLiteral(self, node):
        return self.shuffled(node, "condition")

    def visit_Aggregate(self, node):
        return self.shuffled(node, "elements")


def restyled(program, name, chance):
    own = helpers(program, name)
    names = [each[0] for each in own] if chance.random() < 0.5 else [f"h{n}" for n in range(len(own))]
    names = dict(zip(own, chance.sample(names, len(own)), strict=True))
    rules = [*program.statements, chance.choice(program.statements)]
    lines = [
        rule.code if rule.directive else str(Restyled(chance).visit(renamed(rule, names).statement))
        for rule in chance.sample(rules, len(rules))
    ]
    text = "".join(f"% rule{n}: why.\n{line}\n" for n, line in enumerate(lines)).replace(":-", " :-\n  ")
    for _ in range(2):  # clingo prints each operation in brackets
        text = re.sub(r"(?<!\w)\(([^(),;]*)\)", r"\1", text)
    return text


@pytest.mark.parametrize("name", FINGERPRINTS)
def test_the_interface_holds_what_is_given_and_the_result(name):
    assert {predicate for predicate, _ in announced(name)} <= set(interface(name))


@pytest.mark.parametrize("name", sampled(FINGERPRINTS, every=3))
def test_an_edit_of_style_keeps_the_fast_path(name, tmp_path):
    path = tmp_path / f"{name}.lp"
    path.parent.mkdir(parents=True, exist_ok=True)
    programs = [SHIPPED.program(name), RuleLibrary(RELEASED).program(name)]
    for seed in range(sweep(10)):
        path.write_text(restyled(programs[seed % 2], name, random.Random(seed)), encoding="utf-8")
        assert fingerprint(RuleLibrary().file(path), name) == fingerprint(programs[seed % 2], name)
    assert is_standard(RuleLibrary(tmp_path), name)


def conclude_the_same(*statements):
    """On some sets of random facts. Swapping two arguments may leave a rule as it was."""
    chance = random.Random(0)
    read = re.findall(r"(\w+)\((.*?)\)", statements[0].partition(":-")[2])
    for _ in range(20):
        facts = {
            name: [[chance.randrange(4) for _ in arguments.split(",")] for _ in arguments.split(",")]
            for name, arguments in read
        }
        one, other = (unique_model(statement, facts) for statement in statements)
        if any(set(one[name]) != set(other[name]) for name in {*one, *other}):
            return False
    return True


def real_edits(program, name):
    codes = [rule.code for rule in program.statements]
    for n, rule in enumerate(program.statements):
        yield codes[:n] + codes[n + 1 :]
        for statement in () if rule.directive else changed(rule.statement):
            yield [*codes[:n], str(statement), *codes[n + 1 :]]
    outer, inner = sorted(announced(name)), helpers(program, name)
    renamings = [{each: "other"} for each in outer]
    renamings += [{a: b[0], b: a[0]} for a in outer for b in [*outer, *inner] if a != b]
    renamings += [{a: b} for a in inner for b in [*interface(name), "_free", "is_iri"]]
    renamings += [{a: b[0]} for a, b in combinations(inner, 2)]
    for names in renamings:
        yield [rule.code if rule.directive else renamed(rule, names).code for rule in program.statements]


@pytest.mark.parametrize("name", sampled(FINGERPRINTS))
def test_a_real_edit_changes_the_fingerprint(name):
    program = SHIPPED.program(name)
    edits = list(real_edits(program, name))
    for codes in random.Random(0).sample(edits, sweep(len(edits))):
        if digest(codes, interface(name)) == fingerprint(program, name):
            pairs = zip(codes, (rule.code for rule in program.statements), strict=True)
            (pair,) = (pair for pair in pairs if pair[0] != pair[1])
            assert conclude_the_same(*pair)


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("a :- b : c, d.", "a :- b : c; d."),
        ("a :- b.", "a : -b."),
        ("a(X) :- b(X, Y), X < Y.", "a(X) :- b(X, Y), Y < X."),
        ("a(X) :- b(X, Y), c(Y).", "a(X) :- b(X, _), c(_)."),
        ("a(h(1)) :- h(1). h(1).", "a(g(1)) :- g(1). g(1)."),
        ("h(1). a :- h(1). #show h/1.", "g(1). a :- g(1). #show h/1."),
        ("h. a :- h. b :- -h.", "g. a :- g. b :- -h."),
        ("h. a :- h. b(N) :- N = #max { h : c }.", "g. a :- g. b(N) :- N = #max { g : c }."),
        ("a. #program p. b.", "b. #program p. a."),
        ('a("X").', 'a("Y").'),
    ],
)
def test_programs_that_look_alike(one, other):
    one, other = (canonical(re.findall(r"\S.*?\.(?= |$)", text), {"a", "b"}) for text in (one, other))
    assert one != other


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("a(X) :- b(X, _).", "a(X) :- b(X, Unused)."),
        ("1 { a; b } 1.", "{ b; a } = 1."),
        ("a(1; 2) :- b, c.", "a(2;1) :- c; b; c."),
        ("a(X) :- b(X, Y), b(Y, Z), b(Z, W), c(W).", "a(A) :- c(B), b(C, B), b(D, C), b(A, D)."),
        ("a :- b(X, Y), b(Y, Z), b(Z, Z).", "a :- b(Z, Z), b(Y, Z), b(X, Y)."),
    ],
)
def test_programs_that_only_look_different(one, other):
    assert canonical([one], None) == canonical([other], None)
