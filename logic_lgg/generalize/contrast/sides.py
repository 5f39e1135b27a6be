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
        for specific in other.saturated:
            target = Target(specific.triples, matcher)
            every = [_Pairing(n, target, _fixed(branch, specific)) for n, branch in enumerate(side.stated)]
            fitting = [one for one in every if not head_clashes(side.stated[one.branch], specific)]
            self.heads_clash |= not fitting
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

    def witnesses(self, room: int, known: Sequence[Triple]) -> list[Triple]:
        """Small parts around the listed triples that do not map, as many as there is room for."""
        chosen = dict.fromkeys(known)
        for (branch, target, fixed), difference in self._nearest:
            listed = self.listed[branch]
            rest = self._rest(branch)
            for triple in filter(listed.__contains__, difference.triples if difference.is_exact else ()):
                if len(chosen) >= len(known) + room:
                    break
                part = (
                    next(p for p in joined_parts([triple, *rest], fixed) if triple in p)
                    if min(triple) < 0
                    else [triple]
                )
                if len(part) > 1 and not target.admits(part, fixed):
                    part = obstacle(part, target.triples, fixed, self._matcher).triples
                if not target.admits(part, fixed) and len(chosen.keys() | part) <= len(known) + room:
                    chosen.update(dict.fromkeys(part))
        return list(chosen)[len(known) :]


def both_excesses(call: Call, sides: Sequence[Side]) -> list[Excess]:
    """Raises OutOfBudget if it is not known by the end of the budget whether the two differ at all."""
    matcher, half = matcher_for(call), call.budget.remaining / 2
    with call.budget.interruptible():
        early = replace(matcher, budget=call.budget.less(half)) if math.isfinite(half) else matcher
        excesses = [Excess(sides[0], sides[1], early), Excess(sides[1], sides[0], matcher)]
    if not any(one.is_certain for one in excesses) and not all(one.is_exact for one in excesses):
        raise OutOfBudget("it is not known within the time whether the two differ; raise --timeout")
    for side, other, excess in zip(sides, sides[::-1], excesses, strict=True):
        if excess.heads_clash:
            logging.getLogger(__name__).warning(
                "%s repeats, fixes or binds an answer variable where %s does not; no pattern shows that",
                side.name,
                other.name,
            )
    return excesses


def _fixed(general: Description, specific: Description) -> dict[Term, Term]:
    return {term: image for term, image in reversed(head_pairs(general, specific)) if term < 0}
