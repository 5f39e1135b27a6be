"""The papers' method, as one would first write it: rdflib, owlrl, nested loops and no pruning.

It takes the arguments of `logic-lgg lgg` and `logic-lgg saturate`. Any rule set but `simple` means owlrl's
RDFS closure, less the trivial triples that the papers' ten rules do not derive, so sizes can differ a little.
"""

from __future__ import annotations

import argparse
import json
import os
import resource
import sys
from collections import defaultdict
from functools import reduce
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

import owlrl
from rdflib import RDF, RDFS, BNode, Graph, Literal, URIRef, Variable
from rdflib.plugins.sparql import prepareQuery
from rdflib.term import Node

from benchmarks.harness import BASELINE_MEGABYTES, OUT_OF_MEMORY

__all__ = ["Input", "cover", "main", "read", "saturate"]

Triple = tuple[Node, Node, Node]


class Input(NamedTuple):
    triples: set[Triple]
    head: tuple[Node, ...] | None = None


def read(path: str) -> Input:
    if not path.endswith(".rq"):
        return Input(set(Graph().parse(path)))
    algebra = node = prepareQuery(Path(path).read_text(encoding="utf-8")).algebra
    while node.name != "BGP":
        node = node.p
    return Input(set(node.triples), tuple(algebra.PV) if algebra.name == "SelectQuery" else ())


class _Rdfs(owlrl.RDFS_Semantics):
    def one_time_rules(self) -> None:
        """Left out: owlrl compares every two literals here, which the papers do not, and takes minutes."""


def _closure(triples: set[Triple]) -> set[Triple]:
    graph = Graph()
    for triple in triples:
        graph.add(triple)
    owlrl.DeductiveClosure(_Rdfs, improved_datatypes=False).expand(graph)
    return triples | {triple for triple in graph if not _is_trivial(*triple)}


def _is_trivial(s: Node, p: Node, o: Node) -> bool:
    if p in (RDFS.subClassOf, RDFS.subPropertyOf):
        return o in (s, RDFS.Resource)
    return isinstance(s, Literal) or (p == RDF.type and o in (RDFS.Resource, RDF.Property))


def saturate(given: Input, ontology: set[Triple], closed_ontology: set[Triple]) -> Input:
    """With background knowledge: what the input gives alone, and what it adds to the ontology's closure."""
    added = _closure(given.triples | ontology) - closed_ontology if ontology else set()
    return Input(_closure(given.triples) | added, given.head)


def cover(first: Input, second: Input) -> Input:
    is_query = first.head is not None
    numbers = count()
    unknowns: dict[tuple[Node, Node], Node] = defaultdict(
        lambda: Variable(f"v{next(numbers)}") if is_query else BNode()
    )

    def pair(left: Node, right: Node) -> Node:
        return left if left == right and isinstance(left, URIRef | Literal) else unknowns[left, right]

    triples = {
        (pair(s1, s2), pair(p1, p2), pair(o1, o2))
        for s1, p1, o1 in first.triples
        for s2, p2, o2 in second.triples
        if is_query or p1 == p2
    }
    return Input(triples, tuple(map(pair, first.head or (), second.head or ())) if is_query else None)


def _compute(options: Any) -> Input:
    inputs = [read(path) for path in options.inputs]
    if options.command == "saturate":
        inputs = [Input(set().union(*(each.triples for each in inputs)), inputs[0].head)]
    if options.rules != "simple":
        ontology: set[Triple] = set().union(*(read(path).triples for path in options.ontology))
        closed = _closure(ontology)
        inputs = [saturate(each, ontology, closed) for each in inputs]
    return reduce(cover, inputs)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("command", choices=["lgg", "saturate"])
    parser.add_argument("inputs", nargs="+")
    parser.add_argument("--ontology", action="append", default=[])
    parser.add_argument("--rules")
    parser.add_argument("--stats")
    parser.add_argument("--megabytes", type=int, default=BASELINE_MEGABYTES)
    options, _without_meaning_here = parser.parse_known_args()
    resource.setrlimit(resource.RLIMIT_AS, (options.megabytes * 10**6,) * 2)
    try:
        result = _compute(options)
        sys.stdout.writelines(f"{s.n3()} {p.n3()} {o.n3()} .\n" for s, p, o in result.triples)
    except MemoryError:
        os._exit(OUT_OF_MEMORY)
    if options.stats:
        Path(options.stats).write_text(json.dumps({"triples": len(result.triples), "minimal": False}))


if __name__ == "__main__":
    main()
