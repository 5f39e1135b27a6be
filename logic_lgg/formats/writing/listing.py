"""The `text` format: one triple a line, for a person to read or to grep."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from logic_lgg.formats.writing.columns import aligned
from logic_lgg.formats.writing.document import Document
from logic_lgg.model import Term, Triple

__all__ = ["Counts", "listing"]

Counts = Mapping[Term | Triple, int]
"""How many nodes or triples of the data each node or triple of a summary stands for."""

_BLOCK = 10_000  # rows that are aligned together


def listing(document: Document, counts: Counts) -> Iterator[str]:
    def node(term: Term) -> str:
        return document.term(term) + (f" ({counts[term]:,})" if term in counts else "")

    def row(triple: Triple) -> tuple[str, ...]:
        count = f"x {counts[triple]:,}" if triple in counts else ""
        return node(triple[0]), document.verb(triple[1]), node(triple[2]), count

    head = document.description.head
    if head is not None:
        yield f"answer: {' '.join(map(document.term, head)) or 'yes or no'}\n"
    triples = document.triples
    for start in range(0, len(triples), _BLOCK):
        yield from aligned([row(triple) for triple in triples[start : start + _BLOCK]])
