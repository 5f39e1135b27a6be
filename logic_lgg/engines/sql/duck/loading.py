"""Loads blocks of lines into DuckDB, several at a time.

The distinct terms of a block get keys of their own. Only those terms are checked, and only they are kept as
text. The lines with a term that is not plainly canonical go to the strict parser.
"""

from __future__ import annotations

import threading
from collections import deque
from collections.abc import Iterable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

import numpy as np
from duckdb import DuckDBPyConnection

from logic_lgg.engines.sql.blocks import Block
from logic_lgg.engines.sql.duck.database import DuckDB
from logic_lgg.engines.sql.duck.splitting import Split, split_block
from logic_lgg.engines.sql.loading import Staging, coded_select, scoped
from logic_lgg.engines.sql.patterns import IMPLIED_DATATYPES, TERM
from logic_lgg.engines.sql.tables import Part

__all__ = ["BlockStaging"]

_MOST_WORKERS = 6


class BlockStaging(Staging):
    def __init__(self, database: DuckDB) -> None:
        super().__init__(database)
        self._duck = database
        self._keys = 0
        self._lock = threading.Lock()
        # Once glibc has freed a buffer this large, it keeps smaller ones for reuse. That saves each block
        # thousands of page faults, a fifth of the time to load it.
        np.empty(30 << 20, np.uint8)
        implied = (f"ends_with(text, '{ending}')" for ending in IMPLIED_DATATYPES)
        self._is_odd = " OR ".join([f"NOT {database.matches('text', TERM)}", *implied])
        database.execute("CREATE TABLE staged_terms (scope INTEGER, key INTEGER, text VARCHAR, odd BOOLEAN)")
        database.execute("CREATE TABLE staged_triples (scope INTEGER, s INTEGER, p INTEGER, o INTEGER)")

    def add_blocks(self, scope: int, blocks: Iterable[Block]) -> None:
        workers = min(self._duck.threads, _MOST_WORKERS)
        running: deque[Future[None]] = deque()
        try:
            with ThreadPoolExecutor(workers) as pool:
                for block in blocks:
                    running.append(pool.submit(self._add_block, scope, block))
                    # Waiting in order bounds the memory, and makes the first bad line the one reported.
                    if len(running) > workers:
                        running.popleft().result()
                while running:
                    running.popleft().result()
        except Exception:
            for table in ("staged_terms", "staged_triples"):
                self._duck.execute(f"DELETE FROM {table} WHERE scope = {scope}")
            raise

    def _add_block(self, scope: int, block: Block) -> None:
        split = split_block(block.data)
        with self._duck.cursor() as cursor:
            loaded = self._load(cursor, scope, split, self._is_odd if block.file else "FALSE")
        is_odd = np.diff(split.bounds) > 1
        is_odd[loaded] = False
        if block.file and len(odd := np.flatnonzero(is_odd)):
            places = zip(
                odd.tolist(), split.bounds[odd].tolist(), split.bounds[odd + 1].tolist(), strict=True
            )
            lines = [
                (block.first_line + line, block.data[start : end - 1].decode("utf-8", "surrogateescape"))
                for line, start, end in places
            ]
            if tidied := block.file.parse(lines):
                self._add_block(scope, Block(tidied))

    def _load(self, cursor: DuckDBPyConnection, scope: int, split: Split, is_odd: str) -> Any:
        """The triples that have no odd term. Gives the places of their lines."""
        if not split.terms:
            return split.lines
        with self._lock:
            first, self._keys = self._keys, self._keys + len(split.terms)
        keys = np.arange(first, first + len(split.terms))
        cursor.register("terms", {"key": keys, "text": np.array(split.terms, dtype=object)})
        cursor.execute(
            f"INSERT INTO staged_terms SELECT {scope}, key, {scoped('text', scope)}, {is_odd} FROM terms"
        )
        triples, lines = keys[split.triples], split.lines
        own = f"key BETWEEN {keys[0]} AND {keys[-1]}"
        if len(
            odd := cursor.execute(f"SELECT key FROM staged_terms WHERE odd AND {own}").fetchnumpy()["key"]
        ):
            is_plain = ~np.isin(triples, odd).any(axis=0)
            triples, lines = np.ascontiguousarray(triples[:, is_plain]), lines[is_plain]
            cursor.register("unused", {"key": keys[~np.isin(keys, triples)]})
            cursor.execute(f"DELETE FROM staged_terms WHERE {own} AND key IN (SELECT key FROM unused)")
        if len(lines):
            cursor.register("triples", dict(zip("spo", triples, strict=True)))
            cursor.execute(f"INSERT INTO staged_triples SELECT {scope}, s, p, o FROM triples")
        return lines

    def texts(self) -> str:
        return "staged_terms"

    def coded(self, dictionary: Part, groups: Sequence[Sequence[int]]) -> list[Part]:
        database = self._duck
        codes = database.store(f"SELECT key, id FROM staged_terms JOIN {dictionary.source} USING (text)")
        database.execute("DROP TABLE staged_terms")
        parts = []
        for group in groups:
            scopes = ", ".join(map(str, group))
            select = coded_select(
                f"(SELECT * FROM staged_triples WHERE scope IN ({scopes}))", codes.source, "key"
            )
            parts.append(database.store(f"SELECT DISTINCT * FROM ({select})"))
        database.execute("DROP TABLE staged_triples")
        database.drop([codes])
        return parts
