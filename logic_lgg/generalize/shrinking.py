"""Two small sides whose pairing is equivalent to the cover.

A pair that is no anchor becomes an unknown, whose two halves do not matter. So each side is split: a triple
is written once for each way that its terms can be anchors or nameless copies, as far as the other side has a
partner of that shape. The copies can be pruned within their side, and only triples of one shape pair up.

The result is equivalent to the cover: sending each copy back to its term maps it into the cover, and sending
each pair that is no anchor to its two copies, then along the two prunings, maps the cover into it. So it is
for a cover that stops at a depth, as a homomorphism that fixes the root takes no node further from it.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable
from itertools import product

from logic_lgg.generalize.homomorphism import Matcher
from logic_lgg.generalize.pairing import Pairing, Shape, Side, by_shape
from logic_lgg.generalize.prune import core
from logic_lgg.model import Term, Triple
from logic_lgg.model.progress import progress

__all__ = ["shrink"]

_COPY_MARK = 1 << 40
"""No term has this code. An edge to it keeps a copy from being pruned onto an anchor."""

_Shapes = dict[Shape, list[Triple]]


def shrink(
    pairing: Pairing, matcher: Matcher, reached: Callable[[Iterable[Triple]], list[Triple]] | None = None
) -> None:
    """For a cover that starts at a root, `reached` picks the triples that it gets to."""
    with progress("shrinking the inputs"):
        shapes = [_shapes(pairing, half) for half in (0, 1)]
        sides = [_split(_with_partners(shapes, half, pairing), half, pairing, matcher) for half in (0, 1)]
        # What one side does not reach leaves triples of the other without a partner.
        for half in (0, 1, 0, 1):
            if reached:
                own, wanted = sides[half].shapes, set(sides[1 - half].shapes.values())
                kept = reached(triple for triple in own if own[triple] in wanted)
                sides[half] = sides[half]._replace(shapes={triple: own[triple] for triple in kept})
        pairing.sides = [_pruned(side, matcher) for side in sides]
    for anchor in pairing.anchors.values():
        pairing.names[anchor][anchor] = anchor


def _shapes(pairing: Pairing, half: int) -> _Shapes:
    forms: dict[Term, list[Term | None]] = defaultdict(lambda: [None])
    for pair, anchor in pairing.anchors.items():
        forms[pair[half]].append(anchor)
    return by_shape(
        ((s, p, o), shape)
        for s, p, o in pairing.sides[half].shapes
        for shape in product(forms[s], forms[p] if pairing.mixed else (p,), forms[o])
    )


def _with_partners(shapes: list[_Shapes], half: int, pairing: Pairing) -> _Shapes:
    useful, order = {}, -1 if half else 1
    for shape, triples in shapes[half].items():
        partners = shapes[1 - half].get(shape, ())
        if len(partners) == 1:
            # Where the only partner meets a triple in an anchor, a shape with that anchor says it all.
            places = [(place, partners[0][place]) for place in range(3) if shape[place] is None]
            triples = [
                triple
                for triple in triples
                if all((triple[place], term)[::order] not in pairing.anchors for place, term in places)
            ]
        if partners and triples:
            useful[shape] = triples
    return useful


def _split(shapes: _Shapes, half: int, pairing: Pairing, matcher: Matcher) -> Side:
    copies: dict[Term, Term] = defaultdict(matcher.terms.unknown)
    split = {
        (copies[s] if a is None else a, copies[p] if b is None else b, copies[o] if c is None else c): shape
        for shape, triples in shapes.items()
        for a, b, c in [shape]
        for s, p, o in triples
    }
    answers = {anchor: pair[half] for pair, anchor in pairing.anchors.items() if anchor < 0}
    return Side(split, pairing.head, {copy: term for term, copy in copies.items()} | answers)


def _pruned(side: Side, matcher: Matcher) -> Side:
    """A quick pruning in which a copy can only give way to another copy. The order is kept."""
    used = {term for triple in side.shapes for term in triple}.difference(side.head)
    marks = [(copy, _COPY_MARK, _COPY_MARK) for copy in side.originals if copy in used]
    lean = core([*side.shapes, *marks], side.head, matcher, quick=True).triples
    return side._replace(shapes={triple: side.shapes[triple] for triple in lean if triple[1] != _COPY_MARK})
