"""Each shortcut against the plain program in rules/, on generated cases."""

import math
import random
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from rdflib import Graph

from logic_lgg import NoLggError, Reasoner, parse_query
from logic_lgg.engines import incremental
from logic_lgg.engines.evaluation import evaluate
from logic_lgg.engines.fast_paths import FINGERPRINTS, fingerprint
from logic_lgg.engines.grounding import rows
from logic_lgg.generalize import whole
from logic_lgg.generalize.cover import declared_cover, sizes_by_property
from logic_lgg.generalize.homomorphism import matcher as matcher_module
from logic_lgg.generalize.homomorphism import sieve
from logic_lgg.generalize.lgg import legal_inputs
from logic_lgg.generalize.pairing import Pairing
from logic_lgg.generalize.prune import core, matcher_for, retraction
from logic_lgg.generalize.prune.implied import drop_implied, drop_implied_plainly
from logic_lgg.generalize.shrinking import shrink
from logic_lgg.generalize.stand_ins import declared_stand_ins, with_stand_ins
from logic_lgg.generalize.whole import WholeChain
from logic_lgg.model import unknowns_of
from logic_lgg.programs import RuleLibrary
from tests.generalize.cases import as_graph, as_query, graphs, new_call, ontologies, plain_triples, queries
from tests.generalize.reference import SC, TYPE
from tests.support import sampled, sweep

rule_sets = st.sampled_from(
    ["rdfs-core", "rdfs-core", "rdfs", "owl-rl", Path(__file__).with_name("unequal.lp")]
)
descriptions = graphs.map(as_graph) | queries(1).map(lambda one: as_query(*one[0]))
pairs = st.lists(graphs.map(as_graph), min_size=2, max_size=2) | queries(2).map(
    lambda two: [as_query(*q) for q in two]
)


def assert_equivalent(one, other, call):
    for pattern, target in ((one, other), (other, one)):
        answers = dict(zip(pattern.head or (), target.head or (), strict=True))
        assert matcher_for(call).find(pattern.triples, target.triples, answers) is not None


def saturated_pair(sources, call):
    return legal_inputs([call.saturate(call.read(source)) for source in sources], call)[0]


@pytest.mark.parametrize("name", FINGERPRINTS)
def test_the_fast_paths_were_written_for_the_shipped_programs(name):
    assert fingerprint(RuleLibrary().program(name), name) in FINGERPRINTS[name]


@settings(max_examples=sweep(60))
@given(rule_sets, ontologies, st.lists(descriptions, min_size=2, max_size=3))
def test_incremental_saturation(rules, ontology, sources):
    call = new_call(rules, ontology)
    assert call.knowledge.saturator.is_incremental
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(incremental, "_MIN_INPUTS", 2)
        for description in [call.read(source) for source in sources]:
            declared = call.knowledge.saturator.saturate_declared(description, call.terms)
            assert sorted(call.saturate(description).triples) == declared


@settings(max_examples=sweep(60))
@given(rule_sets, descriptions)
def test_skipping_clingo_when_no_rule_can_fire(rules, source):
    call = new_call(rules)
    triples = call.read(source).triples
    model = evaluate(call.knowledge.rules, {"triple": triples}, [("triple", 3)], call.terms, "clingo")
    assert call.knowledge.saturator.closure(triples, call.terms) == rows(model["triple"])


@pytest.mark.parametrize(
    "datatype", ["<http://www.w3.org/2001/XMLSchema#date>", "rdfs:Literal", "<urn:metre>"]
)
def test_a_query_is_not_given_the_datatypes_of_its_values(datatype, tmp_path):
    ontology = tmp_path / "ontology.ttl"
    ontology.write_text(
        "@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n"
        f"<urn:p> rdfs:domain <urn:C>; rdfs:range {datatype} . <urn:metre> a rdfs:Datatype ."
    )
    for engine in ("clingo", "pydatalog"):
        result = Reasoner(ontology=ontology, engine=engine).saturate(
            parse_query("SELECT ?x { ?x <urn:p> ?y }")
        )
        assert {str(o) for _, _, o in result.query.patterns} == {"y", "urn:C"}


@settings(max_examples=sweep(60))
@given(graphs, ontologies, st.sampled_from(["rdfs-core", "owl-rl"]))
def test_stand_ins(graph, ontology, rules):
    call = new_call(rules, ontology)
    saturated = call.saturate(call.read(as_graph(graph)))

    def named(legal, literals):
        return sorted(tuple((literals.get(t, t), t in literals) for t in triple) for triple in legal.triples)

    assert named(*with_stand_ins(saturated, call)) == named(*declared_stand_ins(saturated, call))


@settings(max_examples=sweep(120))
@given(pairs, ontologies)
def test_shrinking_and_the_size_formula(sources, ontology):
    call = new_call(ontology=ontology)
    left, right = saturated_pair(sources, call)
    declared = declared_cover(left, right, call).description
    constants = [{term for triple in side.triples for term in triple if term >= 0} for side in (left, right)]
    pairing = Pairing(left, right, set.intersection(*constants), call.terms, left.is_query)
    shrink(pairing, matcher_for(call))
    shrunken = pairing.build().description
    assert sizes_by_property(left, right).total() == len(declared.triples)
    assert pairing.sizes_by_property().total() == len(set(shrunken.triples)) == len(shrunken.triples)
    assert_equivalent(declared, shrunken, call)


@settings(max_examples=sweep(60))
@given(pairs, st.booleans())
def test_taking_the_more_general_side(sources, same):
    call = new_call()
    left, right = saturated_pair([sources[0]] * 2 if same else sources, call)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(whole, "_TRY_ENTAILMENT_ABOVE", {"cover_graph": 0, "cover_query": 0})
        try:
            chain = WholeChain([left, right], call)
        except NoLggError:
            return
    assert_equivalent(chain.description, declared_cover(left, right, call).description, call)
    for index, side in enumerate((left, right)):
        images = {
            tuple(chain[t][index] if t < 0 else t for t in triple) for triple in chain.description.triples
        }
        assert images <= set(side.triples)


def test_the_more_general_side_does_not_keep_a_blank_node_of_the_ontology(monkeypatch):
    monkeypatch.setattr(whole, "_TRY_ENTAILMENT_ABOVE", {"cover_query": 0})
    ontology = [("ex:A", SC, "?c"), ("ex:B", SC, "?c"), ("?c", SC, "ex:C")]
    inputs = [as_query(["?x"], [("?x", TYPE, name)]) for name in ("ex:A", "ex:B")]
    result = Reasoner(ontology=as_graph(ontology)).lgg(*inputs)
    assert plain_triples(result.query.patterns) == {("?x", TYPE, "ex:C")}
    call = new_call(ontology=ontology)
    chain = WholeChain(saturated_pair(inputs, call), call)
    assert set(chain).isdisjoint(unknowns_of(call.knowledge.ontology.triples))


def test_closing_the_ontology_adds_nothing_to_the_shared_terms():
    """A term that it added would get the same code as one of the first call's."""
    ontology = Graph().parse(data="<urn:p> <urn:q> 1, 2.5 .")
    knowledge = Reasoner("rdfs", ontology)._knowledge
    before = list(knowledge.terms.own_constants())
    assert knowledge.saturator.on_ontology and list(knowledge.terms.own_constants()) == before


def random_triples(chance, nodes, size, unknown_properties):
    ends = [*range(-nodes, 0), 0, 2][: nodes + chance.randrange(3)]
    properties = [4, 6][: chance.randint(1, 2)] + [-1, -nodes - 1, -nodes - 2] * unknown_properties
    return list(
        {(chance.choice(ends), chance.choice(properties), chance.choice(ends)): 0 for _ in range(size)}
    )


MATCHERS = ["searched", "left to clingo", "as if large"]


@pytest.fixture(params=MATCHERS)
def matcher(request, monkeypatch):
    if request.param == "left to clingo":
        monkeypatch.setattr(matcher_module, "MAX_FAILURES", 0)
        monkeypatch.setattr(retraction, "MAX_FAILURES", 0)
    if request.param == "as if large":
        monkeypatch.setattr(sieve, "_LARGE", 1)
        monkeypatch.setattr(sieve, "_SPARSE", 0)
        monkeypatch.setattr(retraction, "_WIDEST_DOMAINS", (1, math.inf))
        monkeypatch.setattr(retraction, "_FIRST_ALLOWANCE", 50)
        monkeypatch.setattr(retraction, "_WASTE", 100)
        monkeypatch.setattr(retraction, "_WASTE_PER_NODE", 0)
        monkeypatch.setattr(retraction, "_ROUND_ALLOWANCES", (200, math.inf))
    return matcher_for(new_call(timeout=None))


@pytest.mark.parametrize("unknown_properties", sampled([True, False]))
def test_homomorphism_search(matcher, unknown_properties):
    chance, found = random.Random(1), 0
    for _ in range(200):
        pattern = random_triples(chance, chance.randint(2, 7), chance.randint(1, 8), unknown_properties)
        target = random_triples(chance, chance.randint(2, 6), chance.randint(4, 20), unknown_properties)
        fixed = {-1: -2} if chance.random() < 0.3 else {}
        images = matcher.find(pattern, target, fixed)
        assert (images is None) == (matcher.find_declared(pattern, target, fixed) is None)
        if images is not None:
            found += 1
            assert {tuple(images.get(t, t) for t in triple) for triple in pattern} <= set(target)
            assert fixed.items() <= images.items()
    assert 30 < found < 170


@pytest.mark.heavy
@pytest.mark.parametrize("unknown_properties", sampled([True, False]))
@pytest.mark.parametrize("matcher", sampled(MATCHERS[::-1]), indirect=True)
def test_core_by_retraction(matcher, unknown_properties):
    chance, shrunk = random.Random(2), 0
    for _ in range(100):
        triples = random_triples(chance, chance.randint(3, 12), chance.randint(3, 18), unknown_properties)
        fixed = {-2: -2} if chance.random() < 0.5 else {}
        lean, minimal = core(triples, fixed, matcher)
        shrunk += len(lean) < len(triples)
        assert minimal and set(lean) <= set(triples)
        assert matcher.find_declared(triples, lean, fixed) is not None
        for node in unknowns_of(lean):
            assert matcher.find_declared(lean, [t for t in lean if node not in t], fixed) is None
    assert shrunk > 30


@settings(max_examples=sweep(60))
@given(rule_sets, ontologies, descriptions)
def test_dropping_what_is_implied(rules, ontology, source):
    call = new_call(rules, ontology)
    matcher, stated = matcher_for(call), call.read(source)
    if rules == "rdfs-core":
        stated = legal_inputs([call.saturate(stated)], call)[0][0]
    lean = stated.with_triples(core(stated.triples, stated.head or (), matcher).triples)
    kept, minimal = drop_implied(lean, call, matcher)
    answers = {term: term for term in lean.head or ()}

    def gives_back(triples):
        return (
            matcher.find(lean.triples, call.saturate(lean.with_triples(triples)).triples, answers) is not None
        )

    assert minimal and gives_back(kept)
    assert not any(gives_back([other for other in kept if other != triple]) for triple in kept)
    if len(lean.triples) < 12:
        plainly = drop_implied_plainly(lean, call, matcher)
        assert plainly.minimal and gives_back(plainly.triples)
