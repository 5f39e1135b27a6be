"""The shipped claims fare as documented, on cases that mean something."""

import pytest

from logic_lgg import Reasoner
from tests.support import EXAMPLES, sampled

LISTED = Reasoner().verify(scope=0, cases=0).outcomes
TRUE = [outcome.name for outcome in LISTED if not outcome.known_false]
FALSE = [outcome.name for outcome in LISTED if outcome.known_false]


def test_every_claim_of_the_paper_is_there():
    assert TRUE[:13] == [f"theorem-{n}" for n in range(1, 9)] + [f"proposition-{n}" for n in range(1, 6)]
    assert {"size-bound", "transitivity", "typed-summary-shortcut"} <= set(FALSE)
    assert all(outcome.title.endswith(".") for outcome in LISTED)


@pytest.mark.parametrize("name", sampled(TRUE))
def test_no_counterexample(name):
    outcome = Reasoner().verify(name, scope=0, cases=16).outcomes[0]
    assert outcome.counterexample is None
    assert outcome.nontrivial > 0 and outcome.cases + outcome.excluded == 16 and not outcome.cut_short
    assert str(outcome).startswith(f"no counterexample in {outcome.cases} random cases (")


@pytest.mark.heavy
def test_finding_the_known_counterexamples_is_a_pass():
    verification = Reasoner().verify(*FALSE)
    assert verification and verification.stats["known_counterexamples"] == len(FALSE)
    assert "prove" not in verification.serialize() + verification.status


def test_a_known_counterexample_that_the_rules_do_not_allow_is_no_failure(edited):
    rules = edited("theorems/transitivity.lp", "cases(10000)", "cases(50)")
    verification = Reasoner("simple", rules_dir=rules).verify("transitivity", scope=0)
    assert verification and verification.outcomes[0].counterexample is None


@pytest.mark.heavy
def test_a_users_own_rule_fires_and_passes():
    reasoner = Reasoner(EXAMPLES / "verify" / "colleagues.lp")
    for outcome in reasoner.verify("theorem-3", "theorem-4", "theorem-8", scope=0, cases=40).outcomes:
        assert not outcome.failed and outcome.rules_fired > outcome.cases / 3


def test_the_pipeline_on_pydatalog():
    verification = Reasoner(engine="pydatalog").verify("theorem-1", "theorem-8", scope=0, cases=8)
    assert verification and verification.stats["engine"] == "pydatalog"


def test_cases_that_violate_a_constraint_of_the_rules_are_excluded(claim):
    rules = claim('triple(Y, "<urn:q>", X) :- triple(X, "<urn:p>", Y).\n:- triple(X, "<urn:q>", X).')
    outcome = Reasoner(rules).verify("theorem-3", scope=0, cases=60).outcomes[0]
    assert outcome.excluded and outcome.cases and not outcome.failed


def test_what_pydatalog_cannot_express_is_reported_and_the_rest_is_compared(edited):
    folder = edited(
        "cover_graph.lp", "same(C, C) :- is_constant(C).", "same(C, C) :- is_constant(C), 1 + 1 = 2."
    )
    rules = ["rdfs-core", EXAMPLES / "verify" / "unreviewed.lp"]
    verification = Reasoner(rules, rules_dir=folder).verify("evaluators", scope=0, cases=8)
    rule, cover = verification.not_cross_checked
    assert "rule 'unreviewed' uses negation" in rule and "so it is not cross-checked" in rule
    assert "rule 'same' uses arithmetic, so cover_graph.lp is not cross-checked" in cover
    assert verification and verification.outcomes[0].nontrivial and rule in verification.serialize()
