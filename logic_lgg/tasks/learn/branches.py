"""A part of a learned query in the terms of the data, where it is no longer a tree of numbers."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from logic_lgg.model import Term, Terms, Triple
from logic_lgg.tasks.learn.graph import Graph
from logic_lgg.tasks.learn.trees import Bound, Condition, Tree, size

__all__ = ["Branch", "Comparison", "branch_of"]

Comparison = tuple[Term, str, Term]
"""A variable, `>=` or `<=`, and a literal."""


class Branch(NamedTuple):
    patterns: Sequence[Triple]
    comparisons: Sequence[Comparison] = ()

    @property
    def size(self) -> int:
        return len(self.patterns) + len(self.comparisons)


def branch_of(tree: Tree, root: Term, graph: Graph, terms: Terms) -> Branch:
    patterns: list[Triple] = []
    comparisons: list[Comparison] = []

    def order(condition: Condition) -> tuple[int, ...]:
        """Classes, then constants, then the smaller trees."""
        if isinstance(condition, Bound):
            return condition.is_upper, condition.literal
        label, end = condition
        if isinstance(end, int):
            return label % 2, label != graph.typing, 0, label, end
        return label % 2, True, size([condition]), label

    pending = [(root, tree)]
    for variable, conditions in pending:
        for condition in sorted(conditions, key=order):
            if isinstance(condition, Bound):
                operator = "<=" if condition.is_upper else ">="
                comparisons.append((variable, operator, graph.terms[condition.literal]))
                continue
            p, end = graph.properties[condition.label // 2], condition.end
            other = graph.terms[end] if isinstance(end, int) else terms.unknown()
            patterns.append((other, p, variable) if condition.label % 2 else (variable, p, other))
            if not isinstance(end, int):
                pending.append((other, end))
    # What is said of one subject is written together.
    subjects = list(dict.fromkeys(s for s, _, _ in patterns))
    return Branch(sorted(patterns, key=lambda pattern: subjects.index(pattern[0])), comparisons)
