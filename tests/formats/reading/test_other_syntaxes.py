"""RDF/JSON, OWL/XML and functional syntax, against the same graphs in Turtle; and unusual language tags."""

import json

import pytest

from logic_lgg import Reasoner
from logic_lgg.model.spelling import CORE_PREFIXES, OWL, RDF
from tests.formats.reading.support import error, lines, shape

PREFIXES = "".join(f"@prefix {k}: <{v}> .\n" for k, v in (CORE_PREFIXES | {"": "http://e/o#"}).items())
ONTOLOGY = """<http://e/o> a owl:Ontology . :A a owl:Class ; rdfs:label "a < b"@en, "plain" ;
    rdfs:subClassOf owl:Thing, [ a owl:Restriction ; owl:onProperty :p ; owl:someValuesFrom :B ] .
    :i :123 "01"^^xsd:integer ."""
FUNCTIONAL = """Prefix(:=<http://e/o#>)
Ontology(<http://e/o> Declaration(Class(:A))  # a comment (
AnnotationAssertion(rdfs:label :A "a < b"@en) AnnotationAssertion(rdfs:label :A "plain")
SubClassOf(:A owl:Thing) SubClassOf(:A ObjectSomeValuesFrom(:p :B))
DataPropertyAssertion(:123 :i "01"^^xsd:integer))"""
LABEL = '<AnnotationProperty abbreviatedIRI="rdfs:label"/>'
OWL_XML = f"""<?xml version="1.0"?>
<!DOCTYPE Ontology [<!ENTITY xsd "{CORE_PREFIXES["xsd"]}">]>
<Ontology xmlns="{OWL}" xml:base="http://e/o" ontologyIRI="http://e/o">
<Prefix name="" IRI="http://e/o#"/><Declaration><Class IRI="#A"/></Declaration>
<AnnotationAssertion>{LABEL}<IRI>#A</IRI><Literal xml:lang="en">a &lt; b</Literal></AnnotationAssertion>
<AnnotationAssertion>{LABEL}<AbbreviatedIRI>:A</AbbreviatedIRI>
  <Literal datatypeIRI="{RDF}PlainLiteral">plain</Literal></AnnotationAssertion>
<SubClassOf><Class abbreviatedIRI=":A"/><Class abbreviatedIRI="owl:Thing"/></SubClassOf>
<SubClassOf><Class IRI="#A"/>
  <ObjectSomeValuesFrom><ObjectProperty IRI="#p"/><Class IRI="o#B"/></ObjectSomeValuesFrom></SubClassOf>
<DataPropertyAssertion><DataProperty IRI="#123"/><NamedIndividual IRI="#i"/>
  <Literal datatypeIRI="&xsd;integer">01</Literal></DataPropertyAssertion>
</Ontology>"""


@pytest.mark.parametrize("text", [FUNCTIONAL, OWL_XML], ids=["functional", "xml"])
def test_owl(save, text):
    path = save(text, "a.owl")
    assert shape(path) == shape(save(PREFIXES + ONTOLOGY))
    assert lines(path) == lines(path)


@pytest.mark.parametrize("text", [FUNCTIONAL, OWL_XML], ids=["functional", "xml"])
def test_the_refusal_names_the_extra(save, monkeypatch, text):
    monkeypatch.setattr("logic_lgg.formats.reading.owl.find_spec", lambda _: None)
    assert "pip install 'logic-lgg[owl]'" in error(save(text))


def rdf_json(*values):
    return json.dumps({"a:s": {"a:q": [{"type": "uri", "value": "a:o"}], "a:p": list(values)}}, indent=1)


def test_rdf_json(save):
    text = rdf_json(
        {"type": "bnode", "value": "_:b"},
        {"value": "x\n", "type": "literal", "lang": "EN"},
        {"type": "literal", "value": "01", "datatype": "a:t"},
    )
    again = '"_:b": {"a:p": [{"type": "literal", "value": ""}]}, '
    again += '"a:s": {"a:p": [{"type": "uri", "value": "a:s"}]}}'
    turtle = '<a:s> <a:q> <a:o> ; <a:p> _:b, "x\\n"@en, "01"^^<a:t>, <a:s> . _:b <a:p> "" .'
    assert shape(save(f"{text[:-1]}, {again}", "a.json")) == shape(save(turtle))


def test_rdf_json_leniently(save):
    text = rdf_json({"type": "uri", "value": "a:b c"}, {"type": "uri"}, 3)
    assert lines(save(text), lenient=True) == ["<a:s> <a:q> <a:o>", "<a:s> <a:p> <a:b%20c>"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            FUNCTIONAL.replace("SubClassOf(:A owl", "Sub(:A owl"),
            "4: bad OWL functional syntax: unexpected 'Sub(",
        ),
        (FUNCTIONAL.replace(":B", "my:B"), "4: bad OWL functional syntax: undefined prefix at 'my:B"),
        (FUNCTIONAL.replace(":B", "ObjectComplementOf(" * 300 + ":B" + ")" * 300), "more than 200 deep"),
        (OWL_XML.replace('"owl:Thing"', '"my:Thing"'), "the prefix my: of 'my:Thing' has not been declared"),
        (OWL_XML.replace("Declaration", "Deklaration"), "bad OWL/XML: "),
        (OWL_XML.replace("</Declaration>", ""), "13:3: bad XML: mismatched tag"),
        (rdf_json({"type": "iri", "value": "a:o"}), '9: in RDF/JSON, "type" is "uri", "literal" or "bnode"'),
        (rdf_json({"type": "literal", "value": "a", "xml:lang": "en"}), "has no key 'xml:lang'"),
        (rdf_json({"type": "literal", "value": 1}), "a value is an object of strings"),
        (rdf_json({"type": "uri", "value": "o"}), "9: invalid IRI 'o'"),
    ],
    ids=range(10),
)
def test_errors(save, text, message):
    assert message in error(save(text))


@pytest.mark.parametrize(
    "text",
    [
        '<a:s> <a:p> "x"@zh-Classical .',
        "@prefix e: <a:> . e:s e:p '''x'''@zh-classical .",
        '{"@id": "a:s", "a:p": {"@value": "x", "@language": "zh-classical"}, "unmapped": 1}',
        '{"a:s": {"a:p": [{"type": "literal", "value": "x", "lang": "zh-classical"}]}}',
        f'<r:Description xmlns:r="{RDF}" xmlns="a:" r:about="a:s">'
        '<p xml:lang="zh-Classical">x</p></r:Description>',
    ],
)
@pytest.mark.parametrize("engine", ["auto", "duckdb"])
def test_a_long_language_subtag(save, text, engine):
    result = Reasoner(engine=engine).saturate(save(text))
    assert result.serialize("ntriples") == '<a:s> <a:p> "x"@zh-classical .\n'


def test_a_long_subtag_in_a_rule_and_in_a_query(save):
    rule = save(r'triple(S, "<a:p>", "\"x\"@zh-classical") :- triple(S, "<a:q>", _).', "rule.lp")
    query = save('SELECT ?s { ?s <a:p> "x"@zh-classical }', "q.rq")
    assert len(Reasoner(rules=rule).answer(query, save("<a:s> <a:q> <a:o> ."))) == 1


def test_a_long_subtag_hides_no_other_fault(save):
    assert error(save('<a:s> <a:p> "x"@zh-classical, <a:b c> .')).startswith("1:31: invalid IRI")
