"""The search at one depth: a pool of parts, and the union of them that is best to keep.

Two unions compete. One has the least loss, which is its own cost plus that of its errors, and so is likely to
hold for unseen resources. The other fits the examples exactly, and wins unless it looks memorized.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from logic_lgg.model import Budget, OutOfBudget
from logic_lgg.tasks.learn.examples import Amounts, Bits, Examples, row_hashes
from logic_lgg.tasks.learn.graph import Graph
from logic_lgg.tasks.learn.parts import Goal, Part, candidate_parts
from logic_lgg.tasks.learn.refinements import Refinements
from logic_lgg.tasks.learn.trees import Tree, weakened

__all__ = ["FEW", "Found", "fits", "has_twins", "memorizes", "search"]

FEW = 5
"""Among so few examples, one that needs a part of its own cannot be taken for a mistake."""

_PART_BITS = 2.0
_PLAIN_PART_BITS = 8.0
_FIT_BITS = 30.0
"""A union that fits may have so much more loss than one that does not: most examples have no mistakes."""
_MOST_MISTAKES = 0.15
_SHORT_UNION = 3
"""Where the other union errs on a larger share of the resources, one that fits with so few parts wins."""
_ROUNDS = 4
_OPENINGS = 2
_UNIONS = 12


class Found(NamedTuple):
    parts: list[Tree]
    cost: float


def search(
    graph: Graph, examples: Examples, depth: int, budget: Budget, *, conjunctive: bool, support: int
) -> Found | None:
    """A part must find `support` examples. Raises OutOfBudget only if there is nothing to return yet."""
    refinements = Refinements(graph, examples, depth, budget, ranges=not conjunctive, support=support)
    pool = _Pool(refinements, examples, budget)
    chosen: Sequence[Part] = ()
    with suppress(OutOfBudget):
        pool.grow(examples.wanted, Goal.ALONE)
        chosen = pool.fitting_part()
        if not (chosen or conjunctive):
            pool.improve()
            chosen = () if has_twins(graph, examples) else pool.fitting_union(support)
            if examples.positives > FEW and memorizes([part.tree for part in chosen], graph, examples):
                chosen = ()
    if not chosen and pool.parts:
        chosen = pool.closest_part() if conjunctive else pool.best_union()[1]
    if not chosen:
        budget.check()
        return None
    return Found(_shortened([part.tree for part in chosen], graph, examples), _cost(chosen))


def _cost(parts: Sequence[Part]) -> float:
    return sum(part.cost + _PART_BITS for part in parts)


class _Pool:
    def __init__(self, refinements: Refinements, examples: Examples, budget: Budget) -> None:
        self._refinements, self._examples, self._budget = refinements, examples, budget
        self._tried: set[tuple[bytes, Goal]] = set()
        self.parts: dict[bytes, Part] = {}
        """The cheapest part for each set of answers."""

    def grow(self, missing: Bits, goal: Goal) -> bool:
        """Add parts for these examples, unless that has been done."""
        if not missing.any() or (missing.tobytes(), goal) in self._tried:
            return False
        self._tried.add((missing.tobytes(), goal))
        for part in candidate_parts(self._refinements, self._examples, missing, goal, self._budget):
            if self.parts.setdefault(key := part.found.tobytes(), part).cost > part.cost:
                self.parts[key] = part
        return True

    def _columns(self) -> tuple[list[Part], Bits, Amounts]:
        parts = list(self.parts.values())
        return parts, np.array([p.found for p in parts]), np.array([p.cost + _PART_BITS for p in parts])

    def fitting_part(self) -> list[Part]:
        part = self.parts.get(self._examples.wanted.tobytes())
        return [part] if part and not self._examples.weak else []

    def closest_part(self) -> list[Part]:
        parts, rows, costs = self._columns()
        return [parts[int(np.argmin(self._examples.misfit(*self._examples.counts(rows)) + costs))]]

    def improve(self) -> None:
        """Seek parts for what good ones miss, and for what the best union misses, whole or less one part."""
        self.grow(self._examples.wanted, Goal.GOOD)
        if not self.parts:
            return
        parts, rows, costs = self._columns()
        for number in self._precise(rows, costs)[:_OPENINGS]:
            self.grow(self._examples.missed([parts[number].found]), Goal.GOOD)
        for _ in range(_ROUNDS):
            union = [part.found for part in self.best_union()[1]]
            rests = [union, *(union[:at] + union[at + 1 :] for at in range(len(union)))]
            if not sum(self.grow(self._examples.missed(rest), Goal.GOOD) for rest in rests):
                break

    def _precise(self, rows: Bits, costs: Amounts) -> list[int]:
        """Good first parts of a union. Alone they miss too much to have a small loss."""
        found, let_in = self._examples.counts(rows)
        chance = self._examples.positives / (self._examples.positives + self._examples.negatives)
        precision = found / (found + let_in)
        return list(
            np.argsort(-found * (precision - chance) * precision / np.sqrt(costs), kind="stable").tolist()
        )

    def best_union(self) -> tuple[float, list[Part]]:
        """By a beam search that adds one part at a time."""
        (parts, rows, costs), examples = self._columns(), self._examples
        alone = examples.misfit(*examples.counts(rows)) + costs
        firsts = {*np.argsort(alone, kind="stable")[:_UNIONS].tolist(), *self._precise(rows, costs)[:_UNIONS]}
        beam: list[tuple[float, tuple[int, ...]]] = sorted((float(alone[n]), (n,)) for n in firsts)
        best = beam[0]
        while beam:
            best = min(best, beam[0])
            longer: dict[tuple[int, ...], float] = {}
            for loss, union in beam:
                found = rows | np.bitwise_or.reduce(rows[list(union)], axis=0)
                losses = examples.misfit(*examples.counts(found)) + costs + costs[list(union)].sum()
                for added in np.argsort(losses, kind="stable")[:_UNIONS].tolist():
                    if losses[added] < loss:
                        longer[tuple(sorted((*union, added)))] = float(losses[added])
            beam = sorted((loss, union) for union, loss in longer.items())[:_UNIONS]
        return best[0], [parts[number] for number in best[1]]

    def fitting_union(self, support: int) -> list[Part]:
        """Covers the examples with parts that let nothing in, the most examples for their cost first."""
        examples = self._examples
        if examples.weak or not self.parts:
            return []
        least_loss, best = self.best_union()
        errors = sum(examples.counts(np.bitwise_or.reduce([part.found for part in best]) ^ examples.wanted))
        if not errors:
            return best
        free_parts = _SHORT_UNION * (errors > _MOST_MISTAKES * len(examples.nodes))
        self.grow(examples.wanted, Goal.PURE)
        if (pair := self._fitting_pair(support)) and (free_parts or _cost(pair) <= least_loss + _FIT_BITS):
            return pair
        union: list[Part] = []
        while (missing := examples.missed(part.found for part in union)).any():
            self.grow(missing, Goal.PURE)
            parts, rows, costs = self._columns()
            gains, let_in = examples.counts(rows & (missing | ~examples.wanted))
            worth = (gains >= support) * (let_in == 0) * gains / (costs + _PLAIN_PART_BITS)
            if not worth[chosen := int(np.argmax(worth))]:
                return []
            union.append(parts[chosen])
            # Later parts will hardly find more for their cost.
            to_come = float(examples.counts(missing)[0]) / gains[chosen] - 1
            is_long = _cost(union) + to_come * _cost(union[-1:]) > least_loss + _FIT_BITS
            if is_long and len(union) + to_come > free_parts and examples.positives > FEW:
                return []
        return union

    def _fitting_pair(self, support: int) -> list[Part]:
        """The cheapest. Taking the best part first can leave an example that no good part finds."""
        (parts, rows, costs), examples = self._columns(), self._examples
        found, let_in = examples.counts(rows)
        usable = np.flatnonzero((let_in == 0) & (found <= examples.positives - support))
        pairs = [
            (costs[first] + costs[second], first, second)
            for first in usable[2 * found[usable] >= examples.positives]
            for second in usable[((rows[usable] | rows[first]) == examples.wanted).all(axis=1)]
        ]
        return [parts[number] for number in min(pairs)[1:]] if pairs else []


def fits(parts: Sequence[Tree], graph: Graph, examples: Examples) -> bool:
    return np.array_equal(examples.among(graph.union(parts)), examples.wanted)


def has_twins(graph: Graph, examples: Examples) -> bool:
    """Whether an example and a counterexample have the same edges, so that to seek a fit is in vain."""
    positions, bundles = graph.bundles(examples.nodes, at_root=True)
    origins, ends = graph.ends(bundles)
    edges = np.column_stack([graph.bundle_labels[bundles][origins], ends]).astype(np.uint64)
    hashes = np.zeros(len(examples.nodes), dtype=np.uint64)
    np.add.at(hashes, positions[origins], row_hashes(edges))
    return bool(np.isin(hashes[: examples.positives], hashes[examples.positives :]).any())


def memorizes(parts: Sequence[Tree], graph: Graph, examples: Examples) -> bool:
    """Whether a part of a union is there for a single example."""
    rows = [examples.among(graph.answers(part)) for part in parts]
    own = (
        examples.counts(row & examples.missed(rows[:at] + rows[at + 1 :]))[0] for at, row in enumerate(rows)
    )
    return len(parts) > 1 and min(map(float, own)) < 2


def _shortened(parts: list[Tree], graph: Graph, examples: Examples) -> list[Tree]:
    """Without the parts and the conditions that make no difference for the worse among the examples."""

    def row(tree: Tree) -> Bits:
        return examples.among(graph.answers(tree))

    excluded = ~(examples.wanted | examples.among(graph.union(parts)))
    kept = []
    for part in parts:
        while less := next((t for t in weakened(part) if t and not (row(t) & excluded).any()), None):
            part = less
        kept.append(part)
    for part in reversed(kept.copy()):
        rest = kept.copy()
        rest.remove(part)
        if not (row(part) & examples.missed(map(row, rest))).any():
            kept = rest
    return kept
