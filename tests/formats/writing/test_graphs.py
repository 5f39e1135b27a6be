"""Graphs come back from every syntax as they went in, and Turtle is tidy."""

import gzip
import re

import pytest
import rdflib
from hypothesis import given, settings
from hypothesis import strategies as st
from pyoxigraph import RdfFormat

from logic_lgg.errors import InputError, LggError
from logic_lgg.formats.rdflib_terms import from_rdflib
from logic_lgg.formats.writing import ordering
from logic_lgg.model.spelling import RDF, RDFS, XSD, literal_text
from tests.formats.writing import samples
from tests.formats.writing.samples import EX, MARKUP, iris, literals, parsed_by_oxigraph, result_of, unknowns
from tests.support import sweep

SYNTAXES = {
    "turtle": RdfFormat.TURTLE,
    "ntriples": RdfFormat.N_TRIPLES,
    "jsonld": RdfFormat.JSON_LD,
    "rdfxml": RdfFormat.RDF_XML,
}


def graphs(properties):
    return st.lists(
        st.tuples(iris | unknowns, properties, iris | unknowns | literals), max_size=8, unique=True
    )


def texts(graph):
    return {tuple(n.n3() if isinstance(n, rdflib.BNode) else from_rdflib(n) for n in each) for each in graph}


def without_names(triples):
    return sorted(tuple("?" if text[0] in "?_" else text for text in triple) for triple in triples)


@settings(max_examples=sweep(300))
@given(graphs(iris), samples.prefixes)
def test_every_syntax_holds_the_same_triples(triples, prefixes):
    result = result_of(triples, prefixes=prefixes)
    expected = texts(result.graph)
    assert without_names(expected) == without_names(triples)
    blank_nodes = {text for triple in expected for text in triple if text[0] == "_"}
    assert len(blank_nodes) == len({text for triple in triples for text in triple if text[0] == "?"})
    for name in ("turtle", "ntriples", "jsonld"):
        assert parsed_by_oxigraph(result.serialize(name), SYNTAXES[name]) == expected


@given(
    graphs(st.sampled_from(["a", "p", "1p", "x/%C3%A9t", "é", f"<{XSD}p>", f"<{RDF}_1>"])), samples.prefixes
)
def test_rdfxml_holds_the_same_triples(triples, prefixes):
    result = result_of(triples, prefixes=prefixes)
    assert parsed_by_oxigraph(result.serialize("rdfxml"), RdfFormat.RDF_XML) == texts(result.graph)


@pytest.mark.parametrize(("format", "parser"), [("turtle",) * 2, ("rdfxml", "xml"), ("jsonld", "json-ld")])
def test_rdflib_reads_the_same_lexical_forms(format, parser, monkeypatch):
    monkeypatch.setattr(rdflib, "NORMALIZE_LITERALS", False)
    forms = {"01": "integer", "-0": "integer", "1.50": "decimal", "0.1234567890123456789E0": "double"}
    values = [literal_text(lexical, datatype=XSD + name) for lexical, name in forms.items()]
    values += [literal_text("a\r\nb"), literal_text(" ")]
    text = result_of([("s", "p", value) for value in values]).serialize(format)
    assert set(map(from_rdflib, rdflib.Graph().parse(data=text, format=parser).objects())) == set(values)


def test_turtle_is_tidy():
    triples = [
        "?2 a Person",
        "?1 hasTitle ?3",
        "?1 author ?2",
        "?1 a Paper",
        "?1 a Book",
        "?1 see <urn:a(b)>",
    ]
    result = result_of([*triples, "?2 <http://xmlns.com/foaf/0.1/age> ?4"], prefixes={"ex": EX, "un": "un:"})
    assert result.serialize() == (
        "@prefix ex: <http://example.org/> .\n"
        "@prefix foaf: <http://xmlns.com/foaf/0.1/> .\n"
        "\n"
        "_:book a ex:Book, ex:Paper ;\n"
        "    ex:author _:person ;\n"
        "    ex:hasTitle _:title ;\n"
        "    ex:see <urn:a(b)> .\n"
        "\n"
        "_:person a ex:Person ;\n"
        "    foaf:age _:age .\n"
    )
    assert [name for name, _ in result.graph.namespaces()] == ["ex", "foaf"]


def test_long_lists_of_objects_are_folded():
    assert max(map(len, result_of([f"s p o{n}" for n in range(99)]).serialize().splitlines())) < 110


def test_a_declared_prefix_wins_over_a_well_known_one():
    text = result_of(["s <http://xmlns.com/foaf/0.1/knows> o"], prefixes={"foaf": EX}).serialize()
    assert text.endswith("foaf:s <http://xmlns.com/foaf/0.1/knows> foaf:o .\n")


def test_names_are_numbered_only_on_a_clash():
    text = result_of(["s author ?1", "s author ?2", "s author ?author1", "s P31 ?3", "s year ?4"]).serialize()
    assert re.findall(r"_:(\w+)", text) == ["b1", "author2", "author3", "author1", "year"]


@pytest.mark.parametrize(
    ("triple", "cause"),
    [
        ("s 123 o", "the property ex:123: it does not end in an XML name"),
        (f"s <{RDF}li> o", "the property rdf:li"),
        (("s", "p", literal_text("\x1b")), r"U\+001B"),
    ],
)
def test_what_rdfxml_cannot_express_leaves_the_file_alone(triple, cause, tmp_path):
    (tmp_path / "out.rdf").write_text("before")
    with pytest.raises(InputError, match=cause):
        result_of([triple]).write(tmp_path / "out.rdf")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["before"]


@pytest.mark.parametrize("format", SYNTAXES)
def test_illegal_triples_are_never_written(format):
    with pytest.raises(LggError, match='RDF does not allow the triple "x" a ex:C'):
        result_of(['"x" a C']).serialize(format)


@pytest.mark.parametrize("head", [None, ()])
def test_no_control_character_reaches_a_terminal(head):
    result = result_of([("s", "p", literal_text(MARKUP))], head)
    for format in set(result.formats) - {"rdfxml"}:
        assert not re.search("[\x1b\x9b\u202e]", result.serialize(format)), format


def test_the_file_name_chooses_format_and_compression(tmp_path, caplog):
    result = result_of(["s p o"])
    for name in ("a.NT.gz", "b.nt.gz", "c.rq"):
        result.write(tmp_path / name)
    assert gzip.decompress((tmp_path / "b.nt.gz").read_bytes()).decode() == result.serialize("ntriples")
    assert (tmp_path / "a.NT.gz").read_bytes() == (tmp_path / "b.nt.gz").read_bytes()
    assert (tmp_path / "c.rq").read_text() == result.serialize("turtle")
    assert "no .rq form, so it is written as turtle" in caplog.text


def test_an_empty_graph_is_a_result():
    result = result_of([])
    assert result and len(result) == 0 and result.stats == {"triples": 0, "minimal": False}
    assert all(not parsed_by_oxigraph(result.serialize(name), SYNTAXES[name]) for name in SYNTAXES)
    with pytest.raises(LggError, match=r"use \.graph"):
        _ = result.query
    with pytest.raises(InputError, match="did you mean 'turtle'"):
        result.serialize("turtel")


def test_no_format_depends_on_what_was_written_before():
    triples = ["?1 a C", ("?1", "p", literal_text("owl:x", datatype=XSD + "date")), '?1 q "rdfs:x"']
    result = result_of(triples)
    formats = [format for format in reversed(result.formats) if format not in ("svg", "html")]
    assert [result.serialize(f) for f in formats] == [result_of(triples).serialize(f) for f in formats]
    assert re.findall(r"@prefix (\w+)", result.serialize()) == ["ex", "xsd"]


def test_a_large_graph_is_grouped_too(monkeypatch):
    monkeypatch.setattr(ordering, "_MOST_READ", 0)
    result = result_of(["s p x", "?y q s", "s q x", "?y a C", "s p z", "s a C"], ["?y"])
    assert result.serialize().splitlines()[3:-1] == [
        "  ?y a ex:C ;",
        "      ex:q ex:s .",
        "  ex:s a ex:C ;",
        "      ex:p ex:x, ex:z ;",
        "      ex:q ex:x .",
    ]


def test_a_node_of_an_unknown_class_is_named_after_the_class_above():
    assert "_:paper a _:class ." in result_of(["?1 a ?2", f"?2 <{RDFS}subClassOf> Paper"]).serialize()
