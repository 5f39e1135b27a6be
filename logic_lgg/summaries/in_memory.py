"""The summary of a saturated graph that fits in memory, by the shortcut where that holds and pays."""

from __future__ import annotations

from logic_lgg.context import Call
from logic_lgg.model import Budget, Description, Term
from logic_lgg.summaries.kinds import Kind
from logic_lgg.summaries.quotients import (
    Quotient,
    graph_admits_shortcut,
    quotient,
    rules_admit_shortcut,
    shortcut,
)

__all__ = ["ontology_terms", "saturated_quotient", "shortcut_holds", "wants_shortcut"]


def shortcut_holds(call: Call, graph: Description, kind: Kind) -> bool:
    return _call_admits_shortcut(call, kind) and graph_admits_shortcut(graph.triples, call.terms)


def _call_admits_shortcut(call: Call, kind: Kind) -> bool:
    knowledge = call.knowledge
    return knowledge.ontology is None and rules_admit_shortcut(kind, knowledge.rules, knowledge.library)


def wants_shortcut(call: Call, kind: Kind, *, counts: bool) -> bool:
    """Whether to take it on a graph that admits it. It cannot count triples, and fb hardly merges a node."""
    pays = call.knowledge.rules.rules and kind.standard and kind.standard.base != "fb"
    return bool(pays) and not counts and _call_admits_shortcut(call, kind)


def ontology_terms(call: Call) -> set[Term]:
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
    return quotient(saturated, kind, terms, Budget(seconds), ontology_terms(call)), False
