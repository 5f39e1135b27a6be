"""One of the two inputs, and what it says beyond the other. A graph is a union of one branch."""

from __future__ import annotations

import logging
import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from logic_lgg.context import Call
from logic_lgg.generalize.containment import head_clashes, head_pairs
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
        self._choices: list[list[_Pairing]] = []
        self._nearest: list[tuple[_Pairing, Difference]] = []
        self.heads_clash = False
        """Whether the answer variables alone keep the other side from entailing this one."""
        self.hides_a_clash = False
        """Whether they do so in a way that no listed pattern shows."""
        for specific in other.saturated:
            target = Target(specific.triples, matcher)
            every = [_Pairing(n, target, _fixed(branch, specific)) for n, branch in enumerate(side.stated)]
            fitting = [one for one in every if not head_clashes(side.stated[one.branch], specific)]
            self.heads_clash |= not fitting
            self.hides_a_clash |= all(_is_hidden(branch, specific) for branch in side.stated)
            self._choices.append(fitting or every)
            self._nearest.append(self._closest(self._choices[-1]))
        found = [difference for _, difference in self._nearest]
        self.is_exact = all(one.is_exact for one in found)
        self.is_certain = self.heads_clash or (
            any(one.is_certain for one in found) and (self.is_exact or len(side.stated) == 1)
        )
        self.listed: list[set[Triple]] = [set() for _ in side.stated]
        """For each branch."""
        for pairing, difference in self._nearest:
            self.listed[pairing.branch].update(difference.triples)
        if len(other.saturated) > 1:
            self._put_back()

    def _closest(self, pairings: Sequence[_Pairing]) -> tuple[_Pairing, Difference]:
        tried = []
        for one in pairings:
            tried.append((one, one.target.difference(self._branches[one.branch].triples, one.fixed)))
            if not tried[-1][1].triples:
                return tried[-1]
        pairing, difference = min(tried, key=lambda each: len(each[1].triples))
        return pairing, difference._replace(is_exact=all(each.is_exact for _, each in tried))

    def _rest(self, branch: int) -> list[Triple]:
        return [triple for triple in self._branches[branch].triples if triple not in self.listed[branch]]

    def _put_back(self) -> None:
        """What went for the sake of one branch of the other side may spare another triple."""
        for branch, listed in zip(self._branches, self.listed, strict=True):
            for triple in filter(listed.__contains__, branch.triples):
                listed.remove(triple)
                try:
                    fits = all(
                        any(one.target.admits(self._rest(one.branch), one.fixed) for one in choices)
                        for choices in self._choices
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
                "%s repeats or fixes an answer variable where %s does not; no pattern shows that",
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
