"""Every SQL engine gives clingo's results, up to the names of blank nodes."""

import re

import pytest

from logic_lgg import Reasoner, parse_query
from tests.engines.support import IN_SQL, LUBM, USER_RULES, both, cases, form, graph, triples
from tests.support import EXAMPLES, sampled, sweep

RULE_SETS = ["rdfs-core", "rdfs", "owl-rl", "user"]


@pytest.fixture(params=RULE_SETS)
def rules(request, write):
    return write("user.lp", USER_RULES) if request.param == "user" else request.param


@pytest.mark.parametrize("rules", sampled(RULE_SETS, every=3), indirect=True)
def test_saturations(engine, rules, write):
    sql, clingo = both(engine, rules)
    for seed in cases(engine, sweep(3)):
        files = [
            write(f"{n}.nt", graph(seed * 2 + n, facts=7, schema=2, owl=2 * (rules == "owl-rl")))
            for n in range(2)
        ]
        found, expected = sql.saturate(*files), clingo.saturate(*files)
        assert found.stats["engine"] == engine["engine"]
        assert form(found) == form(expected)
        assert found.status == expected.status


@pytest.mark.parametrize("rules", ["rdfs-core", "rdfs"])
def test_an_ontology_is_background(duckdb, rules, write):
    for seed in range(sweep(2)):
        sql, clingo = both(duckdb, rules, write("ontology.nt", graph(-seed - 1, facts=2, schema=6)))
        data = write("data.nt", graph(seed, schema=1))
        assert form(sql.saturate(data)) == form(clingo.saturate(data))


def test_covers_and_their_sizes(engine, write, streamed):
    sql, clingo = both(engine, ontology=write("ontology.nt", graph(-1, facts=0)), prune="none")
    for seed in cases(engine, sweep(3)):
        files = [write(f"{n}.nt", graph(seed * 2 + n, schema=1)) for n in range(2)]
        found = sql.lgg(*files)
        assert form(found) == form(clingo.lgg(*files)) != []
        if engine["engine"] != "spark":
            assert sql.size(*files) == len(found)


@pytest.mark.parametrize("rules", sampled(RULE_SETS, every=3), indirect=True)
def test_covers_under_each_rule_set(duckdb, rules, write):
    sql, clingo = both(duckdb, rules, prune="none")
    files = [write(f"{n}.nt", graph(n, facts=6, schema=2)) for n in range(2)]
    found = sql.lgg(*files)
    assert form(found) == form(clingo.lgg(*files))
    assert sql.size(*files) == len(found)


def test_a_chain_of_covers_and_what_its_nodes_stand_for(duckdb, write):
    sql, clingo = both(duckdb, prune="none")
    for seed in range(sweep(3)):
        files = [write(f"{n}.nt", graph(seed * 3 + n, facts=9 - 2 * n, schema=2)) for n in range(3)]
        found, expected = sql.lgg(*files), clingo.lgg(*files)
        assert form(found) == form(expected)
        assert sorted(map(repr, found.origins.values())) == sorted(map(repr, expected.origins.values())) != []


def test_a_pruned_lgg_is_written_as_clingo_writes_it(duckdb):
    files = sorted((EXAMPLES / "publications").glob("*.ttl"))[:2]
    found, expected = (reasoner.lgg(*files) for reasoner in both(duckdb))
    assert (found.status, found.minimal) == (expected.status, True)
    assert form(found) == form(expected)
    assert found.serialize().split("\n\n")[0] == expected.serialize().split("\n\n")[0]


QUERIES = [
    "SELECT ?x ?c { ?x a ?c }",
    "SELECT ?x { ?x ?p ?v . ?v a ?c }",
    "SELECT ?p ?o { ?s ?p ?o . ?s ?q ?s }",
    "SELECT ?x ?y { ?x <urn:x:p0> [] . [] <urn:x:p1> ?y }",
    "SELECT ?a { ?a ?p ?b . ?b ?q ?c . ?c ?r ?d . ?d ?s ?e . ?e ?t ?a . ?a ?u ?f . ?f a [] }",
    "SELECT ?x { ?x <urn:x:absent> ?y }",
    "ASK { ?x <urn:x:p0> ?y . ?y a ?c }",
    "ASK { }",
]


@pytest.mark.heavy
def test_answers(engine, write):
    sql, clingo = both(engine, ontology=write("ontology.nt", graph(-1, facts=0)), **IN_SQL)
    data = write("data.nt", graph(1, facts=25))
    for number in cases(engine, len(QUERIES)):
        query = parse_query(QUERIES[number])
        found, expected = (reasoner.answer(query, data).serialize() for reasoner in (sql, clingo))
        assert sorted(re.sub(r"_:\w+", "_", found).split("\n")) == sorted(
            re.sub(r"_:\w+", "_", expected).split("\n")
        )
        if engine["engine"] != "spark":
            assert sql.answer(query, data, count=True) == clingo.answer(query, data, count=True)


@pytest.mark.parametrize(
    "other", [pytest.param(name, marks=pytest.mark.heavy) for name in ("postgres", "spark")]
)
def test_all_engines_stream_the_same_bytes(other, duckdb, request, write, streamed):
    files = [write(f"{n}.nt", graph(n, facts=20)) for n in range(3)]
    found, expected = (
        Reasoner("simple", prune="none", **engine).lgg(*files)
        for engine in (request.getfixturevalue(other), duckdb)
    )
    assert found.serialize() == expected.serialize() != ""


@pytest.mark.heavy
@pytest.mark.shared
@pytest.mark.parametrize(
    "rules", ["rdfs-core", *(pytest.param(name, marks=pytest.mark.heavy) for name in RULE_SETS[1:])]
)
def test_a_lubm_department(engine, rules, write):
    if rules == "user":
        ub = "http://swat.cse.lehigh.edu/onto/univ-bench.owl#"
        text = USER_RULES.replace("urn:x:", ub).replace("p0", "subOrganizationOf").replace("p1", "telephone")
        rules = write(
            "user.lp", text.replace("p2", "name").replace('"ex:telephone", V', '"ex:researchInterest", V')
        )
    files = LUBM / "departments" / "14.owl", LUBM / "ontology.owl"
    found, expected = (reasoner.saturate(*files) for reasoner in both(engine, rules))
    assert form(found) == form(expected)
    assert len(triples(found)) > 6000


@pytest.mark.shared
@pytest.mark.heavy
def test_known_sizes(duckdb):
    departments = (LUBM / "departments" / f"{number}.owl" for number in (12, 14))
    assert Reasoner("simple", **duckdb).size(*departments) == 4_826_564
    result = Reasoner().saturate(LUBM / "lubm8.nt.gz")
    assert (len(result), result.stats["engine"]) == (1_227_866, "duckdb")
