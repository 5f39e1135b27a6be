"""The table of which node went where. Its rows are made as they are read."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import overload

from logic_lgg.formats.writing import Display
from logic_lgg.model import Term, Terms
from logic_lgg.results import Table
from logic_lgg.stores.quotients.grouping import Grouping

__all__ = ["mapping_table"]

_Row = tuple[Term, Term]


def mapping_table(grouping: Grouping, terms: Terms, image: Mapping[Term, Term], summary: Display) -> Table:
    """`image` takes the terms of the quotient, which `terms` codes, to those of the summary."""
    rows = _Rows(grouping, terms, image)
    return Table(["node", "summary"], rows, [rows.display, summary], status=f"{len(rows):,} nodes")


class _Passing(Terms):
    """Knows one constant at a time, that of the row being read, so that memory stays flat."""

    current = ""

    def text(self, constant: Term) -> str:
        return self.current


class _Rows(Sequence[_Row]):
    """Constants in the order of their texts, then blank nodes by label, and anonymous ones by their image."""

    def __init__(self, grouping: Grouping, terms: Terms, image: Mapping[Term, Term]) -> None:
        self._members = grouping.members
        self._terms = terms
        self._image = image
        self._passing = _Passing(terms)
        self.display = Display(self._passing, grouping.prefixes)
        nodes = {node for s, _, o in grouping.triples for node in (s, o)}
        self._length = sum(grouping.sizes.get(node, 1) for node in nodes)

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> Iterator[_Row]:
        for number, (text, target) in enumerate(self._members.constants()):
            self._passing.current = text
            yield 2 * number + (text[0] == '"'), self._image[target]
        label = self._terms.label
        blanks = [(node, self._image[target]) for node, target in self._members.blanks()]
        blanks.sort(key=lambda row: (not label(row[0]), label(row[0]), row[1]))
        # Labels are claimed first, so that no made-up name takes one.
        for blank in {label(node): node for node, _ in reversed(blanks) if label(node)}.values():
            self.display.name(blank)
        yield from blanks

    @overload
    def __getitem__(self, index: int) -> _Row: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[_Row]: ...
    def __getitem__(self, index: int | slice) -> _Row | Sequence[_Row]:
        if isinstance(index, slice):
            return list(self)[index]
        return next(islice(self, range(len(self))[index], None))
