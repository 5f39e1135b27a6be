"""rdflib graphs and parsed queries as inputs, and constants to and from rdflib."""

import copy
import pickle
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pyoxigraph import Literal as OxigraphLiteral
from rdflib import BNode, Dataset, Graph, Literal, URIRef, Variable

from logic_lgg import parse_query
from logic_lgg.errors import InputError
from logic_lgg.formats.query import Query
from logic_lgg.formats.rdflib_terms import from_rdflib, to_rdflib
from logic_lgg.formats.reading import read
from logic_lgg.model import Terms
from logic_lgg.model.spelling import RDF, XSD, literal_text
from tests.formats.reading.support import error, lines

S, P, Q = URIRef("a:s"), URIRef("a:p"), URIRef("a:q")
TYPES = [XSD + name for name in ("integer", "double", "boolean", "dateTime", "token", "normalizedString")]


def graph_of(triples):
    graph = Graph()
    for triple in triples:
        graph.add(triple)
    return graph


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("datatype", [*TYPES, RDF + "XMLLiteral"])
@pytest.mark.parametrize("lexical", ["01", "1.50", "1", " a  b\n", "", "2020-01-01T00:00:00Z", "<a/>"])
def test_lexical_forms_survive_quietly(caplog, lexical, datatype):
    text = literal_text(lexical, datatype=datatype)
    assert from_rdflib(to_rdflib(text)) == text
    assert caplog.text == ""


@pytest.mark.heavy
@given(st.text())
def test_rdflib_and_the_parser_agree_on_the_spelling(lexical):
    assert from_rdflib(Literal(lexical, lang="EN")) == str(OxigraphLiteral(lexical, language="en"))


def test_graph():
    graph = graph_of(
        [(S, P, Literal("a", datatype=XSD + "string")), (S, P, Literal("a")), (BNode("ann"), P, BNode())]
    )
    graph.bind("mine", "a:")
    assert lines(graph) == ['<a:s> <a:p> "a"', "?ann <a:p> _1"]
    assert read(graph, Terms()).prefixes["mine"] == "a:"


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_the_graphs_of_a_dataset_are_united():
    dataset = Dataset()
    dataset.parse(data="<a:s> <a:p> <a:s> . <a:g> { <a:s> <a:q> <a:s> }", format="trig")
    assert lines(dataset) == ["<a:s> <a:p> <a:s>", "<a:s> <a:q> <a:s>"]


def test_what_rdflib_allows_and_rdf_does_not(told):
    assert "cannot be the subject" in error(graph_of([(Literal("a"), P, S)]))
    assert "cannot be the object" in error(graph_of([(S, P, Variable("x"))]))
    assert "invalid IRI 'o'" in error(graph_of([(S, P, URIRef("o"))]))
    assert lines(graph_of([(S, P, URIRef("o"))]), base="http://e/") == ["<a:s> <a:p> <http://e/o>"]
    assert lines(graph_of([(S, P, URIRef("a:b c")), (S, BNode(), S)]), lenient=True) == [
        "<a:s> <a:p> <a:b%20c>"
    ]
    assert "skipped 1 bad triple" in told()
    assert error([S]).endswith("not a list")


def labelled_anew(edges, seed):
    generator = random.Random(seed)
    nodes = {number: BNode(f"N{generator.getrandbits(128):032x}") for s, _, o in edges for number in (s, o)}
    return lines(graph_of((nodes[s], p, S if o < 0 else nodes[o]) for s, p, o in edges))


@given(st.lists(st.tuples(st.integers(0, 7), st.sampled_from([P, Q]), st.integers(-1, 7)), max_size=14))
def test_the_order_does_not_depend_on_made_up_labels(edges):
    assert labelled_anew(edges, 1) == labelled_anew(edges, 2)


@pytest.mark.parametrize(
    "edges",
    [
        [(n, P, (n + 1) % 2) for n in range(2)] + [(10 + n, P, 10 + (n + 1) % 3) for n in range(3)],
        [(n, P, n + 1) for n in range(3000)],
        [(0, P, n) for n in range(1, 1500)] + [(n, Q, n + 2000) for n in range(1, 1500)],
    ],
    ids=["two cycles", "long list", "star"],
)
def test_the_order_of_symmetric_graphs(edges):
    assert labelled_anew(edges, 1) == labelled_anew(edges, 2)


TEXT = "PREFIX : <a:> SELECT ?x (?x AS ?y) { ?x :p 01, _:x, [] }"


def test_a_parsed_query_reads_like_its_file(save):
    query = parse_query(TEXT)
    assert query.variables == (Variable("x"), Variable("x"))
    assert [str(o) for _, _, o in query.patterns[:2]] == ["01", "x"]
    assert query.prefixes == {"": "a:"}
    assert lines(query) == lines(save(TEXT))


def test_a_query_is_a_value():
    query = parse_query(TEXT)
    assert {query, parse_query(TEXT), copy.deepcopy(query), pickle.loads(pickle.dumps(query))} == {query}
    with pytest.raises(TypeError):
        query.prefixes["new"] = "a:"


def test_the_text_of_a_query_reads_back():
    query = parse_query("PREFIX : <a:> q(?x, ?x) :- ?x :p 01")
    assert parse_query(str(query)) == query


def test_parse_query_checks_its_arguments():
    assert parse_query("\ufeffASK { <s> ?p 1 }", base="http://e/").patterns[0][0] == URIRef("http://e/s")
    with pytest.raises(InputError, match=r"<query>:1:7: the relative IRI <s> needs a base"):
        parse_query("ASK { <s> ?p 1 }")
    with pytest.raises(InputError, match="not a bytes"):
        parse_query(b"ASK {}")


def test_a_query_built_by_hand_is_checked():
    assert lines(Query([Variable("x")], [(Variable("x"), P, S)])) == ["(?x)", "?x <a:p> <a:s>"]
    assert "is not a variable of the triple patterns" in error(Query([Variable("y")], [(S, P, S)]))
    assert "cannot be the object" in error(Query([], [(S, P, "text")]))
