"""pyDatalog gives the models that clingo gives, or names the rule that it cannot express."""

import random
import threading

import pytest

from logic_lgg import RuleError
from logic_lgg.engines import grounding, pydatalog
from logic_lgg.engines.builtins import builtin_facts
from logic_lgg.model import Terms
from logic_lgg.programs import RuleLibrary
from tests.support import sampled


def assert_agreement(program, facts, shown, terms):
    source = program.asp(terms) + "".join(f"#show {name}/{arity}." for name, arity in shown)
    expected = grounding.unique_model(source, facts)
    found = pydatalog.unique_model(program, facts, shown, terms)
    assert {name: found[name] for name, _ in shown} == {name: sorted(expected[name]) for name, _ in shown}
    return sum(map(len, found.values()))


def some_triples(chance, terms, properties, count):
    nodes = [terms.iri("urn:a"), terms.iri("urn:b"), terms.constant('"v"'), -1, -2]
    return sorted({tuple(map(chance.choice, (nodes, properties + nodes[:2], nodes))) for _ in range(count)})


def program_of(text, tmp_path):
    (tmp_path / "program.lp").write_text(text)
    return RuleLibrary().file(tmp_path / "program.lp")


@pytest.mark.parametrize(
    ("name", "cases"), sampled([("rdfs-core", 40), ("rdf", 5), ("rdfs", 3), ("owl-rl", 3)], every=3)
)
def test_saturations(name, cases):
    program, terms, chance = RuleLibrary().entailment(name), Terms(), random.Random(name)
    properties = [terms.constant(text) for text in program.constants if text[0] == "<"]
    derived = 0
    for _ in range(cases):
        triples = some_triples(chance, terms, properties, 7)
        facts = {"triple": triples, **builtin_facts(program, triples, terms)}
        derived += assert_agreement(program, facts, [("triple", 3)], terms) - len(triples)
    assert derived > cases


@pytest.mark.parametrize("name", ["cover_graph", "cover_query"])
def test_covers(name):
    program, terms, chance = RuleLibrary().program(name), Terms(), random.Random(name)
    for _ in range(20):
        left, right = (some_triples(chance, terms, [], 5) for _ in range(2))
        facts = {"left": left, "right": right, "left_answer": [(0, -1)], "right_answer": [(0, -2)]}
        facts |= builtin_facts(program, left + right, terms)
        assert assert_agreement(program, facts, [("cover", 3), ("cover_answer", 2)], terms)


@pytest.mark.parametrize(
    "rules",
    [
        "out(X, Y) :- e(X, Y). out(X, Z) :- out(X, Y), out(Y, Z).",
        "out(X, Y) :- e(X, Y), not e(Y, _).",
        "out(X, X) :- e(X, X). out(X, 0) :- e(X, _), not e(X, X).",
        "odd(Y) :- e(1, Y). even(Y) :- odd(X), e(X, Y). odd(Y) :- even(X), e(X, Y). "
        "out(X, 0) :- odd(X), not even(X).",
        "w(f(X, g(Y))) :- e(X, Y). out(Y, (X,)) :- w(f(X, g(Y))).",
        "w(f(X, Y)) :- e(X, Y). w(g(X, Y)) :- e(Y, X). w(h) :- e(_, _). out(X, h) :- w(f(X, X)).",
        "w((X, Y)) :- e(X, Y). out(X, Y) :- e(X, Y), not w((Y, X)).",
        "out(P, Z) :- e(X, Y), P = f(X, Y), f(_, Z) = P, Z != 2.",
        "out(X, Y) :- e(X, Y), X < Y. out(X, Y) :- e(X, Y), f(Y) >= f(3), a > X.",
        "loop :- e(X, X). none :- not loop. out(1, 1) :- loop. out(2, 2) :- none. out(left, (1; 2)).",
        "answer(X) :- e(X, _). compare(X, X, X) :- answer(X). out(X, Y) :- compare(X, Y, _), not missing(X).",
    ],
)
def test_the_corners_of_the_language(rules, tmp_path):
    program, chance = program_of(rules, tmp_path), random.Random(1)
    edges = ([(chance.randint(-2, 4), chance.randint(-2, 4)) for _ in range(8)] for _ in range(15))
    assert sum(assert_agreement(program, {"e": rows}, [("out", 2)], Terms()) for rows in edges)


@pytest.mark.parametrize(
    ("rule", "reason"),
    [
        ("out(N) :- N = #count { X : e(X) }.", "uses an aggregate"),
        ("out(X + 1) :- e(X).", "uses arithmetic"),
        ("out(X) :- e(X), not f(g(X, _)).", "uses _ inside a compound term"),
        ("out(X) :- e(X), not other(X). other(X) :- out(X), X = 3.", "uses negation within the recursion of"),
    ],
)
def test_a_rule_it_cannot_express_is_named(rule, reason, tmp_path):
    program = program_of(f"f(X) :- e(X).\n\n% culprit: too much.\n{rule}", tmp_path)
    with pytest.raises(RuleError, match=f"program.lp:4: rule 'culprit' {reason}.*pyDatalog cannot express"):
        pydatalog.unique_model(program, {"e": [(1,)]}, [("out", 1)], Terms())


def test_a_callers_own_database_is_left_alone_and_any_thread_will_do(tmp_path):
    from pyDatalog import Logic, pyDatalog

    program, models = program_of("out(X) :- e(X).", tmp_path), []

    def evaluate():
        models.append(pydatalog.unique_model(program, {"e": [(1,)]}, [("out", 1)], Terms())["out"])

    Logic()
    pyDatalog.assert_fact("r_e", 7)
    evaluate()
    thread = threading.Thread(target=evaluate)
    thread.start()
    thread.join()
    assert models == [["1"], ["1"]]
    assert pyDatalog.ask("r_e(X)").answers == [(7,)]
