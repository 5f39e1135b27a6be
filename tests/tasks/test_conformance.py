"""The W3C semantics and evaluation suites, the containment benchmark, and the manual's counts of them."""

import re
from collections import Counter
from xml.etree import ElementTree

import pytest
import rdflib
from rdflib import RDF, RDFS, BNode, Graph, Literal, Namespace, URIRef
from rdflib.compare import isomorphic
from rdflib.plugins.sparql.results.rdfresults import RDFResult

from logic_lgg import InputError, Reasoner, parse_query
from tests.support import DATA, ROOT, sampled
from tests.w3c import MF, QT, entries

pytestmark = pytest.mark.shared

SD = Namespace("http://www.w3.org/ns/sparql-service-description#")
LUBM = "http://www.lehigh.edu//univ-bench.owl#"
QC = "{http://sparql-qc-bench.inrialpes.fr/testsuite#}"


@pytest.fixture(scope="module")
def reasoners():
    return {regime: Reasoner(regime.lower()) for regime in ("simple", "RDF", "RDFS")}


@pytest.fixture(autouse=True)
def lexical_forms_kept(monkeypatch):
    monkeypatch.setattr(rdflib, "NORMALIZE_LITERALS", False)


def check_the_manual(suite, outcomes):
    """The row gives all tests, then those that pass, that differ and that are out of scope."""
    page = (ROOT / "docs" / "conformance.md").read_text(encoding="utf-8")
    [row] = [line for line in page.splitlines() if line.startswith(f"| `{suite}`")]
    cells = [cell.strip() for cell in row.split("|")[2:-1]]
    reasons = {why: int(number) for number, why in re.findall(r"(\d+) ([^;]+)", cells[3])}
    assert reasons == {why: n for why, n in outcomes.items() if why not in ("pass", "differ")}
    assert list(map(int, cells[:3])) == [outcomes.total(), outcomes["pass"], outcomes["differ"]]


def test_rdf_semantics(reasoners):
    outcomes = Counter()
    for entry in entries("rdf/rdf11/rdf-mt"):
        conclusion = entry.path(MF.result)
        # xsd:string and rdf:langString are recognized under RDF and RDFS entailment whatever a test says.
        datatypes = {iri.fragment for iri in entry.items(MF.recognizedDatatypes)} - {"string", "langString"}
        if datatypes:
            outcomes["need a recognized datatype"] += 1
            continue
        reasoner, positive = reasoners[str(entry.value(MF.entailmentRegime))], "Positive" in entry.kind
        if conclusion:
            assert bool(reasoner.entails(entry.path(MF.action), conclusion)) == positive, entry.name
        elif positive:
            outcomes["needs an inconsistency to be found"] += 1
            continue
        else:
            # An inconsistent graph would entail everything.
            anything = Graph().add((URIRef("urn:x:s"), URIRef("urn:x:p"), URIRef("urn:x:o")))
            assert not reasoner.entails(entry.path(MF.action), anything), entry.name
        outcomes["pass"] += 1
    check_the_manual("rdf-mt", outcomes)


def as_graph(solutions):
    """Equal up to the names of blank nodes just if the graphs are isomorphic."""
    graph = Graph()
    for solution in solutions:
        row = BNode()
        graph.add((row, RDF.type, RDFS.Resource))
        for name, value in solution:
            if isinstance(value, Literal) and value.datatype == rdflib.XSD.string:
                value = Literal(str(value))
            graph.add((row, URIRef(f"urn:variable:{name}"), value))
    return graph


def check_answers(entry, reasoner):
    path = entry.path(MF.result)
    if path.suffix == ".ttl":
        expected = RDFResult(Graph().parse(path))
    else:
        with path.open("rb") as stream:
            expected = rdflib.query.Result.parse(stream, format="xml")
    table = reasoner.answer(entry.path(MF.action, QT.query), entry.path(MF.action, QT.data))
    if expected.type == "ASK":
        assert bool(table) == expected.askAnswer, entry.name
        return
    found = [zip(table.columns, row, strict=True) for row in table]
    wanted = {frozenset(binding.items()) for binding in expected.bindings}
    assert isomorphic(as_graph(found), as_graph(wanted)), (entry.name, list(table), wanted)


@pytest.mark.parametrize("suite", ["basic", "triple-match", "i18n", "bnode-coreference"])
def test_sparql_evaluation(suite, reasoners):
    tests = entries(f"sparql/sparql10/{suite}")
    for entry in tests:
        check_answers(entry, reasoners["simple"])
    check_the_manual(suite, Counter({"pass": len(tests)}))


@pytest.mark.heavy
def test_entailment_regimes(reasoners):
    outcomes = Counter()
    for entry in entries("sparql/sparql11/entailment"):
        regimes = {iri.rpartition("/")[2] for iri in entry.items(MF.action, SD.entailmentRegime)}
        query = entry.path(MF.action, QT.query)
        if not regimes & {"RDF", "RDFS"}:
            outcomes["are for OWL, RIF or D entailment only"] += 1
        elif re.search(r"\b(BIND|FILTER)\b", query.read_text(encoding="utf-8")):
            with pytest.raises(InputError, match="is not supported"):
                reasoners["RDF"].answer(query, entry.path(MF.action, QT.data))
            outcomes["use BIND or FILTER"] += 1
        else:
            for regime in sorted(regimes & {"RDF", "RDFS"}):
                check_answers(entry, reasoners[regime])
            outcomes["pass"] += 1
    check_the_manual("entailment", outcomes)


def schema(path):
    """The benchmark writes (A,sc,B), with names in the namespace of its queries."""
    names = Namespace(LUBM)
    verbs = {"sc": RDFS.subClassOf, "sp": RDFS.subPropertyOf, "dom": RDFS.domain, "range": RDFS.range}
    graph = Graph()
    for s, p, o in re.findall(r"\((\w+),(\w+),(\w+)\s*\)", path.read_text()):
        graph.add((names[s], verbs[p], names[o]))
    return graph


DIFFERENT = {
    # A warm-up that is not scored. It expects each Student to be a GraduateStudent, with no schema, although
    # nop0 expects the opposite of the same patterns.
    "#p0": False,
}


@pytest.mark.parametrize("suite", sampled(["cqnoproj", "ucqproj", "ucqrdfs"], every=3))
def test_containment(suite):
    root = ElementTree.parse(DATA / "containment" / f"{suite}.rdf").getroot()
    folder = DATA / "containment" / root.findtext(f".//{QC}sourceDir")
    outcomes = Counter()
    for test in root.find(f".//{QC}hasTest"):
        [name] = test.attrib.values()
        queries = [folder / test.findtext(f"{QC}{side}Query") for side in ("source", "target")]
        if name in ("#rdfs21", "#rdfs22"):  # Q41e alone has another namespace than its schema
            queries = [parse_query(q.read_text().replace("http://www.example.org/", LUBM)) for q in queries]
        named = test.findtext(f"{QC}rdfSchema")
        reasoner = Reasoner(ontology=named and schema(folder / f"{named}.rdfs"), align="name")
        expected, found = test.findtext(f"{QC}result") == "true", bool(reasoner.entails(*queries))
        if name in DIFFERENT:
            assert found == DIFFERENT[name] != expected, name
        else:
            assert found == expected, name
        outcomes["differ" if name in DIFFERENT else "pass"] += 1
    check_the_manual(suite, outcomes)
