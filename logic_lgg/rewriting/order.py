"""A good order for the unions of a query, from guesses about how RDF data is usually linked.

A term has few values, but may be the value of very many: a class, a country. So a step from a value back to
its subjects is dear, and dearest if the value was itself reached through a variable property.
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


class _Reached(NamedTuple):
    rows: float
    """By how much this variable multiplied the rows."""
    subjects: float
    """How many triples have it as their value."""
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
    width = min(_MOST_ORDERS, 1 + _EFFORT // (1 + len(unions) ** 2))
    orders, finished = [_Order(0, 1, (), {})], []
    while orders:
        longer: dict[frozenset[int], _Order] = {}
        for order in orders:
            left = sorted(set(range(len(unions))).difference(order.done))
            if not left:
                finished.append(order)
            near = [n for n in left if not order.reached.keys().isdisjoint(unions[n].variables)] or left
            near.sort(key=lambda n: _growth(unions[n], order.reached))
            for number in near[: 2 * width - 1]:
                new = _extended(order, number, [n for n in left if n != number], unions, wanted)
                key = frozenset(new.done)
                longer[key] = min(new, longer.get(key, new), key=_promise)
        orders = sorted(longer.values(), key=_promise)[:width]
    return [unions[number] for number in min(finished, key=_promise).done]


def _promise(order: _Order) -> float:
    return order.cost + order.rows


def _growth(union: Union, reached: Mapping[str, _Reached]) -> float:
    """How many rows each row becomes."""
    slots, is_open = union.pattern[1], has_variable_property(union)
    subject, value = (slots[0], slots[-1]) if slots else (0, 0)
    is_free = is_open and slots[1] not in reached and slots[1] in union.variables
    if subject in reached or isinstance(subject, int):
        return 1 if value in reached or value not in union.variables else 15 if is_free else 2
    if isinstance(value, str) and value in reached:
        return reached[value].subjects if is_open else reached[value].subjects / 5
    if is_open:
        return 200_000 if is_free else 10_000
    return (300 if isinstance(value, int) else 1_000) * _breadth(union)


def _breadth(union: Union) -> float:
    """Grows with the number of properties and classes that it stands for."""
    return 1 + math.sqrt(sum(len(option.rows) for option in union.options))


def _extended(
    order: _Order, number: int, left: Sequence[int], unions: Sequence[Union], wanted: Collection[str]
) -> _Order:
    """With one more union, then those that only test its rows, and less the variables that are done with."""
    union, reached = unions[number], dict(order.reached)
    growth, slots = _growth(union, reached), union.pattern[1]
    new = [variable for variable in union.variables if variable not in reached]
    through = tuple(variable for variable in union.variables if variable in reached)
    for variable in new:
        is_any_value = has_variable_property(union) and variable == slots[-1]
        subjects = 3_000 if is_any_value else 30 if variable in wanted else 1_000
        reached[variable] = _Reached(growth ** (1 / len(new)), subjects, through)
    tests = [n for n in left if reached.keys() >= set(unions[n].variables)]
    rows = order.rows * growth
    cost, rows = order.cost + rows, rows * _PASSING ** sum(len(unions[n].variables) > 1 for n in tests)
    needed = {variable for n in set(left).difference(tests) for variable in unions[n].variables}.union(wanted)
    for variable in reversed(list(reached)):
        if variable in needed:
            needed.update(reached[variable].through)
        else:
            rows /= reached.pop(variable).rows
    return _Order(cost, max(rows, 1), (*order.done, number, *tests), reached)
