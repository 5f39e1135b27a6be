"""Results that stay in their database until they are written, and that can go to a table or a folder."""

from __future__ import annotations

import os
import weakref
from collections.abc import Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, closing
from typing import Any, BinaryIO, overload

from logic_lgg.engines.sql.connecting import connect
from logic_lgg.engines.sql.evaluation import Shaped
from logic_lgg.engines.sql.flat import plain
from logic_lgg.engines.sql.interning import interned
from logic_lgg.engines.sql.store import InMemory, Store
from logic_lgg.engines.sql.tables import size
from logic_lgg.engines.sql.writing import labels_for
from logic_lgg.errors import InputError
from logic_lgg.model import Description, Triple, merged_prefixes
from logic_lgg.model.progress import progress
from logic_lgg.model.settings import Settings
from logic_lgg.results import Result
from logic_lgg.stores.database.destinations import check_destination, is_engine_place
from logic_lgg.stores.database.workspace import Workspace

__all__ = ["TIDY", "EngineResult", "StoredResult"]

TIDY = 20_000
"""A result of up to so many triples is brought into memory, where it gets prefixes and readable names."""

_STREAMED = ("ntriples", "turtle")


class EngineResult(Result):
    """A graph that `write` can also put into `table:NAME` on PostgreSQL, or into a folder on Spark."""

    _settings: Settings

    @staticmethod
    def of(result: Result, settings: Settings) -> EngineResult:
        adopted = EngineResult.__new__(EngineResult)
        vars(adopted).update(vars(result), _settings=settings)
        return adopted

    def write(self, destination: str | os.PathLike[str] | BinaryIO, format: str | None = None) -> None:
        if not isinstance(destination, str | os.PathLike) or not is_engine_place(self._settings, destination):
            super().write(destination, format)
            return
        place = os.fspath(destination)
        if format not in (None, *_STREAMED):
            raise InputError(f"a table or a folder holds N-Triples, not '{format}'; name a file", file=place)
        check_destination(self._settings, place)
        with self._turn:
            self._export(place)

    def __getstate__(self) -> dict[str, Any]:
        """A database's URL may hold a password."""
        return super().__getstate__() | {"_settings": Settings()}

    def _export(self, place: str) -> None:
        with closing(connect(self._settings)) as database:
            store = Store(database, [[InMemory(self._description, self._terms)]], self._settings.reading)
            database.export(
                place, store.dictionary, {plain("triple"): store.graphs[0]} if len(self) else {}, {}
            )


class StoredResult(EngineResult):
    """Takes over the database of a workspace. N-Triples and Turtle are streamed, one triple a line."""

    def __init__(
        self, workspace: Workspace, shaped: Shaped, *, status: str, stats: Mapping[str, Any]
    ) -> None:
        self._store = workspace.store
        self._shaped = shaped
        self._settings = workspace.call.settings
        description = Description(
            _Triples(workspace, shaped, self._turn), prefixes=merged_prefixes(workspace.inputs)
        )
        super().__init__(description, workspace.call.terms, status=status, stats=stats)
        weakref.finalize(self, workspace.detach().close)

    def __reduce__(self) -> tuple[Any, ...]:
        """The copy holds its triples in memory."""
        state = {name: own for name, own in self.__getstate__().items() if name not in ("_store", "_shaped")}
        return object.__new__, (EngineResult,), state

    def _write(self, stream: BinaryIO, format: str) -> None:
        if format not in _STREAMED:
            super()._write(stream, format)
            return
        store, labels = self._store, labels_for(self._shaped)
        with progress("writing", len(self)) as task:
            for key, relation in self._shaped.items():
                for lines, block in store.database.lines(store.dictionary, key, relation, labels):
                    stream.write(block)
                    task.done += lines

    def _export(self, place: str) -> None:
        with progress("writing"):
            self._store.database.export(place, self._store.dictionary, self._shaped, labels_for(self._shaped))


class _Triples(Sequence[Triple]):
    """Fetched when the first one is asked for."""

    def __init__(self, workspace: Workspace, shaped: Shaped, turn: AbstractContextManager[object]) -> None:
        self._turn = turn
        self._triples: list[Triple] | None = None
        self._workspace = workspace
        self._shaped = shaped

    @property
    def _fetched(self) -> list[Triple]:
        with self._turn:
            if self._triples is None:
                self._triples = self._workspace.decoder.rows(
                    interned(self._workspace.store, self._shaped).relation
                )
            return self._triples

    def __len__(self) -> int:
        return sum(map(size, self._shaped.values()))

    def __iter__(self) -> Iterator[Triple]:
        return iter(self._fetched)

    @overload
    def __getitem__(self, index: int) -> Triple: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Triple]: ...
    def __getitem__(self, index: int | slice) -> Triple | Sequence[Triple]:
        return self._fetched[index]
