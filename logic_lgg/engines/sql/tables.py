"""Sets of integer rows inside a database, with columns c0, c1, ..."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from logic_lgg.engines.sql.flat import Key, Shape, width

__all__ = [
    "Part",
    "Relation",
    "column_names",
    "conjunction",
    "places",
    "selection",
    "size",
    "source",
    "union",
]


@dataclass(frozen=True, eq=False)
class Part:
    """A table, or a SELECT in brackets, that never changes."""

    source: str
    rows: int


Relation = tuple[Part, ...]
"""Parts that share no row. Adding to a relation makes a new part, so relations can share the old ones."""


def size(relation: Relation) -> int:
    return sum(part.rows for part in relation)


def union(selects: Iterable[str]) -> str:
    """For a FROM clause: the rows of all the SELECTs."""
    return "(" + " UNION ALL ".join(f"({select})" for select in selects) + ")"


def source(relation: Relation) -> str:
    """For a FROM clause, where it needs an alias. The relation must have a part."""
    if len(relation) == 1:
        return relation[0].source
    return union(f"SELECT * FROM {part.source} p" for part in relation)


def column_names(number: int) -> list[str]:
    """A predicate without arguments has one column all the same, since SQL needs it."""
    return [f"c{index}" for index in range(max(number, 1))]


def places(key: Key) -> Iterator[tuple[Shape, list[str]]]:
    """The shape and the columns of each argument."""
    start = 0
    for shape in key.shapes:
        yield shape, [f"c{index}" for index in range(start, start + width(shape))]
        start += width(shape)


def selection(expressions: Sequence[str]) -> str:
    return ", ".join(f"{expression} AS c{index}" for index, expression in enumerate(expressions or ["0"]))


def conjunction(conditions: Iterable[str]) -> str:
    return " AND ".join(conditions) or "TRUE"
