"""Resources that are listed beside a query, such as its other answers."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from logic_lgg.formats.writing import Display, printable
from logic_lgg.model import Term

__all__ = ["MATCHES_ALONE", "Resources", "introduced"]

MATCHES_ALONE = ("tsv", "csv", "json")
"""The formats that hold the matches and nothing else."""


class Resources(NamedTuple):
    title: str
    terms: Sequence[Term]
    is_complete: bool = True

    @property
    def _heading(self) -> str:
        return f"{self.title}: {'at least ' * (not self.is_complete)}{len(self.terms):,}"

    @property
    def tally(self) -> str:
        """Of matches, for the status line."""
        count = len(self.terms)
        return f"{'at least ' * (not self.is_complete)}{count:,} match{'es' * (count != 1)}"

    def comments(self, display: Display) -> Iterator[str]:
        """To follow Turtle or SPARQL."""
        yield f"\n# {self._heading}\n"
        for term in self.terms:
            yield f"# {display.term(term) if term < 0 else printable(display.terms.text(term))}\n"

    def outline(self, display: Display, labels: Mapping[Term, str]) -> Iterator[str]:
        yield f"\n{self._heading}\n"
        for term in self.terms:
            yield f"  {introduced(term, display, labels)}\n"


def introduced(term: Term, display: Display, labels: Mapping[Term, str]) -> str:
    return f"{printable(labels[term])} ({display.term(term)})" if term in labels else display.term(term)
