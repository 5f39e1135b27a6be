"""Examples and counterexamples as bits, so that a query's answers among them are a row of words."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from logic_lgg.tasks.learn.graph import Mask, Numbers

__all__ = ["Amounts", "Bits", "Examples", "Group", "distinct_rows", "row_hashes"]

Bits = NDArray[np.uint64]
Amounts = NDArray[np.float64]

_TRUST = 1.7
"""Errors weigh more than their bits, because the cost of a query counts many that say the same."""
_WEAK_EXAMPLES, _MOST_WEAK_TRUST = 50, 3.0
"""Without counterexamples, fewer examples weigh as much as so many, or they would justify next to nothing."""
_UNSEEN = 0.25
"""Examples are seldom all that is wanted, so little is gained by shutting out the last other answers."""
_WORTHLESS = 1e12
_WORD = 64
_MIXER = np.uint64(0x9E3779B97F4A7C15)


class Group(NamedTuple):
    """Counterexamples. If they are a sample, each stands for `weight` resources."""

    nodes: Numbers
    weight: float = 1.0


class Examples:
    """Each group starts a new word, so that a word has one weight."""

    def __init__(self, positives: Numbers, negatives: Sequence[Group], *, weak: bool = False) -> None:
        groups = [Group(positives), *negatives]
        words = [-(-len(group.nodes) // _WORD) for group in groups]
        firsts = _WORD * (np.cumsum(words) - words)
        self.weak = weak
        self.width = sum(words)
        self.nodes: Numbers = np.concatenate([group.nodes for group in groups])
        self.positives = len(positives)
        self.negatives = sum(group.weight * len(group.nodes) for group in negatives)
        self._places = np.concatenate(
            [at + np.arange(len(g.nodes)) for at, g in zip(firsts, groups, strict=True)]
        )
        self._weights = np.zeros((self.width, 2))
        self._weights[: words[0], 0] = 1
        self._weights[words[0] :, 1] = np.repeat([group.weight for group in negatives], words[1:])
        self.every = self._packed(np.ones(len(self.nodes), dtype=bool))
        self.wanted = self._packed(np.arange(len(self.nodes)) < len(positives))

    def _packed(self, chosen: Mask) -> Bits:
        flags = np.zeros(self.width * _WORD, dtype=bool)
        flags[self._places[chosen]] = True
        return np.packbits(flags, bitorder="little").view("<u8")

    def among(self, answers: Mask) -> Bits:
        return self._packed(answers[self.nodes])

    def singly(self) -> Bits:
        """A row for each of `nodes`, with just its own bit."""
        rows = np.zeros((len(self.nodes), self.width), dtype=np.uint64)
        rows[np.arange(len(rows)), self._places // _WORD] = np.uint64(1) << (self._places % _WORD).astype(
            "u8"
        )
        return rows

    def counts(self, rows: Bits) -> tuple[Amounts, Amounts]:
        """The examples and the counterexamples in each row."""
        both = np.bitwise_count(rows).astype(np.float64) @ self._weights
        return both[..., 0], both[..., 1]

    def missed(self, found: Iterable[Bits]) -> Bits:
        """The examples that are in none of the rows."""
        return reduce(lambda rest, row: rest & ~row, found, self.wanted)

    def misfit(self, found: Amounts, let_in: Amounts) -> Amounts:
        """What it costs, in bits, to pick out the examples once a query with these counts is known.

        Among weak counterexamples this favours few answers, without taking any one of them for an error.
        """
        missed, kept_out = self.positives - found, self.negatives - let_in
        if self.weak:
            bits = (
                _choice(found, let_in + _UNSEEN * found) + _choice(missed, kept_out) + _choice(found, missed)
            )
            bits *= min(_MOST_WEAK_TRUST, max(1.0, _WEAK_EXAMPLES / self.positives))
        else:
            bits = _TRUST * (_choice(found, let_in) + _choice(missed, kept_out))
        # A query that prefers the counterexamples would tell as much.
        return np.where(found * kept_out >= missed * let_in, bits, _WORTHLESS + missed + let_in)


def _choice(some: Amounts, others: Amounts) -> Amounts:
    """About the logarithm of the number of ways to choose some among some and others."""
    a, b = np.maximum(some, 1e-9), np.maximum(others, 1e-9)
    bits: Amounts = a * np.log2(1 + b / a) + b * np.log2(1 + a / b)
    return bits


def row_hashes(rows: Bits) -> Bits:
    salts: Bits = np.arange(1, rows.shape[1] + 1, dtype=np.uint64) * _MIXER
    mixed: Bits = (rows + salts) * _MIXER
    mixed = (mixed ^ mixed >> np.uint64(29)) * _MIXER
    hashes: Bits = (mixed ^ mixed >> np.uint64(32)).sum(axis=1)
    return hashes


def distinct_rows(rows: Bits, costs: Amounts) -> Numbers:
    """The cheapest of each set of equal rows, cheapest first. A clash of hashes only loses a candidate."""
    order = np.argsort(costs, kind="stable")
    return order[np.sort(np.unique(row_hashes(rows)[order], return_index=True)[1])]
