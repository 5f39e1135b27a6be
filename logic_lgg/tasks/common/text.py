"""What `common` writes for people: its outline, and the resources that it lists."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from logic_lgg.formats.writing import Display, Document
from logic_lgg.formats.writing.outline import captions, outline_rows
from logic_lgg.formats.writing.tally import with_answers
from logic_lgg.generalize.rooted.links import OBJECT
from logic_lgg.model import Description, Term, Triple
from logic_lgg.results.resources import Resources, introduced
from logic_lgg.tasks.common.extents import Near
from logic_lgg.tasks.common.paths import ANY

__all__ = ["Listed", "lacks", "outline_of"]

_MOST_LACKS = 3


def outline_of(
    shown: Description,
    labels: Mapping[Term, str],
    counts: tuple[str, Callable[[Sequence[Triple]], int]] | None,
    document: Document,
    _: Sequence[str],
) -> Iterator[str]:
    """`counts` is a heading, and what tells how many resources fit some of the triples."""
    (root,) = shown.head or ()
    rows = outline_rows(shown.triples, root, labels, document)
    return with_answers(rows, *counts) if counts else (row.text + "\n" for row in rows)


def lacks(near: Near, display: Display, labels: Mapping[Term, str]) -> list[str]:
    """Each missing path, in the words of the outline."""
    steps = [(-1, p, ANY if end is None else end) for way, end in near.lacks for p, _ in way]
    names = captions(steps, labels, display)

    def name(term: Term) -> str:
        return "any property" if term == ANY else names.get(term) or display.verb(term)

    said = []
    for way, end in near.lacks:
        *verbs, last = (name(p) if place == OBJECT else f"is {name(p)} of" for p, place in way)
        value = "something" if end is None else name(end)
        is_class = way[-1][0] != ANY and way[-1][1] == OBJECT and display.verb(way[-1][0]) == "a"
        said.append(" / ".join([*verbs, f"a {value}" if is_class else f"{last}: {value}"]))
    return said


class Listed(NamedTuple):
    outliers: Resources
    matches: Resources | None
    near: Sequence[Near]

    @property
    def terms(self) -> list[Term]:
        matches = self.matches.terms if self.matches else ()
        return [*self.outliers.terms, *matches, *(one.resource for one in self.near)]

    def outline(self, display: Display, labels: Mapping[Term, str]) -> Iterator[str]:
        if self.outliers.terms:
            yield from self.outliers.outline(display, labels)
        if self.matches is not None:
            yield from self.matches.outline(display, labels)
        if self.near:
            yield "\n"
            yield from self._nearest(display, labels)

    def comments(self, display: Display, labels: Mapping[Term, str]) -> Iterator[str]:
        """The matches come last, so that all that follows their heading is a match."""
        if self.outliers.terms:
            yield from self.outliers.comments(display)
        if self.near:
            yield "\n"
            yield from (f"# {line}" for line in self._nearest(display, labels))
        if self.matches is not None:
            yield from self.matches.comments(display)

    def _nearest(self, display: Display, labels: Mapping[Term, str]) -> Iterator[str]:
        yield "nearest:\n"
        for one in self.near:
            missing = lacks(one, display, labels)
            yield f"  {introduced(one.resource, display, labels)}\n"
            yield from (f"    lacks {line}\n" for line in missing[:_MOST_LACKS])
            if more := missing[_MOST_LACKS:]:
                yield f"    and {len(more):,} more\n"
            if not missing:
                yield "    has each part, but not joined in this way\n"
