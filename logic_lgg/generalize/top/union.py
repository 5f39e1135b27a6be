"""All inputs side by side as one graph in arrays, so that a question is put to all of them at once."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from logic_lgg.model import Term, Triple

__all__ = ["Flags", "Floats", "Ints", "Union", "numbered", "ranges"]

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]


class Union:
    """A *node* is a term of one input, and an *edge* a triple of one. Both are indexes into the arrays.

    `anchors` are unknowns that mean the same in every input, as constants do.
    """

    def __init__(self, inputs: Sequence[Sequence[Triple]], anchors: Collection[Term] = ()) -> None:
        self.inputs = len(inputs)
        self.anchors = frozenset(anchors)
        sizes = list(map(len, inputs))
        flat = chain.from_iterable(chain.from_iterable(inputs))
        rows = np.fromiter(flat, np.int64, 3 * sum(sizes)).reshape(-1, 3)
        self.position = np.lexsort((rows[:, 2], rows[:, 1]))
        """Where each edge comes among the triples that were given."""
        rows = rows[self.position]
        self.edge_input = np.repeat(np.arange(self.inputs), sizes)[self.position]
        self.property, self._value = rows[:, 1].copy(), rows[:, 2].copy()
        keys, ends = numbered((rows[:, ::2].T * self.inputs + self.edge_input).ravel())
        self.subject, self.object = ends[: len(rows)], ends[len(rows) :]
        self.term, self.node_input = np.divmod(keys, self.inputs)

    def is_free(self, term: Term) -> bool:
        return term < 0 and term not in self.anchors

    def edges_with(self, p: Term, value: Term | None = None) -> Ints:
        start, end = np.searchsorted(self.property, [p, p + 1])
        if value is not None:
            start, end = start + np.searchsorted(self._value[start:end], [value, value + 1])
        edges: Ints = np.arange(start, end)
        return edges

    def edges_like(self, pattern: Triple) -> Ints:
        s, p, o = pattern
        edges = self.edges_with(p, None if self.is_free(o) else o)
        if not self.is_free(s):
            edges = edges[self.term[self.subject[edges]] == s]
        return edges[self.subject[edges] == self.object[edges]] if s == o else edges

    def triples(self, edges: Ints) -> list[Triple]:
        columns = self.term[self.subject[edges]], self.property[edges], self.term[self.object[edges]]
        return list(zip(*(column.tolist() for column in columns), strict=True))

    def mask(self, nodes: Ints) -> Flags:
        flags = np.zeros(len(self.term), bool)
        flags[nodes] = True
        return flags

    def per_input(self, nodes: Ints) -> Ints:
        return np.bincount(self.node_input[nodes], minlength=self.inputs)

    def everywhere(self, keys: Ints, inputs: Ints) -> Flags:
        """For each key, given with the input that it comes from, whether every input has it."""
        pairs, places = numbered(keys * self.inputs + inputs)
        _, groups = numbered(pairs // self.inputs)
        shared: Flags = (np.bincount(groups) == self.inputs)[groups[places]]
        return shared


def numbered(keys: Ints) -> tuple[Ints, Ints]:
    """The distinct keys in order, and the place of each key among them."""
    if len(keys) and (low := keys.min()) + 8 * len(keys) > keys.max():
        present = np.bincount(keys - low) > 0
        return np.flatnonzero(present) + low, (np.cumsum(present) - 1)[keys - low]
    return np.unique(keys, return_inverse=True)


def ranges(starts: Ints, ends: Ints) -> Ints:
    """The ranges, one after another.

    >>> ranges(np.array([5, 0]), np.array([7, 3])).tolist()
    [5, 6, 0, 1, 2]
    """
    lengths = ends - starts
    return np.arange(lengths.sum()) + np.repeat(ends - np.cumsum(lengths), lengths)
