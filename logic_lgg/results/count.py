"""A number as the result of a command."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, BinaryIO, Self

from logic_lgg.results.report import Report

__all__ = ["Count"]


class Count(int, Report):
    """An `int` that can also be written like any other result."""

    formats = ("text", "tsv", "csv", "json")

    def __new__(cls, value: int, *, status: str = "", stats: Mapping[str, Any] | None = None) -> Self:
        count = super().__new__(cls, value)
        count.status = status
        count.stats = {"triples": 0, "minimal": False, **(stats or {})}
        return count

    def _write(self, stream: BinaryIO, format: str) -> None:
        stream.write(b"%d\n" % self)
