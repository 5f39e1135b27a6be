"""Turns each compound term, such as pair(X, Y), into one new blank node, so that a result can be an input."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from logic_lgg.engines.sql.flat import TERM, Key, Shape, width
from logic_lgg.engines.sql.store import Store
from logic_lgg.engines.sql.tables import Part, Relation, column_names, places, selection, source, union

__all__ = ["Interned", "interned"]


class Interned(NamedTuple):
    relation: Relation
    names: Mapping[Shape, Part]
    """For each shape, a table with its columns and, in one more, the new blank node."""


def interned(store: Store, shaped: Mapping[Key, Relation]) -> Interned:
    database = store.database
    found: dict[Shape, list[str]] = defaultdict(list)
    for key, relation in shaped.items():
        for shape, columns in places(key):
            if shape != TERM:
                found[shape].append(f"SELECT {selection(columns)} FROM {source(relation)} t")
    names = {}
    for shape, selects in found.items():
        order = ", ".join(column_names(width(shape)))
        code = f"CAST(-{store.blanks} - n AS {database.integer})"
        names[shape] = database.numbered(
            f"SELECT DISTINCT * FROM {union(selects)} u", order, f"{order}, {code} AS c{max(width(shape), 1)}"
        )
        store.blanks += names[shape].rows
    parts: list[Part] = []
    for key, relation in shaped.items():
        if set(key.shapes) == {TERM}:
            parts += relation
            continue
        terms, joins = [], ""
        for place, (shape, columns) in enumerate(places(key)):
            if shape == TERM:
                terms.append(f"t.{columns[0]}")
            else:
                on = " AND ".join(f"n{place}.c{index} = t.{column}" for index, column in enumerate(columns))
                joins += f" JOIN {names[shape].source} n{place} ON {on or 'TRUE'}"
                terms.append(f"n{place}.c{max(len(columns), 1)}")
        parts.append(database.store(f"SELECT {selection(terms)} FROM {source(relation)} t{joins}"))
    return Interned(tuple(parts), names)
