"""`answer` and `precision`."""

import functools
import itertools
import json
import random
import shutil
from unittest import mock

import numpy as np
import pyoxigraph
import pytest
from rdflib import Graph, Literal, Namespace

from logic_lgg import InputError, LimitError, NoLggError, Reasoner, parse_query
from logic_lgg.context import Call
from logic_lgg.generalize.prune import matcher_for
from logic_lgg.model import Budget, Description, is_iri, is_literal, unknowns_of
from logic_lgg.stores import Store, open_store
from logic_lgg.stores.answering import planning, witnesses
from logic_lgg.stores.answering.relations import Relation
from tests.support import DATA, ROOT, run, sampled

E = Namespace("http://e/")
ENGINES = ["clingo", "duckdb"]


def new_call(**options):
    reasoner = Reasoner("simple", **options)
    return Call(reasoner._knowledge, reasoner._settings)


def random_case(seed, call):
    pick = random.Random(seed)
    nodes = [call.terms.iri(f"urn:{n}") for n in range(3)] + [
        call.terms.constant('"x"'),
        call.terms.unknown(),
    ]
    graph = {
        (pick.choice(nodes), pick.choice(nodes[1:]), pick.choice(nodes))
        for _ in range(pick.randrange(10, 70))
    }
    variables = [call.terms.unknown(f"v{n}") for n in range(pick.randint(4, 5))]
    ends, verbs = variables * 12 + nodes[:4], variables + nodes[1:3] * 3
    body = list(
        {(pick.choice(ends), pick.choice(verbs), pick.choice(ends)) for _ in range(pick.randint(0, 9))}
    )
    used = unknowns_of(body)
    head = tuple(pick.choices(used, k=pick.randint(0, 3))) if used else ()
    return Description(sorted(graph)), Description(body, head), nodes


def by_definition(graph, query, nodes):
    variables, triples, answers = unknowns_of(query.triples), set(graph.triples), set()
    for values in itertools.product(nodes, repeat=len(variables)):
        image = dict(zip(variables, values, strict=True)).get
        if all(
            (image(s, s), image(p, p), image(o, o)) in triples
            and not (s in query.head and is_literal(image(s)))
            and not (p in query.head and not is_iri(image(p)))
            for s, p, o in query.triples
        ):
            answers.add(tuple(map(image, query.head)))
    return answers


@pytest.mark.parametrize(
    ("tactic", "limits"),
    sampled(
        [
            ("_join", {}),
            ("_without_twins", {"_CHEAP_JOIN": 0, "_PIECE": 3}),
            ("_split", {"_CHEAP_JOIN": 0, "_LARGEST_JOIN": 0}),
            ("_split", {"_PIECE": 1, "_LARGEST_RELATION": 2}),
            ("_by_hub", {"_CHEAP_JOIN": 0, "_GROWTH": 0, "_FEW_CANDIDATES": 0}),
            ("_by_hub", {"_CHEAP_JOIN": 0, "_GROWTH": 0, "_FEW_CANDIDATES": 3}),
            ("_by_hub", {"_CHEAP_JOIN": 0, "_GROWTH": 0}),
        ],
        every=2,
    ),
)
def test_every_plan_gives_the_answers_of_the_definition(tactic, limits, monkeypatch):
    for name, value in limits.items():
        monkeypatch.setattr(planning, name, value)
    spy = mock.create_autospec(method := getattr(planning.Planner, tactic), side_effect=method)
    monkeypatch.setattr(planning.Planner, tactic, spy)
    call, with_answers = new_call(), 0
    for seed in range(120):
        graph, query, nodes = random_case(seed, call)
        store, expected = Store(call, graph), by_definition(graph, query, nodes)
        assert store.count(query) == len(expected), seed
        assert sorted(map(tuple, store.answers(query)._grid.rows)) == sorted(expected), seed
        with_answers += bool(expected)
    assert 30 < with_answers < 115 and spy.call_count >= 4


@pytest.mark.parametrize("large", [0, witnesses._LARGE])
def test_the_search_for_witnesses_agrees_with_joins(large, monkeypatch):
    monkeypatch.setattr(witnesses, "_LARGE", large)
    pick, kept = random.Random(0), []
    for _ in range(60):
        scopes = [(n, pick.randrange(n)) for n in range(1, 7)]
        scopes += [pick.sample(range(7), pick.choice([2, 3])) for _ in range(4)]
        relations = []
        for scope in scopes:
            rows = [row for row in itertools.product(range(-1, 3), repeat=len(scope)) if pick.random() < 0.5]
            relations.append(Relation(dict(zip(scope, np.array(rows).T, strict=True))))
        candidates = Relation(dict(enumerate(np.array(list(itertools.product(range(-1, 3), repeat=2))).T)))
        found = witnesses.witnessed(candidates, relations, Budget())
        expected = functools.reduce(Relation.joined, relations).distinct([0, 1])
        assert found.size == expected.size == found.joined(expected).size
        kept.append(found.size)
    assert len(set(kept)) > 5


def test_rows_too_wide_for_one_integer():
    pick = random.Random(0)
    left, right = ({tuple(pick.choices([-(2**31), 7, 2**31 - 1], k=5)) for _ in range(150)} for _ in "12")
    relations = [Relation(dict(enumerate(np.array(sorted(rows), np.int32).T))) for rows in (left, right)]
    for result, expected in ((Relation.joined, left & right), (Relation.without, left - right)):
        columns = result(*relations).columns
        assert sorted(zip(*(columns[place].tolist() for place in range(5)), strict=True)) == sorted(expected)


def test_data_that_stays_in_the_database_gives_the_same_answers(file):
    inputs = file("q.rq", "SELECT ?x ?z { ?x :p ?y . ?y ?q ?z }"), file("d.ttl", ":a :p _:n . _:n :p 1, :a .")
    options = ({}, {"engine": "duckdb"}, {"engine": "duckdb", "memory_limit": "500MB"})
    [text] = {Reasoner(**some).answer(*inputs).serialize() for some in options}
    assert len(text.splitlines()) == 4


def test_the_declared_program_gives_the_same_answers(tmp_path):
    shutil.copy(ROOT / "rules" / "homomorphism.lp", tmp_path)
    with (tmp_path / "homomorphism.lp").open("a") as stream:
        stream.write("edited.\n")
    call = new_call(rules_dir=tmp_path)
    assert not matcher_for(call).may_search
    for seed in range(60):
        graph, query, nodes = random_case(seed, call)
        found = Store(call, graph).answers(query)._grid.rows
        assert sorted(map(tuple, found)) == sorted(by_definition(graph, query, nodes)), seed


@pytest.mark.parametrize("engine", ENGINES)
def test_an_edited_homomorphism_counts(engine, file, tmp_path):
    (tmp_path / "mine").mkdir()
    injective = (ROOT / "rules" / "homomorphism.lp").read_text() + ":- maps(X, Z), maps(Y, Z), X != Y.\n"
    (tmp_path / "mine" / "homomorphism.lp").write_text(injective)
    inputs = file("q.rq", "SELECT ?x { ?x :p ?y }"), file("d.ttl", ":a :p :a . :b :p :c .")
    assert list(Reasoner(rules_dir="mine", engine=engine).answer(*inputs)) == [(E.b,)]


@pytest.mark.heavy
@pytest.mark.parametrize("engine", ENGINES)
def test_what_an_answer_may_hold(engine, file):
    reasoner = Reasoner(ontology=file("o.ttl", ":p rdfs:range :C ; rdfs:subPropertyOf [] ."), engine=engine)
    data = file("d.ttl", ':b :p :c . :a :p "x" .')

    def answers(query):
        return list(reasoner.answer(file("q.rq", query), data))

    assert answers("SELECT ?s { ?s :p ?v . ?v a :C }") == [(E.a,), (E.b,)]
    assert answers("SELECT ?v { ?v a :C }") == [(E.c,)]
    assert answers("SELECT ?v { ?s :p ?v }") == [(Literal("x"),), (E.c,)]
    assert answers("SELECT ?p { :a ?p ?v }") == [(E.p,)]
    assert answers("SELECT ?c (?c AS ?again) { :p rdfs:range ?c }") == [(E.C, E.C)]
    assert answers("ASK { :a :p ?v }") == answers("ASK {}") == [()]
    assert answers("ASK { :a :q ?v }") == answers("SELECT ?v { ?v :q ?v }") == []


def test_container_properties_of_the_query_count(file):
    query = file("q.rq", "SELECT ?p { rdf:_7 rdfs:subPropertyOf ?p }")
    assert len(Reasoner("rdfs").answer(query, file("d.ttl", ""))) == 2


@pytest.fixture(scope="module")
def star():
    graph = Graph()
    for number in range(3000):
        graph.add((E[f"n{number}"], E.p, E[f"hub{number % 2}"]))
    return graph


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("?a ?p1 ?o1 . ?b ?p2 ?o2 . ?c ?p3 ?o3 . ?d ?p4 ?o4 . ?e ?p5 ?o5 . ?f ?p6 ?o6", 3000**6),
        ("?a ?p ?o . ?b ?p ?o . ?c ?p ?o . ?d ?p ?o . ?e ?p ?o . ?f ?p ?o", 2 * 1500**6),
    ],
    ids=["independent parts", "joined through a hub"],
)
def test_huge_counts_are_exact_and_never_listed(engine, body, expected, star):
    query, reasoner = parse_query(f"SELECT ?a ?b ?c ?d ?e ?f {{ {body} }}"), Reasoner("simple", engine=engine)
    assert reasoner.answer(query, star, count=True) == expected > 2**63
    with pytest.raises(LimitError, match="use --count"):
        reasoner.answer(query, star)


@pytest.mark.heavy
def test_a_hard_query_is_stopped(file):
    def clique(size, node):
        return " ".join(f"{node}{a} :p {node}{b} ." for a, b in itertools.permutations(range(size), 2))

    inputs = file("q.rq", f"ASK {{ {clique(14, '?v')} }}"), file("d.ttl", clique(13, ":n"))
    done = run("answer", *inputs, "--timeout", "0.5")
    assert (done.returncode, done.stdout) == (3, "")
    assert "--timeout" in done.stderr


def test_output_and_misuse(file):
    query, data = file("q.rq", "SELECT ?x { ?x :p ?y }"), file("d.ttl", "[] :p 1 . :b :p 1, 2 . :a :p 1 .")
    assert Reasoner().answer(query, data).serialize() == "?x\n<http://e/a>\n<http://e/b>\n_:b1\n"
    assert Reasoner().answer(query, data, count=True).serialize() == "3\n"
    with pytest.raises(InputError, match=r"d\.ttl: this is a graph"):
        Reasoner().answer(data, query)
    with pytest.raises(InputError, match=r"q\.rq: this is a query"):
        Reasoner().answer(query, query)
    with pytest.raises(InputError, match="at least one graph"):
        Reasoner().answer(query)


@pytest.mark.heavy
@pytest.mark.shared
def test_lubm_agrees_with_oxigraph(tmp_path):
    lubm = DATA / "lubm"
    graphs = [lubm / "ontology.owl", *sorted((lubm / "departments").iterdir())]
    Reasoner(engine="duckdb").saturate(*graphs).write(tmp_path / "saturated.nt")
    oxigraph = pyoxigraph.Store()
    oxigraph.load(path=tmp_path / "saturated.nt")
    reasoner = Reasoner(ontology=graphs[0])
    call = Call(reasoner._knowledge, reasoner._settings)
    paths = sorted((lubm / "queries").iterdir())
    queries = [call.read(path) for path in paths]
    sizes = []
    with open_store(call, graphs[1:], queries=queries) as data:
        for path, query in zip(paths, queries, strict=True):
            expected = {tuple(term.value for term in row) for row in oxigraph.query(path.read_text())}
            assert sorted(tuple(map(str, row)) for row in data.answers(query)) == sorted(expected), path.name
            assert data.count(query) == len(expected)
            sizes.append(len(expected))
    assert len(sizes) == 9 and sum(map(bool, sizes)) >= 7


def test_precision_prunes_as_it_is_told(file):
    reasoner = Reasoner(ontology=file("o.ttl", ":p rdfs:domain :D ."))
    query, data = file("a.rq", "SELECT ?x { ?x :p ?y }"), file("d.ttl", ":a :p :b .")
    results = [reasoner.precision(query, query, data=data, prune=level) for level in ("full", "core", "none")]
    assert [(len(one.lgg_with), one.answers_with) for one in results] == [(1, 1), (2, 1), (4, 1)]


@pytest.mark.parametrize("engine", ENGINES)
def test_precision_counts_both_lggs_on_the_saturated_data(engine, file):
    reasoner = Reasoner(
        ontology=file("o.ttl", ":A rdfs:subClassOf :C . :B rdfs:subClassOf :C . :p rdfs:domain :D ."),
        engine=engine,
    )
    queries = file("a.rq", "SELECT ?x { ?x a :A }"), file("b.rq", "SELECT ?x { ?x a :B }")
    result = reasoner.precision(*queries, data=file("d.ttl", ":a a :A . :o a :Other . :d :p 1 . :e :p 2 ."))
    assert (result.answers_without, result.answers_with, result.gain) == (4, 1, 0.75)
    assert json.loads(result.serialize("json")).items() >= {"version": 1, "gain": 0.75}.items()
    nothing = reasoner.precision(*queries, data=file("none.ttl", ":a :q 1 ."))
    assert nothing.gain is None and "undefined" in nothing.serialize()


def test_the_gain_counts_only_answers_that_both_lggs_have(file):
    queries = [file(name, "SELECT ?v { ?s :p ?v . ?v a :C }") for name in ("a.rq", "b.rq")]
    reasoner = Reasoner(ontology=file("o.ttl", ":p rdfs:range :C ."))
    result = reasoner.precision(*queries, data=file("d.ttl", ':a :p "x", :b .'))
    assert (result.answers_without, result.answers_with, result.gain) == (1, 2, 0)


def test_precision_where_an_lgg_is_missing(file):
    queries = file("a.rq", "SELECT ?x { ?x :p ?y }"), file("b.rq", "SELECT ?x { ?y :p ?x }")
    data = file("d.ttl", ":a :p :b .")
    result = Reasoner(ontology=file("o.ttl", ":p rdfs:range :C .")).precision(*queries, data=data)
    assert (result.lgg_without, result.gain) == (None, None) and result.answers_with > 0
    assert "no lgg" in result.serialize()
    with pytest.raises(NoLggError):
        Reasoner(ontology=file("o.ttl", ":q rdfs:range :C .")).precision(*queries, data=data)
    with pytest.raises(InputError, match="needs --ontology"):
        Reasoner().precision(*queries, data=data)
