"""Queries in a column of CSV or TSV, which is found by its heading or else by its cells."""

from __future__ import annotations

import csv
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from logic_lgg.formats.logs.entries import QUERY_FIELD, Entry, Unusable, holds_query, in_field, is_whole_query

__all__ = ["Layout", "in_table", "layout_of"]

_DELIMITERS = "\t,;|"
_LONGEST_CELL = 1 << 22
_TITLE_ROWS = 10


class Layout(NamedTuple):
    delimiter: str
    column: int
    header: int
    """How many rows come before the entries."""


def layout_of(lines: Sequence[str]) -> Layout | None:
    """From the first lines. Of the delimiters, the one that leaves the most queries whole wins,
    and then the one that follows the closing quotation marks.
    """
    csv.field_size_limit(max(csv.field_size_limit(), _LONGEST_CELL))
    layouts = [found for delimiter in _DELIMITERS if (found := _layout(lines, delimiter))]
    if not layouts:
        return None
    return max(layouts, key=lambda found: (found[0], len(_rows(lines, found[1].delimiter, strict=True))))[1]


def _rows(lines: Sequence[str], delimiter: str, *, strict: bool = False) -> list[list[str]]:
    """Those before the first fault."""
    rows: list[list[str]] = []
    with suppress(csv.Error):
        rows.extend(csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict))
    return rows


def _layout(lines: Sequence[str], delimiter: str) -> tuple[tuple[bool, int], Layout] | None:
    rows = _rows(lines, delimiter)
    holders = [[column for column, cell in enumerate(row) if holds_query(cell)] for row in rows]
    first = next((number for number, columns in enumerate(holders) if columns), len(rows))
    uses = Counter(column for columns in holders for column in columns)
    for number, row in enumerate(rows[: min(first, _TITLE_ROWS)]):
        named = [column for column, cell in enumerate(row) if QUERY_FIELD.fullmatch(cell)]
        column = max(named, key=uses.__getitem__, default=None)
        if column is not None and (uses[column] or not uses):
            if len(row) == 1 and not any(line.startswith('"') for line in lines):
                delimiter = "\0"  # a list under a heading, whose commas are those of its queries
            return (len(row) > 1, uses[column]), Layout(delimiter, column, number + 1)
    if not uses:
        return None
    column, count = uses.most_common(1)[0]
    widths = Counter(len(row) for row, columns in zip(rows, holders, strict=True) if column in columns)
    is_quoted = any(line.startswith('"') for line in lines)
    # A list of queries has delimiters too, but inside its queries.
    is_list = delimiter != "\t" and column == 0 and any(map(is_whole_query, lines))
    if not is_quoted and (is_list or len(widths) > 1 or 1 in widths):
        return None
    is_headed = first == 1 and all(len(cell) < 60 and "%" not in cell for cell in rows[0])
    return (False, count), Layout(delimiter, column, int(is_headed))


def in_table(lines: Iterable[str], layout: Layout) -> Iterator[Entry]:
    rows = csv.reader(lines, delimiter=layout.delimiter, skipinitialspace=True)
    heading: list[str] = []
    for _ in range(layout.header):
        heading = next(rows, [])
    while True:
        line = rows.line_num + 1
        try:
            row = next(rows)
        except StopIteration:
            return
        except csv.Error:
            yield line, Unusable.BAD_ROW
            continue
        if row != heading and any(map(str.strip, row)):  # files that were joined repeat their heading
            yield line, in_field(row[layout.column]) if layout.column < len(row) else Unusable.NO_QUERY
