"""Pairing the triples of two sides, which is how every cover is built that clingo does not ground."""

from __future__ import annotations

from collections import Counter, defaultdict, deque
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from logic_lgg.generalize.cover import Cover
from logic_lgg.generalize.lazy import LazyMapping, LazyTriples
from logic_lgg.model import Description, Origins, Term, Terms, Triple

__all__ = ["Pairing", "Shape", "Side", "by_shape"]

Shape = tuple[Term | None, ...]
"""What a triple's partner must have at each place, or None for any term."""

_ANY: Shape = (None, None, None)


class Side(NamedTuple):
    shapes: Mapping[Triple, Shape]
    head: Sequence[Term]
    originals: Mapping[Term, Term]
    """The term behind each one that only stands for it."""


def by_shape(shapes: Iterable[tuple[Triple, Shape]]) -> dict[Shape, list[Triple]]:
    groups = defaultdict(list)
    for triple, shape in shapes:
        groups[shape].append(triple)
    return groups


class Pairing:
    """Triples of one shape pair up. Only the `lasting` constants stay constants: those that every input has.

    A pair of terms is an *anchor* if it keeps its identity in the result: a lasting constant with itself, or
    two answer variables at one position. Every other pair becomes an unknown.
    """

    def __init__(
        self,
        left: Description,
        right: Description,
        lasting: Collection[Term],
        terms: Terms,
        mixed: bool,
        *,
        rooted: bool = False,
    ) -> None:
        """`mixed` pairs triples whatever their properties. Roots give an unknown even if they are one."""
        self.mixed = mixed
        answers = list(zip(left.head or (), right.head or (), strict=True))
        heads = {
            (x, y): x if x == y >= 0 and not rooted else terms.unknown() for x, y in dict.fromkeys(answers)
        }
        self.head = tuple(heads[pair] for pair in answers)
        self.anchors = {(constant, constant): constant for constant in lasting} | heads
        self.names: dict[Term, dict[Term, Term]] = defaultdict(lambda: defaultdict(terms.unknown))
        for (x, y), anchor in self.anchors.items():
            self.names[x][y] = anchor
        self._is_query = left.is_query
        shapes = {p: (None, p, None) for p in lasting}
        self.sides = [
            Side(
                {t: _ANY if mixed else shapes[t[1]] for t in one.triples if mixed or t[1] in shapes},
                one.head or (),
                {},
            )
            for one in (left, right)
        ]

    def paired(self, left: Triple, rights: Iterable[Triple]) -> list[Triple]:
        subjects, properties, objects = map(self.names.__getitem__, left)
        if self.mixed:
            return [(subjects[s], properties[p], objects[o]) for s, p, o in rights]
        return [(subjects[s], p, objects[o]) for s, p, o in rights]

    def _groups(self) -> Iterator[tuple[Shape, Sequence[Triple], Sequence[Triple]]]:
        own, partners = (by_shape(side.shapes.items()) for side in self.sides)
        for shape, lefts in own.items():
            yield shape, lefts, partners.get(shape, ())

    def sizes_by_property(self) -> Counter[Term]:
        """The exact size of what `build` gives. All unknown properties count as one, -1."""
        sizes: Counter[Term] = Counter()
        for (_, p, _), lefts, rights in self._groups():
            sizes[-1 if p is None or p < 0 else p] += len(lefts) * len(rights)
        return +sizes

    def build(self, *, lazily: bool = False) -> Cover:
        """`lazily`, triples are paired when they are first read, so that time can run out in between."""
        rows = [partial(self.paired, left, rights) for _, lefts, rights in self._groups() for left in lefts]
        triples = LazyTriples(rows, self.sizes_by_property().total())
        return self.cover(triples if lazily else list(triples))

    def cover(self, triples: Sequence[Triple]) -> Cover:
        """Of triples that `paired` gives."""
        description = Description(triples, self.head if self._is_query else None)
        return Cover(description, LazyMapping(partial(self._halves, triples)))

    def _halves(self, triples: Iterable[Triple]) -> Origins:
        deque(triples, maxlen=0)  # lazy triples name their unknowns as they are read
        left, right = (side.originals.get for side in self.sides)
        return {
            name: (left(x, x), right(y, y))
            for x, names in self.names.items()
            for y, name in names.items()
            if name < 0
        }
