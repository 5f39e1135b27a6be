"""An lgg together with what its unknowns stand for."""

from __future__ import annotations

from typing import BinaryIO

from logic_lgg.formats.writing import write_lines
from logic_lgg.results.report import Report
from logic_lgg.results.result import Result

__all__ = ["Explained"]

_WITH_COMMENTS = ("turtle", "ntriples", "sparql", "rule", "text")
_TABLE_ALONE = ("tsv", "csv", "json")


class Explained(Report):
    """The table follows the result as comments, so the output still reads as a graph or a query."""

    _called = "a result with --explain"

    def __init__(self, result: Result) -> None:
        self._result = result
        self._table = result.explanation()
        self.formats = (*(name for name in result.formats if name in _WITH_COMMENTS), "html", *_TABLE_ALONE)
        self.status = result.status
        self.stats = result.stats

    def _write(self, stream: BinaryIO, format: str) -> None:
        (self._table if format in _TABLE_ALONE else self._result).write(stream, format)
        if format in _WITH_COMMENTS:
            lines = self._result._explanation_beside(format).serialize("text").splitlines()
            write_lines(stream, ["\n", *(f"# {line}\n" for line in lines)])
