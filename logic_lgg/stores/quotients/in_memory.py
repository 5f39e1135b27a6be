"""The summary of a saturated graph that fits in memory, by the shortcut where that holds and pays."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from logic_lgg.context import Call
from logic_lgg.model import Budget, Description, Term, Terms
from logic_lgg.stores.quotients.grouping import Grouping
from logic_lgg.stores.quotients.kinds import Kind
from logic_lgg.stores.quotients.quotients import (
    Quotient,
    graph_admits_shortcut,
    quotient,
    rules_admit_shortcut,
    shortcut,
)

__all__ = ["by_first_members", "grouped_in_memory", "saturated_quotient", "shortcut_holds", "wants_shortcut"]


def shortcut_holds(call: Call, graph: Description, kind: Kind) -> bool:
    return _call_admits_shortcut(call, kind) and graph_admits_shortcut(graph.triples, call.terms)


def _call_admits_shortcut(call: Call, kind: Kind) -> bool:
    knowledge = call.knowledge
    return knowledge.ontology is None and rules_admit_shortcut(kind, knowledge.rules, knowledge.library)


def wants_shortcut(call: Call, kind: Kind, *, counts: bool) -> bool:
    """Whether to take it on a graph that admits it.

    It cannot count triples. A bisimulation may hardly shrink the graph, and would then be worked out twice.
    """
    pays = call.knowledge.rules.rules and kind.standard and kind.standard.has_cliques
    return bool(pays) and not counts and _call_admits_shortcut(call, kind)


def _ontology_terms(call: Call) -> set[Term]:
    ontology = call.knowledge.ontology
    return {term for triple in ontology.triples for term in triple} if ontology else set()


def saturated_quotient(
    call: Call, graph: Description, kind: Kind, *, counts: bool = False
) -> tuple[Quotient, bool]:
    """The quotient, and whether the shortcut gave it. The budget starts after the saturation."""
    terms, seconds = call.terms, call.settings.timeout
    if wants_shortcut(call, kind, counts=counts) and graph_admits_shortcut(graph.triples, terms):
        saturator = call.knowledge.saturator
        return shortcut(
            graph.triples, kind, terms, lambda small: saturator.closure(small, terms), Budget(seconds)
        ), True
    saturated = call.saturate(graph).triples
    return quotient(saturated, kind, terms, Budget(seconds), _ontology_terms(call)), False


def by_first_members(found: Quotient, terms: Terms) -> Quotient:
    """The same quotient, with each class going by the member whose text comes first."""
    first: dict[Term, Term] = {}
    for node in sorted(
        found.representative, key=lambda n: terms.text(n) if n >= 0 else f"_:{terms.label(n)}"
    ):
        first.setdefault(found.representative[node], node)
    return Quotient(
        {(first.get(s, s), p, first.get(o, o)): count for (s, p, o), count in found.triples.items()},
        {node: first[least] for node, least in found.representative.items()},
    )


def grouped_in_memory(call: Call, graph: Description, kind: Kind, *, counts: bool) -> Grouping:
    found, by_shortcut = saturated_quotient(call, graph, kind, counts=counts)
    triples, classes = by_first_members(found, call.terms)
    members = _Members({**{node: node for s, _, o in triples for node in (s, o)}, **classes}, call.terms)
    return Grouping(
        triples, Counter(classes.values()), members, len(graph.triples), graph.prefixes, by_shortcut
    )


@dataclass(frozen=True)
class _Members:
    image: Mapping[Term, Term]
    terms: Terms

    def constants(self) -> Iterable[tuple[str, Term]]:
        return sorted((self.terms.text(node), target) for node, target in self.image.items() if node >= 0)

    def blanks(self) -> Iterable[tuple[Term, Term]]:
        return [(node, target) for node, target in self.image.items() if node < 0]
