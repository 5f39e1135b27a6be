"""Reading queries: the syntax people use, and what is refused and how."""

import shutil

import pytest

from logic_lgg import parse_query
from logic_lgg.errors import InputError
from logic_lgg.files.shipped import shipped
from logic_lgg.formats.reading import query_syntax
from logic_lgg.model.spelling import RDF, XSD
from tests.formats.reading.support import error, lines

PREFIX = "PREFIX : <a:>\n"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("select$x{?x :p ?y,:o;;:q[].}", ["(?x)", "?x <a:p> ?y", "?x <a:p> <a:o>", "?x <a:q> _1"]),
        ("ASK { { ?x :p ?y } . {} ?x :p ?y } # twice", ["()", "?x <a:p> ?y"]),
        (
            "SELECT * { ?z ^:p ?a . _:b ?p [ :q ?a ] }",
            ["(?z ?a ?p)", "?a <a:p> ?z", "?b ?p _1", "_1 <a:q> ?a"],
        ),
        ("SELECT * { ?x :p/^(:q/:r) ?y }", ["(?x ?y)", "?x <a:p> _1", "_2 <a:r> _1", "?y <a:q> _2"]),
        ("ASK { (?x) }", ["()", f"_1 <{RDF}first> ?x", f"_1 <{RDF}rest> <{RDF}nil>"]),
        ("SELECT ?x (?x as ?y) (?z AS ?w) { ?x :p ?z }", ["(?x ?x ?w)", "?x <a:p> ?w"]),
        (
            "BASE <http://e/a/> BASE <../b/> ASK { <s> :p :a.b\\,c. }",
            ["()", "<http://e/b/s> <a:p> <a:a.b,c>"],
        ),
        ("ASK\u00a0{ ?é :p\u200b ?select }", ["()", "?é <a:p> ?select"]),
        ("q(?x, ?x) :- ?x a :C, ?x ?p _:y.", ["(?x ?x)", f"?x <{RDF}type> <a:C>", "?x ?p ?y"]),
        ("q1(?x) ← (?x, τ, :C), (?x, :p, 'v')", ["(?x)", f"?x <{RDF}type> <a:C>", '?x <a:p> "v"']),
        ("q()<-<a:s> :p []", ["()", "<a:s> <a:p> _1"]),
        ("q() :-", ["()"]),
        ("ASK { ?x :p \\u007C :p ?y } \\u0023 a comment", ["()", "?x <a:p> ?y"]),
        ("graph(?x) :- ?x :p ?y", ["(?x)", "?x <a:p> ?y"]),
        ("SELECT DISTINCT(?x), ?y AS ?z { ?x :p ?y }", ["(?x ?z)", "?x <a:p> ?z"]),
        ("ASK { ?x :p ?y VALUES ?y { :a :a } }", ["()", "?x <a:p> <a:a>"]),
        ("ASK { ?x <bif:contains> 1 }", ["()", f'?x <bif:contains> "1"^^<{XSD}integer>']),
    ],
)
def test_syntax(save, text, expected):
    assert lines(save(PREFIX + text)) == expected


@pytest.mark.parametrize(
    ("written", "spelled"),
    [
        ("+01", f'"+01"^^<{XSD}integer>'),
        ("-.50", f'"-.50"^^<{XSD}decimal>'),
        ("1.E+3", f'"1.E+3"^^<{XSD}double>'),
        ("TRUE", f'"true"^^<{XSD}boolean>'),
        ("'a'^^xsd:string", '"a"'),
        ("'a'@EN-gb", '"a"@en-gb'),
        ('"""a\n"b" # c"""', '"a\\n\\"b\\" # c"'),
        (r"'\t\'\\u0041\u0041\U0001F600\uD83D\uDE00'", '"\\t\'\\\\u0041A😀😀"'),
    ],
)
def test_literals(save, written, spelled):
    assert lines(save(f"ASK {{ ?x ?p {written}. }}"))[1] == f"?x ?p {spelled}"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("ASK { ?x :p ?y filter(?y < 3) }", "2:16: FILTER is not supported"),
        ("ASK { ?x :p ?y OPTIONAL { ?y :q ?z } }", "2:16: OPTIONAL is not supported"),
        ("ASK { { ?x :p ?y } UNION { ?x :q ?y } }", "this query is a union of 2 branches"),
        ("ASK { GRAPH ?g { ?x :p ?y } }", "2:7: GRAPH is not supported"),
        ("ASK { { SELECT * { ?x :p ?y } } }", "2:9: a subquery (SELECT) is not supported"),
        ("ASK { ?x :p* ?y }", "2:12: the property path operator '*' (zero or more) is not supported"),
        ("ASK { ?x :p|:q ?y }", "this query is a union of 2 branches"),
        ("ASK { << ?x :p ?y >> :q 1 }", "2:7: a triple term"),
        ("SELECT (COUNT(?x) AS ?n) { ?x :p ?y }", "2:9: the aggregate COUNT is not supported"),
        ("SELECT DISTINCT count(?x) { ?x :p ?y }", "2:17: the aggregate COUNT is not supported"),
        ("SELECT xsd:date(?y) { ?x :p ?y }", "2:8: an expression in SELECT is not supported"),
        ("SELECT (?y + 1 AS ?z) { ?x :p ?y }", "2:8: an expression in SELECT"),
        ("SELECT ?x { ?x :p ?y } GROUP BY ?x", "2:24: GROUP BY is not supported"),
        ("SELECT ?x { ?x :p ?y } ORDER BY MAX(?y)", "2:33: the aggregate MAX is not supported"),
        ("CONSTRUCT { ?x :p ?y } { ?x :p ?y }", "2:1: CONSTRUCT is not supported"),
        ("INSERT DATA { :s :p :o }", "2:1: the update INSERT is not supported"),
        (
            "SELECT ?flim { ?film :p ?y }",
            "2:8: the answer variable ?flim is not in any triple pattern; did you",
        ),
        ("SELECT (?x AS ?y) { ?x :p ?y }", "2:15: the alias ?y is already a variable"),
        ("q(?z) :- ?x :p ?y", "2:3: the answer variable ?z is not in any triple pattern"),
        ("SELCT ?x { ?x :p ?y }", "2:1: unexpected 'SELCT'; expected SELECT, ASK or q(...) :-; did you mean"),
        ("ASK { ?x :p ?y ?y :p ?z }", "2:16: unexpected '?y'; expected ',', '.', ';', '{' or '}'"),
        ("ASK { ?x :p }", "2:13: unexpected '}'; expected a variable, an IRI, a literal or '/'"),
        ("ASK { ?x :p ?y", "2:5: this '{' is never closed"),
        ("SELECT ?x", "2:8: the query ends after '?x'"),
        ("ASK { ?x ex:p ?y }", "2:10: the prefix 'ex:' is not declared"),
        ("ASK { ?x :p <a:b c> }", "2:13: an IRI may not hold ' '"),
        ("ASK { ?x :p <a:100%> }", "2:13: invalid IRI 'a:100%'"),
        ("ASK { ?x :p 'a }", "2:13: this string is never closed"),
        ("ASK { ?x :p “a” }", "2:13: “ is a typographic quote"),
        ("ASK { ?x :p '\\q' }", "2:13: invalid escape \\q"),
        ("ASK { _:b :p ?y { _:b :q ?y } }", "2:19: SPARQL does not let two groups share the blank node _:b"),
        ("PREFIX e <a:> ASK {}", "2:8: unexpected 'e'; expected a prefixed name"),
        ("ASK { ?x :p :Up_(film) }", "2:17: a prefixed name may hold brackets only as \\( and \\)"),
        ("ASK { ?x :p :Paris,_Texas }", "2:19: to have a comma in a prefixed name, escape it (\\,)"),
        ("ASK { ?x :p :AC/DC }", "2:16: to have '/' in a prefixed name, escape it (\\/)"),
        ("ASK { ?x :p :a,:b,c }", "2:18: to have a comma"),
        ("ASK { ?x :p/:q:r :a,?y ?z }", "2:24: unexpected '?z'"),
        ("ASK { VALUES (?x ?y) { (1) } }", "2:25: each row of this VALUES needs 2 values, but one has 1"),
        ("ASK { FILTER(?x } }", "2:17: unexpected '}'"),
        ("ASK { FILTER('a) }", "2:14: this string is never closed"),
        ("ASK { ?x bif:contains 'a' }", "2:10: a search or a hint for the engine is not supported"),
        ("PREFIX e: <a:> PREFIX", "2:16: the query ends after 'PREFIX'"),
        ("@prefix e: <a:> . ASK {}", "2:1: @prefix is Turtle"),
        ("ASK " + "{" * 100_000, "2:205: brackets are nested more than 200 deep"),
    ],
    ids=lambda value: value[:40],
)
def test_errors_name_the_place_and_the_cause(save, text, message):
    assert error(save(PREFIX + text, "q.rq")).startswith(message)


def test_an_empty_query_file_is_not_an_empty_graph(save):
    assert error(save("# nothing yet\n", "q.rq")) == "the query is empty"


@pytest.mark.parametrize(
    ("body", "patterns"),
    [
        ("?x :p " + "[ :p " * 199 + "1" + "]" * 199, 200),
        ("(" * 199 + "1" + ")" * 199, 398),
        ("?x " + "^(" * 199 + ":p" + ")" * 199 + " 1", 1),
        (" . ".join(f"?x :p {number}" for number in range(3000)), 3000),
    ],
    ids=["blank nodes", "lists", "paths", "long"],
)
def test_large_queries_within_the_limit(body, patterns):
    assert len(parse_query(f"{PREFIX}ASK {{ {body} }}").patterns) == patterns


def test_notes(save, told):
    path = save("SELECT DISTINCT ?x FROM <a:g> { ?x dbo:p dbr:o } ORDER BY DESC(?x) ?y OFFSET 1 LIMIT 5")
    assert lines(path) == ["(?x)", "?x <http://dbpedia.org/ontology/p> <http://dbpedia.org/resource/o>"]
    assert "not declared: dbo: <http://dbpedia.org/ontology/>, dbr: <" in told()
    assert "ignored FROM, ORDER BY, OFFSET, LIMIT" in told()


def test_a_declared_prefix_beats_a_well_known_one(save, told):
    assert lines(save("PREFIX dbo: <a:> ASK { ?x dbo:p ?y }"))[1] == "?x <a:p> ?y"
    assert told() == ""


@pytest.mark.parametrize(
    ("name", "iri"),
    [
        ("dbpedia-owl:Film", "http://dbpedia.org/ontology/Film"),
        ("dbpprop:name", "http://dbpedia.org/property/name"),
        ("pq:P580", "http://www.wikidata.org/prop/qualifier/P580"),
        ("schema:about", "http://schema.org/about"),
        ("geo:lat", "http://www.w3.org/2003/01/geo/wgs84_pos#lat"),
        ("geo:wktLiteral", "http://www.opengis.net/ont/geosparql#wktLiteral"),
    ],
)
def test_the_prefixes_of_public_endpoints_are_assumed(save, told, name, iri):
    assert lines(save(f"PREFIX dbpedia: <a:> ASK {{ ?x ?p {name} }}"))[1] == f"?x ?p <{iri}>"
    assert "assumed what was not declared" in told()


def test_a_prefix_that_only_looks_alike_is_not_suggested(save):
    message = error(save("PREFIX dbpedia: <a:> ASK { ?x dbpedia-ont:p ?y }"))
    assert message.endswith("add PREFIX dbpedia-ont: <...>, or give --prefix dbpedia-ont=IRI")
    assert error(save("PREFIX dbpedia: <a:> ASK { ?x dpbedia:p ?y }")).endswith("did you mean 'dbpedia'?")


@pytest.mark.parametrize(
    "prefix",
    [{"ex": "a:", "dbo": "b:", "own": "b:"}, ["ex=a:", "dbo:=<b:>", "own=b:"]],
    ids=["mapping", "strings"],
)
def test_a_given_prefix_beats_an_assumed_one_and_yields_to_a_declared_one(prefix):
    query = parse_query("PREFIX own: <c:> ASK { ex:s dbo:p own:o }", prefix=prefix)
    assert [str(node) for node in query.patterns[0]] == ["a:s", "b:p", "c:o"]


@pytest.mark.parametrize(
    ("prefix", "message"),
    [
        ("ex", "NAME=IRI"),
        ("1=a:", "NAME=IRI"),
        (7, "NAME=IRI"),
        ("ex=b", "absolute"),
        (["e=a:", "e=b:"], "two"),
    ],
)
def test_a_bad_prefix_option(prefix, message):
    with pytest.raises(InputError, match=message):
        parse_query("ASK {}", prefix=prefix)


def test_an_edit_to_the_grammar_counts_at_once(tmp_path, monkeypatch):
    grammar = shutil.copytree(shipped("grammars"), tmp_path / "grammars") / "bgpq.lark"
    monkeypatch.setattr(query_syntax, "_grammar", lambda: grammar)
    with pytest.raises(InputError, match="unexpected 'FRAGE'"):
        parse_query("FRAGE {}")
    grammar.write_text(grammar.read_text("utf-8").replace('"ASK"i', '"FRAGE"i'), "utf-8")
    assert parse_query("FRAGE {}").patterns == ()
