"""A query that is recalled by its shape is what reading it would give."""

import random

import pytest

from logic_lgg import Reasoner, parse_query
from logic_lgg.formats.reading.query_shapes import ShapeReader
from logic_lgg.formats.reading.query_text import QueryError
from logic_lgg.model.settings import ReadOptions
from tests.support import sweep

TEXTS = [
    "SELECT ?x { ?x P T, T ; a N FILTER(?x != T) }",
    "SELECT * { { N P ?y } UNION { N P ?y } OPTIONAL { ?y P T } } LIMIT 5",
    "SELECT ?x { VALUES ?x { T T } }",
    "SELECT ?x { ?x P{C,2} T ; P/P* (T) }",
    "DESCRIBE N N",
]
NAMES = ["e:a", "e:b", "<urn:e:a>", "<rel>", "rdf:type", "rdf:nil", "bif:contains", "unknown:a"]
WORDS = {
    "N": NAMES,
    "P": NAMES,
    "T": [*NAMES[:3], '"a"', "'a'", '"a"@en', '"1"^^xsd:integer', "1", "2"],
    "C": "01",
}


def outcome(reader, text):
    try:
        shape, values = reader.read(text)
    except QueryError as error:
        return error.kind, None
    spelled = [
        [[values[term] if term >= 0 else term for term in row] for row in (one.head, *one.triples)]
        for one in shape.branches
    ]
    return (spelled, shape.names, shape.dropped), shape


@pytest.mark.heavy
def test_recalling_gives_what_reading_does():
    chance, reader, shapes = random.Random(0), ShapeReader(ReadOptions()), []
    for _ in range(sweep(6000)):
        words = (
            chance.choice(WORDS[word]) if word in WORDS else word
            for word in chance.choice(TEXTS).translate({ord(c): f" {c} " for c in "{},/*()"}).split()
        )
        text = chance.choice(["PREFIX e: <urn:e:> ", "BASE <urn:b:/> PREFIX e: <urn:f:> "]) + " ".join(words)
        found, shape = outcome(reader, text)
        assert found == outcome(ShapeReader(ReadOptions()), text)[0], text
        shapes += [shape] if shape else []
    assert len(set(shapes)) < 0.9 * len(shapes)


def test_a_constant_may_be_selected():
    for constant in ("<urn:a>", "rdf:nil", "-5", '"a"', '"a"@en', '"a"^^xsd:token'):
        member = parse_query(f"SELECT ({constant} AS ?o) ?s {{ ?s <urn:p> {constant} }}")
        assert member.branches[0].head[0] == member.patterns[0][2]
        assert Reasoner().entails(member, parse_query("SELECT ?o ?s { ?s <urn:p> ?o }"))
        assert not Reasoner().entails(member, parse_query("SELECT ?o ?s { ?s <urn:p> ?x, ?y . ?o ?p ?x }"))
