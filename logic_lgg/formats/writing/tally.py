"""The columns beside an outline: how many nodes of each input fit each line."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import takewhile
from typing import NamedTuple

from logic_lgg.formats.writing.columns import width
from logic_lgg.formats.writing.escaping import printable
from logic_lgg.model import Term, Triple

__all__ = ["LONGEST_NOTE", "Fitting", "Row", "Tally", "with_answers"]

_MOST_COLUMNS = 5
_MOST_WITH_NOTES = 3
LONGEST_NOTE = 24
_WIDEST = 80  # one long line should not push the counts aside


class Fitting(NamedTuple):
    """The nodes of one input that take the place of one unknown in some match."""

    number: int
    only: Term | None
    """The node, if there is just one."""
    usual_class: Term | None
    """Else the most specific class that most of them have."""


class Row(NamedTuple):
    text: str
    described: Term | None = None
    class_: Term | None = None
    triples: Sequence[Triple] = ()
    """What it says itself, without the rows under it."""
    level: int = 0


class Tally(NamedTuple):
    inputs: Sequence[str]
    fitting: Mapping[Term, Sequence[Fitting]]
    members: Mapping[Term, Sequence[int]]
    """Of each class, in each input."""

    def terms(self) -> set[Term]:
        """The constants that the columns may name."""
        every = (term for each in self.fitting.values() for one in each for term in one[1:])
        return {term for term in every if term is not None and term >= 0}

    def beside(self, rows: Sequence[Row], name: Callable[[Term], str]) -> Iterator[str]:
        headings = list(map(printable, self.inputs))
        if len(headings) > _MOST_COLUMNS:
            headings = [f"in each of {len(headings):,} inputs"]
        table = [(row.text, self._cells(row, name)) for row in rows]
        if any(cells for _, cells in table):
            table.insert(0, ("nodes that fit", headings))
        counted = [(text, *cells) for text, cells in table if cells]
        widths = [
            max((w for w in map(width, col) if w <= _WIDEST), default=0) for col in zip(*counted, strict=True)
        ]
        for number, (text, cells) in enumerate(table):
            own = [text.rjust(widths[0]) if cells and not number else text, *cells]
            padded = (cell + " " * (size - width(cell)) for cell, size in zip(own, widths, strict=False))
            yield ("   ".join(padded).rstrip(" ") if cells else text) + "\n"

    def _cells(self, row: Row, name: Callable[[Term], str]) -> list[str]:
        if row.described is None or row.described not in self.fitting:
            return []
        fitting = self.fitting[row.described]
        numbers = [one.number for one in fitting]
        if len(numbers) > _MOST_COLUMNS:
            return [" to ".join(f"{number:,}" for number in sorted({min(numbers), max(numbers)}))]
        totals = numbers if row.class_ is None else self.members[row.class_]
        cells = []
        for one, members in zip(fitting, totals, strict=True):
            cell = f"{one.number:,}" + f" of {members:,}" * (members != one.number)
            if len(numbers) <= _MOST_WITH_NOTES:
                if one.only is not None and one.only >= 0:
                    cell += f": {_short(name(one.only))}"
                elif one.usual_class is not None and row.class_ is None:
                    cell += f", mostly {_short(name(one.usual_class))}"
            cells.append(cell)
        return cells


def with_answers(
    rows: Sequence[Row], heading: str, count: Callable[[Sequence[Triple]], int]
) -> Iterator[str]:
    """Beside each row, the `count` for it together with the rows that it hangs on and that hang on it."""
    cells = []
    above: list[Row] = []
    for number, row in enumerate(rows):
        above[row.level :] = [row]
        below = takewhile(lambda other: other.level > above[-1].level, rows[number + 1 :])
        triples = [triple for one in (*above, *below) for triple in one.triples]
        cells.append(f"{count(triples):,}" if triples and above[0] is rows[0] else "")
    size = max((w for row in rows if (w := width(row.text)) <= _WIDEST), default=0)
    digits = max(map(len, cells))
    if digits:
        size = max(size, len(heading) - digits - 3)
        yield heading.rjust(size + 3 + digits) + "\n"
    for row, cell in zip(rows, cells, strict=True):
        yield f"{row.text}{' ' * (size - width(row.text))}   {cell:>{digits}}\n" if cell else row.text + "\n"


def _short(note: str) -> str:
    return note if len(note) <= LONGEST_NOTE else note[: LONGEST_NOTE - 3] + "..."
