"""The lines of `writing.lines_select`, several times as fast: DuckDB sorts the codes, NumPy looks up the text."""

from __future__ import annotations

from typing import Any

import numpy as np

from logic_lgg.engines.sql.duck.database import DuckDB
from logic_lgg.engines.sql.flat import TERM, Key, width
from logic_lgg.engines.sql.tables import Part, Relation, column_names, places, source
from logic_lgg.engines.sql.writing import Labels, Lines

__all__ = ["lines"]

_BATCH_ROWS = 1_500_000
"""The text of so many triples is in memory at a time."""
_BLOCK_ROWS = 4096

Column = tuple[Any, Any]
"""Pieces of text, and for each row the number of its piece."""


def lines(database: DuckDB, dictionary: Part, key: Key, relation: Relation, labels: Labels) -> Lines:
    order = ", ".join(column_names(width(*key.shapes)))
    database.execute("SET preserve_insertion_order = true")
    table = database.store(f"SELECT * FROM {source(relation)} t ORDER BY {order}")
    for start in range(0, table.rows, _BATCH_ROWS):
        batch = f"(SELECT * FROM {table.source} WHERE rowid >= {start} AND rowid < {start + _BATCH_ROWS})"
        yield from _blocks(
            _columns(database, dictionary, key, batch, labels), min(_BATCH_ROWS, table.rows - start)
        )
    database.drop([table])
    database.execute("SET preserve_insertion_order = false")


def _fetch(database: DuckDB, select: str) -> dict[str, Any]:
    with database.explained():
        return database.connection.execute(select).fetchnumpy()


def _distinct(codes: Any) -> tuple[Any, Any]:
    """As np.unique with its inverse, but without sorting."""
    offsets = codes - (lowest := codes.min())
    used = np.zeros(offsets.max() + 1, dtype=bool)
    used[offsets] = True
    return np.flatnonzero(used) + lowest, (np.cumsum(used, dtype=np.int32) - 1)[offsets]


def _columns(database: DuckDB, dictionary: Part, key: Key, batch: str, labels: Labels) -> list[Column]:
    codes = _fetch(database, f"SELECT * FROM {batch}")
    columns: list[Column] = []
    for end, (shape, names) in zip((" ", " ", " .\n"), places(key), strict=True):
        if not names:
            columns.append((_array([labels[shape] + end]), np.zeros_like(codes["c0"])))
        for name in names:
            distinct, numbers = _distinct(codes[name])
            if shape == TERM:
                used = f"{dictionary.source} d SEMI JOIN (SELECT DISTINCT {name} FROM {batch}) ON id = {name}"
                select = f"SELECT concat(text, '{end}') AS text FROM {used} WHERE id >= 0 ORDER BY id"
                blanks = _array([f"_:b{-code}{end}" for code in distinct[distinct < 0].tolist()])
                pieces = np.concatenate([blanks, _fetch(database, select)["text"]])
            else:
                before, after = labels[shape] * (name == names[0]), end * (name == names[-1])
                pieces = _array([f"{before}_{code}{after}".replace("-", "b") for code in distinct.tolist()])
            columns.append((pieces, numbers))
    return columns


def _array(texts: list[str]) -> Any:
    return np.array(texts, dtype=object)


def _blocks(columns: list[Column], rows: int) -> Lines:
    for start in range(0, rows, _BLOCK_ROWS):
        block = np.empty((min(_BLOCK_ROWS, rows - start), len(columns)), dtype=object)
        for index, (pieces, numbers) in enumerate(columns):
            block[:, index] = pieces[numbers[start : start + _BLOCK_ROWS]]
        yield len(block), "".join(block.ravel().tolist()).encode()
