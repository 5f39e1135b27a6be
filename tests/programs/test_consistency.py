"""Each rule of owl-rl-consistency finds its clash, and none finds one in a graph that just misses it."""

import re

import pytest

from logic_lgg import Reasoner, RuleError
from logic_lgg.model.spelling import CORE_PREFIXES
from logic_lgg.programs import RuleLibrary

PREFIXES = "".join(f"PREFIX {p}: <{iri}>\n" for p, iri in {"": "urn:x:", **CORE_PREFIXES}.items())
AT_MOST = ":R owl:maxQualifiedCardinality 0 ; owl:onProperty :p ; owl:onClass"
DENIED = "[] owl:sourceIndividual :a ; owl:assertionProperty :p ;"
# A consistent graph, and the triple that ends that.
CASES = {
    "eq-diff1": (":a owl:differentFrom :b, :c", ":a owl:sameAs :b"),
    "eq-diff2": ("[] a owl:AllDifferent ; owl:members (:a :b :c) . :a owl:sameAs :d", ":a owl:sameAs :c"),
    "eq-diff3": ("[] a owl:AllDifferent ; owl:distinctMembers (:a :b :c)", ":b owl:sameAs :c"),
    "prp-irp": (":p a owl:IrreflexiveProperty . :a :p :b . :b :p :a", ":a :p :a"),
    "prp-asyp": (":p a owl:AsymmetricProperty . :a :p :b . :b :p :c", ":b :p :a"),
    "prp-pdw": (":p owl:propertyDisjointWith :q . :a :p :b . :b :q :a", ":a :q :b"),
    "prp-adp": ("[] a owl:AllDisjointProperties ; owl:members (:p :q :r) . :a :p :b ; :r :c", ":a :r :b"),
    "prp-npa1": (f"{DENIED} owl:targetIndividual :b . :b :p :a", ":a :p :b"),
    "prp-npa2": (f"{DENIED} owl:targetValue 1 . :a :p 2", ":a :p 1"),
    "cls-nothing2": (":C rdfs:subClassOf owl:Nothing", ":a a owl:Nothing"),
    "cls-com": (":C owl:complementOf :D . :a a :C . :b a :D", ":a a :D"),
    "cls-maxc1": (":R owl:maxCardinality 0 ; owl:onProperty :p . :a a :R . :b :p :a", ":a :p :b"),
    "cls-maxqc1": (f"{AT_MOST} :C . :a a :R ; :p :b", ":b a :C"),
    "cls-maxqc2": (f"{AT_MOST} owl:Thing . :a a :R ; :q :b", ":a :p :b"),
    "cax-dw": (":C owl:disjointWith :D . :E rdfs:subClassOf :C . :a a :E . :b a :D", ":a a :D"),
    "cax-adc": ("[] a owl:AllDisjointClasses ; owl:members (:C :D :E) . :a a :C . :b a :E", ":a a :E"),
    "dt-not-type": (":p rdfs:range xsd:nonNegativeInteger . :a :p 0, 1.0", ':a :p "1"'),
    "dt-diff": (":p a owl:FunctionalProperty . :a :p 1, 1.0", ":a :p 2"),
}


@pytest.fixture(scope="module")
def reasoner():
    return Reasoner(rules="owl-rl-consistency")


@pytest.fixture
def graph(tmp_path):
    def graph(*statements):
        (tmp_path / "g.ttl").write_text(PREFIXES + " . ".join(statements) + " .")
        return tmp_path / "g.ttl"

    return graph


def test_every_constraint_has_a_case():
    program = RuleLibrary().entailment("owl-rl-consistency")
    assert {rule.name for rule in program.constraints.values()} == set(CASES)
    assert program.monotone and program.preserved


@pytest.mark.parametrize("name", CASES)
def test_clash(reasoner, graph, name):
    consistent, last = CASES[name]
    reasoner.saturate(graph(consistent))
    with pytest.raises(RuleError) as raised:
        reasoner.saturate(graph(consistent, last))
    assert re.findall(r"violates rule '(.*?)'", raised.value.cause) == [name]
    assert name == "dt-diff" or f"\n  {last}" in raised.value.cause


def test_a_number_of_the_wrong_sign_is_a_clash(reasoner, graph):
    with pytest.raises(RuleError, match="dt-not-type"):
        reasoner.saturate(graph(CASES["dt-not-type"][0], ":a :p -1"))


def test_it_derives_what_owl_rl_does_which_finds_no_clash(reasoner, graph):
    plain, (consistent, last) = Reasoner(rules="owl-rl"), CASES["cax-dw"]
    assert set(reasoner.saturate(graph(consistent)).graph) == set(plain.saturate(graph(consistent)).graph)
    unchecked = Reasoner(rules="owl-rl-consistency", without="cax-dw")
    assert len(plain.saturate(graph(consistent, last))) == len(unchecked.saturate(graph(consistent, last)))


def test_an_inconsistent_ontology_is_the_one_blamed(graph, tmp_path):
    (data := tmp_path / "data.nt").write_text("<urn:x:s> <urn:x:p> <urn:x:o> .")
    with pytest.raises(RuleError, match=r"no model of \S*g\.ttl:\n"):
        Reasoner(rules="owl-rl-consistency", ontology=graph(*CASES["cax-dw"])).saturate(data)


def test_verify_excludes_a_case_with_a_clash(write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    reasoner = Reasoner(rules=["rdfs-core", write(':- triple(X, "rdf:type", X).')])
    verification = reasoner.verify("pruning", scope=0, cases=12)
    assert verification and "excluded" in verification.serialize()
