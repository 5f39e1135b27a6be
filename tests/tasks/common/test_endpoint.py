"""`--endpoint` against servers that the tests start on loopback."""

import base64
import json
import re
import socket
import time
from email.utils import formatdate

import pytest
from rdflib import Graph, URIRef
from rdflib.compare import isomorphic

from logic_lgg import InputError, LimitError, Reasoner
from logic_lgg.stores.endpoint import paging, protocol
from tests.support import sampled

E = "http://e.example/"
FILMS = ["dbr:Bicycle_Thieves", "dbr:The_Hawks_and_the_Sparrows"]
WIDE = [E + "wide", E + "broad"]
REASONER = Reasoner()


@pytest.fixture(autouse=True)
def short_pauses(monkeypatch):
    monkeypatch.setattr(protocol, "_FIRST_PAUSE_SECONDS", 0.001)
    monkeypatch.setenv("no_proxy", "127.0.0.1")


def first(*replies):
    waiting = iter(replies)
    return lambda query: next(waiting, None)


def common(url, resources=FILMS, **options):
    return REASONER.common(endpoint=url, resources=resources, **options)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"depth": 3},
        {"incoming": True},
        {"any_property": True},
        {"ignore": "dbo:"},
        {"only": "dbp:director"},
    ],
)
def test_an_endpoint_gives_what_its_files_give(oxigraph, served, options):
    local = REASONER.common(*served, resources=FILMS, matches=True, **options)
    remote = common(oxigraph, matches=True, **options)
    assert remote.serialize("text") == local.serialize("text")
    assert remote.matches == local.matches


def test_what_is_read_is_saturated(oxigraph):
    ontology = Graph().parse(data="<http://dbpedia.org/ontology/Film> <urn:sc> <urn:Work> .", format="nt")
    ontology.update("INSERT { ?c rdfs:subClassOf ?d } WHERE { ?c <urn:sc> ?d }")
    result = Reasoner(ontology=ontology, prune="core").common(endpoint=oxigraph, resources=FILMS)
    assert URIRef("urn:Work") in set(result.graph.objects())


def test_the_matches_need_no_reasoning_of_the_server(oxigraph, served):
    ontology = Graph()
    for name in ("says", "repeats"):
        ontology.update(f"INSERT DATA {{ <{E}{name}> rdfs:subPropertyOf <urn:utters> }}")
    reasoner, options = Reasoner(ontology=ontology), {"resources": [E + "a", E + "c"], "matches": True}
    remote = reasoner.common(endpoint=oxigraph, **options)
    assert remote.matches == reasoner.common(*served, **options).matches == [URIRef(E + "b"), URIRef(E + "d")]


def test_literals_go_into_queries_unharmed_and_blank_nodes_are_not_described(oxigraph):
    result = common(oxigraph, [E + "a", E + "b"], incoming=True, matches=True)
    assert set(result.graph.predicates()) == {URIRef(E + "says"), URIRef(E + "has")}
    assert result.matches == [URIRef(E + "d")]


@pytest.mark.parametrize(
    ("cap", "page"), sampled([(None, 10_000), (37, 10_000), (37, 50), (None, 65)], every=3)
)
def test_descriptions_are_batched_and_paged(front, monkeypatch, cap, page):
    monkeypatch.setattr(paging, "_PAGE", page)
    server = front(cap=cap)
    remote = common(server.url, WIDE, prune="none")
    assert len(remote) == 2 * 130 * 130
    assert len(server.seen) < 30


def test_a_server_that_cannot_page_is_refused(front):
    server = front(cap=50, rewrite=lambda query: re.sub(r"OFFSET \d+", "", query))
    with pytest.raises(InputError, match="ignore OFFSET"):
        common(server.url, WIDE)


@pytest.mark.heavy
def test_passing_faults_are_retried_no_sooner_than_asked(front, oxigraph):
    cut = (200, {"Content-Length": 99}, b"{")
    server = front(first((429, {"Retry-After": 1}, b""), (503, {}, b""), cut))
    assert isomorphic(common(server.url).graph, common(oxigraph).graph)
    assert server.seen[1][0] - server.seen[0][0] >= 1


@pytest.mark.parametrize("delay", [lambda: 3600, lambda: formatdate(time.time() + 3600, usegmt=True)])
def test_a_wait_beyond_the_timeout_is_not_begun(front, delay):
    server = front(lambda query: (503, {"Retry-After": delay()}, b""))
    with pytest.raises(LimitError, match=r"due in 3[56]\d\d seconds"):
        common(server.url)
    assert len(server.seen) == 1


def test_retries_end(front):
    with pytest.raises(LimitError, match="gave up after 5 attempts: the server answered HTTP 502"):
        common(front(lambda query: (502, {}, b"")).url)


def test_a_silent_server_is_asked_again(front, monkeypatch):
    monkeypatch.setattr(protocol, "_SILENT_SECONDS", 0.5)
    assert len(common(front(first("silence")).url)) == 5


@pytest.mark.heavy
def test_a_server_that_falls_silent_leaves_the_depth_before(front, caplog):
    server = front(lambda query: "silence" if "De_Sica" in query else None)
    result = common(server.url, timeout=1.5)
    assert (result.depth, len(result)) == (1, 3)
    assert "this is the result at depth 1" in caplog.text


def test_a_login_is_sent_to_its_server_only_and_never_shown(front):
    target = front()
    moved = front(lambda query: (301, {"Location": target.url}, b""))
    assert len(common(moved.url.replace("//", "//ada:s%40cret@"), WIDE)) == 6
    assert moved.seen[0][1]["Authorization"] == "Basic " + base64.b64encode(b"ada:s@cret").decode()
    assert not any("Authorization" in headers for _, headers, _ in target.seen)

    refusing = front(lambda query: (401, {"Content-Type": "text/plain"}, b"not s@cret, nor kcret"))
    for login in ("ada:s%40cret@", "ada:s/cret@", "ada:1/cret@", "ada:s#cret@", "ada:s?cret@"):
        with pytest.raises(InputError) as caught:
            common(refusing.url.replace("//", "//" + login) + "?key=kcret")
        assert "cret" not in str(caught.value).replace("percent", "")
    assert len(refusing.seen) == 1


def test_invalid_terms_from_a_server_count_as_blank_nodes(front, caplog):
    def script(query):
        if "?s ?p ?o WHERE { VALUES ?s" in query and query.endswith("OFFSET 0"):
            rows = [(name, E + "p", "http://e.example/a> } bad") for name in WIDE]
            bindings = [
                {k: {"type": "uri", "value": v} for k, v in zip("spo", row, strict=True)} for row in rows
            ]
            return 200, {}, json.dumps({"results": {"bindings": bindings}}).encode()
        return None

    server = front(script, cap=2, rewrite=lambda query: query.replace("OFFSET 2", "OFFSET 999"))
    assert common(server.url, WIDE).serialize("ntriples") == f"_:x <{E}p> _:b1 .\n"
    assert "is no valid RDF term" in caplog.text
    assert not any("bad" in query for _, _, query in server.seen)


def test_bad_endpoints_and_resources(front, oxigraph, served):
    for slip in ("dbr:la_strada", "dbr:La_Strada/", "https://dbpedia.org/resource/La_Strada"):
        with pytest.raises(InputError, match="did you mean dbr:La_Strada"):
            common(oxigraph, [*FILMS, slip])
    with pytest.raises(InputError, match="is not in"):
        common(oxigraph, [*FILMS, "<urn:a> } DROP ALL { <urn:b>"])
    with pytest.raises(InputError, match=r"\(text/html\) is not SPARQL results"):
        common(front(lambda query: (200, {"Content-Type": "text/html"}, b"<html>")).url)
    with pytest.raises(InputError, match="needs a URL"):
        common(served[0].as_uri())
    with pytest.raises(InputError, match="no HTTP address"):
        common(front(lambda query: (302, {"Location": served[0].as_uri()}, b"")).url)
    with pytest.raises(InputError, match="not both"):
        REASONER.common(served[0], endpoint=oxigraph, resources=FILMS)
    with socket.socket() as closed, pytest.raises(InputError, match="cannot reach the endpoint"):
        closed.bind(("127.0.0.1", 0))
        common(f"http://127.0.0.1:{closed.getsockname()[1]}/sparql")


def with_values(*literals):
    """A script by which the two resources have one literal each."""
    rows = [
        {
            "s": {"type": "uri", "value": name},
            "p": {"type": "uri", "value": E + "p"},
            "o": {"type": "literal", "value": "x", **literal},
        }
        for name, literal in zip(WIDE, literals, strict=True)
    ]

    def script(query):
        if "?s ?p ?o WHERE { VALUES ?s" not in query or "VALUES ?p" in query:
            return None
        return 200, {}, json.dumps({"results": {"bindings": rows * query.endswith("OFFSET 0")}}).encode()

    return script


@pytest.mark.parametrize(("key", "form"), [("its:dir", "{}"), ("direction", "{}"), ("xml:lang", "ar--{}")])
def test_texts_that_differ_in_direction_are_not_one_value(front, caplog, key, form):
    server = front(with_values(*({"xml:lang": "ar", key: form.format(way)} for way in ("rtl", "ltr"))))
    assert common(server.url, WIDE).serialize("ntriples") == f"_:x <{E}p> _:b1 .\n"
    assert "has a text direction" in caplog.text


def test_a_long_language_subtag_is_kept(front):
    server = front(with_values({"xml:lang": "zh-classical"}, {"xml:lang": "zh-Classical"}))
    assert common(server.url, WIDE).serialize("ntriples") == f'_:x <{E}p> "x"@zh-classical .\n'


def with_status(server, status, headers, when=lambda query: True):
    server.script = lambda query: (status, headers, server.passed_on(query)) if when(query) else None
    return server


def test_a_capped_answer_with_status_206_is_paged(front, oxigraph, caplog):
    server = with_status(front(cap=2), 206, {"X-SPARQL-MaxRows": 2})
    capped, whole = (common(url, matches=True) for url in (server.url, oxigraph))
    assert capped.serialize("text") == whole.serialize("text") and capped.stats["all_matches"]
    assert "a part of" not in caplog.text


@pytest.mark.parametrize(
    ("status", "headers"), [(206, {}), (206, {"X-SQL-State": "S1TAT"}), (200, {"X-SQL-State": "S1TAT"})]
)
def test_a_partial_answer_is_used_and_never_called_complete(front, caplog, status, headers):
    result = common(with_status(front(), status, headers).url, matches=True)
    assert len(result) == 5 and not result.stats["all_matches"]
    assert caplog.text.count("gave a part of an answer") == 1


@pytest.mark.parametrize(
    "body",
    [b'{"results": {"bindings": [{"r"', b'{"head": {}, java.util.TimeoutException', b'{"a": "\xc3', b""],
)
def test_an_answer_that_breaks_off_inside_its_json_is_asked_again(front, body):
    assert len(common(front(first((200, {}, body))).url)) == 5


@pytest.mark.heavy
def test_the_limit_on_silence_and_the_contact_are_options(front):
    server = front(first("silence"))
    reasoner = Reasoner(endpoint_timeout=1, contact="Zoë <zoe@e.example>\r\nX: y", timeout=None)
    assert len(reasoner.common(endpoint=server.url, resources=FILMS)) == 5
    assert server.seen[0][1]["User-Agent"].endswith(" (Zo%C3%AB <zoe@e.example>%0D%0AX: y)")
    assert protocol._SILENT_SECONDS > 60
    with pytest.raises(InputError, match="--endpoint-timeout is a number of seconds above 0"):
        Reasoner(endpoint_timeout=0)


@pytest.mark.parametrize("options", [{}, {"incoming": True}, {"at_least": 2}])
def test_top_at_an_endpoint_counts_among_a_sample(oxigraph, served, options):
    resources = FILMS + ["dbr:Rio_Bravo"] * ("at_least" in options)
    local = REASONER.common(*served, resources=resources, top=4, depth=3, **options)
    remote = common(oxigraph, resources, top=4, depth=3, **options)
    assert isomorphic(remote.graph, local.graph)
    assert remote.outliers == local.outliers
    assert "sampled" in remote.serialize("text")


def test_near_matches_are_sought_among_peers(oxigraph):
    result = common(oxigraph, [*FILMS, "dbr:La_Strada"], matches=True)
    assert result.matches == []
    assert result.near_matches[0][0] == URIRef("http://dbpedia.org/resource/Rio_Bravo")
