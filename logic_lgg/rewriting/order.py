"""A good order for the unions of a query, from guesses about how RDF data is usually linked.

A term has few values, but may be the value of very many. So a step from a value back to its subjects is dear,
and dearest if the query says nothing else about that value, which may then be a class.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from logic_lgg.rewriting.unions import Union

__all__ = ["has_variable_property", "ordered"]

_EFFORT = 20_000
"""The number of orders that are kept in the search, times the square of the number of unions."""
_MOST_ORDERS = 20
_PASSING = 0.3
"""The share of rows in which two bound terms are linked."""


class _Reached(NamedTuple):
    growth: float
    """By how much this variable multiplied the rows."""
    through: tuple[str, ...]


class _Order(NamedTuple):
    cost: float
    rows: float
    done: tuple[int, ...]
    reached: Mapping[str, _Reached]


def has_variable_property(union: Union) -> bool:
    predicate, slots = union.pattern
    return predicate == "triple" and isinstance(slots[1], str)


def ordered(unions: Sequence[Union], wanted: Collection[str]) -> list[Union]:
    """A beam search for the least sum of rows."""
    search = _Search(unions, wanted)
    width = min(_MOST_ORDERS, 1 + _EFFORT // (1 + len(unions) ** 2))
    orders, finished = [_Order(0, 1, (), {})], []
    while orders:
        longer: dict[frozenset[int], _Order] = {}
        for order in orders:
            left = sorted(set(range(len(unions))).difference(order.done))
            if not left:
                finished.append(order)
            near = [n for n in left if not order.reached.keys().isdisjoint(unions[n].variables)] or left
            near.sort(key=lambda n: search.growth(unions[n], order.reached))
            for number in near[: 2 * width - 1]:
                new = search.extended(order, number, [n for n in left if n != number])
                key = frozenset(new.done)
                longer[key] = min(new, longer.get(key, new), key=_promise)
        orders = sorted(longer.values(), key=_promise)[:width]
    return [unions[number] for number in min(finished, key=_promise).done]


def _promise(order: _Order) -> float:
    return order.cost + order.rows


class _Search:
    def __init__(self, unions: Sequence[Union], wanted: Collection[str]) -> None:
        self._unions = unions
        self._wanted = wanted
        self._described = {slot for union in unions for slot in union.pattern[1][:1]}

    def growth(self, union: Union, reached: Collection[str]) -> float:
        """How many rows each row becomes."""
        slots, is_open = union.pattern[1], has_variable_property(union)
        subject, value = (slots[0], slots[-1]) if slots else (0, 0)
        is_free = is_open and slots[1] not in reached and slots[1] in union.variables
        if subject in reached or isinstance(subject, int):
            return 1 if value in reached or value not in union.variables else 15 if is_free else 2
        if value in reached:
            if value in self._described or value in self._wanted:
                return 10 if value in self._wanted else 100
            return 5_000 if is_open else 300
        # What the answers themselves must meet is usually what tells them apart.
        answers = sum(variable in self._wanted for variable in union.variables)
        if is_open:
            return (200_000 if is_free else 10_000) / (1 + 2 * answers)
        breadth = 1 + math.sqrt(sum(len(option.rows) for option in union.options))
        return (
            (100 if isinstance(value, int) and len(union.options) == 1 else 1_000)
            * breadth
            / (1 + 9 * answers)
        )

    def extended(self, order: _Order, number: int, left: Sequence[int]) -> _Order:
        """With one more union and those that then only test, less the variables that are done with."""
        unions, reached = self._unions, dict(order.reached)
        variables, growth = unions[number].variables, self.growth(unions[number], reached)
        new = [variable for variable in variables if variable not in reached]
        through = tuple(variable for variable in variables if variable in reached)
        reached |= {variable: _Reached(growth ** (1 / len(new)), through) for variable in new}
        tests = [n for n in left if reached.keys() >= set(unions[n].variables)]
        rows = order.rows * growth
        cost, rows = order.cost + rows, rows * _PASSING ** sum(len(unions[n].variables) > 1 for n in tests)
        needed = {variable for n in set(left).difference(tests) for variable in unions[n].variables}
        needed.update(self._wanted)
        for variable in reversed(list(reached)):
            if variable in needed:
                needed.update(reached[variable].through)
            else:
                rows /= reached.pop(variable).growth
        return _Order(cost, max(rows, 1), (*order.done, number, *tests), reached)
