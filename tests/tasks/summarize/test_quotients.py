"""The declared programs against the paper's definitions, the fast paths against both, and the shortcut."""

import random
from dataclasses import replace
from itertools import product

import pytest

from logic_lgg import Reasoner
from logic_lgg.model import Budget, Terms
from logic_lgg.programs import RuleLibrary
from logic_lgg.stores.quotients.kinds import load_kind
from logic_lgg.stores.quotients.quotients import graph_admits_shortcut, quotient, shortcut
from logic_lgg.stores.quotients.refinement import Refinement
from tests.support import sampled, sweep
from tests.tasks.summarize.definitions import equivalence
from tests.tasks.summarize.support import BASES, KINDS, SCHEMA, TYPE, coded, generated, parsed

LIBRARY = RuleLibrary()
VARIANTS = [(kind, None) for kind in KINDS] + [("fw", 0), ("fw", 1), ("bw", 2), ("fb", 1), ("typed-fb", 2)]


@pytest.fixture(scope="module")
def knowledge():
    return Reasoner()._knowledge


def both_ways(triples, kind, knowledge):
    terms = Terms(knowledge.terms)
    graph = coded(triples, terms)

    def saturate(triples):
        return knowledge.saturator.closure(triples, terms)

    direct, short = quotient(saturate(graph), kind, terms), shortcut(graph, kind, terms, saturate)
    agree = (set(direct.triples), direct.representative) == (set(short.triples), short.representative)
    return graph_admits_shortcut(graph, terms), agree


def test_the_fingerprints_are_those_of_the_shipped_programs():
    assert LIBRARY.names("summaries") == sorted(KINDS)
    assert all(load_kind(LIBRARY, kind).standard for kind in KINDS)


@pytest.mark.parametrize(("name", "depth"), VARIANTS)
def test_the_program_and_its_fast_path_give_the_defined_equivalence(name, depth):
    kind, terms = load_kind(LIBRARY, name, depth), Terms()
    for seed in range(sweep(150)):
        graph = coded(generated(seed), terms)
        fast = quotient(graph, kind, terms)
        found = {(a, b) for (a, x), (b, y) in product(fast.representative.items(), repeat=2) if x == y}
        assert found == equivalence(
            graph, name, depth, terms.constant(TYPE), set(map(terms.constant, SCHEMA))
        )
        assert set(quotient(fast.triples, kind, terms).triples) == set(fast.triples), "the fixpoint property"
        if seed < sweep(30):
            named = graph[0] if seed % 3 == 0 else ()
            declared = quotient(graph, replace(kind, standard=None), terms, ontology_terms=named)
            assert declared == quotient(graph, kind, terms, ontology_terms=named)


@pytest.mark.parametrize(("name", "depth"), sampled(v for v in VARIANTS if v[0] in BASES))
def test_the_shortcut_holds_under_its_condition(name, depth, knowledge):
    kind = load_kind(LIBRARY, name, depth)
    outcomes = [both_ways(generated(seed), kind, knowledge) for seed in range(60)]
    assert (True, False) not in outcomes
    assert outcomes.count((True, True)) > 50


@pytest.mark.parametrize(
    "text",
    [
        "p sp a. x p y. x p z",
        "p sp sc. x p y. x p z",
        "a sp p. x a C. y a D",
        "x p a. x p y. p domain C",
    ],
)
def test_each_part_of_the_condition_is_needed(text, knowledge):
    outcomes = {both_ways(parsed(text), load_kind(LIBRARY, name), knowledge) for name in BASES}
    assert (False, False) in outcomes


@pytest.mark.parametrize("base", BASES)
def test_typed_kinds_have_no_shortcut(base, knowledge):
    graph = parsed("p domain C. x a D. y a D. x p x")
    assert both_ways(graph, load_kind(LIBRARY, f"typed-{base}"), knowledge) == (True, False)


def test_each_round_of_refinement_is_one_step_of_bisimulation():
    for seed in range(100):
        pick = random.Random(seed).randrange
        steps = [(pick(25), pick(2), pick(25)) for _ in range(pick(45))]
        colours = {node: int(pick(9) == 0) for node in range(25)}
        refinement = Refinement(colours, steps)
        for _ in range(6):
            refinement.run(Budget(), rounds=1)
            colours = {
                node: hash((colour, frozenset((label, colours[m]) for n, label, m in steps if n == node)))
                for node, colour in colours.items()
            }
            pairs = {(colours[node], block) for node, block in refinement.block.items()}
            assert len(pairs) == len(set(colours.values())) == len(refinement.members)


def test_a_chain_under_two_hubs_takes_few_moves(monkeypatch):
    length, compared = 3000, []
    steps = [(n, 0, n + 1) for n in range(length)] + [(hub, 1, n) for hub in (-1, -2) for n in range(length)]
    split = Refinement.split
    monkeypatch.setattr(
        Refinement,
        "split",
        lambda self, marks: compared.extend(map(len, marks.values())) or split(self, marks),
    )
    refinement = Refinement(dict.fromkeys(range(-2, length + 1), 0), steps)
    refinement.run(Budget())
    assert len(refinement.members) == length + 2
    assert sum(compared) < 3 * len(steps)
