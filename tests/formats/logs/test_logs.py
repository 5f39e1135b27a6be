"""Each way of keeping queries gives the same queries, with their lines."""

import bz2
import csv
import gzip
import io
import json
import lzma
import random
from urllib.parse import quote, quote_plus, unquote_plus

import pytest

from logic_lgg import InputError
from logic_lgg.formats.logs import Unusable, entries_of, files, log_files, query_text
from logic_lgg.formats.logs.entries import in_field

A = 'SELECT ?a, ?b { ?a <urn:p> "é; 1+1=2 & 5%", ?b }'
B = "PREFIX : <urn:> ASK { :s :p :o }"
LONG = "# films\nSELECT ?x {\n  ?x <urn:p> ?y\n}"


def request(query, form='10.1.2.3 - - [1/May/2020:00:00:00 +0000] "GET {} HTTP/1.1" 200 5 "-" "curl"\n'):
    return form.format(f"/sparql?default-graph-uri=urn%3Ag&query={quote_plus(query)}&format=json")


def table(*rows, **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    return text.getvalue()


def read(path, content, encoding=None):
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    found = entries_of(path, encoding)
    return [(line, query_text(query, encoding) if isinstance(query, str) else query) for line, query in found]


KEPT = {
    "apache": (request(A) + request(B), 1, 2),
    "virtuoso": ("".join(request(q, 'host [02/May/2010 00:00:00 -0600] "R" "{}"\n') for q in (A, B)), 1, 2),
    "proxy": ("".join(request(q, 'host [02/May/2010] "R" "http://e.org{}"\n') for q in (A, B)), 1, 2),
    "urls": ("".join(request(q, "https://e.org{}\n") for q in (A, B)), 1, 2),
    "wikidata": (f"{quote_plus(A)}\t2017-06-12\trobotic\n{quote_plus(B)}\t2017-06-12\torganic\n", 1, 2),
    "wikidata with a heading": (f"anonymizedQuery\ttime\n{quote_plus(A)}\t1\n{quote(B)}\t2\n", 2, 3),
    "lines": (f"# mine\n{A}\n\n{B}", 2, 4),
    "lines under a heading": (f"query\n{A}\n{B}\n", 2, 3),
    "json": (json.dumps([A, B], indent=1), 2, 3),
    "json after a comment": ("// mine\n" + json.dumps([{"query": A}, {"query": B}], indent=1), 3, 6),
    "padded cells": (f"query\tn\n {quote_plus(A)} \t1\n {B} \t2\n", 2, 3),
    "json on one line": (json.dumps([{"id": 1, "query": A}, {"sparql_query": B}]), 1, 1),
    "json with questions": (
        json.dumps(
            {"id": "x", "all": [{"question": "Select a film", "query": {"sparql": q}} for q in (A, B)]}
        ),
        1,
        1,
    ),
    "json by name": (json.dumps({"first": A, "second": B}, indent=1), 2, 3),
    "json lines": (json.dumps({"ip": "10.1.2.3", "query": A}) + "\n\n" + json.dumps(B), 1, 3),
    "nginx json": (
        "".join(
            json.dumps({"http_referer": "/?query=ASK+%7B%7D", "request": request(q, "GET {} HTTP/2.0")})
            + "\n"
            for q in (A, B)
        ),
        1,
        2,
    ),
    "csv": (table(["client", "Query"], ["10.1.2.3", A], ["10.1.2.4", B]), 2, 3),
    "csv with a title": (table(["Export"], [], ["SPARQL", "n"], [A, 1], [B, 2], delimiter=";"), 4, 5),
    "csv with another heading": (table(["id", "body"], [1, A], [2, B]), 2, 3),
    "csv without a heading": (table([1, A, "x"], [2, B, "y"]), 1, 2),
    "csv of one column": (table(["query"], [A], [B]), 2, 3),
}


@pytest.mark.parametrize("kind", KEPT)
def test_the_content_tells_the_format(kind, tmp_path):
    content, first, second = KEPT[kind]
    for saved in (
        content.encode(),
        content.replace("\r\n", "\n").replace("\n", "\r\n").encode("utf-8-sig"),
        content.encode("utf-16"),
        *(module.compress(content.encode()) for module in (gzip, bz2, lzma)),
    ):
        assert read(tmp_path / "log", saved) == [(first, A), (second, B)]


def test_a_query_of_several_lines(tmp_path):
    assert read(tmp_path / "one", LONG) == read(tmp_path / "one.rq", LONG) == [(1, LONG)]
    assert read(tmp_path / "cut.rq", LONG[:-1]) == [(1, LONG[:-1])]
    assert read(tmp_path / "log", table(["query"], [LONG], [B])) == [(2, LONG), (6, B)]


def test_only_the_request_is_read():
    referred = (
        '10.1.2.3 - - [x] "GET /style.css HTTP/1.1" 200 5 "http://10.1.2.3/sparql?query=ASK+%7B%7D" "-"'
    )
    assert in_field(referred) is Unusable.NO_PARAMETER
    raw = r'10.1.2.3 - - [x] "GET /sparql?query=ASK { ?s ?p \x22\xC3\xA9\" } HTTP/1.1" 200 5'
    assert query_text(in_field(raw)) == 'ASK { ?s ?p "é" }'


def test_percent_decoding_agrees_with_the_standard_library():
    chance = random.Random(0)
    for _ in range(500):
        text = "x" + "".join(
            chance.choices(["%3d", "%0A", "%0D", "=", "+", "%", "_", "4", "%20", "%C3%A9"], k=6)
        )
        if "\ufffd" not in (expected := unquote_plus(text)):
            assert query_text(in_field(f"/sparql?query={text}")) == expected


def test_a_bad_entry_costs_only_itself(tmp_path, monkeypatch):
    log = tmp_path / "log"
    assert read(log, f"{A}\n{B}".encode("cp1252")) == [(1, Unusable.ENCODING), (2, B)]
    assert read(log, f"{A}\n{B}".encode("cp1252"), "cp1252") == [(1, A), (2, B)]
    assert read(log, '{"query": "AS\n' + json.dumps({"query": B})) == [(1, Unusable.BAD_JSON), (2, B)]
    assert read(log, f'[\n{json.dumps(B)},\n"ASK') == [(2, B), (3, Unusable.BAD_JSON)]
    assert read(log, f"id,query\n1\n2,{B}") == [(2, Unusable.NO_QUERY), (3, B)]
    assert read(log, gzip.compress(request(B).encode())[:-4]) == [(1, B), (2, Unusable.DAMAGED)]
    monkeypatch.setattr(files, "_SAMPLE_CHARACTERS", 1)
    monkeypatch.setattr(files, "_LONGEST_LINE", 100)
    assert read(log, f"{B}\n{B}\n{A * 9}\n{B}") == [(1, B), (2, B), (3, Unusable.TOO_LONG), (4, B)]


def test_folders(tmp_path):
    with pytest.raises(InputError, match="holds no files"):
        log_files(tmp_path)
    (tmp_path / "more").mkdir()
    for name in ("b.log", "a.log.gz", ".hidden"):
        (tmp_path / name).touch()
    assert log_files(tmp_path) == [str(tmp_path / "a.log.gz"), str(tmp_path / "b.log")]
    (tmp_path / "more/q.rq").touch()
    assert log_files(tmp_path) == [str(tmp_path / "more/q.rq")]


def test_what_is_no_log_is_refused(tmp_path):
    with pytest.raises(InputError, match="a zip archive"):
        read(tmp_path / "log", b"PK\x03\x04")
    with pytest.raises(InputError, match="no such file"):
        list(entries_of(tmp_path / "missing"))


def queries(path, content):
    return [query for _, query in read(path, content)]


@pytest.mark.parametrize("delimiter", ",;|\t")
def test_a_quoted_first_column_leaves_the_client_behind(delimiter, tmp_path):
    content = table((LONG, "10.1.2.3"), (A, "10.1.2.4"), delimiter=delimiter)
    assert queries(tmp_path / "log", content) == [LONG, A]


def test_an_escaped_line_break_is_one_except_in_a_string(tmp_path):
    kept = r"""ASK {\n\t<urn:it's> <urn:p> "a\nb", 'c\n' .\n}"""
    meant = "ASK {\n " + r"""<urn:it's> <urn:p> "a\nb", 'c\n' .""" + "\n}"
    assert queries(tmp_path / "log", f"{kept}\n{B}\n") == [meant, B]


@pytest.mark.parametrize("wrapped", [lambda records: records, lambda records: {"n": 3, "a": {"b": records}}])
def test_a_fault_in_a_json_document_costs_one_record(wrapped, tmp_path):
    text, bad = json.dumps(wrapped([{"q": A}, {"id": 2, "q": B}, {"q": LONG}]), indent=1), Unusable.BAD_JSON
    assert queries(tmp_path / "log", text.replace('"id"', "id")) == [A, bad, LONG]
    assert queries(tmp_path / "log", text[: text.index("films")]) == [A, B, bad]
    on_one_line = json.dumps(json.loads(text))
    assert queries(tmp_path / "log", on_one_line.replace('"id"', "id")) == [A, bad]


def test_a_question_under_the_key_query_hides_no_query(tmp_path):
    assert queries(tmp_path / "log", json.dumps({"query": "all of May", "hits": [A, B]})) == [A, B]
    lines = (json.dumps({"query": "Describe the films", "sparql": query}) + "\n" for query in (A, B))
    assert queries(tmp_path / "log", "".join(lines)) == [A, B]


@pytest.mark.parametrize("name", ["workload.txt", "all.sparql"])
@pytest.mark.parametrize("gap", ["\n", "\n\n"])
def test_queries_of_several_lines_follow_each_other(name, gap, tmp_path):
    nested = "PREFIX : <urn:>\n\nSELECT ?x { # inner\nSELECT ?x {\n?x :p ?y\n}\n}\nLIMIT 3"
    kept = [nested, "ASK {\n?s ?p", "SELECT ?x\nWHERE { ?x ?p ?o }", B]
    found = read(tmp_path / name, "# all of them\n" + gap.join(kept))
    assert [query for _, query in found] == kept
    assert [line for line, _ in found[:2]] == [2, 9 + len(gap)]
