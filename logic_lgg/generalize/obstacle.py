"""Why a pattern does not map into a target: a small part of it that does not map either."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from operator import itemgetter
from typing import NamedTuple

from logic_lgg.generalize.homomorphism import Matcher
from logic_lgg.generalize.homomorphism.index import Index, has_unknown_property
from logic_lgg.model import Budget, OutOfBudget, Term, Triple

__all__ = ["Obstacle", "obstacle"]

_SHRINKING_SECONDS = 5.0
"""The answer is known by now, so its reason should not take the whole timeout."""


class Obstacle(NamedTuple):
    triples: list[Triple]
    minimal: bool
    """True if it was proved that the rest maps once any one triple goes."""


def obstacle(
    pattern: Sequence[Triple], target: Sequence[Triple], fixed: Mapping[Term, Term], matcher: Matcher
) -> Obstacle:
    """The pattern must be known not to map."""
    if matcher.may_search and (lone := _without_any_match(pattern, target, fixed)):
        return Obstacle([lone], True)
    matcher = replace(matcher, budget=Budget(min(matcher.budget.remaining, _SHRINKING_SECONDS)))
    needed: list[Triple] = []
    doubtful = list(pattern)
    minimal = False
    try:
        trials = _Trials(pattern, target, fixed, matcher)
        # Needed and doubtful triples together never map. The last of the shortest run that fails is needed.
        while doubtful and trials.maps(needed):
            doubtful = _nearest_first(doubtful, needed, fixed)
            fits = 0
            while fits + 1 < len(doubtful):
                size = min(2 * fits + 1, (fits + len(doubtful)) // 2)
                if trials.maps([*needed, *doubtful[:size]]):
                    fits = size
                else:
                    del doubtful[size:]
            needed.append(doubtful.pop())
        doubtful, minimal = [], True
    except OutOfBudget:
        pass
    kept = {*needed, *doubtful}
    return Obstacle([triple for triple in pattern if triple in kept], minimal)


def _without_any_match(
    pattern: Iterable[Triple], target: Sequence[Triple], fixed: Mapping[Term, Term]
) -> Triple | None:
    present: dict[tuple[int, ...], set[object]] = {}
    for triple in pattern:
        if places := tuple(place for place, term in enumerate(triple) if term >= 0 or term in fixed):
            known = itemgetter(*places)
            if places not in present:
                present[places] = set(map(known, target))
            if known([fixed.get(term, term) for term in triple]) not in present[places]:
                return triple
    return None


def _nearest_first(
    triples: Sequence[Triple], seeds: Sequence[Triple], fixed: Mapping[Term, Term]
) -> list[Triple]:
    """Breadth first through shared unknowns, so that a short run of them is connected."""
    touching = defaultdict(list)
    for triple in triples:
        for term in triple:
            if term < 0 and term not in fixed:
                touching[term].append(triple)
    seen = dict.fromkeys(seeds)

    def spread(queue: list[Triple]) -> None:
        for triple in queue:
            found = {other: None for term in triple for other in touching.pop(term, ()) if other not in seen}
            seen.update(found)
            queue += found

    spread(list(seeds))
    for triple in triples:
        if triple not in seen:
            seen[triple] = None
            spread([triple])
    return list(seen)[len(seeds) :]


class _Trials:
    """Many parts of one pattern against one target, which is indexed once."""

    def __init__(
        self,
        pattern: Sequence[Triple],
        target: Sequence[Triple],
        fixed: Mapping[Term, Term],
        matcher: Matcher,
    ) -> None:
        if matcher.may_search and not has_unknown_property(pattern):
            properties = {triple[1] for triple in pattern}
            target = [triple for triple in target if triple[1] in properties]
        self._target = target
        self._index = Index(target, matcher.budget)
        self._fixed = fixed
        self._matcher = matcher

    def maps(self, part: Sequence[Triple]) -> bool:
        """Triples with no free unknown are known to be in the target, if the search may be used."""
        self._matcher.budget.check()
        if not self._matcher.may_search:
            return self._matcher.find(part, self._target, self._fixed) is not None
        source, settled = Index(part, self._matcher.budget), set(self._fixed)
        for node in [term for triple in part for term in triple if term < 0]:
            if node not in settled:
                images = self._matcher.map_component(source, self._index, node, self._fixed)
                if images is None:
                    return False
                settled.update(images)
        return True
