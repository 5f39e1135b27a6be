"""The tables behind the comparisons of values.

Python reads the values, as it does for the other engines, since no two databases parse numbers and dates
alike. Only the distinct literals leave the database, and only integers go back.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from logic_lgg.engines.builtins import ranks_every_term, warn_of_large_numbers
from logic_lgg.engines.sql.flat import KINDS, Key, width
from logic_lgg.engines.sql.store import Store
from logic_lgg.engines.sql.tables import Part, selection, union
from logic_lgg.engines.values import UNORDERED, equal_pairs, integers, ranks
from logic_lgg.model.values import value_of
from logic_lgg.programs import Program
from logic_lgg.programs.datalog import INTEGER_VALUE, VALUE_EQUAL

__all__ = ["value_table"]


def value_table(store: Store, key: Key, program: Program, present: str, given: Sequence[str]) -> list[Part]:
    """`present` selects the terms that the table is about, and `given` those of them that the input has."""
    database = store.database
    literals = (
        f"({present}) p JOIN {store.dictionary.source} d ON id = c0 WHERE {KINDS['is_literal'].format('c0')}"
    )
    values = {code: value_of(text) for code, text in database.rows(f"SELECT id, text FROM {literals}")}
    if key.predicate == VALUE_EQUAL[0]:
        return [_uploaded(store, key, equal_pairs(values))]
    if key.predicate == INTEGER_VALUE[0]:
        rows, too_large = integers(values)
        if too_large and given:
            # Of so many, one at least is no constant of the program.
            some = ", ".join(map(str, sorted(too_large)[: len(program.constants) + 1]))
            texts = f"{union(given)} g JOIN {store.dictionary.source} d ON id = c0 WHERE id IN ({some})"
            found = database.rows(f"SELECT DISTINCT text FROM {texts} ORDER BY text")
            warn_of_large_numbers(program, [text for (text,) in found])
        return [_uploaded(store, key, rows)]
    parts = [_uploaded(store, key, ranks(values))]
    if ranks_every_term(program):
        others = database.difference(present, parts[0].source, ["c0"])
        columns = ["c0", *(f"CAST({rank} AS {database.integer})" for rank in UNORDERED)]
        parts.append(database.store(f"SELECT {selection(columns)} FROM ({others}) o"))
    return parts


def _uploaded(store: Store, key: Key, rows: Iterable[Sequence[int]]) -> Part:
    database = store.database
    lines = database.upload(["".join(",".join(map(str, row)) + "\n" for row in rows).encode()])
    columns = [
        f"CAST(split_part(line, ',', {n + 1}) AS {database.integer})" for n in range(width(*key.shapes))
    ]
    part = database.store(f"SELECT {selection(columns)} FROM {lines.source} l")
    database.drop([lines])
    return part
