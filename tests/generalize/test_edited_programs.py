"""The shortcuts for an edited program give what `--declared` gives, whatever the edit."""

import random
from contextlib import suppress

import pytest

from benchmarks.cases.edits import EDITS, write_edited
from logic_lgg import Reasoner, RuleError
from logic_lgg.engines.excerpts import Excerpts
from logic_lgg.generalize.homomorphism import Matcher
from logic_lgg.generalize.homomorphism.edits import only_chooses, only_forbids
from logic_lgg.generalize.lean_sides import is_blind_to_private_terms
from logic_lgg.generalize.prune import core
from logic_lgg.model import Budget, Terms, unknowns_of
from logic_lgg.programs import RuleLibrary
from tests.generalize.cases import as_graph, as_query, plain_triples
from tests.programs.mutation import changed
from tests.support import EXAMPLES, ROOT, sampled, sweep

SUB, TYPE = "rdfs:subClassOf", "rdf:type"
ONTOLOGY = """
@prefix ex: <http://example.org/> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
ex:A rdfs:subClassOf ex:B . ex:B rdfs:subClassOf ex:C . ex:Far rdfs:subClassOf ex:Further ; rdfs:label "far" .
ex:p rdfs:domain ex:A ; rdfs:range ex:D . ex:D a rdfs:Datatype . ex:b a ex:Far .
ex:r rdfs:range xsd:date . ex:q rdfs:range xsd:int . [] rdfs:subClassOf ex:Further .
"""
OUT = 'saturated(X, "ex:out", X) :- '

# Each addition to the shipped program, and whether the shortcut is open to it.
BACKGROUND = {
    OUT + "stated(X, P, O), not background(X, P, O).": True,
    OUT + 'follows(_, _, C), background(C, "rdfs:subClassOf", X).': True,
    OUT + "follows(_, _, X), not together(X, _, _).": True,
    OUT + "alone(S, _, _), together(S, _, X), is_iri(X).": True,
    OUT + 'background(_, "rdfs:label", X).': True,
    OUT + "xsd_term(X).": True,
    "follows(C, P, D) :- stated(_, _, C), together(C, P, D).": True,
    'follows(C, P, D) :- together(C, P, D), P = "rdfs:label".': True,
    OUT + 'up(X). up(X) :- stated(_, _, X). up(X) :- up(C), background(X, "rdfs:subClassOf", C).': True,
    OUT + 'stated(X, _, _), #count { C : together(C, "rdfs:subClassOf", _) } = 3.': True,
    OUT + "stated(X, _, _), #count { S : together(S, P, O), not background(S, P, O) } > 1.": True,
    OUT + 'stated(X, _, _), stated(S, _, _) : background(S, "rdfs:range", _).': True,
    OUT + "follows(_, _, X), not known(X). known(S; P; O) :- background(S, P, O).": True,
    OUT + "follows(_, X, _), used(X). used(P) :- together(_, P, _).": True,
    OUT + "together(X, P, O), not old(X, P, O). old(S, P, O) :- background(S, P, O).": True,
    OUT + "both(O, P, X), not background(X, P, O). both(O, P, S) :- together(S, P, O), S != O.": True,
    OUT + "stated(_, _, X), text(X). text(X) :- is_literal(X).": True,
    OUT + "together(S, P, X), is_unknown(S), P != X.": True,
    OUT + "far(X), background(X, _, _). far(X) :- stated(X, _, _). far(X) :- xsd_term(X).": True,
    OUT + 'background(P, "rdfs:domain", C), together(X, P, _), together(X, "rdf:type", C).': True,
    OUT + 'background(C, "rdfs:label", _), together(X, P, C), not background(C, P, X).': True,
    OUT + 'background(X, "rdfs:label", _), #count { P, O : background(X, P, O) } = 2.': True,
    "unused(S, P, O) :- background(S, P, O).": True,
    "odd(S, P, O) :- background(S, P, O), is_literal(O), not odd(S, P, O).": False,
    'either(S, P, O) :- background(S, P, O). { either("ex:r", "rdfs:range", "xsd:date") }.': False,
    'no(S, P, O) :- background(S, P, O). -no(S, "rdfs:label", O) :- background(S, "rdfs:label", O).': False,
    OUT + "together(X, P, O), not old(X, P, O). old(S, P, O) :- background(S, P, O), is_iri(O).": False,
    OUT + "together(X, P, O), not old(X, P, O). old(S, P, S) :- background(S, P, S).": False,
    OUT + "together(X, P, O), not not background(X, P, O).": False,
    OUT + "together(X, P, O), not background(O, P, X).": False,
    OUT + "is_literal(X).": False,
    OUT + "xsd_term(X), is_iri(X).": False,
    OUT + "stated(X, _, _), follows(S, P, O) : background(S, P, O).": False,
    OUT + "far(X), background(X, P, O), P != O. far(X) :- stated(X, _, _). far(X) :- xsd_term(X).": False,
    "alone(S, P, O) :- together(S, P, O), stated(S, _, _).": False,
}
HOMOMORPHISM = {
    ":- maps(_, Y), is_constant(Y).": True,
    ":- maps(X, Z), maps(Y, Z), X != Y, is_constant(Z).": True,
    ":- maps(X, Y), X != Y, not target(Y, _, _).": True,
    ":- #count { S, P, O : target(S, P, O) } < 4.": True,
    ":- is_literal(X), not pattern_term(X).": True,
    "matched(S, P, O) :- pattern(S, P, O), is_literal(O).": False,
    "image(C, D) :- pattern_term(C), is_literal(C), is_literal(D).": False,
    "target(O, P, S) :- target(S, P, O).": False,
    ":- candidate(X, Y), maps(X, Z), is_literal(Y), Y != Z.": False,
}
BOTH = "left(S1, P, O1), right(S2, P, O2)"
PAIR = 'cover(pair(S1, S2), "ex:new", pair(O1, O2)) :- '
COVER = {
    PAIR + "left(S1, _, O1), right(S2, _, O2), is_literal(O1).": True,
    PAIR + BOTH + ", S1 != O2.": True,
    PAIR + BOTH + ", chain(O1). chain(X) :- left(X, _, Y), left(Y, _, _).": True,
    'cover(S1, "ex:new", pair(O1, O2)) :- ' + BOTH + ", S1 = S2.": True,
    PAIR + BOTH + ", S1 != O1.": False,
    PAIR + BOTH + ", left(S1, P, O), not same(O, O1).": False,
    PAIR + BOTH + ", not left(O1, _, _).": False,
    PAIR + BOTH + ", two. two :- is_literal(X), is_literal(Y), X != Y.": False,
    PAIR + BOTH + ", #count { O : left(S1, P, O) } > 1.": False,
    "cover(S, P, O) :- left(S, P, O).": False,
}


def with_addition(name, addition, folder):
    shipped = (ROOT / f"rules/{name}.lp").read_text(encoding="utf-8")
    text = f'prefix("ex", "http://example.org/").\n{shipped}\n{addition}\n'
    (folder / f"{name}.lp").write_text(text, encoding="utf-8")
    return RuleLibrary(folder).program(name)


def mutants(name, folder, count):
    """Writes one after the other into the folder, of those that pass the checks."""
    rules = RuleLibrary().program(name).statements
    edits = [(rule, new) for rule in rules if not rule.directive for new in ["", *changed(rule.statement)]]
    for old, new in random.Random(0).sample(edits, min(count, len(edits))):
        text = "\n".join(str(new) if rule is old else rule.code for rule in rules)
        (folder / f"{name}.lp").write_text(text, encoding="utf-8")
        with suppress(RuleError):
            RuleLibrary(folder).program(name)
            yield str(new)


def outcome(work, *arguments):
    try:
        return work(*arguments)
    except RuleError as error:
        return str(error)


def check_saturations(folder):
    ontology = folder / "ontology.ttl"
    ontology.write_text(ONTOLOGY, encoding="utf-8")
    inputs = [
        as_query(["?x"], [("?x", "ex:p", "?y"), ("?x", "ex:q", '"v"')]),
        as_graph([("ex:b", TYPE, "ex:Far"), ("ex:C", SUB, "ex:Far"), ("ex:b", "ex:p", '"v"')]),
    ]
    quick, declared = (Reasoner(ontology=ontology, rules_dir=folder, declared=each) for each in (False, True))
    for source in inputs:
        one, other = (
            outcome(lambda r, s: sorted(r.saturate(s).serialize("text").splitlines()), reasoner, source)
            for reasoner in (quick, declared)
        )
        assert one == other


@pytest.mark.parametrize("addition", sampled(BACKGROUND, every=3))
def test_an_addition_to_the_background(addition, tmp_path):
    assert Excerpts(with_addition("background", addition, tmp_path)).is_whole != BACKGROUND[addition]
    check_saturations(tmp_path)


def helpers_by_lot(chance):
    """Rules that read the input, the ontology and one another."""
    given = {"stated": 3, "follows": 3, "together": 3, "background": 3, "is_unknown": 1, "is_iri": 1}
    own = {f"h{number}": chance.randint(1, 3) for number in range(3)}
    constants = ['"rdfs:subClassOf"', '"rdf:type"', '"ex:Far"']

    def atom(arities, terms):
        name = chance.choice(list(arities))
        return name, chance.sample(terms, arities[name])

    def rule(name, arity, readable):
        body = [atom(readable, [*"XYZXYZ_", *constants[: chance.randrange(4)]]) for _ in range(2)]
        body = [("together", chance.sample("XYZ", 3))] * (chance.random() < 0.3) + body[chance.randrange(2) :]
        bound = [term for _, terms in body for term in terms if term != "_"] or constants
        negated, terms = atom(readable, [*bound * 3, "_"])
        body += [("not " + negated, terms)] * chance.randrange(2)
        premises = ", ".join(f"{name}({', '.join(terms)})" for name, terms in body)
        return f"{name}({', '.join(chance.sample(bound * 3, arity))}) :- {premises}."

    rules = []
    for name, arity in own.items():
        rules += [rule(name, arity, given) for _ in range(chance.choice([1, 1, 2]))]
        given = given | {name: arity}
    return "\n".join([*rules, OUT + "out(X).", rule("out", 1, own | {"stated": 3, "background": 3})])


def test_generated_helpers_in_the_background(tmp_path):
    chance, partial = random.Random(0), 0
    for _ in range(cases := sweep(100)):
        partial += not Excerpts(with_addition("background", helpers_by_lot(chance), tmp_path)).is_whole
        check_saturations(tmp_path)
    assert partial > cases / 3


@pytest.mark.heavy
def test_mutants_of_the_background(tmp_path):
    for _ in mutants("background", tmp_path, 60):
        check_saturations(tmp_path)


def check_mappings(folder, cases):
    terms, chance = Terms(), random.Random(0)
    a, p, q = map(terms.iri, ("urn:a", "urn:p", "urn:q"))
    nodes = [a, terms.constant('"v"'), terms.constant('"w"'), *(terms.unknown() for _ in range(4))]
    quick, declared = (Matcher(RuleLibrary(folder, declared=each), terms, Budget()) for each in (False, True))
    for _ in range(cases):
        whole = [(chance.choice(nodes), chance.choice([p, p, q]), chance.choice(nodes)) for _ in range(7)]
        pattern = list(dict.fromkeys(whole[:3]))
        fixed = {term: term for term in unknowns_of(pattern)[: chance.randrange(2)]}
        for target in (whole, whole[1:], whole[:2] + whole[3:], whole[:4], whole[3:]):
            assert (quick.find(pattern, target, fixed) is None) == (
                declared.find(pattern, target, fixed) is None
            )
        yield list(dict.fromkeys(whole)), quick, declared


@pytest.mark.parametrize("addition", sampled(HOMOMORPHISM, every=3))
def test_an_addition_to_the_homomorphism(addition, tmp_path):
    assert only_forbids(with_addition("homomorphism", addition, tmp_path)) == HOMOMORPHISM[addition]
    for triples, quick, declared in check_mappings(tmp_path, sweep(20)):
        lean = core(triples, (), quick).triples
        if "maps(Y, Z)" not in addition:  # two such mappings in a row may be none
            assert len(lean) == len(triples) or declared.find(triples, lean) is not None
        assert core(lean, (), declared).triples == lean


@pytest.mark.heavy
def test_mutants_of_the_homomorphism(tmp_path):
    kinds = set()
    for _ in mutants("homomorphism", tmp_path, 60):
        program = RuleLibrary(tmp_path).program("homomorphism")
        kinds.add((only_chooses(program), only_forbids(program)))
        assert list(check_mappings(tmp_path, 3))
    assert {(True, True), (True, False)} <= kinds


def check_covers(folder, cases):
    chance, simple = random.Random(0), Reasoner("simple")
    quick, declared = (Reasoner("simple", rules_dir=folder, declared=each) for each in (False, True))

    def side(own):
        nodes = ["ex:a", f"ex:{own}1", f"ex:{own}2", f"?{own}"]
        values = [*nodes, '"v"', f'"{own}1"', f'"{own}2"']
        return as_graph([(chance.choice(nodes), "ex:p", chance.choice(values)) for _ in range(6)])

    for _ in range(cases):
        sides = side("left"), side("right")
        whole = outcome(lambda sides: declared.lgg(*sides, prune="none").graph, sides)
        pruned = outcome(lambda sides: quick.lgg(*sides).graph, sides)
        if isinstance(whole, str):
            assert pruned == whole
        else:
            assert simple.entails(whole, pruned) and simple.entails(pruned, whole), plain_triples(pruned)


@pytest.mark.parametrize("addition", sampled(COVER, every=4))
def test_an_addition_to_the_cover(addition, tmp_path):
    assert is_blind_to_private_terms(with_addition("cover_graph", addition, tmp_path)) == COVER[addition]
    check_covers(tmp_path, sweep(10))


@pytest.mark.heavy
def test_mutants_of_the_cover(tmp_path):
    for _ in mutants("cover_graph", tmp_path, 40):
        check_covers(tmp_path, 2)


@pytest.mark.parametrize("edit", sampled([edit for edit in EDITS if "cover_graph" not in edit]))
def test_the_benchmarks_edits_on_a_small_pair(edit, tmp_path):
    queries = EXAMPLES / "queries"
    options = {"ontology": queries / "ontology.ttl", "rules_dir": write_edited(edit, tmp_path)}
    pair = queries / "conference.rq", queries / "journal.rq"
    quick, declared = (Reasoner(**options, declared=each).lgg(*pair) for each in (False, True))
    assert (len(quick), quick.minimal) == (len(declared), True)
