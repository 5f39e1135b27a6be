"""RDF/XML and JSON-LD: what their parsers would get wrong, drop or fetch, and the stated limits."""

import json

import pytest

from logic_lgg.model.spelling import RDF, literal_text
from tests.formats.reading.support import error, lines


def xml(body, prologue=""):
    start = f'<rdf:RDF xmlns:rdf="{RDF}" xmlns:e="http://e/" xml:lang="en">'
    return f'{prologue}{start}\n<rdf:Description rdf:about="a:s">\n{body}\n</rdf:Description></rdf:RDF>'


def doctype(declarations):
    return f"<!DOCTYPE rdf:RDF [{declarations}]>"


@pytest.mark.parametrize(
    ("body", "prologue", "value"),
    [
        ("<e:p>a<![CDATA[<b>]]>c<!-- x -->d&#13;</e:p>", "", '"a<b>cd\\r"@en'),
        ('<e:p xml:lang="">a</e:p>', "", '"a"'),
        ('<e:p xml:lang="FR">é</e:p>', '\n<?xml version="1.0" encoding="UTF-16"?>', '"é"@fr'),
        ('<e:p rdf:resource="&b;"/>', doctype("<!-- it's > --><!ENTITY b '&a;b'><!ENTITY a 'a:'>"), "<a:b>"),
        (
            '<e:p rdf:parseType="Literal"><e:b z="1" a="&lt;">x &amp; <br/></e:b></e:p>',
            "",
            literal_text(
                '<e:b xmlns:e="http://e/" a="&lt;" z="1">x &amp; <br></br></e:b>', datatype=RDF + "XMLLiteral"
            ),
        ),
    ],
)
def test_xml_values(save, body, prologue, value):
    assert lines(save(xml(body, prologue))) == [f"<a:s> <http://e/p> {value}"]


def laughs(levels):
    return doctype(
        '<!ENTITY e0 "ha">' + "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(levels))
    )


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (xml("<e:p>a</e:q>"), "3:9: bad XML: mismatched tag"),
        (xml("<e:p>a</e:p>")[:-10], "4:19: bad XML: the file ends too early"),
        (xml('<!--\n\n--><e:p>&#10;</e:p>\n<e:p rdf:resource="a b"/>\n<e:p/>'), "6: error while parsing IRI"),
        (xml("<f:p>a</f:p>"), "3: unknown prefix f:"),
        (xml('<e:p rdf:parseType="Triple"/>'), "3: triple terms and annotations"),
        (xml("<e:p>&e30;</e:p>", laughs(30)), "1: its entities expand to more than the limit"),
        (xml('<e:p e:q="&e4;"/>' * 300, laughs(4)), "1: its entities expand to more than the limit"),
        (xml("<e:p>&a;</e:p>", doctype('<!ENTITY a "&a;">')), "1: the entity &a; refers to itself"),
        (
            xml("<e:p>&a;</e:p>", doctype('<!ENTITY a SYSTEM "a.txt">')),
            "3: the entity a.txt is defined outside",
        ),
        (xml('<e:p e:q="&a;"/>', '<!DOCTYPE r SYSTEM "a.dtd">'), "1: the entity &a; is defined outside"),
        (xml("<e:p><e:C>" * 2500), "3: elements are nested more than 5,000 deep"),
        ('<?xml version="1.0"?><Error><Code>NoSuchKey</Code></Error>', "1: this is XML, but not RDF/XML"),
        ('{"@id": "a:s",\n "a:p": }', "2:9: bad JSON: expecting value"),
        (
            '{\n"@context": ["https://e.example"]}',
            "2: the remote context 'https://e.example' is never fetched",
        ),
        ('{"a:p": {"@context": {"@import": "c.json"}}}', "1: the context 'c.json' is no file beside input"),
        ('{"@id": "a:s",\n"a:p": {"@id": "http://e/a b"}}', "2: invalid IRI 'http://e/a b'"),
        ('{"a:p": {"@value": "a", "@language": "en_US"}}', "1: invalid language tag 'en_US'"),
        ('{"message": "Not Found"}', "this is JSON, but not JSON-LD: no @context maps its keys ('message')"),
        ('["SELECT * {}"]', "this is JSON, but not JSON-LD"),
        ('{"a:p":' * 501 + "1" + "}" * 501, "the JSON is nested more than 500 deep"),
        ("[" * 200_000 + "{}" + "]" * 200_000, "the JSON is nested more than 500 deep"),
    ],
    ids=lambda value: value[-30:],
)
def test_errors(save, content, message):
    assert error(save(content)).startswith(message)


def test_use_within_the_limits(save):
    assert len(lines(save(xml(f"<e:p>{'&e5;' * 7}</e:p>", laughs(5))))[0]) > 1_400_000
    assert len(lines(save(xml("<e:p><e:C>" * 2499 + "</e:C></e:p>" * 2499)))) == 4998
    assert len(lines(save('{"a:p":' * 500 + "1" + "}" * 500))) == 500


def test_json_keys_that_mean_nothing_get_a_warning(save, told):
    document = {"@context": {"name": "a:name", "off": None}, "name": "Ann", "off": 1, "nmae": {"name": "Bo"}}
    assert lines(save(json.dumps(document))) == ['_1 <a:name> "Ann"']
    assert told().endswith("skipped the keys that @context does not map to an IRI: 'nmae'")


def test_json_terms_are_canonical(save):
    document = {
        "@id": "_:my node",
        "a:p": [{"@value": "a", "@language": "EN"}, {"@value": "a", "@language": "en"}],
    }
    assert lines(save(json.dumps(document))) == ['?my node <a:p> "a"@en']


def test_a_json_literal_is_not_searched_for_contexts(save):
    context = {"p": {"@id": "a:p", "@type": "@json"}}
    for document in (
        {"@context": context, "p": {"@context": "http://e/"}},
        {"a:p": {"@type": "@json", "@value": {"@context": "http://e/"}}},
    ):
        assert lines(save(json.dumps(document))) == [
            "_1 <a:p> " + literal_text('{"@context":"http://e/"}', datatype=RDF + "JSON")
        ]
