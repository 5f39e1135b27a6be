"""Generated graphs, and a way to compare results whatever their blank nodes are called."""

import random
from collections import defaultdict

import pytest

from logic_lgg import Reasoner
from logic_lgg.model.spelling import OWL, RDF, RDFS, XSD
from tests.support import DATA

ENGINES = ["duckdb", *(pytest.param(name, marks=pytest.mark.heavy) for name in ("postgres", "spark"))]
LUBM = DATA / "lubm"
PREFIXES = f"@prefix : <urn:x:> . @prefix rdf: <{RDF}> . @prefix rdfs: <{RDFS}> . @prefix owl: <{OWL}> .\n"
IN_SQL = {"memory_limit": "1GB"}  # without a limit, DuckDB hands its triples over for queries to be answered

USER_RULES = """
prefix("ex", "urn:x:").
reach(X, Y) :- triple(X, "ex:p0", Y).
reach(X, Z) :- reach(X, Y), triple(Y, "ex:p0", Z).
triple(X, "ex:reaches", Y) :- reach(X, Y), X != Y.
on_cycle(X) :- reach(X, X).
triple(X, "rdf:type", "ex:Free") :- reach(X, _), not on_cycle(X).
triple(X, "ex:lacks", "ex:p1") :- triple(X, "ex:p2", _), not triple(X, "ex:p1", _).
triple(A, "ex:sibling", B) :- triple(A, "ex:p1", V), triple(B, "ex:p1", V), A != B, is_literal(V).
"""

_NODES = [f"<urn:x:n{n}>" for n in range(4)] + ["_:a", "_:b", "_:c"]
_CLASSES = [f"<urn:x:C{n}>" for n in range(3)] + ["_:k"]
_PROPERTIES = [f"<urn:x:p{n}>" for n in range(3)]
_VALUES = ['"v"', '"two words"@en', f'"1"^^<{XSD}integer>', '"é\\n\\""']
_SCHEMA = [
    (_CLASSES, [f"<{RDFS}subClassOf>"], _CLASSES),
    (_PROPERTIES, [f"<{RDFS}subPropertyOf>"], [*_PROPERTIES, "_:q"]),
    ([*_PROPERTIES, "_:q"], [f"<{RDFS}domain>", f"<{RDFS}range>"], _CLASSES),
]
_FACTS = [
    (_NODES, _PROPERTIES, _NODES),
    (_NODES, _PROPERTIES, _NODES + _VALUES),
    (_NODES, [*_PROPERTIES, f"<{RDF}_2>", f"<{RDF}_3>"], _VALUES),
    (_NODES, [f"<{RDF}type>"], _CLASSES),
]
_OWL = [
    (_PROPERTIES, [f"<{RDF}type>"], [f"<{OWL}{kind}Property>" for kind in ("Transitive", "Functional")]),
    (_PROPERTIES, [f"<{OWL}inverseOf>"], _PROPERTIES),
    (_CLASSES, [f"<{OWL}equivalentClass>", f"<{OWL}someValuesFrom>"], _CLASSES),
    (_CLASSES, [f"<{OWL}onProperty>"], _PROPERTIES),
]
_LIST = f"""<urn:x:C0> <{OWL}intersectionOf> _:l1 .
_:l1 <{RDF}first> <urn:x:C1> .
_:l1 <{RDF}rest> _:l2 .
_:l2 <{RDF}first> <urn:x:C2> .
_:l2 <{RDF}rest> <{RDF}nil> .
"""


def graph(seed, *, facts=12, schema=4, owl=0):
    """N-Triples with blank nodes, literals and a schema that makes generalized triples."""
    choose = random.Random(seed).choice
    kinds = [
        choose(kinds) for kinds, n in ((_FACTS, facts), (_SCHEMA, schema), (_OWL, owl)) for _ in range(n)
    ]
    return "".join(" ".join(map(choose, kind)) + " .\n" for kind in kinds) + _LIST * bool(owl)


def triples(result):
    return [tuple(line[:-2].split(" ", 2)) for line in result.serialize("ntriples").split("\n")[:-1]]


def form(result):
    """The sorted triples, each blank node replaced by a digest of all that surrounds it."""
    found = triples(result)
    assert len(found) == len(set(found)) == len(result) == result.stats["triples"]
    names = {term: "_:" for triple in found for term in triple if term.startswith("_:")}
    while True:
        edges = defaultdict(list)
        for s, p, o in found:
            edges[s].append(("out", p, names.get(o, o), s == o))
            edges[o].append(("in", p, names.get(s, s), s == o))
        finer = {node: f"_:{hash((name, *sorted(edges[node])))}" for node, name in names.items()}
        if len(set(finer.values())) == len(set(names.values())):
            return sorted(tuple(finer.get(term, term) for term in triple) for triple in found)
        names = finer


def both(engine, *arguments, **options):
    """A reasoner on a SQL engine, and the same one on clingo."""
    return Reasoner(*arguments, **options, **engine), Reasoner(*arguments, **options, engine="clingo")


def flags(engine):
    return [word for name, value in engine.items() for word in (f"--{name}", value)]


def cases(engine, number):
    """Spark takes seconds for what the others do in milliseconds, so it gets one case."""
    return range(1 if engine["engine"] == "spark" else number)


def chain(length, start=0):
    return "".join(f"<urn:x:n{n}> <urn:x:p0> <urn:x:n{n + 1}> .\n" for n in range(start, start + length))
