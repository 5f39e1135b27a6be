"""The mistakes that people make most often are called by their names."""

import pytest

from logic_lgg.files.opening import display_name
from tests.formats.reading.support import error, lines

PREFIX = "@prefix e: <http://e/> .\n"
OWL = "http://www.w3.org/2002/07/owl#"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (PREFIX + 'e:a e:p "abc .\ne:c e:p e:d .', "2:9: this string is never closed"),
        (PREFIX + "e:a e:p \u201cabc\u201d .", "2:9: \u201c is a typographic quote"),
        (PREFIX + "e:é e:p e:Up_(film) .", r"2:14: a prefixed name may hold ( only as \("),
        (PREFIX + "e:a e:p e:b\n\n# next\ne:c e:p e:d .", "missing at the end of line 2?"),
        (PREFIX + "e:a owl:sameAs e:b .", f"has not been declared; add @prefix owl: <{OWL}> ."),
        (PREFIX + "e:a my:p e:b .", "add @prefix my: <...> ."),
        ("404: Not Found", "an error message that a download saved"),
        ("503 Service Unavailable\n", "an error message that a download saved"),
        ("HTTP/1.1 200 OK\r\n\r\n<a:s> <a:p> <a:o> .", "a saved HTTP response"),
        ('% mine\ntriple(X, "ex:p", Y) :- triple(Y, "ex:p", X).', "rules go with --rules"),
        ('#include "rdfs.lp".', "rules go with --rules"),
        (PREFIX + "e:a e:in e:Paris,_Texas .", r"a prefixed name may hold , only as \,"),
        (PREFIX + "e:a e:likes e:AC/DC .", r"a prefixed name may hold / only as \/"),
        ('<urn:a> <urn:p> "a"@en_US .', "1:23: invalid language tag 'en_US'; write en-US"),
        (PREFIX + 'e:a e:p "a"@zh-classical, "b"@1 .', "invalid language tag '1'"),
        (PREFIX + "e:a e:p e:b ;\ne:c e:p e:d .", "should the ';' at the end of line 2 be a '.'?"),
        (PREFIX + "e:a e:p e:b ;\n  e:q e:c\ne:c e:p e:d .", "missing at the end of line 3?"),
    ],
)
def test_the_cause_is_named(save, text, message):
    assert message in error(save(text))


@pytest.mark.parametrize(
    "fault",
    [
        '"a": {"@type": "@id"}',
        '"@id": "urn:a s"',
        '"@id": 5',
        '"@type": [1]',
        '"a": {"@value": 1, "@language": "en"}',
        '"@context": {"b": 1}',
    ],
)
def test_a_fault_in_the_structure_of_json_ld_has_a_line(save, fault):
    sound = '{"@id": "urn:s", "a": ["{[,", {"a": 1}]},\n' * 20
    text = (
        '{"@context": {"a": "urn:p"}, "@graph": [\n'
        + sound
        + '{"a": 1,\n'
        + fault
        + "\n},\n"
        + sound
        + "{}]}"
    )
    assert error(save(text)).startswith("23: ")


def test_xml_may_open_with_a_style_sheet(save):
    text = f'<?xml-stylesheet href="a.xsl"?><Ontology xmlns="{OWL}"><versionInfo>1</versionInfo></Ontology>'
    assert len(lines(save(text))) == 2


@pytest.mark.parametrize(
    ("name", "message"), [("file:///a.ttl", "leave out 'file://'"), ("q(?x) :- ?x a ?c", "looks like text")]
)
def test_what_is_no_file_name(name, message):
    assert message in error(name)


def test_a_name_that_the_locale_cannot_decode():
    assert display_name("é.ttl".encode().decode("ascii", "surrogateescape")) == "é.ttl"
