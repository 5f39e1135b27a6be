"""The fast paths against the declared program, and both against the definition."""

import random

import pytest
from hypothesis import assume, given, settings

from logic_lgg.generalize.prune import core, matcher_for
from logic_lgg.generalize.rooted.chain import Chained, rooted_common, trimmed, written
from logic_lgg.generalize.rooted.declared import declared_product, declared_written
from logic_lgg.generalize.rooted.links import Reach, Rooted
from logic_lgg.generalize.rooted.product import product
from tests.generalize.rooted_cases import (
    NODES,
    PROPERTIES,
    by_definition,
    coded,
    depths,
    equivalent,
    graphs,
    maps,
    options,
    resources,
)
from tests.support import sweep


def affordable(graph, roots, depth, options):
    """The definition multiplies everything out, which is slow where all properties pair."""
    return (graph[:7], roots[:2], depth) if options["any_property"] else (graph, roots, depth)


@given(graphs, resources, depths, options)
def test_the_plain_product_is_the_declared_one(graph, roots, depth, options):
    graph, roots, depth = affordable(graph, roots, depth, options)
    call, graph, roots = coded(graph, roots)
    sides, reach = [Rooted(graph, root) for root in roots[:2]], Reach(depth, **options)
    fast, declared = product(*sides, reach, call), declared_product(*sides, reach, call)
    assert len(fast.triples) == len(declared.triples)
    assert equivalent(call, fast, declared)
    assert sorted(written(fast, reach, call)) == declared_written(fast, reach, call)


@given(graphs, resources, depths, options)
def test_an_unpruned_chain_is_the_product_of_all(graph, roots, depth, options):
    graph, roots, depth = affordable(graph, roots, depth, options)
    call, graph, roots = coded(graph, roots, prune="none")
    assume(len(set(roots)) == len(roots))
    chain = rooted_common(call, graph, roots, depth, whole=True, **options)
    expected = by_definition(call, graph, roots, depth, **options)
    assert len(chain.triples) == len(expected.triples)
    assert equivalent(call, chain, expected)


@settings(max_examples=sweep(250))
@given(graphs, resources, depths, options)
def test_a_pruned_chain_is_the_core_of_the_product_in_any_order(graph, roots, depth, options):
    graph, roots, depth = affordable(graph, roots, depth, options)
    call, graph, roots = coded(graph, roots)
    triples, root = by_definition(call, graph, roots, depth, **options)
    lean = Rooted(core(triples, [root], matcher_for(call)).triples, root)
    output = trimmed(Chained(lean, True, 0), Reach(depth, **options), call).cover
    assert len(core(output.triples, [root], matcher_for(call)).triples) == len(output.triples)
    for order in (roots, roots[::-1], [*roots[1:], roots[0]]):
        for whole, expected in ((True, lean), (False, output)):
            result = rooted_common(call, graph, order, depth, whole=whole, **options)
            assert len(result.triples) == len(expected.triples)
            assert equivalent(call, result, expected)
            assert all(maps(call, result, Rooted(graph, resource)) for resource in roots)


@given(graphs, resources, depths, options)
def test_a_greedy_chain_is_part_of_the_cover_and_never_grows(graph, roots, depth, options):
    graph, roots, depth = affordable(graph, roots, depth, options)
    call, graph, roots = coded(graph, roots, prune="none")
    result = rooted_common(call, graph, roots, depth, greedy=True, whole=True, **options)
    assert maps(call, result, by_definition(call, graph, roots, depth, **options))
    assert len(result.triples) <= len(by_definition(call, graph, roots[:1], depth, **options).triples)


@pytest.mark.parametrize("any_property", [False, True])
@pytest.mark.parametrize("incoming", [False, True])
@pytest.mark.heavy
def test_what_is_written_has_the_answers_of_the_whole_at_every_level_of_pruning(incoming, any_property):
    chance, narrowed = random.Random(6), 0
    options = {"incoming": incoming, "any_property": any_property}
    for _ in range(60):
        rows = {(chance.choice(NODES), chance.choice(PROPERTIES), chance.choice(NODES)): 0 for _ in range(11)}
        depth, found = chance.randint(1, 2 if any_property else 3), []
        for prune, whole in (("none", True), ("none", False), ("core", False)):
            call, graph, nodes = coded(rows, NODES, prune)
            result = rooted_common(call, graph, nodes[:2], depth, whole=whole, **options)
            found.append([maps(call, result, Rooted(graph, node)) for node in nodes])
        assert found[0] == found[1] == found[2]
        narrowed += not all(found[0])
    assert narrowed > 30
