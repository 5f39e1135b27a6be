"""Removing redundancy from a graph or a query. Every step keeps equivalence, so any step may be the last."""

from __future__ import annotations

from logic_lgg.context import Call
from logic_lgg.generalize.homomorphism import Matcher
from logic_lgg.generalize.prune.implied import drop_implied
from logic_lgg.generalize.prune.retraction import Pruned, core
from logic_lgg.model import Description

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
    pruned = Pruned(description.triples, is_lean)
    if call.settings.prune == "full" and is_lean and knowledge.rules.rules:
        pruned = drop_implied(description, call, matcher_for(call))
        if pruned.minimal:
            return pruned
    # What holds in every graph says nothing about this one.
    axioms = set(knowledge.saturator.closure([], call.terms)) if knowledge.rules.monotone else set()
    return pruned._replace(triples=[t for t in pruned.triples if t not in axioms]) if axioms else pruned
