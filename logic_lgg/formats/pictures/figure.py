"""What a picture shows: triples between terms of four kinds, and what a page has beside a result."""

from __future__ import annotations

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from logic_lgg.formats.writing import Document, printable
from logic_lgg.formats.writing.listing import Counts
from logic_lgg.formats.writing.outline import captions
from logic_lgg.model import Origins, Term, Triple, is_iri

__all__ = ["Contrast", "DerivedInAnInput", "Figure", "Scene", "image"]


@dataclass(frozen=True)
class Figure:
    document: Document
    derived: Container[Triple] = frozenset()
    counts: Counts = field(default_factory=dict)
    excerpt: Sequence[Triple] | None = None
    """The triples to show, if not all."""
    labels: Mapping[Term, str] = field(default_factory=dict)
    title: str = ""
    context: Sequence[Triple] = ()
    """Further triples that help to read the others. They look like derived ones, and are not counted."""
    values: Container[Term] = frozenset()
    """The unknowns that stand for literals."""
    notes: Mapping[Term, str] = field(default_factory=dict)
    """A line under the name of a node."""

    @cached_property
    def triples(self) -> Sequence[Triple]:
        own = self.document.triples if self.excerpt is None else self.excerpt
        return [*own, *self.context] if self.context else own

    @property
    def size(self) -> int:
        """The number of triples, found without putting them in order."""
        return len(self.document.description.triples if self.excerpt is None else self.excerpt)

    @cached_property
    def _captions(self) -> dict[Term, str]:
        return captions(self.triples, self.labels, self.document)

    def is_derived(self, triple: Triple) -> bool:
        return triple in self.context or triple in self.derived

    def is_typing(self, triple: Triple) -> bool:
        return triple[1] >= 0 and self.document.verb(triple[1]) == "a"

    def kind(self, term: Term) -> str:
        if term in self.document.leading:
            return "answer"
        if term < 0 or term in self.counts:  # a summary's node, too, stands for others
            return "unknown"
        return "iri" if is_iri(term) else "literal"

    def caption(self, term: Term) -> str:
        if not is_iri(term):
            return self.document.term(term)
        short = self.document.prefixes.caption(self.document.terms.text(term)[1:-1])
        if term in self.labels or short.startswith("<"):
            return self._captions.get(term) or printable(self.labels.get(term, short))
        return short

    def in_full(self, term: Term) -> str:
        return self.document.term(term) if term < 0 else printable(self.document.terms.text(term))

    def verb_caption(self, triple: Triple) -> str:
        verb = "a" if self.is_typing(triple) else self.caption(triple[1])
        return f"{verb} ({self.counts[triple]:,})" if triple in self.counts else verb

    def note(self, term: Term) -> str:
        if term not in self.counts:
            return self.notes.get(term, "")
        return f"{self.counts[term]:,} node{'' if self.counts[term] == 1 else 's'}"


@dataclass(frozen=True)
class Scene:
    result: Figure
    inputs: Sequence[Figure]
    input_names: Sequence[str]
    """One for each column of the origins, even where there is no input to draw."""
    origins: Origins | None
    status: str
    name: str = "result"


class Contrast(NamedTuple):
    """What only the one and only the other of two inputs says."""

    sides: Sequence[tuple[str, Figure]]
    """Each with its heading. A union has one for each branch."""
    status: str
    lines: Sequence[str]
    """The same as text."""


def image(triple: Triple, origins: Origins, index: int) -> Triple:
    """What a triple of a generalization stands for in one input."""
    s, p, o = (origins[term][index] if term < 0 and term in origins else term for term in triple)
    return s, p, o


@dataclass(frozen=True)
class DerivedInAnInput:
    """The triples of a generalization that stand for a derived triple of at least one input."""

    inputs: Sequence[Figure]
    origins: Origins

    def __contains__(self, triple: Any) -> bool:
        return any(image(triple, self.origins, at) in each.derived for at, each in enumerate(self.inputs))
