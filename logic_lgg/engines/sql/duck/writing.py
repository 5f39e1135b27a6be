"""The lines of `writing.lines_select`, but sooner: DuckDB sorts the codes, and NumPy looks up the text."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager
from typing import Any

import numpy as np
from duckdb import DuckDBPyConnection

from logic_lgg.engines.sql.flat import TERM, Key
from logic_lgg.engines.sql.tables import Part, places
from logic_lgg.engines.sql.writing import Labels, Lines

__all__ = ["lines"]

_BATCH_ROWS = 400_000
"""The text of twice so many triples is in memory at a time: one batch is fetched while another is written."""
_BLOCK_ROWS = 2048

Connect = Callable[[], AbstractContextManager[DuckDBPyConnection]]
Column = tuple[Any, Any]
"""Pieces of text, and for each row the number of its piece."""


def lines(connect: Connect, dictionary: Part, key: Key, ordered: Part, labels: Labels) -> Lines:
    def fetch(start: int) -> list[Column]:
        batch = f"(SELECT * FROM {ordered.source} WHERE rowid >= {start} AND rowid < {start + _BATCH_ROWS})"
        with connect() as cursor:
            return _columns(cursor, dictionary, key, batch, labels)

    with ThreadPoolExecutor(1) as pool:
        coming = pool.submit(fetch, 0)
        for start in range(_BATCH_ROWS, ordered.rows, _BATCH_ROWS):
            columns, coming = coming.result(), pool.submit(fetch, start)
            yield from _blocks(columns)
        yield from _blocks(coming.result())


def _distinct(codes: Any) -> tuple[Any, Any]:
    """As np.unique with its inverse, but without sorting."""
    offsets = codes - (lowest := codes.min())
    used = np.zeros(offsets.max() + 1, dtype=bool)
    used[offsets] = True
    return np.flatnonzero(used) + lowest, (np.cumsum(used, dtype=np.int32) - 1)[offsets]


def _columns(
    cursor: DuckDBPyConnection, dictionary: Part, key: Key, batch: str, labels: Labels
) -> list[Column]:
    codes = cursor.execute(f"SELECT * FROM {batch}").fetchnumpy()
    columns: list[Column] = []
    for end, (shape, names) in zip((" ", " ", " .\n"), places(key), strict=True):
        if not names:
            columns.append((_array([labels[shape] + end]), np.zeros_like(codes["c0"])))
        for name in names:
            distinct, numbers = _distinct(codes[name])
            if shape == TERM:
                used = f"{dictionary.source} d SEMI JOIN (SELECT DISTINCT {name} FROM {batch}) ON id = {name}"
                select = f"SELECT id, concat(text, '{end}') AS text FROM {used} WHERE id >= 0"
                found = cursor.execute(select).fetchnumpy()
                blanks = _array([f"_:b{-code}{end}" for code in distinct[distinct < 0].tolist()])
                pieces = np.concatenate(
                    [blanks, np.asarray(found["text"])[np.argsort(found["id"], kind="stable")]]
                )
            else:
                before, after = labels[shape] * (name == names[0]), end * (name == names[-1])
                pieces = _array([f"{before}_{code}{after}".replace("-", "b") for code in distinct.tolist()])
            columns.append((pieces, numbers))
    return columns


def _array(texts: Sequence[str]) -> Any:
    return np.array(texts, dtype=object)


def _blocks(columns: Sequence[Column]) -> Lines:
    pieces = np.concatenate([pieces for pieces, _ in columns])
    starts = np.cumsum([0, *(len(pieces) for pieces, _ in columns[:-1])], dtype=np.int32)
    numbers = np.stack([numbers for _, numbers in columns], axis=1) + starts
    for start in range(0, len(numbers), _BLOCK_ROWS):
        block = numbers[start : start + _BLOCK_ROWS]
        yield len(block), "".join(pieces.take(block.ravel()).tolist()).encode()
