"""A beam search for parts: conjunctions that find many missing examples and few counterexamples."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from logic_lgg.model import Budget
from logic_lgg.tasks.learn.examples import Amounts, Bits, Examples
from logic_lgg.tasks.learn.graph import Numbers
from logic_lgg.tasks.learn.refinements import Refinements
from logic_lgg.tasks.learn.trees import ANYTHING, Tree

__all__ = ["Goal", "Part", "candidate_parts"]

_BEAM = 5
_OFFERED = 12
_MOST_PATHS = 6
_MOST_PATHS_ALONE = 16
_COST_WEIGHT = 0.5


class Goal(Enum):
    GOOD = auto()
    """A part grows for as long as that pays."""
    PURE = auto()
    """It grows until it lets no counterexample in."""
    ALONE = auto()
    """Likewise, and it must find all the missing examples."""


class Part(NamedTuple):
    tree: Tree
    found: Bits
    cost: float


class _Children:
    """The parts of a beam, each with one more path in every possible way."""

    def __init__(self, beam: Sequence[Part], refinements: Refinements, examples: Examples) -> None:
        self._tables = [(part, None, refinements.first) for part in beam] + [
            (part, condition, refinements.variants(condition)) for part in beam for condition in part.tree
        ]
        lengths = [len(table.costs) for _, _, table in self._tables]
        self._firsts = np.cumsum(lengths) - lengths
        self.rows = np.concatenate([table.rows & part.found for part, _, table in self._tables])
        self.costs = np.concatenate([table.costs + part.cost for part, _, table in self._tables])
        before = [float(examples.counts(p.found)[1]) if p.tree else np.inf for p, _, _ in self._tables]
        self.let_in_before = np.repeat(before, lengths)

    def first_new(self, ranked: Numbers, seen: set[bytes]) -> list[Part]:
        parts: list[Part] = []
        for row in ranked[: 20 * _OFFERED].tolist():
            if len(parts) == _OFFERED:
                break
            if (key := self.rows[row].tobytes()) not in seen:
                seen.add(key)
                number = int(np.searchsorted(self._firsts, row, side="right")) - 1
                parent, replaced, table = self._tables[number]
                kept = frozenset(condition for condition in parent.tree if condition != replaced)
                tree = kept | {table.condition(row - self._firsts[number])}
                parts.append(Part(tree, self.rows[row].copy(), float(self.costs[row])))
        return parts


def candidate_parts(
    refinements: Refinements, examples: Examples, missing: Bits, goal: Goal, budget: Budget
) -> Iterator[Part]:
    """The best parts of each length."""
    alone = goal is Goal.ALONE
    counted = missing | (examples.every & ~examples.wanted)
    total = float(examples.counts(missing)[0])
    chance = np.log2(total / (total + examples.negatives))

    def merit(found: Amounts, let_in: Amounts, costs: Amounts) -> Amounts:
        """The information that a part gives about the missing examples, less what it takes to say it."""
        gain: Amounts = found * (np.log2(found / (found + let_in)) - chance) - _COST_WEIGHT * costs
        return gain

    beam = [Part(ANYTHING, examples.every, 0.0)]
    seen: set[bytes] = set()
    to_beat = reached = -np.inf
    for _ in range(_MOST_PATHS_ALONE if alone else _MOST_PATHS):
        children = _Children(beam, refinements, examples)
        found, let_in = examples.counts(children.rows & counted)
        useful = np.flatnonzero((found >= (total if alone else 1)) & (let_in < children.let_in_before))
        found, let_in, costs = found[useful], let_in[useful], children.costs[useful]
        merits, at_best = merit(found, let_in, costs), merit(found, 0 * let_in, costs)
        order = np.argsort(-merits, kind="stable")
        is_pure = let_in[order] == 0
        to_beat = merits[order[is_pure]].max(initial=to_beat)
        yield from children.first_new(useful[order[is_pure]], seen)
        impure = children.first_new(useful[order[~is_pure & (at_best[order] > to_beat)]], seen)
        yield from impure
        beam = impure[:_BEAM]
        if goal is Goal.GOOD:
            beam = [p for p in beam if merit(*examples.counts(p.found & counted), np.array(p.cost)) > reached]
            reached = merits.max(initial=reached)
        if not beam:
            return
        budget.check()
