"""The `Query` of the Python interface."""

import copy
import pickle

import pytest
from rdflib import Graph, URIRef, Variable

from logic_lgg import LggError, Query, parse_query

PREFIX = "PREFIX : <a:>\n"
PLAIN = PREFIX + "SELECT ?x { ?x :p 1 }"
UNION = (
    PREFIX + "SELECT ?x ?y { ?x :r ?z { ?x :p 1 } UNION { ?x :q ?y } UNION { VALUES ?y { '02'^^xsd:int } } }"
)


def test_a_union_has_branches_and_no_patterns():
    query = parse_query(PREFIX + "SELECT ?x ?y { { ?x :p ?z } UNION { ?x :q ?y VALUES ?y { :a } } }")
    x, y, z = map(Variable, "xyz")
    assert isinstance(query, Query)
    assert query.variables == (x, y)
    assert query.branches == (
        ((x, None), ((x, URIRef("a:p"), z),)),
        ((x, URIRef("a:a")), ((x, URIRef("a:q"), URIRef("a:a")),)),
    )
    with pytest.raises(LggError, match=r"use \.branches"):
        _ = query.patterns


@pytest.mark.parametrize("text", [PLAIN, UNION])
def test_a_query_is_a_value_also_once_rdflib_has_run_it(text):
    query = parse_query(text)
    graph = Graph().parse(data=PREFIX + ":s :p 1 ; :r :o ; :q :b . :t :q :b .", format="turtle")
    assert set(graph.query(query)) == set(graph.query(text)) != set()
    copies = [query, parse_query(str(query)), pickle.loads(pickle.dumps(query)), copy.deepcopy(query)]
    assert set(copies) == {parse_query(text)}
    assert len({parse_query(PLAIN), parse_query(UNION), parse_query(UNION.replace("02", "2"))}) == 3
    with pytest.raises(AttributeError):
        query.variables = ()


def test_a_union_is_written_with_its_shared_patterns_once():
    assert str(parse_query(UNION)).count(":r") == 1


def test_a_long_language_subtag():
    assert parse_query("ASK { ?x ?p 'a'@zh-classical }").patterns[0][2].language == "zh-classical"
