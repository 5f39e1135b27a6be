"""One of the two inputs, and what it says beyond the other. A graph is a union of one branch."""

from __future__ import annotations

import logging
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from logic_lgg.context import Call
from logic_lgg.generalize.containment import constants_of, head_clashes, head_pairs
from logic_lgg.generalize.difference import Difference, Target, joined_parts
from logic_lgg.generalize.homomorphism import Matcher
from logic_lgg.generalize.obstacle import obstacle
from logic_lgg.generalize.prune import matcher_for
from logic_lgg.model import Description, OutOfBudget, Term, Triple
from logic_lgg.model.unions import unbound_positions

__all__ = ["Excess", "Side", "both_excesses"]


class Side(NamedTuple):
    name: str
    stated: Sequence[Description]
    saturated: Sequence[Description]


class _Pairing(NamedTuple):
    """A branch of the side, against one of the other side that it has to contain."""

    branch: int
    target: Target
    fixed: dict[Term, Term]


class Excess:
    """Each branch of the other side is held against the branch of this one that says the least beyond it."""

    def __init__(self, side: Side, other: Side, matcher: Matcher) -> None:
        self._branches, self._matcher = side.stated, matcher
        self._constants = list(map(constants_of, side.stated))
        self._others = [(one, Target(one.triples, matcher), constants_of(one)) for one in other.saturated]
        self._nearest = [self._closest(*one) for one in self._others]
        clashing = [
            specific
            for specific, (pairing, _) in zip(other.saturated, self._nearest, strict=True)
            if head_clashes(side.stated[pairing.branch], specific)
        ]
        self.hides_a_clash = any(all(_is_hidden(branch, one) for branch in side.stated) for one in clashing)
        """Whether the answer variables differ in a way that no listed pattern shows."""
        found = [difference for _, difference in self._nearest]
        self.is_exact = all(one.is_exact for one in found)
        self.is_certain = bool(clashing) or (
            any(one.is_certain for one in found) and (self.is_exact or len(side.stated) == 1)
        )
        self.listed: list[set[Triple]] = [set() for _ in side.stated]
        """For each branch."""
        for pairing, difference in self._nearest:
            self.listed[pairing.branch].update(difference.triples)
        if len(other.saturated) > 1:
            self._put_back()

    def _pairings(self, specific: Description, target: Target, present: set[Term]) -> Iterator[_Pairing]:
        """Those whose heads fit, or else all. First those that could map, then by the constants shared."""
        keys = [(not own <= present, -len(own & present)) for own in self._constants]
        places = sorted(range(len(keys)), key=keys.__getitem__)
        fitting = (n for n in places if not head_clashes(self._branches[n], specific))
        first = next(fitting, None)
        for place in places if first is None else chain([first], fitting):
            yield _Pairing(place, target, _fixed(self._branches[place], specific))

    def _closest(
        self, specific: Description, target: Target, present: set[Term]
    ) -> tuple[_Pairing, Difference]:
        tried = []
        for one in self._pairings(specific, target, present):
            found = target.difference(self._branches[one.branch].triples, one.fixed)
            tried.append((one, found))
            # A constant that the target lacks costs a triple, here and in every later branch.
            least = self._matcher.may_search and not self._constants[one.branch] <= present
            if len(found.triples) <= least or not found.is_exact:
                break
        pairing, difference = min(tried, key=lambda each: len(each[1].triples))
        return pairing, difference._replace(is_exact=tried[-1][1].is_exact)

    def _rest(self, branch: int) -> list[Triple]:
        return [triple for triple in self._branches[branch].triples if triple not in self.listed[branch]]

    def _put_back(self) -> None:
        """What went for the sake of one branch of the other side may spare another triple."""
        for branch, listed in zip(self._branches, self.listed, strict=True):
            for triple in filter(listed.__contains__, branch.triples):
                listed.remove(triple)
                try:
                    self._matcher.budget.check()
                    fits = all(
                        any(
                            one.target.admits(self._rest(one.branch), one.fixed)
                            for one in self._pairings(*other)
                        )
                        for other in self._others
                    )
                except OutOfBudget:
                    fits = self.is_exact = False
                if not fits:
                    listed.add(triple)

    def against(self, branch: int) -> list[int]:
        """The branches of the other side for whose sake triples of this branch are listed."""
        return [
            number
            for number, (pairing, difference) in enumerate(self._nearest)
            if pairing.branch == branch and not self.listed[branch].isdisjoint(difference.triples)
        ]

    def add_witnesses(self, chosen: Sequence[list[Triple]], room: int) -> None:
        """To those of each branch: small parts around the listed triples that do not map, and say more."""
        for (branch, target, fixed), difference in self._nearest:
            listed, own = self.listed[branch], chosen[branch]
            rest = self._rest(branch)
            for triple in filter(listed.__contains__, difference.triples if difference.is_exact else ()):
                if room <= 0:
                    return
                part = (
                    next(p for p in joined_parts([triple, *rest], fixed) if triple in p)
                    if min(triple) < 0
                    else [triple]
                )
                if len(part) > 1 and not target.admits(part, fixed):
                    part = obstacle(part, target.triples, fixed, self._matcher).triples
                new = [one for one in part if one not in own]
                if len(new) > room or target.admits(part, fixed):
                    continue
                if not Target(list(own), self._matcher).admits(part, {term: term for term in fixed}):
                    own += new
                    room -= len(new)


def both_excesses(call: Call, sides: Sequence[Side]) -> list[Excess]:
    """Raises OutOfBudget if it is not known by the end of the budget whether the two differ at all."""
    matcher, half = matcher_for(call), call.budget.remaining / 2
    with call.budget.interruptible():
        early = replace(matcher, budget=call.budget.less(half)) if math.isfinite(half) else matcher
        excesses = [Excess(sides[0], sides[1], early), Excess(sides[1], sides[0], matcher)]
    if not any(one.is_certain for one in excesses) and not all(one.is_exact for one in excesses):
        raise OutOfBudget("it is not known within the time whether the two differ; raise --timeout")
    for side, other, excess in zip(sides, sides[::-1], excesses, strict=True):
        if excess.hides_a_clash:
            logging.getLogger(__name__).warning(
                "%s repeats or fixes an answer variable in a way that %s does not; no pattern shows that",
                side.name,
                other.name,
            )
    return excesses


def _is_hidden(general: Description, specific: Description) -> bool:
    """A variable that only the general side binds shows in its patterns. Any other clash of heads may not."""
    unbound = {(specific.head or ())[position] for position in unbound_positions(specific)}
    return any(term >= 0 or image not in unbound for term, image in head_clashes(general, specific))


def _fixed(general: Description, specific: Description) -> dict[Term, Term]:
    return {term: image for term, image in reversed(head_pairs(general, specific)) if term < 0}
