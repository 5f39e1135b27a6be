"""Twins are the values that have the same rows, whatever the hash says."""

import numpy as np
import pytest

from logic_lgg.stores.answering import twins
from logic_lgg.stores.answering.relations import Relation


@pytest.mark.parametrize("hashes_collide", [False, True])
def test_against_the_rows_themselves(hashes_collide, monkeypatch):
    if hashes_collide:
        monkeypatch.setattr(twins, "_MULTIPLIER", np.uint64(0))
    chance = np.random.default_rng(0)
    for _ in range(50):
        holders, profiles = [], [set() for _ in range(12)]
        for number in range(2):
            rows = np.unique([(v, chance.integers(-1, 1)) for v in [*range(12), *range(6)]], axis=0)
            rows, weights = chance.permutation(rows), chance.integers(1, 2 + number, len(rows))
            holders.append(Relation({-1: rows[:, 0], -2: rows[:, 1]}, weights))
            for (value, other), weight in zip(rows, weights, strict=True):
                profiles[value].add((number, other, weight))
        found = twins.first_twins(holders, -1).tolist()
        assert [profiles[place] for place in found] == profiles
        assert hashes_collide or found == list(map(profiles.index, profiles))
