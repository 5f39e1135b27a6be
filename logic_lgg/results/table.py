"""Rows of terms as the result of a command: answers, a mapping, an explanation."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, BinaryIO

from logic_lgg.formats.writing import Display, write_lines
from logic_lgg.formats.writing.tables import TABLE_WRITERS, Cell, Grid, printable_lines
from logic_lgg.results.report import Report

if TYPE_CHECKING:
    from rdflib.term import Identifier

__all__ = ["Table"]


class Table(Report):
    """Iterating gives tuples of rdflib terms, with `None` where a branch of a union leaves a column unbound.

    A table with no columns is a yes (one row) or a no (none).
    A cell is a coded term or plain text. `columns` are variable names without `?`; `headings` replace them
    where a person reads the table. `display` spells the terms, and may be given for each column apart.
    """

    formats: tuple[str, ...] = tuple(TABLE_WRITERS)

    def __init__(
        self,
        columns: Sequence[str],
        rows: Sequence[Sequence[Cell]],
        display: Display | Sequence[Display],
        *,
        status: str,
        stats: Mapping[str, Any] | None = None,
        headings: Sequence[str] | None = None,
    ) -> None:
        displays = [display] * len(columns) if isinstance(display, Display) else display
        self.columns = tuple(columns)
        self._grid = Grid(self.columns, headings or [f"?{name}" for name in columns], rows, displays)
        self.status = status
        self.stats = {"triples": 0, "minimal": False, "rows": len(rows), **(stats or {})}

    def __len__(self) -> int:
        return len(self._grid.rows)

    def __iter__(self) -> Iterator[tuple[Identifier, ...]]:
        from rdflib import Literal

        unbound: Any = None
        for row in self._grid.converted(Display.node, Literal, unbound):
            yield tuple(row)

    def __repr__(self) -> str:
        rows = f"{len(self):,} row{'' if len(self) == 1 else 's'}"
        return f"<{type(self).__name__}: {rows} of ({', '.join(self.columns)})>"

    def _write(self, stream: BinaryIO, format: str) -> None:
        lines = TABLE_WRITERS[format](self._grid)
        # CSV alone has no escapes, so it holds control characters as they are.
        write_lines(stream, printable_lines(lines) if format == "csv" and stream.isatty() else lines)

    def _repr_html_(self) -> str:
        from logic_lgg.formats.pictures import notebook_table

        return notebook_table(self._grid, self.status)
