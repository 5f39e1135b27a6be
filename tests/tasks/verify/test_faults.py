"""Faults are planted in the product and in the rules, and `verify` catches each with its default cases."""

import pytest

from logic_lgg import Reasoner
from logic_lgg.engines import pydatalog
from logic_lgg.engines.saturator import Saturator
from logic_lgg.generalize import branches, shrinking
from logic_lgg.generalize.prune import Pruned
from logic_lgg.tasks.lgg import task as lgg_task
from tests.support import EXAMPLES, sampled


def caught(theorem, **options):
    verification = Reasoner(**options).verify(theorem)
    outcome = verification.outcomes[0]
    assert outcome.failed and verification.exit_status == 1 and not verification, outcome
    return outcome.counterexample


def triples_in(found):
    return sum(line.count(" . ") + ("{ " in line) for line in found.lines[: len(found.files)])


@pytest.mark.parametrize("theorem", ["theorem-1", "theorem-6"])
def test_a_cover_that_skips_saturation(theorem, monkeypatch):
    generalize = lgg_task.generalize
    monkeypatch.setattr(
        lgg_task, "generalize", lambda call, saturated, stated: generalize(call, stated, stated)
    )
    found = caught(theorem)
    assert "'least'" in found.reason or "'unique'" in found.reason
    assert triples_in(found) <= 4  # two premises, and their conclusion or other premises


def test_a_background_program_that_derives_nothing(edited):
    rules = edited("background.lp", "follows(S, P, O), not unmatchable", "stated(S, P, O), not unmatchable")
    assert "'complete'" in caught("saturation", rules_dir=rules).reason


def test_a_claim_that_skips_saturation(edited):
    rules = edited("theorems/theorem-3.lp", "saturation(g1), saturation(g2)", "g1, g2")
    assert "'least'" in caught("theorem-3", rules_dir=rules).reason


@pytest.mark.parametrize("theorem", sampled(["theorem-1", "theorem-2", "theorem-3"]))
def test_a_cover_that_names_subjects_and_objects_apart(theorem, edited):
    rules = edited("cover_graph.lp", "pair(O1, O2)", "values(O1, O2)")
    assert "'least'" in caught(theorem, rules_dir=rules).reason


def test_a_cover_that_gives_two_pairs_one_name(edited):
    rules = edited("cover_graph.lp", "cover(pair(S1, S2), P, O)", "cover(pair(S1, S1), P, O)")
    assert not caught("theorem-2", rules_dir=rules).is_crash


def test_a_cover_query_that_forgets_one_side(edited):
    rules = edited("cover_query.lp", "pair(X, Y)", "pair(X)")
    assert "'generalizes'" in caught("theorem-7", rules_dir=rules).reason


def test_a_cover_that_loses_what_is_said_about_literals(edited):
    rules = edited("stand_ins.lp", "is_literal(L), is_iri(P).", "is_literal(L), is_literal(P).")
    assert "'least'" in caught("theorem-3", rules_dir=rules).reason


@pytest.mark.parametrize(
    ("change", "constraint"),
    [(lambda given, kept: kept[1:], "'equivalent'"), (lambda given, kept: given, "entails(without(")],
    ids=["drops a needed triple", "drops nothing"],
)
def test_a_pruning_that(change, constraint, monkeypatch):
    prune = branches.prune

    def faulty(description, call):
        return Pruned(change(description.triples, prune(description, call).triples), True)

    monkeypatch.setattr(branches, "prune", faulty)
    assert constraint in caught("pruning").reason


@pytest.mark.heavy
def test_a_homomorphism_that_lets_triples_go_unmatched(edited):
    rules = edited("homomorphism.lp", "target(S1, P1, O1).", "target(S1, P1, _).")
    assert "'equivalent'" in caught("pruning", rules_dir=rules).reason


def test_a_shrinking_that_forgets_a_constant(monkeypatch):
    setup = shrinking.Pairing.__init__

    def faulty(self, left, right, lasting, *rest):
        setup(self, left, right, sorted(lasting)[:-1], *rest)

    monkeypatch.setattr(shrinking.Pairing, "__init__", faulty)
    assert "'same-core'" in caught("shrinking").reason


@pytest.mark.parametrize(
    ("theorem", "others"), [("theorem-4", []), ("theorem-4", ["rdfs-core"]), ("proposition-1", [])]
)
def test_a_rule_with_negation_over_the_users_own_properties(theorem, others):
    found = caught(theorem, rules=[*others, EXAMPLES / "verify" / "unreviewed.lp"])
    assert all(name in "".join(found.files.values()) for name in ("ex:submittedTo", "ex:reviewedBy"))


@pytest.mark.parametrize(
    "rules",
    sampled(
        [
            'triple(X, "ex:rival", Y) :- triple(X, "ex:wants", Z), triple(Y, "ex:wants", Z), X != Y.',
            'busy(X) :- triple(X, "ex:has", _). '
            'triple(X, "ex:idle", Y) :- triple(X, "ex:in", Y), not busy(X).',
            'triple(X, "ex:rich", X) :- triple(X, "ex:owns", _), '
            '2 <= #count { Y : triple(X, "ex:owns", Y) }.',
        ],
        every=3,
    ),
    ids=["inequality", "negated helper", "aggregate"],
)
def test_other_rules_that_homomorphisms_do_not_preserve(rules, claim):
    path = claim(f'prefix("ex", "http://example.org/").\n{rules}')
    assert "'keeps-answers'" in caught("theorem-4", rules=path).reason


def test_evaluators_that_disagree_are_caught_whatever_theorem_is_named(monkeypatch):
    monkeypatch.undo()  # the usual number of cases for the cross-check
    evaluate = pydatalog.unique_model

    def faulty(*arguments):
        model = evaluate(*arguments)
        del model["cover"][:1]
        return model

    monkeypatch.setattr(pydatalog, "unique_model", faulty)
    named, added = Reasoner().verify("proposition-2", scope=0, cases=1).outcomes
    assert not named.failed and added.name == "evaluators" and "'same-cover'" in added.counterexample.reason


def test_a_crash_is_reported_with_its_case_and_is_never_a_known_counterexample(monkeypatch):
    saturate = Saturator.saturate

    def faulty(self, description, terms):
        assert len(description.triples) < 2, "too long"
        return saturate(self, description, terms)

    monkeypatch.setattr(Saturator, "saturate", faulty)
    found = caught("size-bound")
    assert found.is_crash and found.reason.startswith("the product fails: AssertionError: too long")
    assert triples_in(found) == 2
