"""The fast path reads what the strict parser reads."""

import bz2
import gzip
import io
import logging
import random
import re
from contextlib import closing

import pytest
from rdflib import Graph

from logic_lgg import Reasoner
from logic_lgg.engines.sql import patterns
from logic_lgg.engines.sql.connecting import connect
from logic_lgg.errors import InputError
from logic_lgg.formats.reading.damage import Damage
from logic_lgg.formats.reading.lines import parse_lines
from logic_lgg.model.settings import Settings
from logic_lgg.model.spelling import OWL, RDF, XSD
from tests.engines.support import PREFIXES, both, cases, chain, form, graph
from tests.support import THOROUGH
from tests.w3c import MF, entries

UNTIDY = "".join(
    [
        "# a comment\n\n   \n",
        "<urn:x:a>\t<urn:x:p>\t<urn:x:b>\t.\r\n",
        "  <urn:x:a>  <urn:x:p> <urn:x:b> . # the same again\n",
        "<urn:x:a><urn:x:p>_:b.\n_:b <urn:x:p> _:b.c .\n_:é <urn:x:p> _:b .\n",
        f'<urn:x:a> <urn:x:p> "s" .\n<urn:x:a> <urn:x:p> "s"^^<{XSD}string> .\n',
        '<urn:x:a> <urn:x:p> "\\u0073" .\n',
        '<urn:x:a> <urn:x:p> "t"@EN-gb .\n<urn:x:a> <urn:x:p> "t"@en-gb .\n',
        '<urn:x:\\u00E9> <urn:x:p> "a\ttab \\\' and \x01, \x00, \x7f, \x85, \u2028, \ufffd, 😀" .\n',
        '<urn:x:é> <urn:x:p> "it\'s  a . b \\\\ \\" ; -- $1 ${x} %s 😀" .\n<urn:x:é> <urn:x:p> "" .\n',
        '<urn:x:a> <urn:x:p> "' + "long \\n" * 4000 + '" .\n',
        f'<http://u@[::1]:80/?a#b> <urn:x:p> "01"^^<{XSD}integer> .',
    ]
)
BAD_LINES = [
    b"<urn:x:a> <urn:x:p> <urn:x:b>",
    b"<urn:x:a> <urn:x:p> .",
    b'"a" <urn:x:p> <urn:x:b> .',
    b"<urn:x:a> _:p <urn:x:b> .",
    b"<urn:x:a b> <urn:x:p> <urn:x:b> .",
    b"<urn:x:%zz> <urn:x:p> <urn:x:b> .",
    b'<urn:x:a> <urn:x:p> "\\q" .',
    b'<urn:x:a> <urn:x:p> "caf\xe9" .',
    b"<urn:x:a> <urn:x:p> <urn:x:b> .\x01",
    f'<urn:x:a> <urn:x:p> "a"^^<{RDF}langString> .'.encode(),
]


@pytest.fixture
def fast_only(monkeypatch):
    def refuse(*_):
        raise AssertionError("the ordinary reader was used")

    monkeypatch.setattr("logic_lgg.engines.sql.loading.read_path", refuse)


def outcome(reasoner, *sources):
    try:
        return form(reasoner.saturate(*sources))
    except InputError as error:
        return error.file, error.line


def test_untidy_lines_and_local_labels(engine, write, fast_only):
    files = write("a.nt", UNTIDY), write("b.nt.gz", gzip.compress(b"_:b <urn:x:p> _:b.c .\n"))
    sql, clingo = both(engine, "simple")
    assert form(sql.saturate(*files)) == form(clingo.saturate(*files))


def test_each_untidy_line_alone(duckdb, write, fast_only, monkeypatch):
    monkeypatch.setattr("logic_lgg.engines.sql.blocks.BLOCK_BYTES", 1)
    found, expected = (form(reasoner.saturate(write("a.nt", UNTIDY))) for reasoner in both(duckdb, "simple"))
    assert found == expected


def test_a_bad_line_is_reported_by_number(engine, write, fast_only, monkeypatch):
    monkeypatch.setattr("logic_lgg.engines.sql.blocks.BLOCK_BYTES", 40_000)
    for number in cases(engine, len(BAD_LINES)):
        start = ("# two lines\r\n\n" + chain(2000)).encode()
        path = write("bad.nt", start + BAD_LINES[number] + b"\n" + chain(30).encode() + b"worse\n")
        assert outcome(Reasoner("simple", **engine), path) == (str(path), 2003), BAD_LINES[number]


def test_comments_after_a_bad_line_do_not_make_it_turtle(duckdb, write, fast_only):
    path = write(
        "bad.nt", chain(2000) + "<urn:x:a> <urn:x:p> <urn:x:b>\n" + "# a\n \n# b\n" + chain(5) + "bad\n"
    )
    assert outcome(Reasoner(**duckdb), path) == (str(path), 2001)


def test_a_fault_after_a_line_of_turtle_is_not_blamed_on_that_line(duckdb, write):
    path = write("bad.nt", chain(2000) + PREFIXES + chain(5) + "bad bad\n")
    assert [outcome(reasoner, path) for reasoner in both(duckdb)] == [(str(path), 2007)] * 2


def test_deeply_nested_triple_terms_are_a_bad_line(duckdb, write, fast_only):
    path = write("bad.nt", chain(2000) + "<urn:x:a> <urn:x:p> " + "<<( <urn:x:a> <urn:x:p> " * 50_000)
    assert outcome(Reasoner(**duckdb), path) == (str(path), 2001)


def test_lenient_counts_what_it_skips(engine, write, fast_only, monkeypatch, caplog):
    monkeypatch.setattr("logic_lgg.engines.sql.blocks.BLOCK_BYTES", 40_000)
    path = write(
        "bad.nt", b"".join(chain(300, 300 * n).encode() + bad + b"\n" for n, bad in enumerate(BAD_LINES))
    )
    found, expected = (form(reasoner.saturate(path)) for reasoner in both(engine, "simple", lenient=True))
    assert found == expected
    first, second = caplog.messages
    assert first == second
    assert re.search(r"skipped 8 bad lines .*line 301", first)


@pytest.mark.heavy
@pytest.mark.shared
def test_the_w3c_suite(duckdb, fast_only):
    tests = entries("rdf/rdf11/rdf-n-triples")
    sql, clingo = both(duckdb, "simple", input_format="ntriples")
    for test in tests[:: 1 if THOROUGH else 5]:
        found = outcome(sql, test.path(MF.action))
        assert isinstance(found, tuple) == ("Negative" in test.kind), test.name
        assert found == outcome(clingo, test.path(MF.action)), test.name
    assert len(tests) > 60


TEXT = graph(3) + '<urn:x:a> <urn:x:p> "café" .\n'
INPUTS = {
    "packed.nt": (bz2.compress(TEXT.encode()), {}),
    "it's [a] *file?.nt": (TEXT, {}),
    "marked.nt": (TEXT.encode("utf-8-sig"), {}),
    "wide.nt": (TEXT.encode("utf-16"), {}),
    "old.nt": (TEXT.encode("latin-1"), {"encoding": "latin-1"}),
    "returns.nt": (TEXT.replace("\n", "\r"), {}),
    "quads.nq": (TEXT.replace(" .\n", " <urn:x:g> .\n"), {}),
    "relative.ttl": (PREFIXES + "<a> :p [ :q (1 2) ] .", {"base": "http://example.org/"}),
    "turtle-later.nt": (chain(2000) + PREFIXES + ":a :p :b , [ :q :c ] .\n", {}),
    "relative.nt": (TEXT + "<a> <urn:x:p> <#b> .\n", {}),
    "empty.nt": ("", {}),
    "comment.nt": ("# nothing", {}),
    "cut-short.nt.gz": (gzip.compress(chain(9000).encode())[:-9], {}),
}


@pytest.mark.parametrize("name", INPUTS)
def test_other_inputs(name, duckdb, write):
    content, options = INPUTS[name]
    found, expected = (outcome(reasoner, write(name, content)) for reasoner in both(duckdb, **options))
    assert found == expected
    assert isinstance(found, tuple) == name.startswith("cut")


def test_standard_input_and_rdflib_graphs(duckdb, write, monkeypatch):
    sql, clingo = both(duckdb)
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(TEXT.encode())))
    expected = form(clingo.saturate(write("a.nt", TEXT)))
    assert form(sql.saturate("-")) == form(sql.saturate(Graph().parse(data=TEXT, format="nt"))) == expected


def test_damaged_lines_at_random(duckdb, write, fast_only, caplog):
    generator, lines = random.Random(0), []
    for number in range(3000):
        value = generator.choice(["<urn:x:o>", "_:o", '"a b"@en', '"1"^^<urn:x:t>'])
        line = f"_:s{number} <urn:x:p> {value} ."
        place, insert = generator.randrange(len(line) + 1), generator.choice(' \t\x00\x0b"<>_.#\\:é')
        lines.append(line[:place] + insert + line[place + generator.randrange(2) :] + "\n")
    path = write("a.nt", "".join(lines))
    reasoners = both(duckdb, "simple", lenient=True, input_format="ntriples")
    found, expected = (form(reasoner.saturate(path)) for reasoner in reasoners)
    assert found == expected
    assert 500 < len(found) < 2500
    assert caplog.messages[0] == caplog.messages[1]


def test_the_notes_of_the_ordinary_reader(duckdb, write, caplog, fast_only):
    with caplog.at_level(logging.INFO):
        for text in ("# nothing\n", f"<urn:x:a> <{OWL}imports> <urn:x:b> .\n"):
            for reasoner in both(duckdb, input_format="ntriples"):
                reasoner.saturate(write("a.nt", text))
    assert caplog.messages[::2] == caplog.messages[1::2]
    assert len(caplog.messages) == 4
    imported = write("b.nt", f"<urn:x:b> <{RDF}type> <{OWL}Ontology> .\n")
    with caplog.at_level(logging.INFO):
        Reasoner(ontology=imported, **duckdb).saturate(imported.with_name("a.nt"))
        Reasoner(**duckdb).saturate(imported.with_name("a.nt"), imported)
    assert len(caplog.messages) == 4


def assert_canonical(term):
    assert list(parse_lines([(1, f"<urn:s> <urn:p> {term} .")], Damage("", False))) == [
        ("<urn:s>", "<urn:p>", term)
    ]


def test_every_character_that_the_pattern_accepts():
    planes = (plane + offset for plane in range(0x10000, 0x110000, 0x10000) for offset in (0, 0xFFFD, 0xFFFE))
    characters = [
        chr(code) for code in (*range(0x300), *range(0xD700, 0xE100), *range(0xF800, 0x10000), *planes)
    ]
    for shape in ("<a:{}>", "<a://{}/>", "<a:b#{}>", "<a{}:b>", '"{}"', '"\\{}"', "_:a{}", "_:{}", '"a"@e{}'):
        accepted = [term for term in map(shape.format, characters) if re.fullmatch(patterns.TERM, term)]
        assert accepted
        for term in accepted:
            assert_canonical(term)


def test_each_engine_reads_the_pattern_as_python_does(engine):
    generator = random.Random(0)
    seeds = ["<http://a.b:80/c%20d?e#f>", "<urn:é:😀>", '"a \\" \\\\ é"@en-gb', '"1"^^<a:b>', "_:a.b-c"]
    terms = set()
    for _ in range(2000):
        term = generator.choice(seeds)
        place = generator.randrange(len(term))
        terms.add(
            term[:place]
            + generator.choice("<>\"\\ %:/#?@.-_[]^{|'&aZ0é\x85\ufffe😀")
            + term[place + generator.randrange(2) :]
        )
    with closing(connect(Settings(**engine))) as database:
        table = database.upload(["".join(f"{term}\n" for term in terms).encode()])
        select = f"SELECT line FROM {table.source} t WHERE {database.matches('line', patterns.TERM)}"
        accepted = {line for (line,) in database.rows(select)}
    assert accepted == {term for term in terms if re.fullmatch(patterns.TERM, term)}
    assert 200 < len(accepted) < len(terms) - 200
    for term in accepted:
        assert_canonical(term)
