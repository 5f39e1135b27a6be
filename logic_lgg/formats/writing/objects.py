"""Graphs and queries as the objects of the Python interface."""

from __future__ import annotations

from functools import cache

from rdflib import Graph

from logic_lgg.formats.query import Query
from logic_lgg.formats.writing.document import Document
from logic_lgg.formats.writing.graphs import legal_triples, spellings

__all__ = ["parsed_query", "rdflib_graph"]


def rdflib_graph(document: Document) -> Graph:
    graph = Graph(bind_namespaces="none")
    node = cache(document.node)
    for s, p, o in legal_triples(document):
        graph.add((node(s), node(p), node(o)))
    for name, namespace in _prefixes(document).items():
        graph.bind(name, namespace)
    return graph


def parsed_query(document: Document) -> Query:
    node = cache(document.node)
    head = tuple(map(node, document.description.head or ()))
    patterns = tuple((node(s), node(p), node(o)) for s, p, o in document.triples)
    return Query(head, patterns, _prefixes(document))


def _prefixes(document: Document) -> dict[str, str]:
    spellings(document, document.term, document.verb)
    return document.prefixes.used
