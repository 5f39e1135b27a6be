"""Inputs that are made of rdflib terms: a `Graph` or a `Dataset`, and a `Query`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress

from rdflib import ConjunctiveGraph, Graph
from rdflib.term import BNode, Literal, Node, URIRef, Variable

from logic_lgg.errors import InputError
from logic_lgg.formats.rdflib_terms import from_rdflib, given_label
from logic_lgg.formats.reading.damage import Damage
from logic_lgg.formats.reading.iris import checked_base, is_absolute, resolved
from logic_lgg.formats.reading.ordering import in_stable_order
from logic_lgg.formats.reading.parsed import Branch, ParsedQuery
from logic_lgg.model import Description, Term, Terms, Triple
from logic_lgg.model.settings import ReadOptions
from logic_lgg.model.unions import as_union

__all__ = ["read_graph", "read_query"]

_GRAPH_TERMS = ((URIRef, BNode), (URIRef,), (URIRef, BNode, Literal))
_QUERY_NODE = (URIRef, BNode, Literal, Variable)
_QUERY_TERMS = (_QUERY_NODE, (URIRef, Variable), _QUERY_NODE)
_POSITIONS = ("subject", "property", "object")


def read_graph(graph: Graph, name: str, terms: Terms, options: ReadOptions) -> Description:
    damage = Damage(name, options.lenient, "triple")
    nodes = (quad[:3] for quad in graph.quads()) if isinstance(graph, ConjunctiveGraph) else graph
    labels: dict[str, str] = {}
    spelled = sorted(_spelled(nodes, _GRAPH_TERMS, labels, damage, checked_base(options.base)))
    usable = {(s, p, o) for s, p, o in damage.usable(spelled)}
    triples = in_stable_order(usable, {text for text, label in labels.items() if not label})
    damage.report()
    prefixes = {prefix: str(namespace) for prefix, namespace in sorted(graph.namespaces())}
    return Description(_coded(triples, labels, terms)[0], None, damage.name, prefixes)


def read_query(query: ParsedQuery, name: str, terms: Terms) -> list[Description]:
    damage = Damage(name, lenient=False)
    prefixes = dict(query.prefixes)

    def described(branch: Branch) -> Description:
        labels: dict[str, str] = {}
        spelled = _spelled(branch.patterns, _QUERY_TERMS, labels, damage)
        triples, codes = _coded(damage.usable(spelled), labels, terms)
        head = []
        for variable, node in zip(query.variables, branch.head, strict=True):
            if not isinstance(variable, Variable) or (isinstance(node, Variable) and f"?{node}" not in codes):
                raise InputError(f"{variable!r} is not a variable of the triple patterns", file=name)
            if node is None:
                head.append(terms.unknown(str(variable)))
            else:
                head.append(
                    codes[f"?{node}"] if isinstance(node, Variable) else terms.constant(from_rdflib(node))
                )
        return Description(triples, tuple(head), name, prefixes)

    return as_union(list(map(described, query.branches)), list(map(str, query.variables)))


def _spelled(
    triples: Iterable[Sequence[Node]],
    allowed: Sequence[tuple[type, ...]],
    labels: dict[str, str],
    damage: Damage,
    base: str | None = None,
) -> Iterator[list[str]]:
    """The triples as text, not yet validated: rdflib takes any string for an IRI. This fills `labels`."""

    def text(node: Node) -> str:
        if isinstance(node, BNode):
            labels[f"_:{node}"] = given_label(node)
            return f"_:{node}"
        if isinstance(node, Variable):
            labels[f"?{node}"] = str(node)
            return f"?{node}"
        if base and isinstance(node, URIRef) and not is_absolute(node):
            with suppress(ValueError):
                return f"<{resolved(node, base)}>"
        return from_rdflib(node)

    for triple in triples:
        if len(triple) != 3:
            damage.skip(f"a triple has three terms, but this has {len(triple)}")
        elif all(fits := list(map(isinstance, triple, allowed))):
            yield list(map(text, triple))
        else:
            position = fits.index(False)
            damage.skip(f"{triple[position]!r} cannot be the {_POSITIONS[position]} of a triple")


def _coded(
    triples: Sequence[Sequence[str]], labels: dict[str, str], terms: Terms
) -> tuple[list[Triple], dict[str, Term]]:
    codes = {
        text: terms.unknown(labels[text]) if text in labels else terms.constant(text)
        for text in dict.fromkeys(text for triple in triples for text in triple)
    }
    return list({(codes[s], codes[p], codes[o]): None for s, p, o in triples}), codes
