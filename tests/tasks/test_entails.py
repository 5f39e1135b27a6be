"""`entails`."""

import itertools
import json
import logging
import random

import pytest
from rdflib import RDF, RDFS, BNode, Graph, Namespace, Variable

from logic_lgg import InputError, LimitError, Query, Reasoner
from logic_lgg.generalize import obstacle
from tests.support import run, sweep

E = Namespace("http://e/")


def graph_of(triples):
    graph = Graph()
    for triple in triples:
        graph.add(triple)
    return graph


def random_triples(pick, size, unknowns):
    nodes = [E.a, E.b, E.c, *unknowns]
    verbs = [E.p, E.q, RDF.type, RDFS.subClassOf, RDFS.range]
    return [(pick.choice(nodes), pick.choice(verbs), pick.choice(nodes)) for _ in range(size)]


@pytest.mark.parametrize("kind", ["graph", "query"])
def test_inputs_entail_their_lgg_and_a_full_lgg_entails_the_core(kind):
    x = Variable("x")
    for seed in range(sweep(25)):
        pick = random.Random(seed)
        ontology = random_triples(pick, 4, [])
        unknowns = [BNode("m"), BNode("n")] if kind == "graph" else [x, Variable("y")]
        # Both state a triple of the ontology.
        bodies = [[*random_triples(pick, 4, unknowns), (unknowns[0], E.p, E.a), ontology[0]] for _ in "12"]
        inputs = [graph_of(body) if kind == "graph" else Query((x,), tuple(body), {}) for body in bodies]
        reasoner = Reasoner(ontology=graph_of(ontology))
        full, core = (getattr(reasoner.lgg(*inputs, prune=level), kind) for level in ("full", "core"))
        assert all(reasoner.entails(one, lgg) for one in inputs for lgg in (full, core)), seed
        assert reasoner.entails(full, core) and reasoner.entails(core, full), seed
        for triple in full if kind == "graph" else ():
            assert not reasoner.entails(graph_of(set(full) - {triple}), core), seed


@pytest.mark.heavy
def test_the_mapping_maps_and_the_unmapped_part_is_minimal():
    reasoner, outcomes = Reasoner("simple"), set()
    for seed in range(120):
        pick = random.Random(seed)
        nodes, blanks = [E[name] for name in "abcde"], [BNode(name) for name in "tuvwxyz"]
        specific = graph_of(
            (pick.choice(nodes), pick.choice([E.p, E.q]), pick.choice(nodes)) for _ in range(9)
        )
        general = [
            (pick.choice(blanks), pick.choice([E.p, E.q]), pick.choice([*blanks, E.a])) for _ in range(7)
        ]
        result = reasoner.entails(specific, graph_of(general))
        if result:
            assert all(tuple(result.mapping.get(term, term) for term in t) in specific for t in general), seed
        else:
            part = set(result.unmapped)
            assert result.mapping is None and result.minimal and part <= set(general)
            assert not reasoner.entails(specific, graph_of(part)), seed
            assert all(reasoner.entails(specific, graph_of(part - {triple})) for triple in part), seed
        outcomes.add(len(result.unmapped))
    assert outcomes >= {0, 1, 2, 3, 4}


def test_a_reason_that_time_cut_short_is_not_called_minimal(file, monkeypatch):
    monkeypatch.setattr(obstacle, "_SHRINKING_SECONDS", 0)
    result = Reasoner().entails(file("a.ttl", ":a :p :b ."), file("b.ttl", "_:x :p _:x . :a :p [] ."))
    assert not result and not result.minimal and "time ran out" in result.status


def test_the_ontology_is_background_between_likes_and_data_for_a_query(file, caplog):
    reasoner = Reasoner(ontology=file("o.ttl", ":A rdfs:subClassOf :B . :C rdfs:subClassOf :A ."))
    data, schema = file("d.ttl", ":x a :C ."), file("s.ttl", ":A rdfs:subClassOf :B .")
    assert reasoner.entails(data, file("g.ttl", ":x a :B ."))
    assert reasoner.entails(schema, schema)
    with caplog.at_level(logging.INFO, "logic_lgg"):
        assert not reasoner.entails(data, schema)
    assert "follows from the ontology alone" in caplog.text
    assert reasoner.entails(data, file("q.rq", "ASK { :x a ?c . ?c rdfs:subClassOf :A }"))

    first = file("1.rq", "SELECT ?x { ?x a :C . :C rdfs:subClassOf :A }")
    second = file("2.rq", "SELECT ?x { ?x a ?c . ?c rdfs:subClassOf :A }")
    third = reasoner.saturate(second).query
    assert reasoner.entails(first, second) and reasoner.entails(second, third)
    assert not reasoner.entails(first, third)


def test_generalized_triples_and_container_properties(file):
    specific = file("a.ttl", ':a :p "x" . :p rdfs:range :C ; rdfs:subPropertyOf [ rdfs:domain :D ] .')
    assert Reasoner().entails(specific, file("b.ttl", ":a :p [ a :C ] ; a :D ."))
    member = file("m.ttl", "rdf:_9 rdfs:subPropertyOf rdfs:member .")
    assert Reasoner("rdfs").entails(specific, member)
    assert Reasoner("rdfs", ontology=specific).entails(file("empty.ttl", ""), member)


def test_a_no_about_a_stranger_says_why(file, caplog):
    reasoner, data = Reasoner("rdfs"), file("d.ttl", ":a :p :b .")
    with caplog.at_level(logging.INFO, "logic_lgg"):
        assert reasoner.entails(data, file("b.ttl", ":b a rdfs:Resource .")) and not caplog.text
        assert not reasoner.entails(data, file("z.ttl", ":z a rdfs:Resource ."))
    assert "a term that d.ttl does not mention" in caplog.text


def test_answer_variables(file):
    pair, swapped = file("a.rq", "SELECT ?x ?y { ?x :p ?y }"), file("b.rq", "SELECT ?y ?x { ?x :p ?y }")
    loop = file("c.rq", "SELECT ?x (?x AS ?y) { ?x :p ?x }")
    reasoner = Reasoner()
    assert not reasoner.entails(pair, swapped) and reasoner.entails(pair, swapped, align="name")
    assert reasoner.entails(loop, pair).mapping == {
        Variable("x"): Variable("x"),
        Variable("y"): Variable("x"),
    }
    torn = reasoner.entails(file("d.rq", "SELECT ?a ?b { ?a :p ?a . ?b :p ?b }"), loop)
    assert not torn and json.loads(torn.serialize("json"))["answer_variables"] == [["?x", "?a"], ["?x", "?b"]]
    with pytest.raises(InputError, match="arities differ"):
        reasoner.entails(pair, file("e.rq", "SELECT ?x { ?x :p ?y }"))
    with pytest.raises(InputError, match="a query cannot entail a graph"):
        reasoner.entails(pair, file("g.ttl", ":a :p :b ."))


def test_a_hard_question_is_no_no(file):
    def clique(size, node):
        return " ".join(f"{node}{a} :p {node}{b} ." for a, b in itertools.permutations(range(size), 2))

    with pytest.raises(LimitError):
        Reasoner().entails(file("a.ttl", clique(13, ":n")), file("b.ttl", clique(14, "_:n")), timeout=0.3)


def test_the_command(file):
    data = file("d.ttl", ":a :p :b . :c :q :d .")
    yes = run("entails", data, file("y.ttl", "_:x :p :b ."), "--format", "json")
    assert yes.returncode == 0
    assert json.loads(yes.stdout) == {"version": 1, "entails": True, "mapping": {"_:x": "<http://e/a>"}}
    no = run("entails", data, file("n.ttl", "_:z :q :d . :a :p _:x . _:x :q _:y ."))
    assert (no.returncode, no.stdout) == (1, "no\nthis part does not map:\n  :a :p _:x .\n  _:x :q _:y .\n")
