"""Clauses over tables of integers: what is left of a rule once its compound terms are spread over columns."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

__all__ = [
    "KINDS",
    "NUMBER",
    "TERM",
    "FlatAtom",
    "FlatClause",
    "Key",
    "Nested",
    "Shape",
    "Test",
    "Value",
    "leaves",
    "plain",
    "sql_of",
    "variables_in",
    "width",
]

TERM = "term"
NUMBER = "number"

KINDS = {
    "is_iri": "({0} >= 0 AND {0} % 2 = 0)",
    "is_literal": "({0} >= 0 AND {0} % 2 = 1)",
    "is_constant": "{0} >= 0",
    "is_unknown": "{0} < 0",
}
"""As in `model.terms`, the kind of a term shows in its code."""

_ORDER = {"=": operator.eq, "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


class Nested(NamedTuple):
    """The shape of a compound term such as pair(X, Y)."""

    name: str
    parts: tuple[Shape, ...]


Shape = str | Nested
"""`TERM` and `NUMBER` take one column each; a compound term takes those of its parts."""

Value = str | int
"""The name of a variable, which is also a safe SQL name, or an integer."""


def leaves(shapes: Iterable[Shape]) -> list[str]:
    """What each column holds."""
    return [leaf for shape in shapes for leaf in ([shape] if isinstance(shape, str) else leaves(shape.parts))]


def width(*shapes: Shape) -> int:
    return len(leaves(shapes))


class Key(NamedTuple):
    """A predicate has one table for each way that its arguments can be shaped, so these never overlap."""

    predicate: str
    shapes: tuple[Shape, ...]


def plain(predicate: str, arity: int = 3) -> Key:
    """The table of a predicate whose arguments are all RDF terms."""
    return Key(predicate, (TERM,) * arity)


class Test(NamedTuple):
    """A comparison of two values, or one of `KINDS` applied to one."""

    operator: str
    values: tuple[Value, ...]


class FlatAtom(NamedTuple):
    key: Key
    values: tuple[Value | None, ...]
    """One for each column. `None`, only under negation, matches anything."""


def variables_in(items: Iterable[FlatAtom | Test]) -> list[str]:
    return list({value: None for item in items for value in item.values if isinstance(value, str)})


def sql_of(test: Test, columns: Mapping[str, str]) -> str:
    sides = [columns[value] if isinstance(value, str) else str(value) for value in test.values]
    return KINDS[test.operator].format(*sides) if test.operator in KINDS else f" {test.operator} ".join(sides)


@dataclass(frozen=True)
class FlatClause:
    head: FlatAtom
    positive: tuple[FlatAtom, ...] = ()
    negative: tuple[FlatAtom, ...] = ()
    tests: tuple[Test, ...] = ()
    unless: tuple[tuple[Test, ...], ...] = ()
    """Groups of tests, none of which may hold as a whole."""

    @property
    def is_injective(self) -> bool:
        """Whether the head holds every variable, so that no row can come out twice."""
        return set(variables_in(self.positive)) <= set(variables_in([self.head]))

    @property
    def is_copy(self) -> bool:
        """Whether, its negated atoms aside, it passes on the rows of one table as they are."""
        values = self.head.values
        plain = len(variables_in([self.head])) == len(values) and not self.tests and not self.unless
        return plain and [atom.values for atom in self.positive] == [values]

    def simplified(self) -> FlatClause | None:
        """With equal variables merged, so that joins see them. None if it can never apply."""
        clause = self
        while equation := next(clause._equations(), None):
            clause = clause._with(*equation)
        unless = [group for group in clause.unless if False not in map(_outcome, group)]
        unless = [tuple(test for test in group if _outcome(test) is None) for group in unless]
        if False in map(_outcome, clause.tests) or () in unless:
            return None
        tests = dict.fromkeys(test for test in clause.tests if _outcome(test) is None)
        return replace(clause, tests=tuple(tests), unless=tuple(dict.fromkeys(unless)))

    def _equations(self) -> Iterator[tuple[str, Value]]:
        for test in self.tests:
            if test.operator == "=" and test.values[0] != test.values[1]:
                for old, new in (test.values[::-1], test.values):
                    if isinstance(old, str):
                        yield old, new

    def _with(self, old: str, new: Value) -> FlatClause:
        def atom(item: FlatAtom) -> FlatAtom:
            return FlatAtom(item.key, tuple(new if value == old else value for value in item.values))

        def tests(group: Iterable[Test]) -> tuple[Test, ...]:
            return tuple(Test(name, tuple(new if v == old else v for v in values)) for name, values in group)

        positive, negative = tuple(map(atom, self.positive)), tuple(map(atom, self.negative))
        return FlatClause(
            atom(self.head), positive, negative, tests(self.tests), tuple(map(tests, self.unless))
        )


def _outcome(test: Test) -> bool | None:
    """Whether a comparison holds, if that does not depend on the data."""
    if test.operator in KINDS:
        return None
    left, right = test.values
    if left == right:
        return "=" in test.operator
    return _ORDER[test.operator](left, right) if isinstance(left, int) and isinstance(right, int) else None
