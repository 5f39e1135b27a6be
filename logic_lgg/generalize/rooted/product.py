"""The part of the cover that is reached from a pair of roots: the fast path of `rules/common.lp`."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable

from logic_lgg.context import Call
from logic_lgg.errors import LimitError
from logic_lgg.generalize.cover import refuse_if_beyond_memory
from logic_lgg.generalize.pairing import Pairing, Shape, Side
from logic_lgg.generalize.prune import matcher_for
from logic_lgg.generalize.rooted.links import Links, Reach, Rooted
from logic_lgg.generalize.shrinking import shrink
from logic_lgg.model import Term, Terms, Triple
from logic_lgg.model.progress import progress

__all__ = ["CoverTooLarge", "Walk", "product"]

_Groups = dict[tuple[Shape, int], list[Triple]]


class CoverTooLarge(LimitError):
    """`sizes` counts, by property, the triples of the step that was refused."""

    def __init__(self, total: int, limit: int, sizes: Counter[Term]) -> None:
        super().__init__(f"the cover would have {total:,} triples or more, and --max-triples is {limit:,}")
        self.sizes = sizes


class Walk(dict[tuple[Term, bool], _Groups]):
    """The triples of a side that leave a node, in the first step or a later one, by shape and other end."""

    def __init__(self, side: Side, reach: Reach, terms: Terms) -> None:
        self._shapes = side.shapes
        self._links = Links(side.shapes, reach, terms)

    def __missing__(self, key: tuple[Term, bool]) -> _Groups:
        groups = self[key] = defaultdict(list)
        for triple, end in self._links.leaving(key[0], at_root=key[1]):
            groups[self._shapes[triple], end].append(triple)
        return groups


def product(
    left: Rooted, right: Rooted, reach: Reach, call: Call, lasting: Collection[Term] | None = None
) -> Rooted:
    """Breadth first, and each step is counted before it is built. Given what lasts, the sides are shrunk."""
    constants = {t for triple in left.triples for t in triple if t >= 0} if lasting is None else lasting
    pairing = Pairing(
        left.description, right.description, constants, call.terms, reach.any_property, rooted=True
    )
    (root,) = pairing.head

    def reached(triples: Iterable[Triple]) -> list[Triple]:
        return Links(call.budget.checked(triples), reach, call.terms).reached(root, reach.depth)

    if lasting is not None:
        shrink(pairing, matcher_for(call), reached)
    first, second = (Walk(side, reach, call.terms) for side in pairing.sides)
    of_left, of_right = (side.originals.get for side in pairing.sides)
    triples: dict[Triple, None] = {}
    frontier = [(left.root, right.root) if lasting is None else (root, root)]
    seen = set(frontier)
    for level in range(reach.depth):
        if not frontier:
            break
        pairings = []
        sizes: Counter[Term] = Counter()
        for x, y in frontier:
            call.budget.check()
            partners = second[y, not level]
            for key, lefts in first[x, not level].items():
                if key in partners:
                    pairings.append((key[1], lefts, partners[key]))
                    sizes[lefts[0][1]] += len(lefts) * len(partners[key])
        if (total := len(triples) + sizes.total()) > call.settings.max_triples:
            raise CoverTooLarge(total, call.settings.max_triples, sizes)
        refuse_if_beyond_memory(total, "Try --greedy, --only or --ignore")
        frontier = []
        with progress("building the cover", len(pairings)) as task:
            for end, lefts, rights in pairings:
                others = [(of_right(s, s), of_right(p, p), of_right(o, o)) for s, p, o in rights]
                for triple in lefts:
                    call.budget.check()
                    a, b, c = map(of_left, triple, triple)
                    triples.update(dict.fromkeys(pairing.paired((a, b, c), others)))
                    if level + 1 < reach.depth:
                        ends = dict.fromkeys((triple[end], other[end]) for other in rights)
                        frontier += [pair for pair in ends if pair not in seen]
                        seen.update(ends)
                task.done += 1
    return Rooted(list(triples), root)
