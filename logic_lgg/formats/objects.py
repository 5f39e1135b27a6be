"""Graphs and queries as the objects of the Python interface."""

from __future__ import annotations

from dataclasses import replace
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
    ordered = replace(document.description, triples=document.triples, prefixes=_prefixes(document))
    return Query.from_description(ordered, document.terms, document.names)


def _prefixes(document: Document) -> dict[str, str]:
    nodes, verbs = spellings(document, document.term, document.verb)
    return document.prefixes.used_in([*nodes.values(), *verbs.values()])
