"""Queries are written tidily, and other parsers read them as they were meant."""

import pyoxigraph
import pytest
from hypothesis import given
from hypothesis import strategies as st
from rdflib import Literal, URIRef, Variable
from rdflib.plugins.sparql import prepareQuery

from logic_lgg import parse_query
from logic_lgg.errors import LggError
from logic_lgg.model.spelling import literal_text
from tests.formats.writing import samples
from tests.formats.writing.samples import EX, iris, lgg_of_papers, literals, result_of, unknowns

patterns = st.lists(st.tuples(iris | unknowns, iris | unknowns, iris | unknowns | literals), max_size=6)


@given(patterns, samples.prefixes, st.data())
def test_both_notations_read_back(body, prefixes, data):
    variables = [text for pattern in body for text in pattern if text[0] == "?"]
    head = data.draw(st.lists(st.sampled_from(variables), max_size=3)) if variables else []
    result = result_of(body, head, prefixes)
    assert len(set(result.query.patterns)) == len(set(body))
    assert parse_query(result.serialize("sparql")) == result.query
    assert parse_query(result.serialize("rule")) == result.query
    answers = pyoxigraph.Store().query(result.serialize())
    assert len(getattr(answers, "variables", ())) == len(head)


@pytest.mark.parametrize("text", ['" } #', "\\u0022", "\\\\U00000022", "\x1babcd", "\\\x9b0000"])
def test_a_literal_cannot_break_out(text):
    sparql = result_of([("?x", "p", literal_text(text))], ["?x"]).serialize()
    assert [o for _, _, o in prepareQuery(sparql).algebra.p.p.p.triples] == [Literal(text)]
    store = pyoxigraph.Store()
    store.load(f"<{EX}s> <{EX}p> {literal_text(text)} .", pyoxigraph.RdfFormat.N_TRIPLES)
    assert len(list(store.query(sparql))) == 1


def test_answer_variables_come_first_and_keep_their_names():
    result = result_of(["?1x cites ?2x", "?2x author ?3", "?3 ?4 Ada"], ["?2x", "?2x"])
    assert result.serialize() == (
        "PREFIX ex: <http://example.org/>\n"
        "\n"
        "SELECT DISTINCT ?x (?x AS ?x3) WHERE {\n"
        "  ?x ex:author ?author .\n"
        "  ?author ?p ex:Ada .\n"
        "  ?x2 ex:cites ?x .\n"
        "}\n"
    )
    assert result.serialize("rule").splitlines()[2:4] == ["q(?x, ?x) :-", "    ?x ex:author ?author,"]
    assert result.serialize("text").splitlines()[:2] == ["answer: ?x ?x", "?x       ex:author  ?author"]


def test_a_query_without_a_head_asks():
    result = result_of(["?1 a ?2"], ())
    assert result.serialize() == "ASK {\n  ?v1 a ?class .\n}\n"
    with pytest.raises(LggError, match=r"use \.query"):
        _ = result.graph


def test_origins_use_the_names_that_are_written():
    result = lgg_of_papers()
    assert "?p ?v1 ." in result.serialize()
    assert result.origins == {
        Variable("x"): (Variable("a"), Variable("b")),
        Variable("p"): (URIRef(EX + "author"), URIRef(EX + "editor")),
        Variable("v1"): (URIRef(EX + "Ada"), Variable("who")),
    }
    assert result.explanation().serialize().splitlines() == [
        "lgg  one.rq     two.rq",
        "?x   ?a         ?b",
        "?p   ex:author  ex:editor",
        "?v1  ex:Ada     ?who",
    ]
