"""Plain text in aligned columns.

>>> print("".join(aligned([("x", "1"), ("long", "2")])), end="")
x     1
long  2
"""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator, Sequence

__all__ = ["aligned", "width"]

_WIDEST = 60  # one long literal should not push a whole column aside


def width(text: str) -> int:
    """How many cells of a terminal the text fills."""
    if text.isascii():
        return len(text)
    return sum(0 if unicodedata.combining(c) else 1 + (unicodedata.east_asian_width(c) in "WF") for c in text)


def aligned(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    widths = [
        max((size for row in rows if (size := width(row[column])) <= _WIDEST), default=0)
        for column in range(len(rows[0]) if rows else 0)
    ]
    for row in rows:
        cells = (cell + " " * (size - width(cell)) for cell, size in zip(row, widths, strict=True))
        yield "  ".join(cells).rstrip(" ") + "\n"
