"""The errors that logic-lgg raises on purpose. All derive from `LggError`."""

from __future__ import annotations

import difflib
from collections.abc import Iterable

__all__ = ["InputError", "LggError", "LimitError", "NoLggError", "RuleError", "abridged", "suggestion"]


class LggError(Exception):
    """A failure with a cause and, where there is one, a place in a file.

    >>> print(LggError("expected '.'", file="a.ttl", line=3, column=7))
    a.ttl:3:7: expected '.'
    """

    exit_status = 2

    def __init__(
        self, cause: str, *, file: str | None = None, line: int | None = None, column: int | None = None
    ) -> None:
        super().__init__(cause)
        self.cause = cause
        self.file = file
        self.line = line
        self.column = column

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line, self.column) if part is not None)
        return f"{place}: {self.cause}" if place else self.cause


class InputError(LggError):
    """A graph, a query or an option cannot be used."""


class RuleError(InputError):
    """A rule file cannot be used."""


class NoLggError(LggError):
    """The queries have no common generalization."""

    exit_status = 1


class LimitError(LggError):
    """A limit on time, size, memory or disk was reached before there was an answer."""

    exit_status = 3


def suggestion(name: str, known: Iterable[str]) -> str:
    """The end of an error message that offers a near name, or nothing.

    >>> "unknown rule set 'rdsf'" + suggestion("rdsf", ["rdfs", "owl-rl"])
    "unknown rule set 'rdsf'; did you mean 'rdfs'?"
    """
    near = difflib.get_close_matches(name, sorted(known), n=1)
    return f"; did you mean '{near[0]}'?" if near else ""


def abridged(items: Iterable[str], separator: str = ", ", most: int = 8) -> str:
    """The first few of them, so that a message stays short however many there are.

    >>> abridged("abcde", most=3)
    'a, b, c and 2 more'
    """
    items = list(items)
    more = f" and {len(items) - most:,} more" if len(items) > most else ""
    return separator.join(items[:most]) + more
