"""`--top` against the naive reference, on generated graphs and queries."""

import random
from contextlib import nullcontext
from functools import reduce
from itertools import combinations
from unittest import mock

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from logic_lgg import InputError, NoLggError, Reasoner
from logic_lgg.generalize.prune import matcher_for
from logic_lgg.generalize.top import Top
from logic_lgg.generalize.top.survey import Survey
from logic_lgg.model import Description, unknowns_of
from tests.generalize.cases import (
    as_graph,
    as_query,
    graphs,
    new_call,
    ontologies,
    plain,
    plain_triples,
    queries,
)
from tests.generalize.reference import SC, TYPE, cover, maps_into, pair, saturation, unknown
from tests.support import sweep

limits = st.integers(1, 8)


def reasoner_for(ontology):
    return Reasoner(ontology=as_graph(ontology) if ontology else None)


def growing_only(wanted=True):
    """Small inputs would mostly get their whole lgg, and leave the search untested."""
    return mock.patch.object(Top, "_try_whole") if wanted else nullcontext()


def assert_origins_are_matches(result, triples, saturations):
    origins = {plain(name): list(map(plain, terms)) for name, terms in result.origins.items()}
    assert set(origins) == {term for triple in triples for term in triple if unknown(term)}
    for index, side in enumerate(saturations):
        images = {tuple(origins[t][index] if unknown(t) else t for t in triple) for triple in triples}
        assert images <= side


@settings(max_examples=sweep(80))
@given(st.lists(graphs, min_size=2, max_size=3), ontologies, limits, st.booleans())
def test_graphs(inputs, ontology, limit, grown):
    reasoner, parsed = reasoner_for(ontology), list(map(as_graph, inputs))
    with growing_only(grown):
        result = reasoner.lgg(*parsed, top=limit)
    top = plain_triples(result.graph)
    saturations = [saturation(side, ontology) for side in inputs]

    assert len(top) <= limit
    assert all(maps_into(top, side) for side in saturations)
    assert result.serialize("text") or not top
    if result.stats["least"]:
        assert maps_into(reduce(cover, saturations), saturation(top, ontology))
    if not grown:
        assert result.stats["least"] == (len(reasoner.lgg(*parsed)) <= limit)


@settings(max_examples=sweep(80))
@given(queries(2), ontologies, limits, st.booleans())
def test_queries(inputs, ontology, limit, grown):
    saturations = [saturation(body, ontology, query=True) for _, body in inputs]
    whole, whole_head = cover(*saturations, query=True), list(map(pair, inputs[0][0], inputs[1][0]))
    bound = {frozenset(triple).intersection(whole_head) for triple in whole}
    reasoner, parsed = reasoner_for(ontology), [as_query(*query) for query in inputs]
    if set(whole_head) != set().union(*bound):
        with pytest.raises(NoLggError):
            reasoner.lgg(*parsed, top=limit)
        return
    if all(set().union(*some) != set(whole_head) for some in combinations(bound, min(limit, len(bound)))):
        with pytest.raises(InputError, match="too small"):
            reasoner.lgg(*parsed, top=limit)
        return
    with growing_only(grown):
        result = reasoner.lgg(*parsed, top=limit)
    top, head = plain_triples(result.query.patterns), list(map(plain, result.query.variables))

    assert len(top) <= limit
    assert set(head) <= {term for triple in top for term in triple}
    assert result.serialize("text") or not top
    for (own_head, _), side in zip(inputs, saturations, strict=True):
        assert maps_into(top, side, dict(zip(head, own_head, strict=True)))
    if result.stats["least"]:
        assert maps_into(
            whole, saturation(top, ontology, query=True), dict(zip(whole_head, head, strict=True))
        )


def larger_graph(chance, name):
    nodes = [f"ex:{name}{number}" for number in range(7)] + ["ex:a", "ex:b"]
    links = [(chance.choice(nodes), f"ex:{chance.choice('pqr')}", chance.choice(nodes)) for _ in range(24)]
    return sorted({*links, *((node, TYPE, f"ex:{chance.choice('ABC')}") for node in nodes[2:])})


@pytest.mark.parametrize("seed", range(sweep(8)))
def test_graphs_with_joins_and_cycles(seed):
    chance, ontology = random.Random(seed), [("ex:A", SC, "ex:D"), ("ex:B", SC, "ex:D")]
    inputs = [larger_graph(chance, name) for name in "uvw"[: 2 + seed % 2]]
    reasoner = reasoner_for(ontology)
    with growing_only():
        result = reasoner.lgg(*map(as_graph, inputs), top=14)
        turned = reasoner.lgg(*map(as_graph, reversed(inputs)), top=14)
    top = plain_triples(result.graph)

    assert 5 <= len(top) <= 14
    assert_origins_are_matches(result, top, [saturation(side, ontology) for side in inputs])
    assert not any(p == TYPE and unknown(o) for _, p, o in top)
    assert not any(maps_into(top, saturation(top - {triple}, ontology)) for triple in top)
    assert turned.serialize() == result.serialize()


@pytest.mark.parametrize("seed", range(sweep(24)))
def test_counts_are_those_of_the_definition(seed):
    chance, call = random.Random(seed), new_call("simple")
    inputs = [larger_graph(chance, name) for name in "uv"]
    variables = ["?a", "?b", "?c", "?d"]
    pattern = {
        (chance.choice(variables[:n]), "ex:p", variables[n])[:: chance.choice([1, -1])] for n in (1, 2)
    }
    pattern |= {(chance.choice(variables[:3]), "ex:q", chance.choice([*variables, "ex:a"])) for _ in range(2)}
    codes = {name: call.terms.unknown() for name in variables}

    def coded(triples):
        return [
            tuple(codes.get(term) or call.terms.iri(term) for term in triple) for triple in sorted(triples)
        ]

    survey = Survey([Description(coded(side)) for side in inputs], list(map(coded, inputs)), call)
    fitting = survey.fitting(coded(pattern), matcher_for(call))

    assert set(fitting) == set(unknowns_of(coded(pattern)))
    for name in (name for name in variables if codes[name] in fitting):
        nodes = [{term for triple in side for term in triple} for side in inputs]
        expected = [
            sum(maps_into(pattern, side, {name: node}) for node in own)
            for side, own in zip(inputs, nodes, strict=True)
        ]
        assert [one.number for one in fitting[codes[name]]] == expected
