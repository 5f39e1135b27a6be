"""Inputs that are made of rdflib terms: a `Graph` or a `Dataset`, and a `Query`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress

from rdflib import ConjunctiveGraph, Graph
from rdflib.term import BNode, Literal, Node, URIRef, Variable

from logic_lgg.errors import InputError
from logic_lgg.formats.query import Query
from logic_lgg.formats.rdflib_terms import from_rdflib, given_label
from logic_lgg.formats.reading.damage import Damage
from logic_lgg.formats.reading.iris import is_absolute, resolved
from logic_lgg.formats.reading.ordering import in_stable_order
from logic_lgg.model import Description, Term, Terms, Triple
from logic_lgg.model.settings import ReadOptions

__all__ = ["read_graph", "read_query"]

_GRAPH_TERMS = ((URIRef, BNode), (URIRef,), (URIRef, BNode, Literal))
_QUERY_NODE = (URIRef, BNode, Literal, Variable)
_QUERY_TERMS = (_QUERY_NODE, (URIRef, Variable), _QUERY_NODE)
_POSITIONS = ("subject", "property", "object")


def read_graph(graph: Graph, terms: Terms, options: ReadOptions) -> Description:
    damage = Damage("<graph>", options.lenient, "triple")
    nodes = (quad[:3] for quad in graph.quads()) if isinstance(graph, ConjunctiveGraph) else graph
    spelling = _Spelling(damage, options.base)
    triples = in_stable_order(set(spelling.triples(nodes, _GRAPH_TERMS)), spelling.anonymous())
    damage.report()
    prefixes = {prefix: str(namespace) for prefix, namespace in sorted(graph.namespaces())}
    return Description(spelling.coded(triples, terms)[0], None, damage.name, prefixes)


def read_query(query: Query, terms: Terms) -> Description:
    spelling = _Spelling(Damage("<query>", lenient=False), None)
    triples, codes = spelling.coded(list(spelling.triples(query.patterns, _QUERY_TERMS)), terms)
    for variable in query.variables:
        if not isinstance(variable, Variable) or f"?{variable}" not in codes:
            raise InputError(f"the answer variable {variable!r} is not in any triple pattern", file="<query>")
    head = tuple(codes[f"?{variable}"] for variable in query.variables)
    return Description(triples, head, "<query>", dict(query.prefixes))


class _Spelling:
    """rdflib terms as text. Each constant is checked once, since rdflib accepts any string as an IRI."""

    def __init__(self, damage: Damage, base: str | None) -> None:
        self._damage = damage
        self._base = base
        self._checked: dict[str, str | None] = {}
        self._labels: dict[str, str] = {}

    def triples(
        self, triples: Iterable[Sequence[Node]], allowed: Sequence[tuple[type, ...]]
    ) -> Iterator[tuple[str, str, str]]:
        for triple in triples:
            if len(triple) != 3:
                self._damage.skip(f"a triple has three terms, but this has {len(triple)}")
            elif (s := self._text(triple, 0, allowed)) and (p := self._text(triple, 1, allowed)):
                if o := self._text(triple, 2, allowed):
                    yield s, p, o

    def anonymous(self) -> set[str]:
        return {text for text, label in self._labels.items() if not label}

    def coded(
        self, triples: list[tuple[str, str, str]], terms: Terms
    ) -> tuple[list[Triple], dict[str, Term]]:
        codes = {
            text: terms.unknown(self._labels[text]) if text in self._labels else terms.constant(text)
            for text in dict.fromkeys(text for triple in triples for text in triple)
        }
        return list({(codes[s], codes[p], codes[o]): None for s, p, o in triples}), codes

    def _text(self, triple: Sequence[Node], position: int, allowed: Sequence[tuple[type, ...]]) -> str | None:
        node = triple[position]
        if not isinstance(node, allowed[position]):
            self._damage.skip(f"{node!r} cannot be the {_POSITIONS[position]} of a triple")
            return None
        if isinstance(node, BNode | Variable):
            text = f"_:{node}" if isinstance(node, BNode) else f"?{node}"
            if text not in self._labels:
                self._labels[text] = given_label(node) if isinstance(node, BNode) else str(node)
            return text
        text = from_rdflib(node)
        if text not in self._checked:
            self._checked[text] = self._damage.checked(self._absolute(text))
        if self._checked[text] is None:
            self._damage.skip(self._damage.fault(text))
        return self._checked[text]

    def _absolute(self, text: str) -> str:
        if self._base and text[0] == "<" and not is_absolute(text[1:]):
            with suppress(ValueError):
                return f"<{resolved(text[1:-1], self._base)}>"
        return text
