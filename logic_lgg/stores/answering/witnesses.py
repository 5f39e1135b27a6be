"""Which candidates are answers, one at a time: a search stops at the first witness, where a join lists all.

It checks forward, jumps back over choices that had no part in a failure, and first takes the variables
that have failed most often, for earlier candidates too.

>>> knows = Relation({-1: np.array([2, 2, 4]), -2: np.array([4, 6, 6])})
>>> known = Relation({-2: np.array([2, 4, 4]), -1: np.array([8, 2, 8])})
>>> witnessed(knows.distinct([-1]), [knows, known], Budget()).columns[-1].tolist()
[2]
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from operator import itemgetter
from typing import Any

import numpy as np

from logic_lgg.model import Budget, Term
from logic_lgg.stores.answering.relations import Column, Relation

__all__ = ["witnessed"]

_Domains = dict[int, tuple[frozenset[int], tuple[frozenset[int], ...], int]]
"""For each open variable next to a bound one: its values, more sets that they must be in, and who said so."""
_FOUND = -1
_LARGE = 100
"""Larger sets are not intersected, as their first common member is often all that is needed."""


def witnessed(candidates: Relation, relations: Sequence[Relation], budget: Budget) -> Relation:
    """The candidates that extend to a row of each relation.

    Each relation must be joined to them somehow, and have two variables unless the candidates have its one.
    """
    for relation in relations:
        if relation.variables <= candidates.variables:
            candidates = candidates.joined(relation)
    search = _Search(list(candidates.columns), relations, budget)
    rows = zip(*(column.tolist() for column in candidates.columns.values()), strict=True)
    return candidates.take(np.flatnonzero(list(map(search.extends, rows))))


class _Partners(dict[Any, frozenset[int]]):
    """The values of one column that go with given values of some others."""

    def __init__(self, keys: Sequence[Column], values: Column) -> None:
        order = np.lexsort(keys[::-1])
        self._keys = [column[order].astype(np.int64) for column in keys]
        self._values = values[order]

    def __missing__(self, key: Any) -> frozenset[int]:
        start, end = 0, len(self._values)
        for column, value in zip(self._keys, key if isinstance(key, tuple) else [key], strict=True):
            first, last = column[start:end].searchsorted((value, value + 1)).tolist()
            start, end = start + first, start + last
        found = self[key] = frozenset(self._values[start:end].tolist())
        return found


_Check = tuple[int, int, Callable[[list[int]], Any], _Partners]
"""An open variable, the bits of the bound ones that limit it, how to get their values, and their partners."""


class _Search:
    """Variables are numbered, the given ones first, and a set of them is a bit mask."""

    def __init__(self, given: Sequence[Term], relations: Sequence[Relation], budget: Budget) -> None:
        order = dict.fromkeys([*given, *(variable for one in relations for variable in one.columns)])
        number = {variable: index for index, variable in enumerate(order)}
        self._tables = [{number[v]: column for v, column in one.columns.items()} for one in relations]
        self._budget = budget
        self._values = [0] * len(order)
        self._failures = [1] * len(order)
        self._partners: dict[tuple[int, int, int], _Partners] = {}
        self._plans: dict[tuple[int, int], list[_Check]] = {}
        self._given = (1 << len(given)) - 1

    def extends(self, row: Sequence[int]) -> bool:
        self._values[: len(row)] = row
        domains: _Domains = {}
        if self._narrow(domains, self._checks(self._given, self._given)) is not None:
            return False
        return self._descend(domains, self._given) == _FOUND

    def _checks(self, new: int, bound: int) -> list[_Check]:
        """What to look up once the `new` variables have joined the bound ones."""
        if (new, bound) not in self._plans:
            self._plans[new, bound] = [
                self._check(index, bound, variable)
                for index, table in enumerate(self._tables)
                if any(new >> variable & 1 for variable in table)
                for variable in table
                if not bound >> variable & 1
            ]
        return self._plans[new, bound]

    def _check(self, index: int, bound: int, variable: int) -> _Check:
        table = self._tables[index]
        known = [other for other in table if bound >> other & 1]
        key = index, sum(1 << other for other in known), variable
        if key not in self._partners:
            self._partners[key] = _Partners([table[other] for other in known], table[variable])
        return variable, key[1], itemgetter(*known), self._partners[key]

    def _narrow(self, domains: _Domains, checks: list[_Check]) -> int | None:
        """None, or the variables to blame for a domain that became empty."""
        for variable, blame, key, partners in checks:
            values = partners[key(self._values)]
            limits: tuple[frozenset[int], ...] = ()
            if variable in domains:
                before, limits, earlier = domains[variable]
                blame |= earlier
                if len(before) < len(values):
                    before, values = values, before
                if len(values) > _LARGE:
                    limits = (*limits, before)
                else:
                    values, limits = values.intersection(before, *limits), ()
            if not values or (limits and next(self._members(variable, values, limits), None) is None):
                self._failures[variable] += 1
                return blame
            domains[variable] = values, limits, blame
        return None

    def _members(
        self, variable: int, values: frozenset[int], limits: Iterable[frozenset[int]]
    ) -> Iterator[int]:
        """First the value that served last."""
        last = self._values[variable]
        members = chain([last], filter(last.__ne__, values)) if last in values else iter(values)
        for limit in limits:
            members = filter(limit.__contains__, members)
        return members

    def _descend(self, domains: _Domains, bound: int) -> int:
        """`_FOUND`, or the variables to blame."""
        if not domains:
            return _FOUND
        self._budget.check()
        failures = self._failures
        variable = min(domains, key=lambda one: len(domains[one][0]) / failures[one])
        values, limits, blame = domains.pop(variable)
        bit = 1 << variable
        checks = self._checks(bit, bound | bit)
        for value in self._members(variable, values, limits):
            self._values[variable] = value
            rest = domains.copy() if checks else domains
            culprits = self._narrow(rest, checks)
            if culprits is None:
                culprits = self._descend(rest, bound | bit)
            if culprits == _FOUND or not culprits & bit:
                return culprits
            blame |= culprits
        failures[variable] += 1
        return blame & ~bit
