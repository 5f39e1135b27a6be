"""Queries as graphs: their answer variables become anchors, which the chosen patterns must all use."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import product

from logic_lgg.generalize.top.worth import ANY
from logic_lgg.model import Description, Term, Terms, Triple
from logic_lgg.model.spelling import RDF

__all__ = ["Answers"]

_Shape = tuple[Term | None, ...]
"""A pattern with None for a variable that occurs nowhere else."""

_MOST_COVERED_EXACTLY = 16


def _is_one_constant(column: Sequence[Term]) -> bool:
    return column[0] >= 0 and len(set(column)) == 1


class Answers:
    """One anchor for each distinct column of the heads, unless VALUES fixes it to one constant in all.

    For graphs there are none, and nothing changes.
    """

    def __init__(self, inputs: Sequence[Description], terms: Terms) -> None:
        self._terms = terms
        self._is_query = inputs[0].is_query
        columns = list(zip(*(one.head or () for one in inputs), strict=True))
        anchor = {
            column: terms.unknown() for column in dict.fromkeys(columns) if not _is_one_constant(column)
        }
        self.head = tuple(anchor.get(column, column[0]) for column in columns) if self._is_query else None
        self.origins = {unknown: column for column, unknown in anchor.items()}
        self._binders = self._find_binders(inputs) if anchor else {}
        self._fewest = cache(self._cover)

    def anchored(self, index: int, triples: Sequence[Triple]) -> Sequence[Triple]:
        """The triples of one input with anchors for answer variables, and once more with `ANY` property."""
        if not self._is_query:
            return triples
        anchors = self._anchors_in(index)
        rdf_type = self._terms.find(f"<{RDF}type>")
        # A constant that VALUES put into a head is still a constant that the inputs may share.
        choices = {term: own + [term] * (term >= 0) for term, own in anchors.items()}
        named = [(s, p, o) for t in triples for s, p, o in product(*(choices.get(x, (x,)) for x in t))]
        return list(dict.fromkeys([*named, *((s, ANY, o) for s, p, o in named if p != rdf_type)]))

    def _anchors_in(self, index: int) -> dict[Term, list[Term]]:
        anchors = defaultdict(list)
        for anchor, column in self.origins.items():
            anchors[column[index]].append(anchor)
        return anchors

    def _find_binders(self, inputs: Sequence[Description]) -> dict[frozenset[Term], _Shape]:
        """For each set of anchors that one pattern can bind, the pattern with most constants."""
        shared: Counter[_Shape] = Counter()
        for index, query in enumerate(inputs):
            anchors = self._anchors_in(index)
            shapes = (
                shape
                for triple in query.triples
                if not anchors.keys().isdisjoint(triple)
                for shape in product(*([*anchors.get(x, ()), *[x] * (x >= 0), None] for x in triple))
            )
            shared.update(list(dict.fromkeys(shapes)))
        binders: dict[frozenset[Term], _Shape] = {}
        for shape in sorted(shared, key=lambda shape: shape.count(None)):
            if shared[shape] == len(inputs):
                binders.setdefault(frozenset(x for x in shape if x is not None and x < 0), shape)
        return binders

    def _cover(self, unbound: frozenset[Term]) -> tuple[_Shape, ...]:
        if not unbound:
            return ()
        first = max(unbound)
        options = sorted((b for b in self._binders if first in b), key=lambda b: len(unbound - b))
        if len(self.origins) > _MOST_COVERED_EXACTLY:
            del options[1:]
        return min(((self._binders[b], *self._fewest(unbound - b)) for b in options), key=len)

    def _missing(self, triples: Iterable[Triple]) -> tuple[_Shape, ...]:
        return self._fewest(frozenset(self.origins).difference(*triples)) if self.origins else ()

    def needed(self, triples: Iterable[Triple]) -> int:
        """How many more patterns it takes to bind every answer variable."""
        return len(self._missing(triples))

    def completed(self, triples: Sequence[Triple]) -> list[Triple]:
        """With those patterns."""

        def term(place: Term | None) -> Term:
            return self._terms.unknown() if place is None else place

        return [*triples, *((term(s), term(p), term(o)) for s, p, o in self._missing(triples))]
