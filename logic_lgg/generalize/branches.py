"""Pruning a union: the branches that others contain go, and the rest are pruned one by one.

If a branch could then lose a pattern and leave the union as it is, another branch would contain it.
"""

from __future__ import annotations

from collections.abc import Sequence

from logic_lgg.context import Call
from logic_lgg.generalize.containment import Containers
from logic_lgg.generalize.prune import matcher_for, prune
from logic_lgg.model import Description, OutOfBudget
from logic_lgg.model.progress import progress
from logic_lgg.model.unions import unbound_positions, with_bound_variables

__all__ = ["prune_union"]


def prune_union(branches: Sequence[Description], call: Call) -> tuple[list[Description], bool]:
    """The pruned branches, and whether they were proved minimal. A graph is its only branch."""
    kept, minimal = list(range(len(branches))), True
    if len(branches) > 1 and call.settings.prune != "none":
        containers = Containers(branches, matcher_for(call))
        unbound = list(map(unbound_positions, branches))
        try:
            with progress("comparing the branches", len(branches)) as task:
                for index in kept[::-1]:
                    call.budget.check()
                    target = (
                        call.saturate(branches[index]) if call.settings.prune == "full" else branches[index]
                    )
                    others = [other for other in kept if other != index]
                    # A branch that leaves more unbound gives other rows.
                    if containers.first(target, [one for one in others if unbound[one] == unbound[index]]):
                        kept = others
                    task.done += 1
        except OutOfBudget:
            minimal = False
    pruned = [(branches[index], prune(with_bound_variables(branches[index]), call)) for index in kept]
    minimal = minimal and all(own.minimal for _, own in pruned)
    return [branch.with_triples(own.triples) for branch, own in pruned], minimal
