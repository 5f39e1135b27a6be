"""Saturated triples as arrays, so that a step from many nodes at once is a few numpy calls."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable
from itertools import chain, pairwise

import numpy as np
from numpy.typing import NDArray

from logic_lgg.model import Term, Terms, Triple, is_literal
from logic_lgg.model.spelling import RDF
from logic_lgg.model.values import ZONE_SPAN, Value, equal, less, value_of
from logic_lgg.tasks.learn.trees import Bound, Condition, Tree

__all__ = ["Graph", "Mask", "Numbers", "ranges", "run_starts", "within"]

Numbers = NDArray[np.int64]
Mask = NDArray[np.bool_]

_SCALES = ("number", "dateTime", "date", "gYear", "gYearMonth")
_ROUNDING, _TINY = 1e-6, 1e-37
"""Bounds on the relative and the absolute error of an xsd:float."""


def run_starts(keys: Numbers) -> Numbers:
    """Where each run of equal keys begins."""
    begins = np.ones(len(keys), dtype=bool)
    np.not_equal(keys[1:], keys[:-1], out=begins[1:])
    return np.flatnonzero(begins)


def ranges(starts: Numbers, lengths: Numbers) -> tuple[Numbers, Numbers]:
    """The members of many ranges in one array, and before that the position of each one's range."""
    positions = np.repeat(np.arange(len(starts)), lengths)
    return positions, np.arange(len(positions)) + (starts - np.cumsum(lengths) + lengths)[positions]


def within(value: Value | None, limit: Value | None, *, is_upper: bool) -> bool:
    """SPARQL's `<=` or `>=`."""
    return equal(value, limit) or (less(value, limit) if is_upper else less(limit, value))


class Graph:
    """Each triple gives two edges: label 2n reads the n-th property forwards, and 2n + 1 backwards.

    Nodes and properties are numbered by their text, so that no tie in a search depends on the order of a file
    or on the engine. Values of one scale are numbered in their order.
    """

    def __init__(self, triples: Collection[Triple], terms: Terms, examples: Iterable[Term] = ()) -> None:
        rows = np.fromiter(chain.from_iterable(triples), np.int64, 3 * len(triples)).reshape(-1, 3)
        self.properties: list[Term] = sorted(_distinct(rows[:, 1]), key=terms.text)
        self._number_nodes({*_distinct(rows[:, ::2].ravel()), *examples}, terms)
        s, o = self.numbers(rows[:, 0]), self.numbers(rows[:, 2])
        labels = 2 * _positions(self.properties, rows[:, 1])
        sources, targets, labels = np.r_[s, o], np.r_[o, s], np.r_[labels, labels + 1]

        order = np.argsort(labels.astype(np.min_scalar_type(self.label_count)), kind="stable")
        self._sources, self._targets = sources[order], targets[order]
        self._label_starts = np.searchsorted(labels[order], np.arange(self.label_count + 1))

        typing = terms.iri(RDF + "type")
        self.typing = 2 * self.properties.index(typing) if typing in self.properties else -2
        """The label that leads to a class."""
        self.has_literals: Mask = np.zeros(self.label_count, dtype=bool)
        """Of each label. No query steps back after one that has: SPARQL would do so from the literals too."""
        self.has_literals[labels[self.is_literal[targets]]] = True
        # A class does not lead on to its members unless it is an example, and a literal leads nowhere.
        only_at_root = self.is_literal[sources] | (labels == self.typing + 1)
        keys = (2 * sources + only_at_root) * self.label_count + labels
        order = np.argsort(keys)
        starts = run_starts(keys[order])
        self._ends = targets[order]
        self._bundle_starts = np.r_[starts, len(keys)]
        owners, self.bundle_labels = np.divmod(keys[order[starts]], self.label_count)
        self.bundle_sizes = np.diff(self._bundle_starts)
        self._node_starts = np.r_[0, np.cumsum(np.bincount(owners, minlength=2 * len(self)))]

    def _number_nodes(self, nodes: set[Term], terms: Terms) -> None:
        found = ((n, value_of(text)) for n in filter(is_literal, nodes) if (text := terms.text(n))[-1] == ">")
        values = {n: v for n, v in found if v and v.kind in _SCALES and equal(v, v)}
        ordered = sorted(values, key=lambda node: (values[node].kind, values[node].key, terms.text(node)))
        blank = sorted((node for node in nodes if node < 0), reverse=True)
        self.terms = [*ordered, *sorted(nodes.difference(ordered, blank), key=terms.text), *blank]
        self._codes = np.array(self.terms, dtype=np.int64)
        self.is_constant: Mask = self._codes >= 0
        self.is_literal: Mask = self.is_constant & (self._codes & 1 == 1)
        self._values = [values[node] for node in ordered]
        self._keys = np.array([float(value.key) for value in self._values])
        self.scales: Numbers = np.full(len(self), -1)
        self.scales[: len(ordered)] = [_SCALES.index(value.kind) for value in self._values]
        self.ranks: Numbers = np.cumsum([0, *(a[:2] != b[:2] for a, b in pairwise(self._values))])
        """Of each value. They are equal for equal values, such as 1 and 1.0."""
        # SPARQL rounds numbers of two precisions, and cannot always order a time without a zone and one with.
        sorts = Counter(kind for kind, *_ in {(v.kind, v.precision, v.is_local) for v in self._values})
        self._mixed = {_SCALES.index(kind) for kind, count in sorts.items() if count > 1}

    def __len__(self) -> int:
        return len(self.terms)

    @property
    def label_count(self) -> int:
        return max(1, 2 * len(self.properties))

    def numbers(self, terms: Collection[Term] | Numbers) -> Numbers:
        """Of those of the terms that are nodes."""
        found = _positions(self._codes, np.asarray(terms, dtype=np.int64))
        return found[found >= 0]

    def bundles(self, nodes: Numbers, *, at_root: bool) -> tuple[Numbers, Numbers]:
        """A bundle is the edges of one label that leave one node. Each comes after its node's position."""
        starts = self._node_starts[2 * nodes]
        return ranges(starts, self._node_starts[2 * nodes + 1 + at_root] - starts)

    def ends(self, bundles: Numbers) -> tuple[Numbers, Numbers]:
        """Where the edges of these bundles lead, each after its bundle's position."""
        positions, edges = ranges(self._bundle_starts[bundles], self.bundle_sizes[bundles])
        return positions, self._ends[edges]

    def answers(self, tree: Iterable[Condition]) -> Mask:
        found = np.ones(len(self), dtype=bool)
        for condition in tree:
            found &= self._meeting(condition)
        return found

    def union(self, parts: Iterable[Tree]) -> Mask:
        found = np.zeros(len(self), dtype=bool)
        for part in parts:
            found |= self.answers(part)
        return found

    def _meeting(self, condition: Condition) -> Mask:
        if isinstance(condition, Bound):
            return self._within(condition)
        own = slice(*self._label_starts[condition.label : condition.label + 2])
        targets, end = self._targets[own], condition.end
        found = np.zeros(len(self), dtype=bool)
        found[self._sources[own][targets == end if isinstance(end, int) else self.answers(end)[targets]]] = (
            True
        )
        return found

    def _within(self, bound: Bound) -> Mask:
        literal, is_upper, scale = bound
        found: Mask = self.scales == scale
        own = np.flatnonzero(found)
        ranks, rank = self.ranks[own], self.ranks[literal]
        found[own] = ranks <= rank if is_upper else ranks >= rank
        if scale in self._mixed:
            limit = self._values[literal]
            # Only values close to the limit can compare otherwise than they are sorted.
            margin = ZONE_SPAN if scale else abs(float(limit.key)) * _ROUNDING + _TINY
            close = own[np.isclose(self._keys[own], float(limit.key), rtol=0, atol=min(margin, 1e300))]
            found[close] = [within(self._values[n], limit, is_upper=is_upper) for n in close.tolist()]
        return found


def _distinct(codes: Numbers) -> list[Term]:
    """Codes are dense, so they need no sorting."""
    lowest = codes.min(initial=0)
    return list((np.flatnonzero(np.bincount(codes - lowest)) + lowest).tolist())


def _positions(distinct: list[Term] | Numbers, wanted: Numbers) -> Numbers:
    codes = np.asarray(distinct, dtype=np.int64)
    lowest = min(codes.min(initial=0), wanted.min(initial=0))
    table = np.full(max(codes.max(initial=0), wanted.max(initial=0)) - lowest + 1, -1)
    table[codes - lowest] = np.arange(len(codes))
    positions: Numbers = table[wanted - lowest]
    return positions
