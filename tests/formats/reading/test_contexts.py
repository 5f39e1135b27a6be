"""JSON-LD whose context is elsewhere."""

import json
import subprocess
import sys

import pytest

from logic_lgg import Reasoner
from logic_lgg.errors import InputError
from logic_lgg.formats.reading import schema_org
from tests.formats.reading.support import error, lines
from tests.support import DATA

S = "http://schema.org/"
NAME = {"@context": {"name": "a:name"}}


@pytest.fixture
def put(save):
    return lambda document, name="doc.jsonld": save(json.dumps(document, indent=1), name)


@pytest.mark.parametrize(
    "context",
    [
        *("https://schema.org", "http://schema.org/", "https://www.schema.org", "schema.org"),
        "https://schema.org/docs/jsonldcontext.json",
        "https://schema.org/version/latest/schemaorgcontext.jsonld",
        [{"e": "a:"}, "https://schema.org/"],
        {"@version": 1.1, "@import": "https://schema.org"},
    ],
    ids=str,
)
def test_schema_org_needs_no_option(put, told, context):
    film = {"id": "a:up", "name": "Up", "url": "a:page", "datePublished": "2009", "dct:title": "Up"}
    assert set(lines(put({"@context": context, **film}))) == {
        f'<a:up> <{S}name> "Up"',
        f"<a:up> <{S}url> <a:page>",
        f'<a:up> <{S}datePublished> "2009"^^<{S}Date>',
        '<a:up> <http://purl.org/dc/terms/title> "Up"',
    }
    assert told() == ""


def test_nested_and_scoped_contexts(put):
    scoped = {
        "p": {"@id": "a:p", "@context": "https://schema.org"},
        "raw": {"@id": "a:raw", "@type": "@json"},
    }
    inner = {"@context": "http://schema.org", "@id": "a:c", "name": "C"}
    document = {"raw": inner, "@context": scoped, "p": {"@id": "a:b", "name": "B"}, "a:q": inner}
    found = lines(put(document))
    assert {f'<a:b> <{S}name> "B"', f'<a:c> <{S}name> "C"'} < set(found)
    assert any(r"{\"@context\":\"http://schema.org\"," in line for line in found)


def test_a_search_template_does_not_stop_a_page(put, told):
    assert lines(put({"@context": S, "target": "a:find?q={words}"})) == [
        f"_1 <{S}target> <a:find?q=%7Bwords%7D>"
    ]
    assert told().endswith("percent-encoded 1 invalid IRI")


def test_another_vocabulary_beside_schema_org_gets_a_warning(put, told):
    lines(put({"@context": [S, {"@vocab": "a:"}], "name": "Up"}))
    assert "--context https://schema.org=FILE" in told()


@pytest.mark.shared
def test_the_links_and_dates_are_those_of_the_vocabulary():
    ranges = {}
    for node in json.loads((DATA / "schemaorg/schemaorg.jsonld").read_bytes())["@graph"]:
        allowed = node.get("schema:rangeIncludes", [])
        allowed = {each["@id"] for each in (allowed if isinstance(allowed, list) else [allowed])}
        if "schema:Text" not in allowed:
            ranges[node["@id"].removeprefix("schema:")] = allowed
    assert {name for name in ranges if "schema:URL" in ranges[name]} == schema_org.LINKS
    assert {name for name in ranges if "schema:Date" in ranges[name]} == schema_org.DATES


def test_a_file_beside_the_document(put, tmp_path):
    (tmp_path / "my parts").mkdir()
    put({"@context": ["second.json", {"@base": "a:ignored/"}]}, "my parts/first.json")
    put(NAME, "my parts/second.json")
    path = put({"@context": "my%20parts/first.json", "@id": "s", "name": "Ann"})
    assert lines(path, base="http://e/") == ['<http://e/s> <a:name> "Ann"']


def test_a_download_beside_the_document_is_used_with_a_note(put, told):
    copy = put(NAME, "terms.jsonld")
    assert lines(put({"@context": "https://e.example/v1/terms.jsonld", "name": "Ann"})) == [
        '_1 <a:name> "Ann"'
    ]
    assert told().endswith(f"the context https://e.example/v1/terms.jsonld is read from {copy}")


@pytest.mark.parametrize("url", ["https://e.example/c?v=1", "https://schema.org"])
@pytest.mark.parametrize("engine", ["auto", "duckdb"])
def test_a_copy_that_the_user_names(put, url, engine):
    copy, path = put(NAME, "copy.json"), put({"@context": url, "@id": "a:s", "name": "Ann"})
    for context in ({url: copy}, f"{url}={copy}", [f"{url.replace('https', 'http')}={copy}"]):
        result = Reasoner(context=context, engine=engine).saturate(path)
        assert result.serialize("ntriples") == '<a:s> <a:name> "Ann" .\n'


@pytest.mark.parametrize("context", ["https://e.example", "=c.json", 3, {"a:c": 3}])
def test_a_bad_option(context):
    with pytest.raises(InputError, match="--context takes URL=FILE"):
        Reasoner(context=context)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ({"@context": "c.json"}, "2: the context 'c.json' includes itself"),
        ({"@context": "https://e.example/c"}, "pass --context https://e.example/c=FILE"),
        ({"@context": ["https://schema.org"] * 300}, "2: this context includes others more than 200 times"),
        ({"name": "a:name"}, 'a context file is a JSON object with the key "@context"'),
    ],
)
def test_a_bad_context_file(put, content, message):
    put(content, "c.json")
    assert message in error(put({"@context": "c.json", "name": "Ann"}))


def test_errors_keep_their_lines(put):
    path = put({"@context": [S, {"e": "a:"}], "name": "Up", "author": {"@id": "a:b c"}})
    assert error(path).startswith("10: invalid IRI")


def test_deep_nesting_in_a_thread_with_a_small_stack(save):
    path = save('{"a:p":' * 499 + "1" + "}" * 499)
    program = """if True:
        import sys, threading
        from logic_lgg.formats.reading import read
        from logic_lgg.model import Terms
        threading.stack_size(1 << 19)
        threading.Thread(target=lambda: print(len(read(sys.argv[1], Terms()).triples))).start()
    """
    assert subprocess.run([sys.executable, "-c", program, path], capture_output=True).stdout == b"499\n"
