"""The W3C SPARQL suites and real logs: a basic graph pattern reads as in rdflib, and the rest is refused."""

import json
import re

import pytest
from rdflib import BNode, Literal, URIRef, Variable
from rdflib.paths import InvPath, SequencePath
from rdflib.plugins.sparql import prepareQuery

from logic_lgg import parse_query
from logic_lgg.errors import InputError
from logic_lgg.formats.rdflib_terms import from_rdflib
from logic_lgg.formats.reading.queries import NoAnswers
from tests.formats.reading.support import canonical
from tests.support import DATA, sampled
from tests.w3c import MF, QT, entries

pytestmark = pytest.mark.shared

BASE = "http://example.org/base/"
UNDECLARED = {"dbo": "http://dbpedia.org/ontology/", "yago": "http://dbpedia.org/class/yago/"}
SUITES = [
    *(f"sparql10/syntax-sparql{number}" for number in range(1, 6)),
    *(f"sparql10/{name}" for name in ("basic", "bnode-coreference", "i18n", "triple-match")),
    "sparql11/syntax-query",
    "sparql11/entailment",
]


class NotBasic(Exception):
    pass


def walked(s, path, o):
    if isinstance(path, InvPath):
        return walked(o, path.arg, s)
    if isinstance(path, SequencePath):
        stops = [s, *(BNode() for _ in path.args[1:]), o]
        return [t for i, step in enumerate(path.args) for t in walked(stops[i], step, stops[i + 1])]
    if not isinstance(path, URIRef | Variable):
        raise NotBasic
    return [(s, path, o)]


def patterns(algebra):
    if algebra.name == "BGP":
        return [t for triple in algebra.triples for t in walked(*triple)]
    if algebra.name == "Join":
        return patterns(algebra.p1) + patterns(algebra.p2)
    raise NotBasic


def number_type(lexical):
    return "double" if "e" in lexical else "decimal" if "." in lexical else "integer"


def by_rdflib(text):
    """The answer variables and the patterns, or `None` for all but a basic graph pattern query."""
    # rdflib takes the + of a number for a path operator, and fails on a negative decimal.
    text = re.sub(r"<b>([+-][\d.e+-]+)", lambda m: f'<b>"{m[1]}"^^xsd:{number_type(m[1])}', text)
    try:
        top = prepareQuery(text, base=BASE, initNs=UNDECLARED).algebra
    except Exception:  # rdflib raises plain exceptions
        return None
    if top.name not in ("SelectQuery", "AskQuery") or "VALUES ()" in text:  # rdflib forgets an empty table
        return None
    part, aliases = top.p, {}
    while part.name in ("Slice", "Distinct", "Reduced", "Project", "OrderBy"):
        part = part.p
    while part.name == "Extend" and isinstance(part.expr, Variable) and "BIND" not in text.upper():
        aliases[part.var], part = part.expr, part.p
    try:
        body = patterns(part)
    except NotBasic:
        return None
    return [aliases.get(variable, variable) for variable in top.PV if top.name == "SelectQuery"], body


def form(head, body):
    def text(node):
        if isinstance(node, Literal):  # rdflib normalizes the literals of a query
            node = Literal(str(node), lang=node.language, datatype=node.datatype)
        if isinstance(node, URIRef):  # and leaves the escapes of a local name in the IRI
            node = URIRef(node.replace("\\", ""))
        return node.n3() if isinstance(node, BNode | Variable) else from_rdflib(node)

    return sorted(head), canonical(tuple(map(text, triple)) for triple in body)


def disagreement(text, valid=True):
    """What is wrong with our reading of a query, if anything."""
    expected = by_rdflib(text) if valid else None
    try:
        query = parse_query(text, base=BASE)
    except InputError as error:
        if not error.line:
            return f"no position: {error}"
        if not valid or isinstance(error, NoAnswers):
            return None
        if not expected:
            return None if "is not supported" in error.cause else f"not refused by name: {error}"
        unbound = set(expected[0]) - {node for triple in expected[1] for node in triple}
        return None if unbound and "is not in any triple pattern" in error.cause else f"refused: {error}"
    if not expected:
        # The answers of unions are compared with Oxigraph's in tests/tasks/test_unions.py.
        return None if valid and re.search(r"(?i)UNION|VALUES|\|", text) else "accepted"
    return None if form(query.variables, query.patterns) == form(*expected) else "read differently"


@pytest.mark.parametrize("suite", sampled(SUITES, every=3))
@pytest.mark.heavy
def test_w3c_suite(suite):
    wrong = {}
    tests = entries(f"sparql/{suite}")
    for test in tests:
        path = test.path(MF.action) or test.path(MF.action, QT.query)
        if found := disagreement(path.read_text(encoding="utf-8"), valid="Negative" not in test.kind):
            wrong[path.name] = found
    assert tests
    assert wrong == {}


@pytest.mark.parametrize("workload", ["lcquad", "qald9"])
@pytest.mark.heavy
def test_workload(workload):
    texts = json.loads((DATA / "workloads" / f"{workload}.json").read_text(encoding="utf-8"))
    # rdflib is slow, so it sees one query for each pair of wording and outcome. We parse them all.
    samples = {(re.sub(r"<[^>]*>", "<>", text), cause(text)): text for text in texts}
    assert len(texts) > 400
    assert {text: found for text in samples.values() if (found := disagreement(text))} == {}


def cause(text):
    try:
        parse_query(text)
    except InputError as error:
        return error.cause
    return None
