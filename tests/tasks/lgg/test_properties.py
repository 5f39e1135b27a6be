"""The lgg against the naive reference, on generated graphs and queries."""

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from logic_lgg import NoLggError, Reasoner
from tests.generalize import reference
from tests.generalize.cases import as_graph, as_query, graphs, ontologies, plain, plain_triples, queries
from tests.generalize.reference import RANGE, TYPE, cover, maps_into, pair, saturation
from tests.support import sweep

levels = st.sampled_from(["full", "full", "core"])


def reasoner_for(ontology):
    return Reasoner(ontology=as_graph(ontology) if ontology else None)


def assert_no_triple_can_go(result, whole, saturate, fixed=None):
    for triple in result:
        assert not maps_into(whole, saturate(result - {triple}), fixed), triple


@settings(max_examples=sweep(150))
@given(graphs, graphs, ontologies, levels)
@example(
    [("ex:a", "ex:p", '"v"'), ("ex:p", RANGE, "ex:C")],
    [("ex:a", "ex:p", '"v"'), ("ex:a", "ex:q", '"v"'), ("ex:q", RANGE, "ex:C")],
    [],
    "full",
)
def test_lgg_of_graphs(left, right, ontology, level):
    result = reasoner_for(ontology).lgg(as_graph(left), as_graph(right), prune=level)
    lgg = plain_triples(result.graph)
    saturations = [saturation(side, ontology) for side in (left, right)]
    saturate = set if level == "core" else lambda triples: saturation(triples, ontology)
    plain_cover = cover(*saturations)

    assert result.minimal
    assert not any(reference.literal(s) for s, _, _ in lgg)
    assert all(maps_into(lgg, side) for side in saturations)
    assert maps_into(plain_cover, saturate(lgg))
    assert_no_triple_can_go(lgg, plain_cover, saturate)


@settings(max_examples=sweep(150))
@given(queries(2), ontologies, levels)
def test_lgg_of_queries(inputs, ontology, level):
    saturations = [saturation(body, ontology, query=True) for _, body in inputs]
    plain_cover, cover_head = cover(*saturations, query=True), list(map(pair, inputs[0][0], inputs[1][0]))
    parsed = [as_query(*query) for query in inputs]
    if not set(cover_head) <= {term for triple in plain_cover for term in triple}:
        with pytest.raises(NoLggError):
            reasoner_for(ontology).lgg(*parsed, prune=level)
        return
    result = reasoner_for(ontology).lgg(*parsed, prune=level)
    lgg, head = plain_triples(result.query.patterns), list(map(plain, result.query.variables))
    saturate = set if level == "core" else lambda triples: saturation(triples, ontology, query=True)
    onto_lgg = dict(zip(cover_head, head, strict=True))

    assert result.minimal
    assert len(onto_lgg) == len(set(head))
    for (own_head, _), side in zip(inputs, saturations, strict=True):
        assert maps_into(lgg, side, dict(zip(head, own_head, strict=True)))
    assert maps_into(plain_cover, saturate(lgg), onto_lgg)
    assert_no_triple_can_go(lgg, plain_cover, saturate, onto_lgg)


@settings(max_examples=sweep(50))
@given(st.lists(graphs, min_size=3, max_size=3), ontologies, st.permutations(range(3)))
def test_order_of_three_graphs_does_not_matter(inputs, ontology, order):
    reasoner = reasoner_for(ontology)
    first = plain_triples(reasoner.lgg(*map(as_graph, inputs), prune="core").graph)
    second = plain_triples(reasoner.lgg(*(as_graph(inputs[i]) for i in order), prune="core").graph)
    a, b, c = (saturation(graph, ontology) for graph in inputs)
    assert len(first) == len(second)
    assert maps_into(first, second) and maps_into(second, first)
    assert all(maps_into(first, side) for side in (a, b, c))
    assert maps_into(cover(cover(a, b), c), first)


@settings(max_examples=sweep(50))
@given(queries(3), st.permutations(range(3)))
def test_order_of_three_queries_does_not_matter(inputs, order):
    def lgg(indexes):
        try:
            query = Reasoner().lgg(*(as_query(*inputs[i]) for i in indexes), prune="core").query
        except NoLggError:
            return None
        return list(map(plain, query.variables)), plain_triples(query.patterns)

    first, second = lgg(range(3)), lgg(order)
    assert (first is None) == (second is None)
    for a, b in [(first, second), (second, first)] if first else []:
        assert maps_into(a[1], b[1], dict(zip(a[0], b[0], strict=True)))


@settings(max_examples=sweep(60))
@given(st.lists(graphs, min_size=2, max_size=3), ontologies, st.sampled_from(["full", "none"]))
def test_origins_map_the_lgg_into_each_input(inputs, ontology, level):
    result = reasoner_for(ontology).lgg(*map(as_graph, inputs), prune=level)
    for index, graph in enumerate(inputs):
        images = {
            tuple(plain(result.origins[t][index] if t in result.origins else t) for t in triple)
            for triple in result.graph
        }
        assert images <= saturation(graph, ontology)


@settings(max_examples=sweep(60))
@given(graphs, graphs, ontologies)
def test_size_is_that_of_the_unpruned_lgg(left, right, ontology):
    reasoner, inputs = reasoner_for(ontology), (as_graph(left), as_graph(right))
    unpruned = reasoner.lgg(*inputs, prune="none")
    assert reasoner.size(*inputs) == len(unpruned.graph)
    assert not unpruned.minimal


@settings(max_examples=sweep(80))
@given(graphs, ontologies)
def test_saturate_and_prune_one_graph(graph, ontology):
    reasoner, expected = reasoner_for(ontology), saturation(graph, ontology)
    legal = {t for t in expected if not reference.literal(t[0]) and t[1].startswith(("ex:", "rdf"))}
    assert plain_triples(reasoner.saturate(as_graph(graph)).graph) == legal

    pruned = plain_triples(reasoner.prune(as_graph(graph)).graph)
    assert pruned <= set(graph)
    assert maps_into(graph, saturation(pruned, ontology))
    assert_no_triple_can_go(pruned, graph, lambda triples: saturation(triples, ontology))


def test_cycles_of_two_and_three_give_a_cycle_of_six():
    def cycle(length):
        return as_graph([(f"?n{i}", "ex:p", f"?n{(i + 1) % length}") for i in range(length)])

    assert len(Reasoner().lgg(cycle(2), cycle(3))) == 6


def test_a_stand_in_goes_when_the_ontology_gives_it_back():
    graph = as_graph([("ex:a", "ex:p", '"v"')])
    reasoner = reasoner_for([("ex:p", RANGE, "ex:C")])
    assert {p for _, p, _ in plain_triples(reasoner.lgg(graph, graph, prune="core").graph)} == {"ex:p", TYPE}
    assert set(reasoner.lgg(graph, graph).graph) == set(graph)
