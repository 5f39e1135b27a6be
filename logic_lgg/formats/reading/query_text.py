"""The words of a query, and errors that point at one of them."""

from __future__ import annotations

import re
from bisect import bisect
from functools import cached_property

from logic_lgg.errors import InputError
from logic_lgg.files.decoding import place
from logic_lgg.formats.reading.query_parser import Parser

__all__ = ["QueryError", "QueryText", "unsupported"]

_SURROGATE = re.compile("[\ud800-\udfff]")


class QueryError(InputError):
    """A query cannot be read. `kind` is one of a few short causes, by which refusals can be counted."""

    kind = "syntax error"


def unsupported(construct: str) -> str:
    return (
        f"{construct} is not supported: a query must be SELECT or ASK over triple patterns and their unions"
    )


class QueryText:
    """Places are worked out only when a message needs one."""

    def __init__(self, text: str, name: str, parser: Parser) -> None:
        self.text = text
        self.name = name
        self._cutter = parser.words
        if not text.isascii() and (stray := _SURROGATE.search(text)):
            line, column = place(text, stray.start())
            raise QueryError("this is not a Unicode character", file=name, line=line, column=column)
        self.words: list[str] = parser.words.findall(text)
        while self.words and not self.words[-1]:
            self.words.pop()
        self.kinds = tuple(map(parser.kind, self.words))

    @cached_property
    def offsets(self) -> list[int]:
        """Where each word starts, and then where the text ends."""
        return [match.start(1) for match in self._cutter.finditer(self.text)]

    @cached_property
    def _line_starts(self) -> list[int]:
        return [match.start() for match in re.finditer("(?m)^", self.text)]

    def line(self, at: int) -> int:
        return bisect(self._line_starts, self.offsets[at])

    def error(self, at: int, cause: str, kind: str = QueryError.kind) -> QueryError:
        line, column = place(self.text, self.offsets[at])
        error = QueryError(cause, file=self.name, line=line, column=column)
        error.kind = kind
        return error

    def variables(self, start: int, end: int) -> list[str]:
        """Those among these words, each with `?`."""
        return ["?" + self.words[at][1:] for at in range(start, end) if self.kinds[at] == "VARIABLE"]
