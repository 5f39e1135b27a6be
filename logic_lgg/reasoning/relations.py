"""Sets of variable bindings as numpy columns, and the few operations that joins are planned with.

>>> knows = Relation({-1: np.array([2, 2, 4]), -2: np.array([4, 6, 6])})
>>> knows.distinct([-1]).columns[-1].tolist(), knows.summed([-1]).weights.tolist()
([2, 4], [2, 1])
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from logic_lgg.model import Term

__all__ = ["Column", "Relation", "stacked"]

Column = NDArray[Any]

_WIDEST = 1 << 62


class Relation:
    """Distinct rows, with a column for each variable. Never changed once it is made.

    While answers are counted, a row stands for as many of them as its weight says; no weights means one each.
    """

    def __init__(
        self, columns: Mapping[Term, Column], weights: Column | None = None, size: int | None = None
    ) -> None:
        """`size` is needed only without columns."""
        self.columns = dict(columns)
        self.variables = frozenset(columns)
        self.weights = weights
        self.size = len(next(iter(columns.values()))) if size is None else size
        self._histograms: dict[Term, tuple[Column, Column]] = {}
        self._estimates: WeakKeyDictionary[Relation, int] = WeakKeyDictionary()

    @property
    def total(self) -> int:
        return self.size if self.weights is None else int(_roomy(self.weights, self.size).sum())

    def take(self, rows: Column, variables: Collection[Term] | None = None) -> Relation:
        columns = {v: c[rows] for v, c in self.columns.items() if variables is None or v in variables}
        return Relation(columns, None if self.weights is None else self.weights[rows], len(rows))

    def within(self, variable: Term, values: Column) -> Relation:
        return self.take(np.flatnonzero(np.isin(self.columns[variable], values)))

    def values(self, variable: Term) -> Column:
        """Sorted, each once."""
        return self._histogram(variable)[0]

    def _histogram(self, variable: Term) -> tuple[Column, Column]:
        if variable not in self._histograms:
            self._histograms[variable] = np.unique(self.columns[variable], return_counts=True)
        return self._histograms[variable]

    def distinct(self, variables: Collection[Term]) -> Relation:
        """The projection. The weights must not depend on the columns that go."""
        order, starts = self._groups(variables)
        return self.take(order[starts], variables)

    def summed(self, variables: Collection[Term]) -> Relation:
        """The projection, where each row weighs as much as those that it came from."""
        order, starts = self._groups(variables)
        weights = np.ones(self.size, np.int64) if self.weights is None else _roomy(self.weights, self.size)
        columns = self.take(order[starts], variables).columns
        return Relation(columns, np.add.reduceat(weights[order], starts), len(starts))

    def _groups(self, variables: Collection[Term]) -> tuple[Column, Column]:
        """An order that brings rows together which agree on the variables, and where each group starts."""
        keys = _packed([self.columns[variable] for variable in sorted(variables)], self.size)
        order = np.argsort(keys)
        keys = keys[order]
        return order, np.flatnonzero(np.append(True, keys[1:] != keys[:-1])[: self.size])

    def profiles(self, variable: Term) -> list[bytes]:
        """For each of `values(variable)`, a key that is equal just if the rest of their rows is."""
        rest = [column for other, column in self.columns.items() if other != variable]
        keys = _packed(rest if self.weights is None else [*rest, _ranks(self.weights)], self.size)
        packed = keys[np.lexsort((keys, self.columns[variable]))].tobytes()
        ends = (np.cumsum(self._histogram(variable)[1]) * keys.itemsize).tolist()
        return [packed[start:end] for start, end in zip([0, *ends], ends, strict=False)]

    def join_bound(self, other: Relation) -> int:
        """The size of the join if they share one variable, and no less than that if they share more."""
        if other not in self._estimates:
            sizes = [self.size * other.size]
            for variable in self.variables & other.variables:
                (mine, counts), (theirs, partners) = self._histogram(variable), other._histogram(variable)
                places = np.searchsorted(theirs, mine).clip(max=len(theirs) - 1)
                sizes.append(int((counts * partners[places])[theirs[places] == mine].sum()))
            self._estimates[other] = min(sizes)
        return self._estimates[other]

    def joined(self, other: Relation) -> Relation:
        return stacked(list(self.join_pieces(other, _WIDEST)))

    def join_pieces(self, other: Relation, rows: int) -> Iterator[Relation]:
        """The join, in one or more pieces of about so many rows."""
        shared = sorted(self.variables & other.variables)
        both = [np.concatenate((self.columns[v], other.columns[v])) for v in shared]
        mine, theirs = np.split(_packed(both, self.size + other.size), [self.size])
        # Binary search is several times quicker for sorted keys.
        own_order, order = np.argsort(mine), np.argsort(theirs)
        mine, theirs = mine[own_order], theirs[order]
        firsts = np.searchsorted(theirs, mine)
        counts = np.searchsorted(theirs, mine, "right") - firsts
        before = np.append(0, np.cumsum(counts))
        start = 0
        while True:
            end = min(self.size, int(np.searchsorted(before, int(before[start]) + rows)))
            lefts = np.repeat(np.arange(start, end), counts[start:end])
            rights = order[(firsts[lefts] - before[lefts]) + np.arange(before[start], before[end])]
            left, right = self.take(own_order[lefts]), other.take(rights, other.variables - self.variables)
            yield Relation(left.columns | right.columns, _product(left.weights, right.weights), left.size)
            if (start := end) == self.size:
                return


def stacked(pieces: Sequence[Relation]) -> Relation:
    """All rows of one or more relations over the same variables."""
    if len(pieces) == 1:
        return pieces[0]
    columns = {v: np.concatenate([piece.columns[v] for piece in pieces]) for v in pieces[0].columns}
    weights = None
    if any(piece.weights is not None for piece in pieces):
        weights = np.concatenate(
            [np.ones(piece.size, np.int64) if piece.weights is None else piece.weights for piece in pieces]
        )
    return Relation(columns, weights, sum(piece.size for piece in pieces))


def _packed(columns: Sequence[Column], size: int) -> Column:
    """One integer for each row, equal just if the rows are."""
    keys, span = np.zeros(size, np.int64), 1
    for column in columns if size else ():
        low = int(column.min())
        width = int(column.max()) - low + 1
        if width * size >= _WIDEST:
            column, low, width = _ranks(column), 0, size
        if span * width >= _WIDEST:
            keys, span = _ranks(keys), size
        keys, span = keys * width + (column.astype(np.int64) - low), span * width
    return keys


def _ranks(column: Column) -> Column:
    return np.unique(column, return_inverse=True)[1]


def _roomy(weights: Column, factor: int) -> Column:
    """Python's integers, if 64 bits might not hold so many times the largest weight."""
    return weights.astype(object) if int(weights.max(initial=0)) * factor >= _WIDEST else weights


def _product(left: Column | None, right: Column | None) -> Column | None:
    if left is None or right is None:
        return right if left is None else left
    product: Column = _roomy(left, int(right.max(initial=0))) * right
    return product
