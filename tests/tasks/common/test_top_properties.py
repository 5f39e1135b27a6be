"""`--top`, `--at-least`, origins and counts against a naive search, on generated graphs."""

import random
import re
from contextlib import nullcontext
from unittest import mock

import pytest
from rdflib import RDF, RDFS, Graph, Literal, URIRef, Variable
from rdflib.term import BNode

from logic_lgg import Reasoner
from logic_lgg.tasks.common import top
from tests.support import sweep

NODES = [URIRef(f"urn:n{number}") for number in range(8)]
P, Q, R = (URIRef(f"urn:{name}") for name in "pqr")
A, B = URIRef("urn:A"), URIRef("urn:B")
SCHEMA = [(P, RDFS.subPropertyOf, Q), (A, RDFS.subClassOf, B), (R, RDFS.domain, A)]


def as_graph(triples):
    graph = Graph()
    for triple in triples:
        graph.add(triple)
    return graph


REASONERS = [Reasoner(), Reasoner(ontology=as_graph(SCHEMA))]


def case(seed):
    pick = random.Random(seed)
    values = [*NODES, Literal(1)]
    triples = [(node, pick.choice([P, Q, R]), pick.choice(values)) for node in NODES for _ in range(3)]
    triples += [(node, RDF.type, pick.choice([A, B])) for node in pick.sample(NODES, 5)]
    options = {
        "resources": list(map(str, pick.sample(NODES, pick.randint(2, 3)))),
        "depth": pick.randint(1, 3),
        "incoming": pick.random() < 0.3,
        "prune": pick.choice(["full", "core"]),
    }
    if options["depth"] < 3 and pick.random() < 0.2:
        options["any_property"] = True
    reasoner, data = pick.choice(REASONERS), as_graph(triples)
    return pick, reasoner, data, set(reasoner.saturate(data)), options


def is_unknown(term):
    return isinstance(term, BNode | Variable)


def maps(pattern, target, known):
    if not pattern:
        return True
    first, *rest = sorted(pattern, key=lambda triple: sum(is_unknown(t) and t not in known for t in triple))
    for triple in target:
        more = dict(known)
        pairs = zip(first, triple, strict=True)
        if all((more.setdefault(a, b) if is_unknown(a) else a) == b for a, b in pairs) and maps(
            rest, target, more
        ):
            return True
    return False


def answers(result, saturated):
    return {node for node in [*NODES, A, B] if maps(list(result), saturated, {result.root: node})}


@pytest.mark.parametrize("seed", range(sweep(150)))
def test_every_resource_answers_and_the_counts_are_exact(seed):
    pick, reasoner, data, saturated, options = case(seed)
    limit = pick.randint(1, 7)
    # Such small data would mostly get its whole result, and leave the search untested.
    with mock.patch.object(top, "_may_fit", return_value=False) if seed % 3 else nullcontext():
        result = reasoner.common(data, top=limit, matches=True, **options)
    fit, given = answers(result, saturated), set(map(URIRef, options["resources"]))
    assert len(result) <= limit
    assert fit >= given
    if len(result):
        assert set(result.matches) == fit - given
        assert re.search(r"^\?x +(\d+)$", result.serialize("text"), re.MULTILINE)[1] == str(len(fit))
        assert not fit.intersection(node for node, _ in result.near_matches)
    for column, resource in enumerate(result.resources):
        stood_for = {unknown: terms[column] for unknown, terms in result.origins.items()}
        assert stood_for[result.root] == resource
        assert {tuple(stood_for.get(term, term) for term in triple) for triple in result} <= saturated


@pytest.mark.parametrize("seed", range(sweep(60)))
def test_least_is_true_exactly_if_the_whole_fits(seed):
    pick, reasoner, data, _, options = case(seed)
    options |= {"depth": min(options["depth"], 2), "prune": "core", "any_property": False}
    limit = pick.randint(1, 12)
    whole, result = reasoner.common(data, **options), reasoner.common(data, top=limit, **options)
    assert result.stats["least"] == (len(whole) <= limit)
    assert maps(list(result), set(whole), {result.root: whole.root})
    if result.stats["least"]:
        assert result.serialize("ntriples") == whole.serialize("ntriples")


@pytest.mark.parametrize("seed", range(sweep(60)))
def test_the_outliers_are_those_that_do_not_answer(seed):
    pick, reasoner, data, saturated, options = case(seed)
    given, quorum = pick.sample(NODES, 5), pick.randint(2, 5)
    options |= {"resources": list(map(str, given)), "top": pick.choice([None, 3]), "any_property": False}
    options["depth"] = 2 if options["top"] else 1
    result = reasoner.common(data, at_least=quorum, **options)
    assert set(result.outliers) == set(given) - answers(result, saturated)
    assert len(result.outliers) <= len(given) - quorum
    assert result.stats["outliers"] == list(map(str, result.outliers))
