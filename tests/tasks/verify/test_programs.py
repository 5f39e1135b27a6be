"""A fault in each program is caught, and so are faults that the product's own search would hide."""

import re

import pytest

from benchmarks.mutation.__main__ import CLAIMS, score
from benchmarks.mutation.mutants import mutants
from logic_lgg import NoLggError, Reasoner, parse_query
from logic_lgg.errors import RuleError
from logic_lgg.generalize.homomorphism import Matcher
from logic_lgg.model import Budget
from logic_lgg.tasks.verify import commands
from logic_lgg.tasks.verify.cases import Item
from logic_lgg.tasks.verify.judge import maps_into
from logic_lgg.tasks.verify.trial import _original
from tests.support import EXAMPLES, sampled
from tests.tasks.verify.test_faults import caught

INCOMING = "legal(S, P, stand_in(L)) :- saturated(S, P, L), is_iri(P), not is_literal(S), described(L)."
FAULTS = [
    ("stand-ins", "stand_ins.lp", INCOMING, "", "loses-nothing"),
    ("theorem-3", "stand_ins.lp", INCOMING, "", "least"),
    ("difference", "difference.lp", "#minimize { 1,", "#minimize { 0,", "needed"),
    ("fitting", "learn.lp", ":- counterexample(X), answer(X).", "", "fits"),
    ("clustering", "cluster.lp", "#maximize { R *", "#maximize { -R *", "best"),
    ("rewriting", "rewriting.lp", "not clash(G, R)", "clash(G, R)", "keeps-answers"),
    ("fitting", "learn.lp", ", has_literals(P).", ", has_literals(P), J > I.", "(fits|smallest)"),
    ("rewriting-owl", "rewriting.lp", '"rdf:first"; "rdf:rest"', '"rdf:first"', "keeps-answers"),
    ("rewriting-owl", "rewriting.lp", ":- subclass(C, D),", ":- subclass(D, C),", "(exists|keeps-answers)"),
    ("clustering", "cluster.lp", "K >= 10", "K > 10", "best"),
    (
        "saturation",
        "background.lp",
        ':- query, follows(S, "rdf:type"',
        ':- follows(S, "rdf:type"',
        "complete",
    ),
    ("saturation-literals", "background.lp", '"rdf:JSON"', '"rdf:Json"', "sound"),
    (
        "rewriting-own-rules",
        "rewriting.lp",
        "P) :- premise(R, _, P, _)",
        "P) :- premise(R, P, _, _)",
        "keeps-answers",
    ),
    ("rewriting-rdfs", "rewriting.lp", '"rdfs:Datatype"; ', "", "exists"),
    ("rewriting-own-rules", "rewriting.lp", "ranging(R, O),", "ranging(O, R),", "exists"),
    (
        "saturation-literals",
        "background.lp",
        'follows(_, "rdf:type", D)',
        'follows(D, "rdf:type", _)',
        "sound",
    ),
    ("saturation-literals", "background.lp", "datatype(D) :- xsd_term(D).", "", "sound"),
    ("common-definition", "common.lp", ', P != "rdf:type".', ".", "same"),
]


@pytest.mark.parametrize(("theorem", "file", "old", "new", "constraint"), sampled(FAULTS, every=3))
def test_a_fault_in_a_program(theorem, file, old, new, constraint, edited):
    assert re.search(f"'{constraint}'", caught(theorem, rules_dir=edited(file, old, new)).reason)


@pytest.mark.heavy
def test_a_lost_answer_is_caught_under_rules_that_name_equal_literals(monkeypatch):
    monkeypatch.setattr("logic_lgg.rewriting.sparql_text", lambda *_: "SELECT ?x { ?x <urn:none> [] }")
    outcome = Reasoner("owl-rl").verify("rewriting").outcomes[0]
    assert outcome.failed and "'keeps-answers'" in outcome.counterexample.reason


def test_a_rule_with_negation_hides_no_fault_of_another_program(edited):
    folder = edited("background.lp", "% stated:", ":- query, unmatchable(_, _, _).\n% stated:")
    rules = ["rdfs-core", EXAMPLES / "verify" / "unreviewed.lp"]
    assert "has no model" in caught("saturation-literals", rules=rules, rules_dir=folder).reason


def test_a_top_result_that_only_one_input_entails(monkeypatch):
    monkeypatch.setattr("logic_lgg.tasks.verify.operations.top", lambda _, __, n, one, other: (one, False))
    assert "'generalizes'" in caught("top").reason


def test_a_top_result_that_is_wrongly_called_least(monkeypatch):
    monkeypatch.setattr(
        "logic_lgg.tasks.verify.evaluation.top", lambda *given: (commands.top(*given)[0], True)
    )
    assert "'least'" in caught("top").reason


@pytest.mark.parametrize("lie", [None, {}], ids=["no", "yes"])
def test_the_products_search_is_not_taken_on_trust(lie, monkeypatch):
    def cycle(length):
        return Item.of((-n - 1, 2, -((n + 1) % length) - 1) for n in range(length))

    knowledge = Reasoner()._knowledge
    monkeypatch.setattr(Matcher, "find", lambda *_: lie)
    matcher = Matcher(knowledge.library, knowledge.terms, Budget())
    assert [maps_into(cycle(12), cycle(n), matcher) for n in (4, 5)] == [True, False]


def test_a_case_with_few_axioms_fails_only_under_all_the_rules(claim):
    axiom = claim(
        'graph(g). scope(0). cases(5). :- not triple(closure(g), "rdf:nil", "rdf:type", "rdf:List").'
    )
    outcome = Reasoner("rdfs").verify(axiom).outcomes[0]
    assert outcome.random == 5 and not outcome.failed and outcome.light < outcome.cases


def test_size_tells_that_there_is_no_lgg_without_its_fast_path():
    queries = [parse_query(f"SELECT ?x {{ {pattern} }}") for pattern in ("?x <urn:p> ?y", "?y <urn:p> ?x")]
    with pytest.raises(NoLggError):
        Reasoner(declared=True).size(*queries)


def test_a_claim_keeps_its_own_predicate_of_a_given_name(claim):
    own = claim("graph(g). finds(g, 1, 2). is_legal(g). :- finds(G, 1, _), not is_legal(G).")
    assert Reasoner().verify(own, scope=0, cases=2)


@pytest.mark.parametrize("name", ["in_ontology", "under_rules", "designed_cases", "blind_cases"])
def test_a_claim_keeps_its_own_helper_of_a_declarations_name(name, claim):
    own = claim(f"graph(g). {name}(S, P, O) :- triple(g, S, P, O). :- {name}(_, _, _).")
    outcome = Reasoner().verify(own, scope=0, cases=2).outcomes[0]
    assert outcome.failed and not outcome.counterexample.is_crash


def test_an_error_that_clingo_raised_anew_can_be_told():
    error = RuleError("the cause", file="mine.lp")
    assert str(_original(RuleError(RuleError(error)))) == "mine.lp: the cause"


def test_mutants_drop_a_rule_or_swap_two_arguments(tmp_path):
    (tmp_path / "p.lp").write_text("% é\np(X, f(Y, Y)) :-\n  q(X, Y).\n#show p/2.\n", encoding="utf-8")
    assert [" ".join(mutant.text.split()[2:-2]) for mutant in mutants(tmp_path / "p.lp")] == [
        "",
        "p(f(Y, Y), X) :- q(X, Y).",
        "p(X, f(Y, Y)) :- q(Y, X).",
    ]


def test_the_benchmark_names_claims_of_the_default_run():
    listed = {outcome.name for outcome in Reasoner().verify(scope=0, cases=0).outcomes}
    assert listed.issuperset(name for names in CLAIMS.values() for name in names)


@pytest.mark.heavy
def test_no_mutant_of_the_stand_ins_is_missed(tmp_path):
    counts = score("stand_ins", tmp_path)
    assert counts["caught"] >= 8 and not counts["missed"]
