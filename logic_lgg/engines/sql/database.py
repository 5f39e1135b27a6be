"""What the compiler needs from a database. The SQL here is standard; each engine overrides what it must."""

from __future__ import annotations

import threading
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import count
from typing import Any

from logic_lgg.engines.sql.flat import Key
from logic_lgg.engines.sql.tables import Part, Relation, conjunction
from logic_lgg.engines.sql.writing import Labels, Lines, blocks_of, lines_select
from logic_lgg.errors import InputError

__all__ = ["SMALL", "Database"]

SMALL = 20_000
"""A table of so many rows costs next to nothing to hash or to send."""

_CANCEL_SECONDS = 0.1


class Database(ABC):
    """A connection and its scratch tables, which go when it closes. Failures are raised as `LggError`."""

    name: str
    integer = "BIGINT"
    string = "VARCHAR"
    by_bytes = ""
    """What makes ORDER BY compare text by its bytes."""

    def __init__(self) -> None:
        self._names = (f"lgg_scratch_{number}" for number in count(1))

    @abstractmethod
    def store(self, select: str) -> Part:
        """A scratch table with the rows of a SELECT."""

    @abstractmethod
    def drop(self, parts: Iterable[Part]) -> None: ...

    @abstractmethod
    def rows(self, select: str) -> Iterator[Any]:
        """Tuples, fetched a batch at a time."""

    @abstractmethod
    def upload(self, blocks: Iterable[bytes]) -> Part:
        """A scratch table with a column `line`. Line feeds are the only control codes in the blocks."""

    @abstractmethod
    def matches(self, column: str, pattern: str) -> str:
        """The condition that a whole text matches one of this package's regular expressions."""

    @abstractmethod
    def cancel(self) -> None:
        """From another thread, make the running statement fail."""

    @abstractmethod
    def close(self) -> None: ...

    @contextmanager
    def cancelling(self, is_due: Callable[[], bool]) -> Iterator[None]:
        """Within this block, statements are cancelled for as long as `is_due` says so."""
        finished = threading.Event()

        def watch() -> None:
            while not finished.wait(_CANCEL_SECONDS):
                if is_due():
                    self.cancel()

        watcher = threading.Thread(target=watch, daemon=True)
        watcher.start()
        try:
            yield
        finally:
            finished.set()
            watcher.join()

    def lines(self, dictionary: Part, key: Key, relation: Relation, labels: Labels) -> Lines:
        """Blocks of N-Triples, as `writing.lines_select` defines them."""
        return blocks_of(self.rows(lines_select(self.string, dictionary, key, relation, labels)))

    def check_destination(self, place: str) -> None:
        """Raise now what `export` would raise about the place."""
        raise InputError(f"the {self.name} engine writes only to files", file=place)

    def export(self, place: str, dictionary: Part, shaped: Mapping[Key, Relation], labels: Labels) -> None:
        """Write triples to a new table or folder of this engine, as a whole or not at all."""
        self.check_destination(place)

    def numbered(self, select: str, order: str, columns: str) -> Part:
        """A scratch table of `columns`, which may use `n`: the place of a row in the order, from 1."""
        numbers = f"SELECT *, row_number() OVER (ORDER BY {order}) AS n FROM ({select}) u"
        return self.store(f"SELECT {columns} FROM ({numbers}) r")

    def difference(self, select: str, known: str, columns: Sequence[str]) -> str:
        """The rows of a SELECT that are not in a table."""
        same = conjunction(f"k.{column} = f.{column}" for column in columns)
        return f"SELECT f.* FROM ({select}) f ANTI JOIN {known} k ON {same}"

    def small_side_hint(self, alias: str) -> str:
        return ""

    def pairing(self, left: str, right: str, keys: Sequence[str]) -> str:
        """A FROM clause that joins two tables, as `a` and `b`, where one key may have very many pairs."""
        return f"{left} a JOIN {right} b ON {conjunction(f'a.{key} = b.{key}' for key in keys)}"
