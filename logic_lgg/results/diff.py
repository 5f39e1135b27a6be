"""What `diff` returns."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, BinaryIO, NamedTuple

from logic_lgg.errors import abridged
from logic_lgg.formats.writing import Display, Document, printable, write_lines
from logic_lgg.formats.writing.changes import SIGNS, context, listing, painted
from logic_lgg.formats.writing.records import in_full, json_record
from logic_lgg.model import Term, Triple
from logic_lgg.results.pictured import HINT, LONG, Backdrop, Pictured

if TYPE_CHECKING:
    from rdflib.term import Identifier

    from logic_lgg.formats.pictures import View

__all__ = ["Branch", "Diff", "named_tab"]

_VERSION = 1
_LISTED_BRANCHES = 4


class Branch(NamedTuple):
    """A graph, a query, or one branch of a union."""

    stated: Sequence[Triple]
    listed: Sequence[Triple]
    display: Document
    against: Sequence[int] = ()
    """The places of the other side's branches that lack the listed triples."""
    outline: Sequence[str] = ()
    """What is written in place of a listing."""


class Diff(Pictured):
    """True if the two differ. `only` holds, for each, what it says that the other does not entail.

    `minimal` tells whether it was proved that no listed triple could be left out of the list.
    """

    formats = ("text", "json", "html")
    _tab = "Differences"

    def __init__(
        self,
        names: Sequence[str],
        sides: Sequence[Sequence[Branch]],
        *,
        differ: bool,
        status: str,
        stats: Mapping[str, Any],
    ) -> None:
        self._names, self._sides = names, sides
        self._backdrop = Backdrop()
        self.exit_status = int(differ)
        self.status = status
        counts = [sum(len(branch.listed) for branch in side) for side in sides]
        self.stats = {"triples": sum(counts), "only": counts, **stats}
        self.minimal: bool = stats["minimal"]

    def __bool__(self) -> bool:
        return bool(self.exit_status)

    def __repr__(self) -> str:
        return f"<Diff: {self.status}>"

    def _spelled(self, spell: Callable[[Display, int], Any]) -> list[list[Any]]:
        return [
            [tuple(spell(one.display, term) for term in triple) for one in side for triple in one.listed]
            for side in self._sides
        ]

    @cached_property
    def only(self) -> tuple[list[tuple[Identifier, ...]], ...]:
        """Two lists of triples of rdflib terms."""
        return tuple(self._spelled(lambda display, term: display.node(term)))

    def _write(self, stream: BinaryIO, format: str) -> None:
        lines: Iterable[str]
        if format == "json":
            more = {}
            if any(len(side) > 1 for side in self._sides):
                more["branches"] = [
                    [number for number, one in enumerate(side, 1) for _ in one.listed] for side in self._sides
                ]
            fields = {"inputs": tuple(self._names), "differ": bool(self), "minimal": self.minimal}
            lines = json_record(_VERSION, only=self._spelled(in_full), **more, **fields)
        elif format == "html":
            stated = (triple for side in self._sides for one in side for triple in one.stated)
            labels = self._backdrop.all_labels(stated, self._sides[0][0].display.terms)
            lines = self._page("How {} and {} differ".format(*self._names), labels)
        else:
            lines = self._text() if self.stats["triples"] else ()
            if stream.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb":
                lines = map(painted, lines)
        write_lines(stream, lines)

    def _views(self, labels: Mapping[Term, str]) -> list[View]:
        from logic_lgg.formats.pictures import Contrast, Figure, contrast_view

        figures = []
        for name, side in zip(self._names, self._sides, strict=True):
            for number, (stated, listed, document, *_) in enumerate(side, 1):
                around = context(stated, listed, document) if 0 < len(listed) <= LONG else ()
                figure = Figure(document, excerpt=listed, labels=labels, context=around)
                figures.append((f"only in {name}" + f", branch {number}" * (len(side) > 1), figure))
        lines = list(self._text()) if self.stats["triples"] else []
        return [contrast_view(self._tab, Contrast(figures, self.status.removesuffix(HINT), lines))]

    def _text(self) -> Iterator[str]:
        names = list(map(printable, self._names))
        headings = [f"{sign * 3} only in {name}" for sign, name in zip(SIGNS, names, strict=True)]
        outlines = [
            [heading + f", branch {number}" * (len(side) > 1) + "\n", *branch.outline]
            for heading, side in zip(headings, self._sides, strict=True)
            for number, branch in enumerate(side, 1)
            if branch.outline
        ]
        for number, lines in enumerate(outlines):
            yield from ["\n"] * bool(number) + lines
        if not outlines:
            yield from (f"{heading}\n" for heading in headings)
            yield from listing(
                (SIGNS[n], self._place(n, number, names), branch.stated, branch.listed, branch.display)
                for n, side in enumerate(self._sides)
                for number, branch in enumerate(side)
            )

    def _place(self, side: int, branch: int, names: Sequence[str]) -> str:
        """The start of a heading, which tells the branches of unions apart."""
        own, other = self._sides[side], self._sides[1 - side]
        against = abridged((str(number + 1) for number in own[branch].against), most=_LISTED_BRANCHES)
        plural = "es" * (len(own[branch].against) > 1)
        parts = [f"in branch {branch + 1} of {names[side]}"] * (len(own) > 1)
        parts += [f"not in branch{plural} {against} of {names[1 - side]}"] * (len(other) > 1)
        return ", ".join(parts) + ": " * bool(parts)


def named_tab(difference: Diff, name: str) -> Diff:
    """For a page that has several."""
    difference._tab = name
    return difference
