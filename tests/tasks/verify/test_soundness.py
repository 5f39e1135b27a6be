"""Rules with the standard vocabulary are held against small interpretations."""

import pytest

from logic_lgg import Reasoner
from tests.support import sampled
from tests.tasks.verify.test_faults import caught


@pytest.mark.heavy
def test_rdfs9_with_its_classes_swapped(edited):
    rule = 'triple(C, "rdfs:subClassOf", D), triple(X, "rdf:type", C).'
    rules = edited("entailment/rdfs-core.lp", rule, rule.replace("(C, ", "(D, ").replace(", D)", ", C)"))
    found = caught("soundness", rules_dir=rules)
    assert 'Rule = "rdfs9"' in found.lines and found.lines[0].count(" . ") == 1


UNSOUND = [
    'triple(Q, "rdfs:domain", C) :- triple(P, "rdfs:subPropertyOf", Q), triple(P, "rdfs:domain", C).',
    'triple(P, "rdfs:range", C) :- triple(P, "rdfs:range", D), triple(C, "rdfs:subClassOf", D).',
    'up(X, Y) :- triple(X, "rdf:type", Y). triple(X, "rdfs:subClassOf", Y) :- up(X, Y).',
    'triple(X, "rdfs:label", L) :- triple(X, "rdfs:comment", L).',
    "triple(O, P, S) :- triple(S, P, O).",
    'triple("rdf:Bag", "rdfs:subClassOf", "rdf:Seq").',
]


@pytest.mark.heavy
@pytest.mark.parametrize("rule", sampled(UNSOUND, every=6))
def test_an_unsound_rule(rule, claim):
    assert "'sound'" in caught("soundness", rules=claim(rule)).reason


def test_a_vocabulary_of_ones_own_is_left_alone(claim):
    rules = claim('triple(C, "rdf:type", X) :- triple(X, "<urn:kind>", C).')
    outcome = Reasoner(rules).verify("soundness").outcomes[0]
    assert outcome.rules_fired and not outcome.nontrivial and not outcome.failed


@pytest.mark.heavy
@pytest.mark.parametrize("rules", ["rdf", "rdfs", "owl-rl-consistency"])
def test_the_shipped_sets_are_sound(rules):
    outcome = Reasoner(rules).verify("soundness", timeout=600).outcomes[0]
    assert outcome.nontrivial >= 10 and not outcome.failed and not outcome.cut_short
