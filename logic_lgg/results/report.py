"""What every command returns: something that can be written in several formats."""

from __future__ import annotations

import io
import os
from abc import ABC, abstractmethod
from typing import Any, BinaryIO

from logic_lgg.errors import InputError, suggestion
from logic_lgg.results.destination import format_for, opened

__all__ = ["Interrupted", "Report"]


class Report(ABC):
    formats: tuple[str, ...]
    """The formats that suit this result; the first is the default."""
    status: str
    """One line for a person: sizes, and what was proved."""
    stats: dict[str, Any]
    """Figures for `--stats`: at least `triples` and `minimal`. The `Reasoner` adds `engine` and `seconds`."""
    exit_status: int = 0
    """1 if the answer is "no"."""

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

        A file's extension chooses the format if none is given, and `.gz` or `.bz2` compresses.
        """
        if not format and isinstance(destination, str | os.PathLike):
            format = format_for(destination, self.formats)
        format = format or self.formats[0]
        if format not in self.formats:
            raise InputError(
                f"this result cannot be written as '{format}', only as {', '.join(self.formats)}"
                + suggestion(format, self.formats)
            )
        if isinstance(destination, str | os.PathLike):
            with opened(destination) as stream:
                self._write(stream, format)
        else:
            self._write(destination, format)


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a search that already had a correct, if unfinished, answer: `result`."""

    def __init__(self, result: Report) -> None:
        super().__init__()
        self.result = result
