"""Stable names, exact counts, the mapping, and when the shortcut is taken."""

import json
import random
import re
from collections import Counter

import pytest
from rdflib import RDF, Graph, URIRef

from logic_lgg import Reasoner
from logic_lgg.formats.rdflib_terms import from_rdflib
from logic_lgg.model import Terms
from tests.engines.support import chain, triples
from tests.support import sweep
from tests.tasks.summarize.support import (
    KINDS,
    NODE,
    SAMPLES,
    classes,
    coded,
    generated,
    mapping,
    ntriples,
    output,
    parsed,
)

LIBRARY = SAMPLES / "library.ttl"
NODES, TRIPLES = URIRef("urn:logic-lgg:count:nodes"), URIRef("urn:logic-lgg:count:triples")


@pytest.fixture(scope="module")
def reasoner():
    return Reasoner()


def shuffled(graph, seed):
    chance = random.Random(seed)
    blanks = sorted({term for triple in graph for term in triple if term[0] == "_"})
    labels = dict(zip(blanks, chance.sample(range(100), len(blanks)), strict=True))
    renamed = [tuple(f"_:z{labels[t]}" if t in labels else t for t in triple) for triple in graph]
    return chance.sample(renamed, len(renamed))


def stable_part(summary):
    """All but what the mapping says of blank nodes, whose labels are the input's."""
    return summary.serialize(), {node: image for node, image in mapping(summary).items() if node[0] != "_"}


@pytest.mark.parametrize("kind", KINDS)
def test_names_do_not_depend_on_order_or_blank_labels(kind, reasoner, write):
    for seed in range(sweep(12)):
        graph = generated(seed + 12 * KINDS.index(kind))
        one, other = (
            reasoner.summarize(write("g.nt", ntriples(shuffled(graph, n))), kind=kind) for n in (1, 2)
        )
        assert stable_part(one) == stable_part(other)


@pytest.mark.parametrize(
    "text",
    [
        "x a _:k. y a _:m. z a _:n",
        "_:x a _:k. _:y a _:m. _:z a _:m",
        "_:x a _:k. _:y a _:m. _:k sc _:m",
        "_:x a _:k. _:y a _:m. _:z a _:n. _:x p _:y. _:y p _:z. _:z p _:x",
    ],
)
def test_nodes_that_differ_only_in_blank_classes(text, reasoner, write):
    summaries = [
        reasoner.summarize(write("g.nt", ntriples(shuffled(parsed(text), n))), kind="typed-weak", counts=True)
        for n in range(8)
    ]
    assert all(stable_part(summary) == stable_part(summaries[0]) for summary in summaries)
    assert summaries[0].stats["nodes"] == len(set(re.findall(r"a (_:\w)", text)))


def test_an_iri_is_kept_across_versions_and_unrelated_changes(reasoner, write):
    more = write("more.nt", ntriples(parsed("x p y. y p z. z a C")))
    assert mapping(reasoner.summarize(LIBRARY)).items() <= mapping(reasoner.summarize(LIBRARY, more)).items()
    assert mapping(reasoner.summarize(LIBRARY))['"Emma"'] == f"{NODE}e9f23e64c2c0>"


def test_an_iri_that_the_data_uses_as_a_class_is_not_given_again(reasoner, write):
    text = ntriples(parsed("x p y"))
    taken = mapping(reasoner.summarize(write("g.nt", text)))["<urn:x:y>"]
    images = mapping(reasoner.summarize(write("g.nt", text + ntriples(parsed(f"{taken} sc C")))))
    assert images[taken] == taken != images["<urn:x:y>"]


@pytest.mark.parametrize("kind", ["weak", "strong"])
def test_the_shortcut_changes_no_byte(kind, reasoner, write, monkeypatch):
    files = [write(f"{seed}.nt", ntriples(generated(seed))) for seed in range(15)]
    short = [reasoner.summarize(file, kind=kind) for file in files]
    assert sum(summary.stats["shortcut"] for summary in short) > 10
    monkeypatch.setattr("logic_lgg.stores.quotients.in_memory.wants_shortcut", lambda *_, **__: False)
    assert [output(reasoner.summarize(file, kind=kind)) for file in files] == list(map(output, short))


def test_the_shortcut_is_taken_only_where_it_holds_and_pays(write):
    def taken(kind="weak", counts=False, **options):
        return Reasoner(**options).summarize(LIBRARY, kind=kind, counts=counts).stats["shortcut"]

    assert taken() and taken(without="rdfs7")
    own = write("own.lp", 'triple(X, "rdfs:seeAlso", Z) :- triple(X, _, Y), triple(Y, _, Z).')
    assert not any(taken(rules=rules) for rules in ("simple", "rdfs", "owl-rl", ["rdfs-core", own]))
    assert not any(map(taken, ["fw", "typed-weak", SAMPLES / "same-properties.lp"]))
    assert not taken(counts=True) and not taken(ontology=SAMPLES / "bookshop.ttl")


@pytest.mark.parametrize("kind", ["weak", "typed-strong", "fb"])
def test_the_counts_and_the_mapping_describe_the_saturated_graph(kind, reasoner, write):
    for seed in range(20):
        graph = [
            tuple(t.replace("_:", "<urn:b:") + ">" * (t[0] == "_") for t in triple)
            for triple in generated(seed)
        ]
        summary = reasoner.summarize(write("g.nt", ntriples(graph)), kind=kind, counts=True)
        terms, image = Terms(reasoner._knowledge.terms), mapping(summary)
        saturated = (
            map(terms.text, t) for t in reasoner._knowledge.saturator.closure(coded(graph, terms), terms)
        )
        edges = Counter((image[s], p, image[o]) for s, p, o in saturated)
        rdf = Graph().parse(data=summary.serialize("ntriples"), format="nt")
        counted = {
            tuple(
                from_rdflib(rdf.value(edge, place)) for place in (RDF.subject, RDF.predicate, RDF.object)
            ): int(number)
            for edge, number in rdf.subject_objects(TRIPLES)
        }
        assert counted == {edge: n for edge, n in edges.items() if edge[0][0] == edge[1][0] == "<"}
        sizes = {node.n3(): int(number) for node, number in rdf.subject_objects(NODES)}
        assert sizes == Counter(node for node in image.values() if node.startswith(NODE))
        assert len(summary) == len(counted)


@pytest.mark.parametrize(("format", "parser"), [("turtle", "ttl"), ("rdfxml", "xml"), ("jsonld", "json-ld")])
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_counts_are_valid_rdf(format, parser, reasoner):
    summary = reasoner.summarize(LIBRARY, counts=True)
    read = Graph().parse(data=summary.serialize(format), format=parser)
    assert len(read) == len(summary.graph) == 7 + 4 * 7 + 5
    assert sum(map(int, read.objects(None, TRIPLES))) == len(reasoner.saturate(LIBRARY))


def test_counts_for_people_are_no_triples(reasoner):
    summary = reasoner.summarize(LIBRARY, counts=True)
    assert re.search(r"\(3\) +ex:author +node:\w+ \(1\) +x 2\n", summary.serialize("text"))
    assert "(3)" not in reasoner.summarize(LIBRARY).serialize("text")
    assert "edge1" not in summary.serialize("text") + summary.serialize("dot")


def test_the_type_of_a_literal_is_written_and_a_blank_property_is_reported(reasoner, write):
    summary = reasoner.summarize(write("g.nt", ntriples(parsed('x p "v". p sp _:q. _:q range C'))))
    assert (mapping(summary)['"v"'], *parsed("x a C")[0][1:]) in triples(summary)
    assert "(and 1 that RDF cannot write)" in summary.status


def test_the_mapping_keeps_blank_labels_and_is_a_table(reasoner, write):
    data = write("g.ttl", "[] <urn:x:p> _:b1 . _:b1 a _:kind . _:b1 <urn:x:q> 5 .")
    summary = reasoner.summarize(data)
    assert list(mapping(summary))[1:] == ["_:b1", "_:kind", "_:b2"]
    assert {image for _, image in summary.mapping} == summary.graph.all_nodes()
    assert len(json.loads(summary.mapping.serialize("json"))["results"]["bindings"]) == 4


def test_the_ontology_is_used_and_left_out_and_its_terms_are_kept(write):
    ontology = write("o.nt", ntriples(parsed("level domain Member. gold a Level")))
    summary = Reasoner(ontology=ontology).summarize(
        write("g.nt", ntriples(parsed("x level gold. y level tin")))
    )
    assert classes(summary) == {"x y", "tin"}
    assert {o for _, _, o in triples(summary)} == {
        "<urn:x:Member>",
        "<urn:x:gold>",
        mapping(summary)["<urn:x:tin>"],
    }


@pytest.mark.parametrize(("depth", "nodes"), [(0, 1), (1, 2), (3, 4), (None, 2001)])
def test_depth_bounds_a_chain(depth, nodes, write):
    assert (
        Reasoner("simple").summarize(write("g.nt", chain(2000)), kind="fw", depth=depth).stats["nodes"]
        == nodes
    )
