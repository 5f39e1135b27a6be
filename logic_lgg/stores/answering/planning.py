"""Joins relations down to their answer variables, without ever listing the homomorphisms.

Whatever makes nothing larger comes first: semi-joins, dropping a variable that only one relation has, and
merging a relation into one that covers it. That settles tree-shaped queries. Parts that share no variable are
solved apart. For the rest the cheapest join is made, a piece at a time. Where even that is large, values that
behave alike are merged, and then the values of one variable are taken case by case, until so few candidates
are in doubt that each can be searched for a witness.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from functools import reduce
from itertools import combinations

import numpy as np

from logic_lgg.model import Budget, Term
from logic_lgg.stores.answering.relations import Column, Relation, among, stacked
from logic_lgg.stores.answering.twins import first_twins
from logic_lgg.stores.answering.witnesses import witnessed

__all__ = ["Planner"]

_PIECE = 1_000_000
"""Rows that are made at a time."""
_CHEAP_JOIN = 200_000
_GROWTH = 4
"""A join that lets a variable go may multiply the rows by so much before hubs are taken apart instead."""
_FEW_CANDIDATES = 100_000
"""So many are settled sooner one at a time than by joins."""
_FIRST_VALUE_WORTH = 20
"""The first value of a hub confirms the most, so it is tried on so many times fewer candidates."""
_DEEPEST_SEARCH = 300
"""That search recurses once for each variable."""
_LARGEST_JOIN = 300_000_000
_LARGEST_RELATION = 20_000_000
_WIDENING_PENALTY = 8
"""How much dearer a join counts if no variable can be dropped after it."""


class Planner:
    """With `counting`, answer variables are summed away too, and only the result's total means anything."""

    def __init__(self, answers: Collection[Term], budget: Budget, *, counting: bool) -> None:
        self._answers = frozenset(answers)
        self._budget = budget
        self._counting = counting

    def solve(self, relations: Sequence[Relation]) -> Relation | None:
        """The join, projected on the answer variables; None if it is empty. Raises OutOfBudget."""
        merged_twins = False
        while simplified := self._simplified(relations):
            relations = simplified
            if len(relations) == 1:
                return relations[0]
            if len(parts := _components(relations)) > 1:
                return self._product(parts)
            left, right = self._cheapest(relations)
            size = left.join_bound(right)
            if size > _CHEAP_JOIN and not merged_twins:
                relations, merged_twins = self._without_twins(relations), True
                continue
            growth = _GROWTH if self._narrows(left, right, relations) else 0
            swells = size > _CHEAP_JOIN + growth * (left.size + right.size)
            if swells and (hub := self._hub(relations)) and (candidates := self._candidates(relations)):
                return self._by_hub(candidates, relations, *hub)
            # A yes or no needs one witness only, which a search finds sooner than a large join.
            limit = _LARGEST_JOIN if self._answers_in(relations) else _CHEAP_JOIN + left.size + right.size
            joined = self._join(left, right, relations) if size <= limit else None
            if joined is None:
                return self._split(relations, left.variables | right.variables)
            relations, merged_twins = joined, False
        return None if relations else Relation({}, size=1)

    def _answers_in(self, relations: Sequence[Relation]) -> frozenset[Term]:
        return self._answers & _uses(relations).keys()

    def _simplified(self, given: Sequence[Relation]) -> list[Relation] | None:
        relations = list(given)
        while True:
            self._budget.check()
            if not all(relation.size for relation in relations):
                return None
            before = list(relations)
            uses = _uses(relations)
            relations = self._absorbed([self._projected(relation, uses) for relation in relations])
            for variable in _uses(relations):
                self._budget.check()
                _narrow(relations, variable)
            if set(relations) == set(before):
                return [part for relation in relations for part in self._apart(relation, uses)]

    def _projected(self, relation: Relation, uses: Counter[Term]) -> Relation:
        shared = {variable for variable in relation.variables if uses[variable] > 1}
        needed = shared | (relation.variables & self._answers)
        if needed != relation.variables:
            relation = relation.distinct(needed)
        # Beside another variable, an answer could be reached in two ways and be counted twice.
        if self._counting and shared != needed and needed <= self._answers:
            return relation.summed(shared)
        return relation

    def _apart(self, relation: Relation, uses: Counter[Term]) -> list[Relation]:
        """A variable that has one value left no longer ties its relations together."""
        if len(relation.variables) < 2 or all(uses[variable] < 2 for variable in relation.variables):
            return [relation]
        settled = [variable for variable in relation.columns if len(relation.values(variable)) == 1]
        if not settled:
            return [relation]
        rest = {variable: column for variable, column in relation.columns.items() if variable not in settled}
        own = [Relation({variable: relation.values(variable)}) for variable in settled]
        return [Relation(rest, relation.weights, relation.size), *own]

    def _absorbed(self, relations: list[Relation]) -> list[Relation]:
        kept: list[Relation] = []
        for relation in sorted(relations, key=lambda one: (-len(one.variables), one.size)):
            self._budget.check()
            hosts = [index for index, host in enumerate(kept) if relation.variables <= host.variables]
            if hosts and (relation.variables or not kept[hosts[0]].variables):
                index = min(hosts, key=lambda index: kept[index].size)
                kept[index] = kept[index].joined(relation)
            else:
                kept.append(relation)
        return kept

    def _product(self, parts: list[list[Relation]]) -> Relation | None:
        solved = []
        for part in sorted(parts, key=lambda part: bool(self._answers_in(part))):
            if (relation := self.solve(part)) is None:
                return None
            solved.append(relation)
        return reduce(Relation.joined, sorted(solved, key=lambda relation: relation.size))

    def _cheapest(self, relations: Sequence[Relation]) -> tuple[Relation, Relation]:
        def cost(pair: tuple[Relation, Relation]) -> int:
            self._budget.check()
            return pair[0].join_bound(pair[1]) * (1 if self._narrows(*pair, relations) else _WIDENING_PENALTY)

        return min(((a, b) for a, b in combinations(relations, 2) if a.variables & b.variables), key=cost)

    def _narrows(self, left: Relation, right: Relation, relations: Sequence[Relation]) -> bool:
        """Whether a shared variable can be dropped after the join."""
        both = left.variables | right.variables
        needed = self._answers.union(*(one.variables for one in relations if not one.variables <= both))
        return not left.variables & right.variables <= needed

    def _candidates(self, relations: Sequence[Relation]) -> Relation | None:
        """Rows that hold all the answers, by what each relation alone allows; None if they are too many."""
        parts = [
            Relation(one.columns).distinct(shared)
            for one in relations
            if (shared := one.variables & self._answers)
        ]
        parts = self._absorbed(parts)
        while len(parts) > 1:
            left, right = min(combinations(parts, 2), key=lambda pair: pair[0].join_bound(pair[1]))
            if left.join_bound(right) > _LARGEST_RELATION:
                return None
            parts = self._absorbed([left.joined(right), *(one for one in parts if one not in (left, right))])
        return parts[0] if parts else None

    def _join(self, left: Relation, right: Relation, relations: Sequence[Relation]) -> list[Relation] | None:
        """The relations, with one in place of these two and all that they cover; None if too large."""
        variables = left.variables | right.variables
        others = [one for one in relations if not one.variables <= variables]
        filters = [one for one in relations if one.variables <= variables and one not in (left, right)]
        needed = variables & (self._answers | _uses(others).keys())
        pieces: list[Relation] = []
        for piece in left.join_pieces(right, _PIECE):
            self._budget.check()
            pieces.append(reduce(Relation.joined, filters, piece).distinct(needed))
            if sum(one.size for one in pieces[1:]) > max(pieces[0].size, _PIECE):
                pieces = [stacked(pieces).distinct(needed)]
                if pieces[0].size > _LARGEST_RELATION:
                    return None
        return [*others, stacked(pieces).distinct(needed) if len(pieces) > 1 else pieces[0]]

    def _without_twins(self, given: Sequence[Relation]) -> list[Relation]:
        """Of the values that a variable's relations cannot tell apart, one is enough, with their number."""
        relations = list(given)
        for variable in _uses(given):
            if variable in self._answers and not self._counting:
                continue
            self._budget.check()
            holders = [relation for relation in relations if variable in relation.variables]
            sizes = np.bincount(first_twins(holders, variable))
            if len(places := np.flatnonzero(sizes)) < len(values := holders[0].values(variable)):
                relations = _restricted(relations, variable, values[places])
                if variable in self._answers:
                    relations.append(Relation({variable: values[places]}, sizes[places]))
        return relations

    def _hub(self, relations: Sequence[Relation]) -> tuple[Term, Column] | None:
        """The non-answer variable with the value that joins the most rows, and its values by that measure."""
        most, hub = _CHEAP_JOIN, None
        for variable, uses in _uses(relations).items():
            if variable not in self._answers and uses > 1:
                holders = [one for one in relations if variable in one.variables]
                *_, second, first = np.sort([one.frequencies(variable) for one in holders], axis=0)
                pairs = first * second
                if pairs.max() > most:
                    most, hub = pairs.max(), (variable, holders[0].values(variable)[np.argsort(-pairs)])
        return hub

    def _by_hub(
        self, candidates: Relation, relations: Sequence[Relation], variable: Term, values: Column
    ) -> Relation | None:
        """Held at one value, such as owl:Thing, a variable ties nothing, yet confirms most candidates.

        The values that join the most come first. Once few candidates are left, each gets a search instead.
        """
        lister = Planner(self._answers, self._budget, counting=False)
        plain = [Relation(one.columns) for one in relations]
        candidates, found = Relation(candidates.columns), []
        for start, end in _growing_slices(len(values)):
            few = _FEW_CANDIDATES if start else _FEW_CANDIDATES // _FIRST_VALUE_WORTH
            if candidates.size <= few and len(_uses(plain)) <= _DEEPEST_SEARCH:
                rest = self._absorbed(_restricted(plain, variable, values[start:]))
                found.append(witnessed(candidates, rest, self._budget))
                break
            if confirmed := lister.solve([candidates, *_restricted(plain, variable, values[start:end])]):
                found.append(confirmed)
                candidates = candidates.without(confirmed)
                if not candidates.size:
                    break
        weights = [
            one.distinct(one.variables & self._answers) for one in relations if one.weights is not None
        ]
        return self.solve([stacked(found), *weights]) if found else None

    def _split(self, relations: Sequence[Relation], troubled: Collection[Term]) -> Relation | None:
        """Different values of an answer variable give different answers, so the cases simply add up."""
        domains = {v: relation.values(v) for relation in relations for v in relation.columns}
        answers = self._answers_in(relations)
        variable = min(sorted(answers or domains), key=lambda v: (v not in troubled, len(domains[v])))
        values = domains[variable]
        cases = (
            np.array_split(values, 2) if answers else (values[a:b] for a, b in _growing_slices(len(values)))
        )
        solved = filter(None, (self.solve(_restricted(relations, variable, some)) for some in cases))
        if not answers:
            return next(solved, None)
        return stacked(pieces) if (pieces := list(solved)) else None


def _uses(relations: Sequence[Relation]) -> Counter[Term]:
    return Counter(variable for relation in relations for variable in relation.columns)


def _narrow(relations: list[Relation], variable: Term) -> None:
    """Keep the values of a variable that all its relations have."""
    holders = [index for index, relation in enumerate(relations) if variable in relation.variables]
    if len(holders) > 1:
        domains = [relations[index].values(variable) for index in holders]
        common = reduce(lambda a, b: a[among(a, b)], sorted(domains, key=len))
        for index, domain in zip(holders, domains, strict=True):
            if len(domain) > len(common):
                relations[index] = relations[index].within(variable, common)


def _restricted(relations: Sequence[Relation], variable: Term, values: Column) -> list[Relation]:
    return [one.within(variable, values) if variable in one.variables else one for one in relations]


def _growing_slices(size: int) -> Iterator[tuple[int, int]]:
    start = 0
    while start < size:
        yield start, 8 * start + 1
        start = 8 * start + 1


def _components(relations: Sequence[Relation]) -> list[list[Relation]]:
    parts: list[tuple[frozenset[Term], list[Relation]]] = []
    for relation in relations:
        touched = [part for part in parts if part[0] & relation.variables]
        parts = [part for part in parts if not part[0] & relation.variables]
        variables = relation.variables.union(*(part[0] for part in touched))
        parts.append((variables, [*(one for part in touched for one in part[1]), relation]))
    return [members for _, members in parts]
