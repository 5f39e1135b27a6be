"""Removing redundancy from a graph or a query. Every step keeps equivalence, so any step may be the last."""

from __future__ import annotations

from logic_lgg.context import Call
from logic_lgg.homomorphism import Matcher
from logic_lgg.model import Description
from logic_lgg.prune.implied import drop_implied
from logic_lgg.prune.retraction import Pruned, core

__all__ = ["Pruned", "core", "finish_pruning", "matcher_for", "prune"]


def matcher_for(call: Call) -> Matcher:
    return Matcher(call.knowledge.library, call.terms, call.budget)


def prune(description: Description, call: Call) -> Pruned:
    """Prune to the level that the call asks for. The terms of the head stay fixed."""
    if call.settings.prune == "none":
        return Pruned(description.triples, False)
    lean = core(description.triples, description.head or (), matcher_for(call))
    return finish_pruning(description.with_triples(lean.triples), lean.minimal, call)


def finish_pruning(description: Description, is_lean: bool, call: Call) -> Pruned:
    """The part of `prune` that follows `core`."""
    knowledge = call.knowledge
    if call.settings.prune == "full" and is_lean and knowledge.rules.rules:
        return drop_implied(description, call, matcher_for(call))
    # What holds in every graph says nothing about this one.
    axioms = set(knowledge.saturator.closure([], call.terms)) if knowledge.rules.monotone else set()
    if not axioms:
        return Pruned(description.triples, is_lean)
    return Pruned([triple for triple in description.triples if triple not in axioms], is_lean)
