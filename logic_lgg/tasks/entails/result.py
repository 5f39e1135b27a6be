"""What `entails` returns."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, BinaryIO

from logic_lgg.formats.writing import Document, write_lines
from logic_lgg.formats.writing import aligned as in_columns
from logic_lgg.formats.writing.records import in_full, json_record
from logic_lgg.model import Term, Triple
from logic_lgg.model.unions import unbound_positions
from logic_lgg.results import Report

if TYPE_CHECKING:
    from rdflib.term import Identifier

__all__ = ["VERSION", "Entailment"]

VERSION = 1


class Entailment(Report):
    """True if the entailment holds. Then `mapping` shows how; otherwise `unmapped` shows why not.

    `minimal` tells whether it was proved that no triple of `unmapped` can go.
    """

    formats = ("text", "json")

    def __init__(
        self,
        specific: Document,
        general: Document,
        images: Mapping[Term, Term] | None,
        *,
        unmapped: Sequence[Triple] = (),
        forced: Sequence[tuple[Term, Term]] = (),
        minimal: bool = False,
    ) -> None:
        """`forced` pairs the answer variables that are part of the reason with their counterparts."""
        self._specific = specific
        self._general = general
        self._holds = images is not None
        self._unmapped = unmapped
        self._pairs = list(forced if images is None else images.items())
        self.minimal = minimal
        self.exit_status = 0 if self._holds else 1
        left, right = specific.description, general.description
        verbs = (
            ("is contained in", "is not contained in") if left.is_query else ("entails", "does not entail")
        )
        self.status = f"{left.name} {verbs[self.exit_status]} {right.name}"
        if unmapped and not minimal:
            self.status += "; time ran out, so a smaller part may show that too"
        self.stats = {
            "triples": len(right.triples if self._holds else unmapped),
            "minimal": minimal,
            "entails": self._holds,
        }

    def __bool__(self) -> bool:
        return self._holds

    def __repr__(self) -> str:
        return f"<Entailment: {self.status}>"

    @cached_property
    def mapping(self) -> dict[Identifier, Identifier] | None:
        """The image of each blank node or variable of the general side; None if there is no such mapping."""
        if not self._holds:
            return None
        return {self._general.node(term): self._specific.node(image) for term, image in self._pairs}

    @cached_property
    def unmapped(self) -> list[tuple[Identifier, ...]]:
        """Triples of the general side that do not map together. Empty if the heads alone do not fit."""
        return [tuple(map(self._general.node, triple)) for triple in self._unmapped]

    def _write(self, stream: BinaryIO, format: str) -> None:
        write_lines(stream, self._json() if format == "json" else self._text())

    def _text(self) -> Iterator[str]:
        yield "yes\n" if self._holds else "no\n"
        yield from self._reasons()

    def _reasons(self) -> Iterator[str]:
        pairs = [
            (_shown(self._general, term), "->", _shown(self._specific, image)) for term, image in self._pairs
        ]
        if self._holds:
            yield from in_columns(pairs)
            return
        if self._unmapped:
            yield "this part does not map:\n"
            yield from (f"  {self._general.triple(triple)} .\n" for triple in self._unmapped)
        if pairs:
            yield f"{'where' if self._unmapped else 'no mapping can do what'} the answer variables require:\n"
            yield from (f"  {line}" for line in in_columns(pairs))

    def _json(self) -> Iterator[str]:
        return json_record(VERSION, **self._record())

    def _record(self) -> dict[str, Any]:
        pairs = [
            (in_full(self._general, term), in_full(self._specific, image)) for term, image in self._pairs
        ]
        if self._holds:
            return {"entails": True, "mapping": dict(pairs)}
        unmapped = [[in_full(self._general, term) for term in triple] for triple in self._unmapped]
        return {"entails": False, "unmapped": unmapped, "answer_variables": pairs, "minimal": self.minimal}


def _shown(side: Document, term: Term) -> str:
    query = side.description
    is_unbound = query.columns and any((query.head or ())[i] == term for i in unbound_positions(query))
    return side.term(term) + " (unbound)" * bool(is_unbound)
