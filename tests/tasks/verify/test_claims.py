"""A user's own conjectures: what a claim file can say, and what is refused."""

import pytest

from logic_lgg import InputError, Reasoner, RuleError
from tests.support import sweep


@pytest.mark.parametrize(
    ("text", "holds"),
    [
        ("graph(g). :- triple(g, S, P, O), not triple(saturation(g), S, P, O).", True),
        ("graph(g). :- triple(saturation(g), S, P, O), not triple(g, S, P, O).", False),
        ("graph(g). :- triple(g, S, _, _), not triple(g, S, _, _).", True),
        ("graph(g). :- triple(g, _, _, O), not triple(g, O, _, _).", False),
        ("graph(g). :- triple(g, S, _, _), is_literal(S).", True),
        ("graph(g). :- triple(saturation(g), _, _, O), is_literal(O).", False),
        ("graph(g). :- triple(g, _, _, O), has_datatype(O, D), is_iri(D).", False),
        ("graph(g). :- triple(g, _, _, O), is_literal(O), not has_datatype(O, _).", True),
        ("graph(g). :- triple(g, _, P, _), not is_iri(P).", True),
        ("graph(g). :- size(g, N), N != #count { S, P, O : triple(g, S, P, O) }.", True),
        ('graph(g). :- triple(g, _, "<urn:mine>", _).', False),
        ('graph(g). resource("<urn:r>"). :- not triple(g, "<urn:r>", _, _).', True),
        ("query(q). :- answer_variable(q, _, X), not is_unknown(X).", True),
        ("query(q). :- answer_variable(q, 2, _).", False),
        ("graph(a; b). ok :- entails(D, lgg(a, b)) : input(D). :- not ok.", True),
        ("graph(a; b). :- not entails(lgg(a, b), (a; b)).", False),
        ("graph(a; b). excluded :- not entails(a, b). :- not equivalent(lgg(a, b), b).", True),
        ("query(a; b). :- not exists(lgg(a, b)).", False),
        ("graph(g). ontology(o). :- not identical(saturation(g), without_ontology(saturation(g))).", False),
        ("graph(g). no_rules. :- not identical(saturation(g), g).", True),
        ("graph_or_query(d). :- is_query(d).", False),
        ('graph(g). under_rules("simple"). :- not identical(saturation(g), g).', True),
        ('graph(g). ontology(o). in_ontology("<urn:a>", "<urn:p>", "b"). :- not triple(o, _, _, "b").', True),
        ("graph(g). :- triple(g, S, P, O), size(g, 1), not answer(any_triple, g, (S, P, O)).", True),
        ('graph(g). :- size(quotient(("fw", 1), g), N), size(g, M), N > M.', True),
    ],
)
def test_conjectures(text, holds, claim):
    outcome = Reasoner().verify(claim(text), scope=0, cases=sweep(60) if holds else 60).outcomes[0]
    assert outcome.name == "mine" and outcome.cases and outcome.failed != holds
    assert holds or not outcome.counterexample.is_crash


def test_a_claim_can_include_the_definition_of_an_lgg(claim):
    path = claim(
        '% The first\n% will do. Or not.\n#include "theorems/parts/lgg.lp".\ngraph(a; b). claimed_lgg(a).'
    )
    outcome = Reasoner().verify(path).outcomes[0]
    assert outcome.title == "The first will do." and "'generalizes'" in outcome.counterexample.reason


def test_a_claim_that_no_case_meets_is_not_called_a_pass(claim, caplog):
    outcome = Reasoner().verify(claim("graph(g). excluded. :- exists(g)."), scope=1, cases=5).outcomes[0]
    assert str(outcome) == "not tested: no case meets its hypothesis"
    assert "each case of mine was excluded" in caplog.text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (":- exists(g).", "declares 1 to 8 inputs"),
        ("graph(g).", "needs a constraint"),
        ("graph(g). query(g). :- exists(g).", "a plain name of its own"),
        ("graph(1). :- exists(g).", "a plain name of its own"),
        ("graph(g).\n:- not entials(g, g).", "lp:2: nothing defines entials/2; did you mean 'entails/2'"),
        ("graph(g). :- exists(satration(g)).", "unknown function 'satration'; did you mean 'saturation'"),
        ("graph(first). :- exists(frist).", "unknown input 'frist'; did you mean 'first'"),
        ("graph(g). :- exists(cover(g)).", "cover takes 2 arguments, not 1"),
        ("graph(g). query(q). :- exists(cover(g, q)).", "argument 2 of cover does not fit"),
        ("graph(g). query(q). :- generalization(_).", "generalization/1 needs inputs that are all graphs"),
        ("graph(g). :- exists(3).", "where a graph or a query is needed"),
        ('graph(g). :- exists(summary("week", g)).', "unknown kind of summary 'week'; did you mean 'weak'"),
        ('graph(g). :- exists(common(g, 1, "<urn:a>", g)).', "argument 4 of common does not fit"),
        ("graph(g).\n\n:- entails(g, H).", "lp:3: this rule does not say what H stands for"),
        ("graph(g). entails(g, g). :- exists(g).", "entails/2 is given to every claim"),
        ("graph(g) :- exists(h). :- exists(g).", "graph declares the cases, so it must be a fact"),
        ("graph(g). scope(many). :- exists(g).", "scope may be declared once, with whole numbers"),
        ("graph(g). terms(1, 5, 1). :- exists(g).", "terms allows at most"),
        ("graph(g). resource(a). :- exists(g).", "a resource is an IRI"),
        ('graph(g). under_rules("owl"). :- exists(g).', "under_rules names a shipped rule set"),
        ("graph(g). under_rules(rdfs). :- exists(g).", "under_rules names a shipped rule set"),
        ('graph(g). in_ontology("<urn:a>", "<urn:p>", "b"). :- exists(g).', "that declares an ontology"),
        ('graph(g). ontology(o). in_ontology("a", "<urn:p>", 1). :- exists(g).', "takes an RDF triple"),
        ("graph(g). { a }. :- a, exists(g).", "exactly one model"),
        ("graph(g). #show graph/1. :- exists(g).", "#show has no meaning in a claim"),
        ("graph(g). :- exists(g", "mine.lp:1"),
    ],
)
def test_a_faulty_claim_is_refused_with_its_file(text, message, claim):
    with pytest.raises(RuleError, match=message) as raised:
        Reasoner().verify(claim(text), cases=3)
    assert raised.value.file.endswith("mine.lp")


@pytest.mark.parametrize(
    ("theorems", "options", "message"),
    [
        (["theorem3"], {}, "unknown theorem 'theorem3'; did you mean 'theorem-3'"),
        (["missing.lp"], {}, "missing.lp"),
        ([], {"scope": -1}, "--scope is a whole number"),
        ([], {"cases": -1}, "--cases is a whole number"),
        ([], {"timeout": -1}, "--timeout is a number of seconds"),
        ([], {"replay": "."}, "--replay takes one theorem"),
        (["theorem-3"], {"replay": "nowhere"}, "no such folder"),
    ],
)
def test_bad_options(theorems, options, message):
    with pytest.raises(InputError, match=message):
        Reasoner().verify(*theorems, **options)


def test_engines_that_cannot_do_it(claim):
    with pytest.raises(InputError, match="verify runs on clingo or pydatalog, not on duckdb"):
        Reasoner(engine="duckdb").verify()
    rules = claim('triple(X, "<urn:p>", X) :- triple(X, _, _), not triple(_, "<urn:q>", X).')
    with pytest.raises(RuleError, match="which pyDatalog cannot express"):
        Reasoner(rules, engine="pydatalog").verify()
