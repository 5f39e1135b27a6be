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

__all__ = ["Column", "Relation", "among", "stacked"]

Column = NDArray[Any]

_WIDEST = 1 << 62
_DENSE = 20
"""Up to so many codes for each row, tallying them is quicker than sorting."""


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
        self._indexes: dict[tuple[Term, ...], _Index] = {}
        self._estimates: WeakKeyDictionary[Relation, int] = WeakKeyDictionary()

    @property
    def total(self) -> int:
        return self.size if self.weights is None else int(_roomy(self.weights, self.size).sum())

    def take(self, rows: Column, variables: Collection[Term] | None = None) -> Relation:
        columns = {v: c.take(rows) for v, c in self.columns.items() if variables is None or v in variables}
        return Relation(columns, None if self.weights is None else self.weights[rows], len(rows))

    def within(self, variable: Term, values: Column) -> Relation:
        return self.take(np.flatnonzero(among(self.columns[variable], values)))

    def renamed(self, variables: Sequence[Term]) -> Relation:
        """With these for its variables, in their order. What is known of the columns is shared."""
        other = Relation(dict(zip(variables, self.columns.values(), strict=True)), self.weights, self.size)
        other._histograms.update(zip(variables, map(self._histogram, self.columns), strict=True))
        return other

    def values(self, variable: Term) -> Column:
        """Sorted, each once."""
        return self._histogram(variable)[0]

    def frequencies(self, variable: Term) -> Column:
        """The number of rows for each of `values(variable)`."""
        return self._histogram(variable)[1]

    def _histogram(self, variable: Term) -> tuple[Column, Column]:
        if variable not in self._histograms:
            column = self.columns[variable]
            if self.size and int(column.max()) - (low := int(column.min())) < _DENSE * self.size:
                counts = np.bincount(np.subtract(column, low, dtype=np.intp))
                present = np.flatnonzero(counts > 0)
                self._histograms[variable] = present + low, counts[present]
            else:
                self._histograms[variable] = np.unique(column, return_counts=True)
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
        index = _Index([self.columns[variable] for variable in sorted(variables)], self.size)
        return index.order, _starts(index.keys)

    def places(self, variable: Term) -> Column:
        """For each row, where its value is among `values(variable)`."""
        values, column = self.values(variable), self.columns[variable]
        if not self.size or (span := int(values[-1]) - int(values[0])) >= _DENSE * self.size:
            return np.asarray(np.searchsorted(values, column))
        table: Column = np.empty(span + 1, np.intp)
        table[values - values[0]] = np.arange(len(values))
        return np.asarray(table.take(column - values[0]))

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

    def without(self, other: Relation) -> Relation:
        """The rows that have no partner."""
        order, _, _, counts = self._partners(other)
        return self.take(order[counts == 0])

    def _partners(self, other: Relation) -> tuple[Column, Column, Column, Column]:
        """An order for the rows of each; then, for each own row, its first partner and how many it has."""
        shared = tuple(sorted(self.variables & other.variables))
        if shared not in other._indexes:
            other._indexes[shared] = _Index([other.columns[variable] for variable in shared], other.size)
        index = other._indexes[shared]
        keys = index.keys_of([self.columns[variable] for variable in shared], self.size)
        order = _order(keys)  # binary search is several times quicker for sorted keys
        keys = keys[order]
        starts = _starts(keys)
        keys, repeats = keys[starts], np.diff(starts, append=len(keys))
        firsts = np.searchsorted(index.keys, keys)
        counts = np.searchsorted(index.keys, keys, "right") - firsts
        return order, index.order, np.repeat(firsts, repeats), np.repeat(counts, repeats)

    def joined(self, other: Relation) -> Relation:
        return stacked(list(self.join_pieces(other, _WIDEST)))

    def join_pieces(self, other: Relation, rows: int) -> Iterator[Relation]:
        """The join, in one or more pieces of about so many rows."""
        own_order, order, firsts, counts = self._partners(other)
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


def among(column: Column, values: Column) -> Column:
    """As np.isin, which makes several more passes over the column."""
    if not len(values) or (span := int(values.max()) - (low := int(values.min()))) >= _DENSE * len(column):
        return np.isin(column, values)
    table = np.zeros(span + 3, bool)  # with a place at each end for what lies outside
    table[values - (low - 1)] = True
    return table.take(np.subtract(column, low - 1, dtype=np.intp), mode="clip")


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


class _Index:
    """Packs each row of some columns of 32-bit values into one integer, and sorts the rows by it."""

    def __init__(self, columns: Sequence[Column], size: int) -> None:
        self._digits: list[tuple[int, int, Column | None]] = []
        keys, span = np.zeros(size, np.int64), 1
        for column in columns if size else ():
            low = int(column.min())
            width = int(column.max()) - low + 1
            known = None
            if span * width >= _WIDEST:  # number the keys so far, to make room
                known, keys = np.unique(keys, return_inverse=True)
                span = len(known)
            self._digits.append((low, width, known))
            keys *= width
            keys += column
            keys -= low
            span *= width
        self.order = _order(keys)
        self.keys = keys[self.order]

    def keys_of(self, columns: Sequence[Column], size: int) -> Column:
        """For other rows. One that is not in the index gets a key that is not in it either."""
        keys, possible = np.zeros(size, np.int64), np.ones(size, bool)
        for column, (low, width, known) in zip(columns, self._digits, strict=False):
            if known is not None:
                places = np.searchsorted(known, keys).clip(max=len(known) - 1)
                possible &= known[places] == keys
                keys = places
            digits = column.astype(np.int64) - low
            possible &= (digits >= 0) & (digits < width)
            keys = keys * width + digits
        return np.where(possible, keys, -1)


def _order(keys: Column) -> Column:
    """A stable argsort. numpy sorts values much faster, so each key carries its row's number if that fits."""
    bits, low = len(keys).bit_length(), int(keys.min(initial=0))
    if (int(keys.max(initial=0)) - low) << bits >= _WIDEST:
        return np.argsort(keys, kind="stable")
    packed: Column = np.subtract(keys, low, dtype=np.int64)
    packed <<= bits
    packed |= np.arange(len(keys))
    packed.sort()
    packed &= (1 << bits) - 1
    return packed


def _starts(keys: Column) -> Column:
    """Where each run of equal keys begins."""
    return np.flatnonzero(np.append(True, keys[1:] != keys[:-1])[: len(keys)])


def _roomy(weights: Column, factor: int) -> Column:
    """Python's integers, if 64 bits might not hold so many times the largest weight."""
    return weights.astype(object) if int(weights.max(initial=0)) * factor >= _WIDEST else weights


def _product(left: Column | None, right: Column | None) -> Column | None:
    if left is None or right is None:
        return right if left is None else left
    product: Column = _roomy(left, int(right.max(initial=0))) * right
    return product
