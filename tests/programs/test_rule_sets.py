"""Each shipped rule does its part, and the sets agree with the owlrl package."""

import owlrl
import pytest
import rdflib
from owlrl import AxiomaticTriples
from rdflib import OWL, RDF, RDFS

from logic_lgg import Reasoner
from logic_lgg.programs import RuleLibrary
from tests.programs.rule_cases import CASES, NEAR_MISSES, OWL_RL
from tests.programs.support import triples
from tests.support import DATA, sampled

# What is said about a literal cannot be written as RDF, so a rule reports it.
OBSERVER = 'triple(P, "ex:hasValueOf", D) :- triple(_, P, L), is_literal(L), triple(L, "rdf:type", D).'


def graph_of(text):
    return rdflib.Graph().parse(data="".join(f"{s} {p} {o} .\n" for s, p, o in triples(text)), format="nt")


def saturated(reasoner, text):
    return set(reasoner.saturate(graph_of(text)).graph)


@pytest.fixture(scope="module")
def owl_rl():
    return Reasoner(rules="owl-rl")


def test_every_shipped_rule_has_a_case():
    library = RuleLibrary()
    sets = set(library.names("entailment")) - {"owl-rl-consistency"}  # test_consistency has its cases
    names = {name: {rule.name for rule in library.entailment(name).rules} for name in sets}
    assert names == {name: set(cases) for name, cases in CASES.items()}


@pytest.mark.parametrize(
    ("rule_set", "rule"), sampled((name, rule) for name, cases in CASES.items() for rule in cases)
)
@pytest.mark.heavy
def test_rule_is_needed(write, rule_set, rule):
    graph, conclusions, *overlap = CASES[rule_set][rule]
    off, expected = "".join(overlap).split(), set(graph_of(conclusions))
    rules = [rule_set, write(OBSERVER)] if rule == "rdfD1" else rule_set
    assert expected <= saturated(Reasoner(rules=rules, without=off), graph)
    assert not expected & saturated(Reasoner(rules=rules, without=[*off, rule]), graph)
    if off:  # the overlap is real
        assert expected <= saturated(Reasoner(rules=rules, without=rule), graph)


@pytest.mark.parametrize("name", NEAR_MISSES)
def test_owl_rl_stops_short(owl_rl, name):
    graph, wrong = NEAR_MISSES[name]
    assert not set(graph_of(wrong)) & saturated(owl_rl, graph)


def test_container_axioms_cover_the_first_and_those_in_use():
    found = saturated(Reasoner(rules="rdfs"), "s rdf:_3 o. s p rdf:_03. s p rdf:_0")
    assert {s for s, p, o in found if (p, o) == (RDF.type, RDFS.ContainerMembershipProperty)} == {
        RDF["_1"],
        RDF["_3"],
    }


@pytest.mark.parametrize(
    ("rule_set", "name", "theirs"),
    [
        ("rdf", "rdf-axioms", AxiomaticTriples._Simple_RDF_axiomatic_triples),
        ("rdfs", "rdfs-axioms", AxiomaticTriples._RDFS_axiomatic_triples),
    ],
    ids=["rdf", "rdfs"],
)
def test_axioms_are_those_of_owlrl(rule_set, name, theirs):
    rules = [rule for rule in RuleLibrary().entailment(rule_set).rules if rule.name == name]
    ours = {tuple(rdflib.URIRef(a.text[1:-1]) for a in c.head.arguments) for r in rules for c in r.clauses}
    assert ours <= set(theirs)
    # owlrl also lists some consequences of the axioms, and recognizes rdf:XMLLiteral.
    assert {t for t in theirs if RDF.XMLLiteral not in t} <= saturated(Reasoner(rules=rule_set), "")


class WithoutDatatypeRules(owlrl.OWLRL_Semantics):
    def _one_time_rules_datatypes(self):
        """Table 8 of the standard, which owl-rl leaves out."""


def differences(reasoner, graph):
    """What only we derive and what only owlrl does, apart from the differences in docs/rules.md."""
    graph = graph.skolemize()
    ours = set(reasoner.saturate(graph).graph)
    WithoutDatatypeRules(graph, False, False, False).closure()
    theirs = {t for t in graph if isinstance(t[0], rdflib.URIRef) and isinstance(t[1], rdflib.URIRef)}
    plain = {s for s, p, o in theirs if (p, o) == (RDF.type, RDF.Property)}
    reflexive = {(p, link, p) for p in plain for link in (RDFS.subPropertyOf, OWL.equivalentProperty)}
    strings = {t for t in theirs if getattr(t[2], "datatype", None) == rdflib.XSD.string}
    theirs = theirs - strings | {(s, p, rdflib.Literal(str(o))) for s, p, o in strings}
    on_cycles = {
        (s, link, s)
        for links in ((RDFS.subClassOf, OWL.equivalentClass), (RDFS.subPropertyOf, OWL.equivalentProperty))
        for s, p, o in theirs
        if p == links[1] and s != o
        for link in links
    }
    return ours - theirs - on_cycles, theirs - ours - reflexive


@pytest.mark.parametrize("rule", OWL_RL)
@pytest.mark.heavy
def test_owl_rl_agrees_with_owlrl_on_each_case(owl_rl, rule):
    assert differences(owl_rl, graph_of(OWL_RL[rule][0])) == (set(), set())


@pytest.mark.shared
@pytest.mark.heavy
def test_owl_rl_agrees_with_owlrl_on_a_building(owl_rl):
    """With the axioms of Brick that the building leads to: owlrl takes a minute on all of them."""
    graph = rdflib.Graph().parse(DATA / "brick" / "rice.ttl")
    ontology = rdflib.Graph().parse(DATA / "brick" / "ontology.ttl")
    seen, pending = set(), {term for triple in graph for term in triple}
    while pending:
        seen |= pending
        found = [t for term in pending for t in ontology.triples((term, None, None))]
        found = [t for t in found if t[1] in RDF or t[1] in RDFS or t[1] in OWL]
        graph += found
        pending = {term for triple in found for term in triple} - seen
    assert len(owl_rl.saturate(graph)) > 2 * len(graph)
    assert differences(owl_rl, graph) == (set(), set())


@pytest.mark.parametrize("name", ["last key differs", "list without an end"])
def test_where_owlrl_derives_more_than_the_standard(owl_rl, name):
    graph, wrong = map(graph_of, NEAR_MISSES[name])
    assert set(wrong) <= differences(owl_rl, graph)[1]
