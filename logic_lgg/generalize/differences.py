"""The lgg of inputs that are nearly the same, without most of their cover.

Align the left input with the right in any way that keeps the lasting constants. Its *differences* are the
triples that do not land on one of the right; the others, each paired with the one that it lands on, are in
the cover. Likewise from the right. Take a part of the cover that is connected through unknowns. If it uses no
difference of the left, its left halves map it into the triples that landed, so it adds nothing; likewise on
the right. So only the parts that use a difference of each side are needed, and a search from the differences
finds them. A side with no differences is the lgg.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import product

from logic_lgg.generalize.alignment import alignment
from logic_lgg.generalize.cover import Cover
from logic_lgg.generalize.homomorphism import Matcher, TooHard
from logic_lgg.generalize.homomorphism.index import Index
from logic_lgg.generalize.pairing import Pairing
from logic_lgg.model import Description, Term, Terms, Triple

__all__ = ["around_differences", "more_general"]

_Pair = tuple[Triple, Triple]

_VISITS_PER_PAIR = 8
"""A triple of the cover is met from both its ends, and most parts are dropped again."""


def more_general(
    left: Description, right: Description, lasting: Collection[Term], matcher: Matcher, max_work: float
) -> Cover | None:
    """For queries: the side that has no differences, if it is found with so much work."""
    for side, specific, order in ((left, right, 1), (right, left, -1)):
        names = _loosened(side.triples, lasting, matcher.terms)
        general = side.renamed(names)
        answers = list(zip(general.head or (), specific.head or (), strict=True))
        if len(dict(answers)) != len(set(answers)) or any(0 <= own != other for own, other in answers):
            continue
        try:
            images = matcher.find(general.triples, specific.triples, dict(answers), max_work=max_work)
        except TooHard:
            continue
        if images is not None:
            return Cover(general, {name: (term, images[name])[::order] for term, name in names.items()})
    return None


def _loosened(triples: Iterable[Triple], lasting: Collection[Term], terms: Terms) -> dict[Term, Term]:
    """A new unknown for all that does not last. Even a blank node may be one that the ontology describes."""
    loose = dict.fromkeys(term for triple in triples for term in triple if term not in lasting)
    return {term: terms.unknown() for term in loose}


def around_differences(
    left: Description,
    right: Description,
    lasting: Collection[Term],
    matcher: Matcher,
    max_work: float,
    max_pairs: float,
) -> Cover | None:
    """For graphs. None if it would have more than `max_pairs` triples besides those that landed."""
    pairing = Pairing(left, right, lasting, matcher.terms, mixed=False)
    sides = _Sides([side.shapes.keys() for side in pairing.sides], lasting, matcher, max_work, max_pairs)

    def named(pairs: Iterable[_Pair]) -> list[Triple]:
        return [pairing.paired(triple, [partner])[0] for triple, partner in dict.fromkeys(pairs)]

    aligned: dict[_Pair, None] = {}
    differences: dict[int, set[Triple]] = {}
    for half in (0, 1):
        if (landed := sides.landed(half)) is not None:
            pairs = [(image, triple) if half else (triple, image) for triple, image in landed.items()]
            if len(landed) == len(sides.triples[half]):
                return pairing.cover(named(pairs))
            differences[half] = {triple for triple in sides.triples[half] if triple not in landed}
            aligned.update(dict.fromkeys(pairs))
    attached: list[_Pair] = []
    apart: list[_Pair] = []
    try:
        for part in sides.needed_parts(differences):
            (apart if aligned.keys().isdisjoint(part) else attached).extend(part)
    except TooHard:
        return None
    # The parts that are apart tend to be many and alike, as are the offsets between two lists.
    if apart and sides.fit_together(apart, named([*aligned, *attached])):
        apart = []
    return pairing.cover(named([*aligned, *attached, *apart])) if len(attached + apart) <= max_pairs else None


def _ends(pair: _Pair) -> tuple[tuple[Term, Term], ...]:
    (a, _, c), (s, _, o) = pair
    return (a, s), (c, o)


class _Sides:
    def __init__(
        self,
        triples: Sequence[Collection[Triple]],
        lasting: Collection[Term],
        matcher: Matcher,
        max_work: float,
        max_pairs: float,
    ) -> None:
        self.triples = triples
        self._lasting = lasting
        self._matcher = matcher
        self._max_work = max_work
        self._max_pairs = max_pairs
        self._visits_left = _VISITS_PER_PAIR * max_pairs
        self._counts = [Counter(p for _, p, _ in side) for side in triples]
        self._indexes: dict[int, Index] = {}

    def _index(self, half: int) -> Index:
        if half not in self._indexes:
            self._indexes[half] = Index(self.triples[half], self._matcher.budget)
        return self._indexes[half]

    def _partners(self, half: int, triples: Iterable[Triple]) -> int:
        return sum(self._counts[1 - half][p] for _, p, _ in triples)

    def landed(self, half: int) -> dict[Triple, Triple] | None:
        """Where the triples of a side land in the other, or None if too many are sure not to."""
        own, other, lasting = self.triples[half], self.triples[1 - half], self._lasting
        offered = {
            key for s, p, o in other for key in ((s, p, o), (s, p, None), (None, p, o), (None, p, None))
        }
        lost = (t for t in own if tuple(term if term in lasting else None for term in t) not in offered)
        if self._partners(half, lost) > self._max_pairs:
            return None
        names = _loosened(own, lasting, self._matcher.terms)
        loose = ((names.get(s, s), p, names.get(o, o)) for s, p, o in own if s in names or o in names)
        images = alignment(
            Index(loose, self._matcher.budget), self._index(1 - half), self._matcher, self._max_work
        )
        image = {term: images.get(name, name) for term, name in names.items()}.get
        return {(s, p, o): there for s, p, o in own if (there := (image(s, s), p, image(o, o))) in other}

    def needed_parts(self, differences: dict[int, set[Triple]]) -> Iterator[list[_Pair]]:
        """A side that was not aligned counts as all different. Raises TooHard."""
        if not differences:
            raise TooHard
        half = min(differences, key=lambda half: self._partners(half, differences[half]))
        if self._partners(half, differences[half]) > self._max_pairs:
            raise TooHard
        partners = defaultdict(list)
        for triple in self.triples[1 - half]:
            partners[triple[1]].append(triple)
        others = differences.get(1 - half, self.triples[1 - half])
        seen: set[tuple[Term, Term]] = set()
        for triple in sorted(differences[half]):
            for partner in partners[triple[1]]:
                part = self._part((partner, triple) if half else (triple, partner), seen)
                if any(pair[1 - half] in others for pair in part):
                    yield part

    def fit_together(self, pairs: Sequence[_Pair], target: Sequence[Triple]) -> bool:
        """Whether they map into the target even if all unknowns with the same half on one side are merged."""
        for half in (0, 1):
            merged: dict[Term, Term] = defaultdict(self._matcher.terms.unknown)
            pattern = {}
            for pair in pairs:
                s, o = (merged[ends[half]] if self._is_unknown(*ends) else ends[0] for ends in _ends(pair))
                pattern[s, pair[0][1], o] = True
            with suppress(TooHard):
                if self._matcher.find(list(pattern), target, max_work=self._max_work) is not None:
                    return True
        return False

    def _part(self, start: _Pair, seen: set[tuple[Term, Term]]) -> list[_Pair]:
        """All that is joined to a triple of the cover, unless that was seen before."""
        part = [start] if seen.isdisjoint(self._unknowns(start)) else []
        for pair in part:
            for node in self._unknowns(pair):
                if node not in seen:
                    seen.add(node)
                    part += self._around(*node)
            if len(part) > 2 * self._max_pairs:
                raise TooHard
        return list(dict.fromkeys(part))

    def _unknowns(self, pair: _Pair) -> list[tuple[Term, Term]]:
        return [ends for ends in _ends(pair) if self._is_unknown(*ends)]

    def _is_unknown(self, x: Term, y: Term) -> bool:
        return x != y or x not in self._lasting

    def _around(self, x: Term, y: Term) -> Iterator[_Pair]:
        self._matcher.budget.check()
        rights = self._index(1).edges[y]
        for label, ends in self._index(0).edges[x].items():
            if label in rights:
                self._visits_left -= len(ends) * len(rights[label])
                if self._visits_left < 0:
                    raise TooHard
                p = label >> 1
                for a, b in product(ends, rights[label]):
                    yield ((a, p, x), (b, p, y)) if label & 1 else ((x, p, a), (y, p, b))
