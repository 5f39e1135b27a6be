"""Every path that can be added to a query, with the examples that it would leave.

A frontier holds the nodes that a variable can take, each with the examples for which it can. One step along
all edges at once gives the next frontier, and with it what each constant, each bound and "something" would
keep. Nothing is seen but what the examples reach, so they alone decide the thresholds and the costs.

The cost of a condition is the number of bits that it takes to pick it among those on offer. A class out of
ten is thus cheaper than a person out of thousands.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from logic_lgg.model import Budget
from logic_lgg.tasks.learn.examples import Amounts, Bits, Examples, distinct_rows, row_hashes
from logic_lgg.tasks.learn.graph import Graph, Mask, Numbers, run_starts
from logic_lgg.tasks.learn.trees import ANYTHING, Bound, Condition, Place, Step, grown, places

__all__ = ["Refinements", "Table"]

_PATTERN_BITS = 2.0
"""For the shape of the query: where a pattern goes, and what kind of end it has."""
_NAME_BITS = 3.0
"""For a constant that is no class. The examples show only a few of the individuals that could be named."""
_BACKWARD_BITS = 1 / 64
"""Of two readings of one relation, the forward one is the easier to read."""
_HUB = 24
"""A path does not turn straight back at nodes with more edges than this: it would only describe a crowd."""
_LATER_STEPS = 2
"""The longest path that is added at once to a variable other than `?x`."""
_FIRST_WORDS = 1_000_000
_LATER_WORDS = 60_000
"""What one step may gather, from the root and from another variable. The paths that fan out most are left."""


class Table(NamedTuple):
    rows: Bits
    costs: Amounts
    condition: Callable[[int], Condition]
    """Few rows are ever chosen, so their conditions are built on demand."""


class _Frontier(NamedTuple):
    """Sorted by path, then by node. `paths` are positions in `labels` and `costs`.

    A row of `labels` begins with the label that led to the variable where its path starts.
    """

    paths: Numbers
    nodes: Numbers
    rows: Bits
    labels: Numbers
    costs: Amounts

    def where(self, kept: Mask) -> _Frontier:
        return self._replace(paths=self.paths[kept], nodes=self.nodes[kept], rows=self.rows[kept])


class Refinements:
    def __init__(
        self, graph: Graph, examples: Examples, depth: int, budget: Budget, *, ranges: bool, support: int
    ) -> None:
        """A condition must keep `support` examples."""
        self._graph, self._examples, self._depth, self._budget = graph, examples, depth, budget
        self._ranges, self._support = ranges, support
        self._root = _start(examples.nodes, examples.singly())
        self._variants: dict[Condition, Table] = {}
        self.first = self._joined(list(self._tables(self._root, 0)))
        """The conditions on `?x`."""

    def variants(self, condition: Condition) -> Table:
        """A condition on `?x`, with one more path at one of its variables."""
        if condition not in self._variants:
            self._variants[condition] = self._joined(
                [
                    table._replace(condition=partial(_grown_row, place, table.condition))
                    for place, _ in places(condition)
                    for table in self._tables(self._at(place), len(place))
                ]
            )
        return self._variants[condition]

    def _at(self, place: Place) -> _Frontier:
        frontier = self._root
        for level, step in enumerate(place):
            assert isinstance(step.end, frozenset)
            positions, bundles = self._graph.bundles(frontier.nodes, at_root=not level)
            along = self._graph.bundle_labels[bundles] == step.label
            origins, ends = self._graph.ends(bundles[along])
            kept = self._graph.answers(step.end)[ends]
            frontier = _start(
                *_merged(ends[kept], frontier.rows, positions[along][origins[kept]]), step.label
            )
        return frontier

    def _tables(self, frontier: _Frontier, level: int) -> Iterator[Table]:
        seen: set[int] = set()
        yield from self._bounds(frontier)
        for steps in range(level, min(self._depth, level + _LATER_STEPS) if level else self._depth):
            self._budget.check()
            if self._graph.is_literal[frontier.nodes].all():
                return
            frontier = self._stepped(
                frontier, at_root=not steps, most=_LATER_WORDS if level else _FIRST_WORDS
            )
            if not len(frontier.nodes):
                return
            frontier = self._new_paths(frontier, seen)
            if not len(frontier.nodes):
                return
            yield from self._ends(frontier)
            yield from self._bounds(frontier)

    def _stepped(self, frontier: _Frontier, *, at_root: bool, most: int) -> _Frontier:
        graph = self._graph
        positions, bundles = graph.bundles(frontier.nodes, at_root=at_root)
        steps = frontier.paths[positions] * graph.label_count + graph.bundle_labels[bundles]
        steps, paths = np.unique(steps, return_inverse=True)
        before, labels = np.divmod(steps, graph.label_count)
        costs = _PATTERN_BITS + np.log2(np.bincount(before)[before]) + labels % 2 * _BACKWARD_BITS

        loads = np.bincount(paths, graph.bundle_sizes[bundles])
        is_wanted = self._examples.counts(frontier.rows)[0] > 0
        followed = np.bincount(paths, is_wanted[positions]) > 0
        followed &= (labels != frontier.labels[before, -1] ^ 1) | (loads <= _HUB * np.bincount(paths))
        if not at_root:
            followed &= (labels % 2 == 0) | ~graph.has_literals[frontier.labels[before, -1]]
            order = np.argsort(loads * followed, kind="stable")
            followed[order] &= np.cumsum((loads * followed)[order]) * self._examples.width <= most
        kept = np.flatnonzero(followed[paths])

        origins, ends = graph.ends(bundles[kept])
        keys, rows = _merged(
            paths[kept][origins] * len(graph) + ends, frontier.rows, positions[kept][origins]
        )
        paths, nodes = np.divmod(keys, len(graph))
        trail = np.column_stack([frontier.labels[before], labels])
        return _Frontier(paths, nodes, rows, trail, frontier.costs[before] + costs)

    def _new_paths(self, frontier: _Frontier, seen: set[int]) -> _Frontier:
        """Without the paths that too few examples have, or that lead where a cheaper one does."""
        starts = run_starts(frontier.paths)
        found, _ = self._examples.counts(np.bitwise_or.reduceat(frontier.rows, starts))
        keyed = np.column_stack([frontier.rows, frontier.nodes.astype(np.uint64)])
        hashes, paths = np.add.reduceat(row_hashes(keyed), starts).tolist(), frontier.paths[starts]
        kept = np.zeros(len(frontier.costs), dtype=bool)
        for run in np.argsort(frontier.costs[paths], kind="stable").tolist():
            kept[paths[run]] = found[run] >= self._support and hashes[run] not in seen
            seen.add(hashes[run])
        return frontier.where(kept[frontier.paths])

    def _ends(self, frontier: _Frontier) -> Iterator[Table]:
        """Each path to something, and to each constant."""
        paths, nodes, rows, labels, costs = frontier
        starts = run_starts(paths)
        is_typing = labels[:, -1] == self._graph.typing
        naming = np.log2(1 + np.bincount(paths, minlength=len(costs)))
        yield Table(
            np.bitwise_or.reduceat(rows, starts),
            # To have some class is a fact about the file, so a class that says as much is preferred.
            (costs + is_typing * (naming + 1))[paths[starts]],
            lambda row: _path(labels[paths[starts[row]]], ANYTHING),
        )
        named = np.flatnonzero(
            self._graph.is_constant[nodes] & (self._examples.counts(rows)[0] >= self._support)
        )
        yield Table(
            rows[named],
            (costs + naming + _NAME_BITS * ~is_typing)[paths[named]],
            lambda row: _path(labels[paths[named[row]]], int(nodes[named[row]])),
        )

    def _bounds(self, frontier: _Frontier) -> Iterator[Table]:
        graph = self._graph
        if not self._ranges or not (is_value := graph.scales[frontier.nodes] >= 0).any():
            return
        paths, nodes, rows, labels, costs = frontier.where(is_value)
        runs = np.cumsum(np.r_[0, np.diff(paths) | np.diff(graph.scales[nodes])] != 0)
        choices = np.bincount(runs)
        for is_upper in (False, True):
            order = np.arange(len(nodes))[:: 1 if is_upper else -1]
            within = _running_union(rows[order], runs[order], int(choices.max()))
            # Of equal values the last has them all.
            ends = np.flatnonzero(np.r_[np.diff(runs[order]) | np.diff(graph.ranks[nodes[order]]), 1])
            # A bound is worth trying where it lets in one more example.
            found = self._examples.counts(within[ends])[0]
            ends = ends[np.r_[1, np.diff(runs[order[ends]]) | np.diff(found).astype(int)] != 0]
            chosen = order[ends]

            def condition(row: int, chosen: Numbers = chosen, is_upper: bool = is_upper) -> Condition:
                node = int(nodes[chosen[row]])
                bound, path = Bound(node, is_upper, int(graph.scales[node])), labels[paths[chosen[row]]]
                return _path(path, frozenset([bound])) if len(path) > 1 else bound

            yield Table(within[ends], costs[paths[chosen]] + np.log2(2 + choices[runs[chosen]]), condition)

    def _joined(self, tables: list[Table]) -> Table:
        rows = np.concatenate([self._root.rows[:0], *(table.rows for table in tables)])
        costs = np.concatenate([np.zeros(0), *(table.costs for table in tables)])
        firsts = np.cumsum([0, *(len(table.costs) for table in tables)])
        kept = np.flatnonzero(self._examples.counts(rows)[0] >= self._support)
        kept = kept[distinct_rows(rows[kept], costs[kept])]

        def condition(row: int) -> Condition:
            table = int(np.searchsorted(firsts, kept[row], side="right")) - 1
            return tables[table].condition(kept[row] - firsts[table])

        return Table(rows[kept], costs[kept], condition)


def _start(nodes: Numbers, rows: Bits, arrival: int = -1) -> _Frontier:
    return _Frontier(np.zeros(len(nodes), np.int64), nodes, rows, np.array([[arrival]]), np.zeros(1))


def _merged(keys: Numbers, rows: Bits, positions: Numbers) -> tuple[Numbers, Bits]:
    """The distinct keys in order, each with the union of the rows at its positions."""
    if not len(keys):
        return keys, rows[:0]
    order = np.argsort(keys)
    starts = run_starts(keys[order])
    return keys[order[starts]], np.bitwise_or.reduceat(rows[positions[order]], starts)


def _running_union(rows: Bits, runs: Numbers, longest: int) -> Bits:
    """Each row with all the earlier ones of its run, by doubling the distance."""
    rows, distance = rows.copy(), 1
    while distance < longest:
        later = distance + np.flatnonzero(runs[distance:] == runs[:-distance])
        rows[later] |= rows[later - distance]
        distance *= 2
    return rows


def _path(labels: Numbers, end: int | frozenset[Condition]) -> Step:
    step = Step(int(labels[-1]), end)
    return _path(labels[:-1], frozenset([step])) if len(labels) > 2 else step


def _grown_row(place: Place, condition: Callable[[int], Condition], row: int) -> Condition:
    return grown(place, condition(row))
