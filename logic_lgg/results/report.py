"""What every command returns: something that can be written in several formats."""

from __future__ import annotations

import io
import os
import threading
from abc import ABC, abstractmethod
from contextlib import AbstractContextManager
from functools import cached_property
from typing import Any, BinaryIO

from logic_lgg.errors import InputError
from logic_lgg.results.destination import format_for, format_named, opened

__all__ = ["Interrupted", "Report", "write_rewritten"]


class Report(ABC):
    formats: tuple[str, ...]
    """The formats that suit this result; the first is the default."""
    status: str
    """One line for a person: sizes, and what was proved."""
    stats: dict[str, Any]
    """Figures for `--stats`: at least `triples` and `minimal`. The `Reasoner` adds `engine` and `seconds`."""
    exit_status: int = 0
    """1 if the answer is "no"."""
    _called = "this result"
    _only_text: str | None = None

    @abstractmethod
    def _write(self, stream: BinaryIO, format: str) -> None:
        """Write UTF-8 in one of `formats`."""

    def serialize(self, format: str | None = None) -> str:
        """The result as text."""
        buffer = io.BytesIO()
        self.write(buffer, format)
        return buffer.getvalue().decode()

    def write(self, destination: str | os.PathLike[str] | BinaryIO, format: str | None = None) -> None:
        """Write to a binary stream, or replace a file in one step.

        A file's extension chooses the format if none is given, and `.gz`, `.bz2` or `.xz` compresses.
        """
        if isinstance(destination, io.TextIOBase):
            raise InputError("write needs a path or a binary stream; serialize gives the result as text")
        format = format and format_named(format, self.formats, self._called)
        if isinstance(destination, str | os.PathLike):
            format = format or format_for(destination, self.formats)
            with opened(destination) as stream:
                self._write_as(stream, format)
        else:
            self._write_as(destination, format or self.formats[0])

    def _write_as(self, stream: BinaryIO, format: str) -> None:
        if self._only_text is None:
            with self._turn:
                self._write(stream, format)
        else:
            stream.write(self._only_text.encode())

    @property
    def _turn(self) -> AbstractContextManager[object]:
        """Threads take turns at writing: names are made up on the way, and a database has one cursor."""
        lock: AbstractContextManager[object] = vars(self).setdefault("_lock", threading.RLock())
        return lock

    def __getstate__(self) -> dict[str, Any]:
        """Without what is cached, as rdflib would normalize the literals in it."""
        return {
            name: value
            for name, value in vars(self).items()
            if name != "_lock" and not isinstance(getattr(type(self), name, None), cached_property)
        }

    def _repr_html_(self) -> str:
        from logic_lgg.formats.pictures import notebook_text

        return notebook_text(self.serialize(), self.status)


def write_rewritten(report: Report, sparql: str) -> None:
    """Make this text all that a query is written as."""
    report._only_text, report._called, report.formats = sparql, "a rewritten query", ("sparql",)


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a search that already had a correct, if unfinished, answer: `result`."""

    def __init__(self, result: Report) -> None:
        super().__init__()
        self.result = result

    def __reduce__(self) -> tuple[Any, ...]:
        return Interrupted, (self.result,)
