"""--relax: what it keeps, that this contains the original, and how much of real logs it reads."""

import gzip
import json
import random
import re
from collections import Counter
from urllib.parse import unquote_plus

import pytest
from pyoxigraph import RdfFormat, Store
from rdflib.plugins.sparql.parser import parseQuery

from logic_lgg import parse_query
from logic_lgg.formats.reading.queries import QueryError, read_query
from logic_lgg.model import Terms
from logic_lgg.model.settings import ReadOptions
from tests.formats.reading.support import error, lines
from tests.support import DATA, ROOT

PREFIX = "PREFIX : <a:>\n"


def reading(text, terms=None):
    return read_query(text, "q", terms or Terms(), ReadOptions(relax=True))


def kept(text):
    """The branches as `head: pattern, pattern`. An unknown without a name is `_`."""
    terms = Terms()

    def show(row):
        words = (terms.text(t) if t >= 0 else f"?{terms.label(t)}" if terms.label(t) else "_" for t in row)
        return re.sub(r"<(?:a:|http[^>]*/)(\w+)>", r"\1", " ".join(words))

    branches = reading(PREFIX + text, terms).branches
    return " | ".join(f"{show(b.head)}: {', '.join(map(show, b.triples))}".strip() for b in branches)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "SELECT ?i ?iLabel { ?i wdt:P31 wd:Q5 SERVICE wikibase:label { bd:a wikibase:language 'en' } }",
            "?i: ?i P31 Q5",
        ),
        ("SELECT ?iLabel { ?i :p ?y SERVICE SILENT :label {} }", "?i: ?i p ?y"),
        ("SELECT ?i { ?i wdt:P31/wdt:P279* wd:Q5 ; wdt:P27 wd:Q142 }", "?i: ?i P31 _, ?i P27 Q142"),
        ("SELECT ?i { ?i p:P39 ?s . ?s ps:P39 wd:Q1 }", "?i: ?i P39 ?s, ?s P39 Q1"),
        ("SELECT ?x { ?x :p+ :c }", "?x: ?x p _, _ p c"),
        ("SELECT ?x { ?x :p{2,3} :c }", "?x: ?x p _, _ p c"),
        ("SELECT ?x ?y { ?x :q 'a' ; :p{,3} ?y }", '?x: ?x q "a"'),
        ("SELECT ?x { ?x :p* :c }", "c: | ?x: ?x p _, _ p c"),
        ("SELECT ?x { ?x !(:p|^:q) :c }", "?x: ?x ?property c | ?x: c ?property ?x"),
        ("SELECT * { GRAPH ?g { ?x :p ?y } }", "?x ?y: ?x p ?y"),
        ("SELECT * { ?x :q ?y { SELECT (?z AS ?x) { ?z :p ?y } LIMIT 1 } }", "?x ?y: ?x q ?y, ?x p ?y_2"),
        ("SELECT * { ?x :q ?y { SELECT (COUNT(*) AS ?n) { ?x :p ?y } } }", "?x ?y: ?x q ?y"),
        ("SELECT ?x (COUNT(?y) AS ?n) { ?x :p ?y } GROUP BY ?x HAVING (?n > 1)", "?x: ?x p ?y"),
        ("SELECT count(distinct ?y) { ?x :p ?y }", "?y: ?x p ?y"),
        ("SELECT (COUNT(*) AS ?n) { ?x :p ?y }", "?x ?y: ?x p ?y"),
        ("SELECT ?n { ?x :p ?y OPTIONAL { ?y :name ?n } }", "?y: ?x p ?y"),
        ("CONSTRUCT { ?y :r :c } WHERE { ?x :p ?y }", "?y: ?x p ?y"),
        ("CONSTRUCT WHERE { ?x :p ?y }", "?x ?y: ?x p ?y"),
        ("DESCRIBE ?y :c { ?x :p ?y }", "?y: ?x p ?y"),
        ("DESCRIBE :a :b", "a: | b:"),
        ("DEFINE sql:signal-void-variables 1 SELECT ?x, ?y { ?x :p ?y }", "?x ?y: ?x p ?y"),
        ("SELECT * { ?x :p ?y . ?y bif:contains 'a' OPTION (score ?s) }", "?x ?y: ?x p ?y"),
        ("SELECT * { ?x :p ?y . ?y <bif:contains> 'a' . hint:Prior hint:runFirst true }", "?x ?y: ?x p ?y"),
        (
            "SELECT ?x ?y { { ?x :p ?y } OPTION (TRANSITIVE, t_in(?x), t_out(?y)) }",
            "?x ?y: ?x p ?y_2, ?x_2 p ?y",
        ),
        ("SELECT * { ?x :q ?z { ?x :p ?y } OPTION (TRANSITIVE, t_in(?x), t_min(0)) }", "?x ?z: ?x q ?z"),
        ("SELECT ?x WITH { SELECT ?x { ?x :p ?y } } AS %a { INCLUDE %a ?x :q ?y }", "?x: ?x p ?y_2, ?x q ?y"),
        ("SELECT ?x ?v { ?x :p ?y VALUES (?y ?v) { (:a 1) (:b 2) } }", "?x: ?x p ?y"),
        ("SELECT ?v { VALUES ?v { :a :b } FILTER(?v) }", "a: | b:"),
        ("SELECT * { { ?x :p ?y } UNION { ?x :q :c OPTIONAL { ?x :r ?y } } }", "?x: ?x p ?y | ?x: ?x q c"),
    ],
    ids=lambda value: value[:40],
)
def test_what_is_kept(text, expected):
    assert kept(text) == expected


def test_it_says_what_it_dropped(save, told):
    text = """SELECT ?x ?name { ?x :p ?y FILTER(?y != ")")
        OPTIONAL { { ?x :name ?name } UNION { ?x :nick+ ?name } } ?y :q ?z FILTER(?z) }"""
    assert reading(PREFIX + text).dropped == ("FILTER", "OPTIONAL")
    assert told() == ""
    assert lines(save(PREFIX + text), relax=True) == ["(?x)", "?x <a:p> ?y", "?y <a:q> ?z"]
    assert "dropped FILTER (lines 2, 3), OPTIONAL (line 3)" in told()
    assert "dropped ?name from the answer" in told()


def test_it_never_turns_select_into_ask(save):
    assert "no answer variable is left" in error(save("SELECT * { OPTIONAL { ?x ?p ?y } }"), relax=True)


def test_a_union_beyond_the_limit_is_refused_or_dropped(save):
    text = PREFIX + "SELECT ?x {\n" + "?x :p|:q ?y .\n" * 11 + "}"
    assert error(save(text)).startswith("13:1: UNION, VALUES and | may make 1,024 branches")
    assert reading(text).dropped == ("a union beyond 1,024 branches",)


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("# nothing", "empty query"),
        ("ASK { ?x ?p }", "syntax error"),
        ("ASK { ?x ?p ?y", "cut off"),
        ("ASK { ?x no:p ?y }", "undeclared prefix"),
        ("ASK { ?x <p> ?y }", "relative IRI"),
        ("ASK { ?x <a:%> ?y }", "invalid term"),
        ("DELETE WHERE { ?x ?p ?y }", "update"),
        ("ASK { << ?x ?p ?y >> ?q ?z }", "SPARQL-star"),
        ("ASK WITH { INCLUDE %a } AS %a { INCLUDE %a }", "syntax error"),
        ("ASK {" + "{" * 30 + "?x ?p ?y" + "} OPTION (t_in(?x), t_out(?y))" * 30 + "}", "too large"),
        ("SELECT * { SERVICE <a:s> { ?x ?p ?y } }", "no answer variable left"),
    ],
    ids=lambda value: value[:30],
)
def test_a_refusal_has_a_short_cause(text, kind):
    with pytest.raises(QueryError) as caught:
        reading(text)
    assert caught.value.kind == kind


def random_group(rng, depth):
    def variable():
        return rng.choice(["?x", "?y", "?z"])

    def node():
        return rng.choice([variable(), variable(), variable(), ":a"])

    def path(levels):
        forms = ["{}", "({})*", "({})+", "({})?", "^({})", "({}/{})", "({}|{})", "!:p", "!(:p|^:q)"]
        return (
            rng.choice(forms).format(path(levels - 1), path(levels - 1))
            if levels
            else rng.choice([":p", ":q"])
        )

    def part():
        forms = ["{s} {path} {o} ."] * 4 + ["FILTER({v} != :a)", "VALUES {v} {{ :a :b UNDEF }}"]
        nested = [
            "{a} UNION {b}",
            "OPTIONAL {a}",
            "MINUS {a}",
            "FILTER NOT EXISTS {a}",
            "{{ SELECT {v} {a} }}",
            "{{ SELECT {v} (COUNT(*) AS ?n) {a} GROUP BY {v} }}",
            "{{ SELECT (COUNT(*) AS ?n) {a} }}",
        ]
        a, b = (random_group(rng, depth - 1) if depth else "" for _ in range(2))
        form = rng.choice(forms + nested * bool(depth))
        return form.format(s=node(), o=node(), v=variable(), path=path(rng.randrange(3)), a=a, b=b)

    return "{ " + " ".join(part() for _ in range(rng.randint(1, 3))) + " }"


def test_relaxing_loses_no_answer():
    rng, compared = random.Random(0), 0
    for _ in range(200):
        store = Store()
        triples = (f":{rng.choice('abc')} :{rng.choice('pq')} :{rng.choice('abc')} ." for _ in range(5))
        store.load(PREFIX + " ".join(triples), RdfFormat.TURTLE)
        text = f"{PREFIX}SELECT * {random_group(rng, 1)}"
        try:
            relaxed = parse_query(text, relax=True)
        except QueryError as refusal:
            assert refusal.kind in ("no answer variable left", "no possible answer"), text
            continue
        names = list(map(str, relaxed.variables))
        original = {tuple(row[name] for name in names) for row in store.query(text)}
        found = store.query(str(relaxed))
        assert original <= ({tuple(row) for row in found} if names else {()} if found else set()), text
        compared += bool(original)
    assert compared > 80


def logged(name):
    with gzip.open(DATA / "logs" / name, "rt", encoding="utf-8") as stream:
        if name.endswith(".jsonl.gz"):
            return [json.loads(line)["query"] for line in stream]
        return [unquote_plus(found) for found in re.findall(r'[?&]query=([^&" \n]*)', stream.read())]


@pytest.mark.shared
@pytest.mark.heavy
@pytest.mark.parametrize(
    ("name", "row"),
    [
        ("dbpedia-2010.log.gz", "DBpedia 2010"),
        ("dbpedia-2016.log.gz", "DBpedia 2016"),
        ("wikidata-examples.jsonl.gz", "Wikidata"),
    ],
)
def test_real_logs_read_as_the_manual_says(name, row):
    texts, causes, malformed = logged(name), Counter(), set()
    for text in texts:
        try:
            reading(text)
        except QueryError as refusal:
            causes[refusal.kind] += 1
            malformed |= {text} if refusal.kind in ("syntax error", "cut off") else set()
    page = (ROOT / "docs" / "conformance.md").read_text(encoding="utf-8")
    [line] = [line for line in page.splitlines() if line.startswith(f"| {row}")]
    total, read, refused = (cell.strip().replace(",", "") for cell in line.split("|")[2:-1])
    assert (int(total), int(read)) == (len(texts), len(texts) - causes.total())
    assert {why: int(number) for number, why in re.findall(r"(\d+) ([^;]+)", refused)} == causes
    assert [text for text in malformed if rdflib_parses(text)] == []


def rdflib_parses(text):
    try:
        parseQuery(text)
    except Exception:  # rdflib raises plain exceptions
        return False
    return True
