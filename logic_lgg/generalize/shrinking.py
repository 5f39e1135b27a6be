"""A small graph that is equivalent to the cover, built without the cover.

A pair of terms is an *anchor* if it keeps its identity in the lgg: a constant with itself, or two answer
variables at one position. Every other pair becomes an unknown, whose two halves do not matter. So each side
is split: a triple is written once for each way that its terms can be anchors or nameless copies, as far as
the other side has a partner of that shape. The copies can be pruned within their side, and only triples of
one shape need to be paired.

The result is equivalent to the cover: sending each copy back to its term maps it into the cover, and sending
each pair that is no anchor to its two copies, then along the two prunings, maps the cover into it.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import product

from logic_lgg.generalize.cover import Cover
from logic_lgg.generalize.homomorphism import Matcher
from logic_lgg.generalize.prune import core
from logic_lgg.model import Description, Term, Terms, Triple
from logic_lgg.model.progress import progress

__all__ = ["Pairing", "pruned_copies"]

Shape = tuple[Term | None, ...]
"""The anchor at each place of a triple, or None for a copy."""

_COPY_MARK = 1 << 40
"""No term has this code. An edge to it keeps a copy from being pruned onto an anchor."""


def pruned_copies(
    triples: Iterable[Triple], copies: Iterable[Term], fixed: Collection[Term], matcher: Matcher
) -> list[Triple]:
    """A quick pruning in which a copy can only give way to another copy. The order is kept."""
    marks = [(copy, _COPY_MARK, _COPY_MARK) for copy in copies]
    return [t for t in core([*triples, *marks], fixed, matcher, quick=True).triples if t[1] != _COPY_MARK]


class _Side:
    def __init__(self, description: Description, anchors: dict[Term, list[Term]]) -> None:
        self.shapes: dict[Shape, list[Triple]] = defaultdict(list)
        self.originals: dict[Term, Term] = {}
        forms = {term: (None, *own) for term, own in anchors.items()}
        nameless = (None,)
        for triple in description.triples:
            s, p, o = triple
            properties = forms.get(p, nameless) if description.is_query else anchors.get(p, ())
            for shape in product(forms.get(s, nameless), properties, forms.get(o, nameless)):
                self.shapes[shape].append(triple)

    def shrink(self, shapes: dict[Shape, list[Triple]], head: Collection[Term], matcher: Matcher) -> None:
        """Keep these shapes, write them with copies, and prune the copies."""
        copies: dict[Term, Term] = defaultdict(matcher.terms.unknown)
        shape_of: dict[Triple, Shape] = {}
        for shape, triples in shapes.items():
            a, b, c = shape
            for s, p, o in triples:
                split = (
                    copies[s] if a is None else a,
                    copies[p] if b is None else b,
                    copies[o] if c is None else c,
                )
                shape_of[split] = shape
        self.originals = {copy: term for term, copy in copies.items()}
        self.shapes = defaultdict(list)
        for triple in pruned_copies(shape_of, copies.values(), head, matcher):
            self.shapes[shape_of[triple]].append(triple)


class Pairing:
    """Two shrunken sides. Only the `lasting` constants stay constants: those that every input has."""

    def __init__(
        self, left: Description, right: Description, lasting: Collection[Term], matcher: Matcher
    ) -> None:
        self._terms: Terms = matcher.terms
        answers = list(zip(left.head or (), right.head or (), strict=True))
        self._answers = {pair: self._terms.unknown() for pair in dict.fromkeys(answers)}
        self._head = None if left.head is None else tuple(self._answers[pair] for pair in answers)
        self._anchors = {(constant, constant): constant for constant in lasting} | self._answers
        self._left, self._right = _Side(left, self._anchors_of(0)), _Side(right, self._anchors_of(1))
        useful = (
            self._with_partners(self._left, self._right, 1),
            self._with_partners(self._right, self._left, -1),
        )
        with progress("shrinking the inputs"):
            for side, shapes in zip((self._left, self._right), useful, strict=True):
                side.shrink(shapes, self._head or (), matcher)

    def _anchors_of(self, half: int) -> dict[Term, list[Term]]:
        anchors = defaultdict(list)
        for pair, anchor in self._anchors.items():
            anchors[pair[half]].append(anchor)
        return anchors

    def _with_partners(self, side: _Side, other: _Side, order: int) -> dict[Shape, list[Triple]]:
        useful = {}
        for shape, triples in side.shapes.items():
            partners = other.shapes.get(shape, ())
            if len(partners) == 1:
                # Where the only partner meets a triple in an anchor, a shape with that anchor says it all.
                places = [(place, partners[0][place]) for place in range(3) if shape[place] is None]
                triples = [
                    triple
                    for triple in triples
                    if all((triple[place], term)[::order] not in self._anchors for place, term in places)
                ]
            if partners and triples:
                useful[shape] = triples
        return useful

    def _groups(self) -> Iterator[tuple[Shape, Sequence[Triple], Sequence[Triple]]]:
        for shape, lefts in self._left.shapes.items():
            yield shape, lefts, self._right.shapes.get(shape, ())

    def sizes_by_property(self) -> Counter[Term]:
        """The exact size of what `build` gives. All unknown properties count as one, -1."""
        sizes: Counter[Term] = Counter()
        for (_, p, _), lefts, rights in self._groups():
            sizes[-1 if p is None or p < 0 else p] += len(lefts) * len(rights)
        return +sizes

    def build(self) -> Cover:
        names: dict[Term, dict[Term, Term]] = defaultdict(lambda: defaultdict(self._terms.unknown))
        for anchor in self._anchors.values():
            names[anchor][anchor] = anchor
        triples: list[Triple] = []
        with progress("building the cover", self.sizes_by_property().total()) as task:
            for _, lefts, rights in self._groups():
                for left in lefts:
                    subjects, properties, objects = (names[term] for term in left)
                    triples += [(subjects[s], properties[p], objects[o]) for s, p, o in rights]
                    task.done = len(triples)
        pairs: dict[Term, tuple[Term, ...]] = {anchor: pair for pair, anchor in self._answers.items()}
        for copy, term in self._left.originals.items():
            for partner, unknown in names.pop(copy, {}).items():
                pairs[unknown] = term, self._right.originals[partner]
        return Cover(Description(triples, self._head), pairs)
