"""`explain`."""

import itertools
import json
import math
import random

import pytest
from rdflib import RDF, RDFS, BNode, Graph, Literal, Namespace, Variable

from logic_lgg import InputError, LimitError, Reasoner, RuleError
from logic_lgg.context import Call
from tests.support import DATA, run, sweep

E = Namespace("http://e/")


def tree_size(proof):
    sizes = []
    for step in proof.steps:
        sizes.append(bool(step.rule) + sum(sizes[index] for index in step.premises))
    return sizes[-1]


def test_proofs_are_sound_and_shortest():
    """Held against all ground rule applications, as the saturator lists them going forwards."""
    reasoner, longest = Reasoner(), 0
    for seed in range(sweep(12)):
        pick = random.Random(seed)
        nodes = [E[name] for name in "abcdef"]
        verbs = [E.a, E.b, RDF.type, RDFS.subClassOf, RDFS.subClassOf, RDFS.subPropertyOf, RDFS.domain]
        graph = Graph()
        for _ in range(6):
            graph.add((pick.choice(nodes), pick.choice(verbs), pick.choice(nodes)))
        for lower, upper in itertools.pairwise(nodes):
            graph.add((lower, RDFS.subClassOf, upper))
        call = Call(reasoner._knowledge, reasoner._settings)
        stated = call.read(graph).triples

        def named(triple, call=call):
            return tuple(type(E.a)(call.terms.text(term)[1:-1]) for term in triple)

        steps = {
            (step.rule, named(step.conclusion[1]), tuple(named(premise[1]) for premise in step.premises))
            for step in call.knowledge.saturator.on_nothing.add(stated, call.terms, with_steps=True).steps
        }
        sizes = dict.fromkeys(graph, 0)
        for _ in range(20):
            for _, conclusion, premises in steps:
                size = 1 + sum(sizes.get(premise, math.inf) for premise in premises)
                sizes[conclusion] = min(size, sizes.get(conclusion, math.inf))
        for triple in sorted(sizes, key=lambda triple: (-sizes[triple], triple))[:6]:
            proof = reasoner.explain(triple, graph)
            assert proof.minimal and proof.steps[-1].triple == triple
            assert tree_size(proof) == sizes[triple], (seed, triple)
            for step in proof.steps:
                premises = tuple(proof.steps[index].triple for index in step.premises)
                assert (step.rule, step.triple, premises) in steps if step.rule else step.triple in graph
            longest = max(longest, sizes[triple])
    assert longest >= 4


def test_each_leaf_names_its_file(file):
    ontologies = [file("o1.ttl", ":p rdfs:domain :A ."), file("o2.ttl", ":q rdfs:subPropertyOf :p .")]
    reasoner = Reasoner(ontology=ontologies, without="ext3")
    proof = reasoner.explain(":x a :A", file("other.ttl", ":y :r 1 ."), file("d.ttl", ":x :q 1 ."))
    assert proof.serialize() == (
        ":x a :A  [by rdfs2]\n"
        "├─ :p rdfs:domain :A  [in o1.ttl]\n"
        "└─ :x :p 1  [by rdfs7]\n"
        "   ├─ :q rdfs:subPropertyOf :p  [in o2.ttl]\n"
        "   └─ :x :q 1  [in d.ttl]\n"
    )
    assert reasoner.explain(":q rdfs:subPropertyOf :p .", "d.ttl").steps[0].file == "o2.ttl"


def test_helpers_negation_aggregates_and_numbers(file):
    rules = file(
        "mine.lp",
        """
% tally: how many.
tally(X, N + 1) :- triple(X, "rdf:type", ":A"), N = #count { Y : triple(X, ":p", Y) }.
% busy: several, and not away.
triple(X, "rdf:type", (":Busy"; ":Here")) :- tally(X, 2..5), is_iri(X), not triple(X, ":away", _).
""",
    )
    reasoner, data = Reasoner(rules), file("d.ttl", ":x a :A ; :p 1, 2 . :y a :A ; :p 1 ; :away 1 .")
    assert reasoner.explain(":x a :Here", data).serialize() == (
        ":x a :Here  [by busy]\n"
        "├─ tally(:x, 3)  [by tally]\n"
        "│  ├─ :x a :A  [in d.ttl]\n"
        "│  └─ 2 = #count { Y: triple(:x, :p, Y) }  [holds]\n"
        "├─ is_iri(:x)  [built in]\n"
        "└─ not triple(:x, :away, _)  [holds]\n"
    )
    assert not reasoner.explain(":y a :Busy", data)


def test_rules_without_a_model_are_an_error(file):
    with pytest.raises(RuleError, match="no model"):
        Reasoner(file("r.lp", ':- triple(X, ":p", X).')).explain(":a :p :b", file("d.ttl", ":a :p :a ."))


def test_lists_of_owl_and_facts_that_are_used_twice(file):
    data = file("d.ttl", ":C owl:intersectionOf (:A :B) . :x a :D . :D rdfs:subClassOf :A, :B .")
    proof = Reasoner("owl-rl").explain(":x a :C", data)
    assert any(step.rule and not step.triple for step in proof.steps)
    rules = file(
        "twice.lp", 'triple(Y, ":on", Y) :- triple(X, ":on", X), triple(X, ":on", _), triple(X, ":p", Y).'
    )
    chain = file("chain.ttl", ":n0 :on :n0 . " + " ".join(f":n{n} :p :n{n + 1} ." for n in range(70)))
    text = Reasoner(rules).explain(":n70 :on :n70", chain).serialize()
    assert len(text.splitlines()) == 1 + 3 * 70 and text.count("as above") == 69


def test_literals_and_blank_nodes_in_the_triple(file):
    data = file("d.ttl", '_:n :p "x y"@en . :p rdfs:range :C ; rdfs:domain :D .')
    reasoner = Reasoner()
    for triple in ('"x y"@EN a :C', "_:n a <http://e/D> .", (BNode("n"), RDF.type, E.D)):
        assert reasoner.explain(triple, data)
    assert reasoner.explain((Literal("x y", "en"), RDF.type, E.C), data)
    with pytest.raises(InputError, match="the two differ"):
        reasoner.explain("_:n a :D", data, file("e.ttl", "_:n :p 1 ."))


@pytest.mark.parametrize(
    ("triple", "message"),
    [
        (":a :p", "a subject, a property and a value"),
        ("", "exactly one triple"),
        (":a :p 1, 2", "exactly one triple"),
        (":a :p ?x", "no variables"),
        ((E.a, E.p, Variable("x")), "no variables"),
        ("nope:a :p 1", "prefix 'nope:' is not declared"),
        ("_:z :p 1", "no input has a blank node"),
        ("[] :p 1", "needs a label"),
        (("a", "b", "c"), "three rdflib terms"),
    ],
)
def test_a_bad_triple(triple, message, file):
    with pytest.raises(InputError, match=message):
        Reasoner().explain(triple, file("d.ttl", ":a :p 1 ."))


def test_no_time_is_no_no(file):
    with pytest.raises(LimitError, match="the triple follows"):
        Reasoner(timeout=0).explain(":x a :B", file("d.ttl", ":x a :A . :A rdfs:subClassOf :B ."))


def test_the_command_says_no_and_offers_a_near_name(file):
    done = run("explain", ":x a :Persn", file("d.ttl", ":x a :Person ."), "--format", "json")
    assert done.returncode == 1 and "did you mean ':Person'?" in done.stderr
    assert json.loads(done.stdout).items() >= {"version": 1, "follows": False, "steps": []}.items()


@pytest.mark.shared
@pytest.mark.heavy
def test_real_ontologies(file):
    band = file("band.ttl", ":x <http://dbpedia.org/ontology/bandMember> :y .")
    proof = Reasoner(ontology=DATA / "dbpedia" / "ontology.nt").explain(":x a dbo:Agent", band)
    assert proof.minimal and tree_size(proof) >= 2
    student = "<http://www.Department0.University0.edu/GraduateStudent1> a rdfs:Resource"
    lubm = DATA / "lubm"
    proof = Reasoner("rdfs", lubm / "ontology.owl").explain(student, lubm / "departments" / "0.owl")
    assert proof.minimal and tree_size(proof) == 1
