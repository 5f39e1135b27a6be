"""Damaged dumps under --lenient, and what a bulk loader uses."""

import gzip
import io

import pytest

from logic_lgg.errors import InputError
from logic_lgg.formats.reading.damage import Damage
from logic_lgg.formats.reading.lines import Probe, parse_lines, probe
from logic_lgg.model.settings import ReadOptions
from logic_lgg.model.spelling import RDF
from tests.formats.reading.support import error, lines

DUMP = b"""<a:s> <a:p> "1" .
<a:s> <a:p> "never closed .
<a:s> <a:p> "2" .
<a:s> <a:p> <a:no-dot>
<a:s> <a:p> <a:50% "off"> .
<a:s> <a:p> <relative> .
<a:s> <a:p> "caf\xe9" .
<a:s> <a:p> <<( <a:s> <a:p> <a:o> )>> .
<a:s> <a:p> "3"@EN .
<a:s> <a:p> "cut sho"""


def objects(path):
    return [line.split(" ", 2)[2] for line in lines(path, lenient=True)]


def test_each_bad_line_costs_that_line_alone(save, told):
    assert objects(save(DUMP)) == ['"1"', '"2"', "<a:50%25%20%22off%22>", '"3"@en']
    assert "skipped 6 bad lines (the first at line 2: unexpected end of line)" in told()
    assert told().endswith("; percent-encoded 1 invalid IRI")


def test_turtle_resumes_at_the_next_statement(save, told):
    text = """@prefix e: <a:> .
        e:s e:p "never closed .
        e:s e:p "1", <a:b\\u0020c>, "a. <a:x> <a:y> <a:z> ." .
        e:s e:p "2", f:undeclared, "lost" .
        << e:s e:p e:o >> e:p "lost" .
        e:s e:p '''3''' . # it's fine
    """
    assert objects(save(text)) == ['"1"', "<a:b%20c>", '"a. <a:x> <a:y> <a:z> ."', '"2"', '"3"']
    assert 'skipped 3 bad statements (the first at line 2: " is never closed); percent-encoded 1' in told()


@pytest.mark.parametrize(
    "text",
    [
        '{"a:p": [{"@id": "a:b c"}, {"@value": "x", "@language": "en_US"}]}',
        f'<r:Description xmlns:r="{RDF}"><r:value r:resource="a:b c"/>'
        '<r:value xml:lang="en_US">x</r:value></r:Description>',
    ],
)
def test_xml_and_json(save, told, text):
    assert objects(save(text)) == ["<a:b%20c>"]
    assert "skipped 1 bad statement (the first: invalid language tag" in told()


def test_surrogate_pairs_of_old_dumps_are_joined(save):
    assert objects(save(r'<a:s> <a:p> "\uD83D\uDE00 \\uD83D" .')) == [r'"😀 \\uD83D"']


def test_a_sound_file_gets_no_warning(save, told):
    assert objects(save("<a:s> <a:p> <http://[::1]/> .")) == ["<http://[::1]/>"]
    assert told() == ""


def test_a_file_with_nothing_readable_is_not_an_empty_graph(save):
    assert error(save("Sorry, no such dump", "a.nt"), lenient=True).endswith(
        "nothing else in the file can be read"
    )


def test_odd_lines_keep_their_numbers():
    odd = [(7, '_:b <a:p> "\\u0041"@EN <a:g> . # c\r\n'), (9, ""), (12, "<a:s> <a:p> oops .")]
    with pytest.raises(InputError, match=r"^dump:12:13: "):
        list(parse_lines(odd, Damage("dump", lenient=False), quads=True))
    damage = Damage("dump", lenient=True)
    assert list(parse_lines(odd, damage, quads=True)) == [("_:b", "<a:p>", '"A"@en')]
    assert damage.skipped == 1


def test_a_statement_may_not_span_lines():
    with pytest.raises(InputError, match=r"^dump:1:"):
        list(parse_lines([(1, "<a:s> <a:p>"), (5, "<a:o> .")], Damage("dump", lenient=False)))


LINE = '<a:s> <a:p> "é" .\n'


@pytest.mark.parametrize(
    ("content", "syntax", "compression", "plain"),
    [
        ((LINE * 9000).encode(), "ntriples", None, True),
        (gzip.compress(LINE.replace(" .", " <a:g> .\r").encode()), "nquads", "gzip", True),
        (LINE.encode("utf-8-sig"), "ntriples", None, False),
        (LINE.encode("utf-16"), "ntriples", None, False),
        (LINE.encode("latin-1"), "ntriples", None, False),
        (("@prefix e: <a:> .\n" + LINE * 9).encode(), "turtle", None, True),
    ],
    ids=range(6),
)
def test_probe(save, content, syntax, compression, plain):
    assert probe(save(content), ReadOptions()) == Probe(syntax, compression, plain, len(content))


def test_probing_leaves_standard_input_to_be_read(monkeypatch):
    content = gzip.compress(LINE.encode())
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(content)))
    assert probe("-", ReadOptions()) == Probe("ntriples", "gzip", True, len(content))
    assert lines("-") == [LINE[:-3]]


def test_what_is_no_file_is_not_probed(tmp_path):
    assert [probe(source, ReadOptions()) for source in (tmp_path, tmp_path / "no", 3)] == [None] * 3
