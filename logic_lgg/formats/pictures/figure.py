"""What a picture shows: nodes of four kinds, arrows between them, and the inputs beside a result."""

from __future__ import annotations

from collections.abc import Container, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from logic_lgg.formats.writing import Document
from logic_lgg.formats.writing.listing import Counts
from logic_lgg.model import Origins, Term, Triple, is_iri

__all__ = ["Arrow", "DerivedInAnInput", "Figure", "Scene", "image"]


class Arrow(NamedTuple):
    """The triples between two nodes that are drawn as one line."""

    source: Term
    target: Term
    derived: bool
    properties: list[Term]

    @property
    def triples(self) -> list[Triple]:
        return [(self.source, p, self.target) for p in self.properties]


@dataclass(frozen=True)
class Figure:
    document: Document
    derived: Container[Triple] = frozenset()
    counts: Counts = field(default_factory=dict)
    excerpt: Sequence[Triple] | None = None
    """The triples to show, if not all."""

    @property
    def triples(self) -> Sequence[Triple]:
        return self.document.triples if self.excerpt is None else self.excerpt

    @property
    def size(self) -> int:
        """The number of triples, found without putting them in order."""
        return len(self.document.description.triples if self.excerpt is None else self.excerpt)

    @cached_property
    def nodes(self) -> list[Term]:
        ends = (end for s, _, o in self.triples for end in (s, o))
        return list(dict.fromkeys((*self.document.leading, *ends)))

    @cached_property
    def arrows(self) -> list[Arrow]:
        arrows: dict[tuple[Term, Term, bool, Term], Arrow] = {}
        for triple in self.triples:
            s, p, o = triple
            derived = triple in self.derived
            # A variable keeps a line to itself, so that it can be coloured and pointed at.
            arrows.setdefault((s, o, derived, min(p, 0)), Arrow(s, o, derived, [])).properties.append(p)
        return list(arrows.values())

    def kind(self, term: Term) -> str:
        if term in self.document.leading:
            return "answer"
        if term < 0 or term in self.counts:  # a summary's node, too, stands for others
            return "unknown"
        return "iri" if is_iri(term) else "literal"

    def caption(self, term: Term) -> str:
        if is_iri(term):
            return self.document.prefixes.caption(self.document.terms.text(term)[1:-1])
        return self.document.term(term)

    def verb_caption(self, triple: Triple) -> str:
        verb = "a" if self.document.verb(triple[1]) == "a" else self.caption(triple[1])
        return f"{verb} ({self.counts[triple]:,})" if triple in self.counts else verb

    def count_caption(self, term: Term) -> str:
        if term not in self.counts:
            return ""
        return f"{self.counts[term]:,} node{'' if self.counts[term] == 1 else 's'}"


@dataclass(frozen=True)
class Scene:
    result: Figure
    inputs: Sequence[Figure]
    input_names: Sequence[str]
    origins: Origins | None
    status: str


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
