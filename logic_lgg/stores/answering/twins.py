"""Values of a variable that its relations cannot tell apart. A hash proposes them, and their rows decide.

>>> likes = Relation({-1: np.array([2, 2, 4, 6, 6]), -2: np.array([8, 9, 8, 9, 8])})
>>> first_twins([likes], -1).tolist()
[0, 1, 0]
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from logic_lgg.model import Term
from logic_lgg.stores.answering.relations import Column, Relation

__all__ = ["first_twins"]

_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)


def first_twins(holders: Sequence[Relation], variable: Term) -> Column:
    """For each value, the place of the first that has the same rows. All holders have the same values."""
    values = holders[0].values(variable)
    sums = np.zeros(len(values), np.uint64)
    bits, described = len(values).bit_length(), []
    for holder in holders:
        places, rest = holder.places(variable), _rest(holder, variable)
        hashes = _hashes(rest, holder.size)
        sums *= _MULTIPLIER
        np.add.at(sums, places, hashes)
        described.append((holder.frequencies(variable), places, rest, hashes))
    _, firsts, groups, sizes = np.unique(sums, return_index=True, return_inverse=True, return_counts=True)
    twins, itself, has_company = firsts[groups], np.arange(len(values)), sizes[groups] > 1
    for frequencies, places, rest, hashes in described:
        twins = np.where(frequencies == frequencies[twins], twins, itself)
        rows = np.flatnonzero(has_company[places])
        # By value, then by hash. A tie can hide a twin, but never makes one.
        keys = places[rows].astype(np.uint64) << np.uint64(64 - bits) | hashes[rows] >> np.uint64(bits)
        rows = rows[np.argsort(keys)]
        counts = frequencies * has_company
        starts, owners = np.cumsum(counts) - counts, places[rows]
        partners = rows[np.arange(len(rows)) + (starts[twins] - starts)[owners]]
        for column in rest:
            unlike = owners[column[rows] != column[partners]]
            twins[unlike] = unlike
    return twins


def _rest(relation: Relation, variable: Term) -> list[Column]:
    rest = [column for other, column in relation.columns.items() if other != variable]
    if relation.weights is not None:
        rest.append(np.unique(relation.weights, return_inverse=True)[1])
    return rest


def _hashes(columns: Sequence[Column], size: int) -> Column:
    hashes = np.full(size, _MULTIPLIER)
    for column in columns:
        hashes += column.astype(np.uint64)
        for _ in range(2):
            hashes *= _MULTIPLIER
            hashes ^= hashes >> np.uint64(32)
    return hashes
