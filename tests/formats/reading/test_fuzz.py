"""Damaged input gives a usable result or an `LggError`, and nothing else. Set FUZZ_ROUNDS to run longer."""

import os
import random
import re

import pytest
from pyoxigraph import RdfFormat, parse

from logic_lgg import parse_query
from logic_lgg.errors import LggError
from logic_lgg.formats.reading import read
from logic_lgg.model import Terms, is_legal
from logic_lgg.model.settings import ReadOptions
from logic_lgg.model.spelling import RDF

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "600"))

QUERIES = [
    """BASE <http://e/> PREFIX : <a#> SELECT DISTINCT ?x (?x AS ?z) FROM <g> WHERE { ?x a :C ; ^:p/(:q/rdf:r)
    [ :p ( 1 -2.5 3e0 ?y ) ], _:b . { $y ?p "a\\n"@en, '''b'''^^:t, true } } ORDER BY DESC(?x) LIMIT 1""",
    "SELECT * { ?x ?p ?y FILTER(?y < 1) OPTIONAL { ?y ?p ?z } BIND(1 AS ?w) } VALUES (?x) { (UNDEF) }",
    "PREFIX e: <http://e/> q(?x, ?y) :- ?x a e:C, (?x, e:p\\.q, ?y), [] ?p 'v' .",
]
GRAPHS = [
    """@prefix : <http://e/> . :s a :C ; :p ( 1 "a"@en ), [ :q '''b'''^^:t ] . :g { _:b :p <r> }""",
    '<a:s> <a:p> "a"@en .\n_:b <a:p> <a:o> <a:g> .\n<a:s> <a:p> "\\u0041"^^<a:t> .\n',
    f"""<?xml version="1.0" encoding="UTF-8"?><!DOCTYPE r [<!ENTITY e "http://e/">]><r:RDF xmlns:r="{RDF}"
    xmlns="&e;"><C r:about="&e;s"><p xml:lang="en">a</p><p r:parseType="Literal"><b c="d"/></p>
    <p r:nodeID="b"/><p r:datatype="&e;t">1</p></C></r:RDF>""",
    """{"@context": {"e": "http://e/", "l": {"@id": "e:l", "@container": "@list"}}, "@id": "_:b", "l": [1.5],
    "@type": "e:C", "e:p": [{"@value": "a", "@language": "en"}, {"@value": "b", "@type": "e:t"}]}""",
]
SPLINTERS = [
    *"{}()[]<>\"'\\#.,;:?$@^*|%&_-= \n\r\0é\u2028\ufffe\ud800",
    *(
        "\\u0020",
        "\\u003E",
        "\\uD800",
        "\\U00110000",
        "\\U0001",
        '"""',
        "<<",
        "--ltr",
        "null",
        "//",
        "9" * 30,
    ),
]


def mutants(samples, seed):
    generator = random.Random(seed)
    pieces = [re.findall(r"\w+|.", sample, re.DOTALL) for sample in samples]
    for _ in range(ROUNDS):
        text = list(generator.choice(pieces))
        for _ in range(generator.randint(1, 3)):
            start = generator.randrange(len(text) + 1)
            source = generator.choice([SPLINTERS, generator.choice(pieces)])
            removed = generator.choice([0, 0, 1, 1, 4, 40])
            text[start : start + removed] = generator.choices(source, k=generator.randint(0, 2))
        yield "".join(text)


@pytest.mark.parametrize("seed", [1, 2])
def test_queries(seed):
    accepted = 0
    for text in mutants(QUERIES, seed):
        try:
            query = parse_query(text, relax=True)
        except LggError:
            continue
        accepted += 1
        assert len(parse_query(str(query)).patterns) == len(query.patterns), text
    assert ROUNDS / 50 < accepted < ROUNDS / 2


@pytest.mark.parametrize("lenient", [False, True])
@pytest.mark.heavy
def test_graphs(save, lenient):
    accepted = 0
    for text in mutants(GRAPHS, lenient):
        terms = Terms()
        try:
            graph = read(save(text.encode("utf-8", "surrogatepass")), terms, ReadOptions(lenient=lenient))
        except LggError:
            continue
        accepted += 1
        assert all(map(is_legal, graph.triples)), text
        for constant in {terms.text(term) for triple in graph.triples for term in triple if term >= 0}:
            (quad,) = parse(f"<a:s> <a:p> {constant} .", RdfFormat.N_TRIPLES)
            assert str(quad.object) == constant, text
    assert accepted > ROUNDS / 50
