"""The tables behind value_less/2, value_equal/2 and integer_value/2. Each grows as the literals do.

SPARQL's `<` is no single order: 0.1 equals both the float and the double nearest to it, which differ, and a
time without a zone is neither before nor after the times in UTC that are near it. It is what two orders of
intervals agree on:

- The first has the kinds in one direction and the second in the other, so only values of one kind are less.
- The first puts a time without a zone in the earliest zone, and the second in the latest.
- In the first, a double or a float spans the exact numbers that round to it as doubles. In the second, a
  float spans those that round to it as floats, and a double is both before and after every number.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

from logic_lgg.model import Term
from logic_lgg.model.values import DOUBLE, EXACT, FLOAT, ZONE_SPAN, Value, promoted
from logic_lgg.programs.scanning import LARGEST_NUMBER

__all__ = ["UNORDERED", "Values", "equal_pairs", "integers", "ranks"]

Values = Mapping[Term, Value | None]
"""For each literal."""

UNORDERED = (0, 0, 0, 0)
"""The ranks of a term that is neither less nor greater than any."""


def ranks(values: Values) -> list[tuple[int, ...]]:
    """The rows that `programs.ranks` describes, for the literals that have a place in the order."""
    kinds: dict[str, dict[Term, tuple[Any, ...]]] = defaultdict(dict)
    for term, value in values.items():
        if value and value.key == value.key:  # NaN has no place
            kinds[value.kind][term] = _ends(value)
    rows: list[tuple[int, ...]] = []
    first, second = 0, 0  # the second order counts down from 0, which leaves UNORDERED out of every pair
    for ends in kinds.values():
        ups = _numbered({end for four in ends.values() for end in four[::2]}, first + 1)
        downs = {end for four in ends.values() for end in four[1::2]}
        first, second = first + len(ups), second - len(downs)
        down = _numbered(downs, second)
        rows += [(term, ups[a], down[b], ups[c], down[d]) for term, (a, b, c, d) in ends.items()]
    return rows


def _numbered(ends: set[Any], start: int) -> dict[Any, int]:
    return {end: number for number, end in enumerate(sorted(ends), start)}


def _ends(value: Value) -> tuple[Any, ...]:
    """Where it begins in each order, then where it ends."""
    key = value.key
    if value.kind != "number":
        return (key - ZONE_SPAN, key + ZONE_SPAN) * 2 if value.is_local else (key,) * 4
    if value.precision == EXACT:
        return ((promoted(value, DOUBLE), 1, key), (1, promoted(value, FLOAT), 1, key)) * 2
    if value.precision == FLOAT:
        return (key, 0), (1, key, 0), (key, 2), (1, key, 2)
    return (key, 0), (2,), (key, 2), (0,)


def equal_pairs(values: Values) -> Iterator[tuple[Term, Term]]:
    alike: dict[Value, list[Term]] = defaultdict(list)
    for term, value in values.items():
        if value is None:
            yield term, term
        elif value.key == value.key:
            alike[value].append(term)
    precisions = {value.precision for value in alike}
    for value, terms in alike.items():
        yield from ((one, other) for one in terms for other in terms)
        for wider in precisions if value.kind == "number" else ():
            if wider > value.precision:
                others = alike.get(Value(value.kind, promoted(value, wider), wider), ())
                yield from (p for one in terms for other in others for p in ((one, other), (other, one)))


def integers(values: Values) -> tuple[list[tuple[int, ...]], list[Term]]:
    """Each whole xsd:decimal or xsd:integer with its number, and those that are too large to have one."""
    rows: list[tuple[int, ...]] = []
    too_large = []
    for term, value in values.items():
        if value and (value.kind, value.precision) == ("number", EXACT):
            if value.key != value.key.to_integral_value():
                continue
            if -LARGEST_NUMBER <= value.key <= LARGEST_NUMBER:
                rows.append((term, int(value.key)))
            else:
                too_large.append(term)
    return rows, too_large
