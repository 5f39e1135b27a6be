"""A DuckDB database in memory, which spills to a scratch folder."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from typing import Any

import duckdb
import numpy as np

from logic_lgg.engines.sql.database import Database
from logic_lgg.engines.sql.duck.writing import lines
from logic_lgg.engines.sql.flat import Key, width
from logic_lgg.engines.sql.tables import Part, Relation, column_names, source
from logic_lgg.engines.sql.writing import Labels, Lines
from logic_lgg.errors import LggError, LimitError
from logic_lgg.model.leftovers import scratch
from logic_lgg.model.memory import available_memory

__all__ = ["DuckDB"]

_OWN_SHARE = 0.7
"""Of a memory limit; the rest is for Python and for what DuckDB does not count."""
_THREAD_BYTES = 200_000_000
_BATCH_ROWS = 10_000


class DuckDB(Database):
    name = "duckdb"
    integer = "INTEGER"

    def __init__(self, memory: int | None) -> None:
        super().__init__()
        self._advice = "raise --memory-limit" if memory else "it had all that this process may have"
        self.threads = (
            len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
        )
        with self.explained(), ExitStack() as stack:
            folder = tempfile.mkdtemp(prefix="logic-lgg-")
            stack.enter_context(scratch(folder))
            config: dict[str, Any] = {
                "autoinstall_known_extensions": False,
                "autoload_known_extensions": False,
                "temp_directory": os.path.join(folder, "spill"),
                "preserve_insertion_order": False,
                "disabled_optimizers": "join_order,build_side_probe_side",  # see joins.py
            }
            if memory := min(filter(None, (memory, available_memory())), default=None):
                self.threads = max(1, min(self.threads, memory // _THREAD_BYTES))
                config |= {"memory_limit": f"{int(memory * _OWN_SHARE)}B", "threads": self.threads}
            self.connection = stack.enter_context(duckdb.connect(config=config))
            self.connection.execute("SET enable_progress_bar = false")
            self._resources = stack.pop_all()

    @contextmanager
    def explained(self) -> Iterator[None]:
        try:
            yield
        except (duckdb.Error, OSError, RuntimeError) as error:
            message = str(error).partition("\n")[0]
            if isinstance(error, duckdb.InterruptException) or "interrupted" in message.lower():
                raise KeyboardInterrupt from None
            if isinstance(error, OSError | duckdb.IOException) or "max_temp_directory_size" in str(error):
                raise LimitError(
                    f"cannot write scratch files in {tempfile.gettempdir()} ({message}); "
                    "free some space, or set TMPDIR to a folder on a larger disk"
                ) from None
            if isinstance(error, duckdb.OutOfMemoryException) or "failed to allocate" in message:
                raise LimitError(f"DuckDB ran out of memory ({message}); {self._advice}") from None
            raise LggError(f"DuckDB failed: {message}") from error

    @contextmanager
    def cursor(self) -> Iterator[duckdb.DuckDBPyConnection]:
        """For another thread."""
        with self.explained(), self.connection.cursor() as cursor:
            yield cursor

    def execute(self, statement: str, *parameters: str) -> list[Any]:
        with self.explained():
            return self.connection.execute(statement, parameters).fetchall()

    def store(self, select: str) -> Part:
        name = next(self._names)
        create = partial(self.connection.execute, f"CREATE TABLE {name} AS {select}")
        with self.explained():
            try:
                return Part(name, create().fetchall()[0][0])
            except duckdb.OutOfMemoryException as error:
                if self.threads == 1 or "max_temp_directory_size" in str(error):
                    raise
            # Each thread holds buffers that cannot be spilled, so one alone may fit where several did not.
            self.connection.execute("SET threads = 1")
            rows = create().fetchall()[0][0]
            self.connection.execute(f"SET threads = {self.threads}")
            return Part(name, rows)

    def drop(self, parts: Iterable[Part]) -> None:
        for part in parts:
            self.execute(f"DROP TABLE {part.source}")

    def rows(self, select: str) -> Iterator[Any]:
        with self.explained():
            self.connection.execute(select)
            while batch := self.connection.fetchmany(_BATCH_ROWS):
                yield from batch

    def columns(self, select: str) -> Any:
        """A matrix with a row for each column of codes."""
        with self.explained():
            return np.array(list(self.connection.execute(select).fetchnumpy().values()), np.int32)

    def upload(self, blocks: Iterable[bytes]) -> Part:
        name = next(self._names)
        lines = "SELECT unnest(string_split(?, chr(10))) AS line"
        statement = f"CREATE TABLE {name} AS SELECT line FROM ({lines}) WHERE line <> ''"
        return Part(name, self.execute(statement, b"".join(blocks).decode())[0][0])

    def matches(self, column: str, pattern: str) -> str:
        escaped = pattern.replace("'", "''")
        return f"regexp_full_match({column}, '{escaped}')"

    def lines(self, dictionary: Part, key: Key, relation: Relation, labels: Labels) -> Lines:
        order = ", ".join(column_names(width(*key.shapes)))
        self.execute("SET preserve_insertion_order = true")
        table = self.store(f"SELECT * FROM {source(relation)} t ORDER BY {order}")
        yield from lines(self.cursor, dictionary, key, table, labels)
        self.execute("SET preserve_insertion_order = false")
        self.drop([table])

    def cancel(self) -> None:
        self.connection.interrupt()

    def close(self) -> None:
        self._resources.close()
