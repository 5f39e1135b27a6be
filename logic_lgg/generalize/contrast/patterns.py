"""Small patterns that one graph has and another lacks, for two that describe different things.

A trait is a property with what is known of its two ends: a class, a constant or nothing. It tells the graphs
apart if the other has no triple of that kind, but has one as soon as anything is left out of the trait. The
traits that account for the most stated triples come first.
"""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from logic_lgg.context import Call
from logic_lgg.generalize.homomorphism.index import NOTHING, Index
from logic_lgg.model import Term, Triple
from logic_lgg.model.spelling import RDF

__all__ = ["Contrast"]

_FACT, _STRANGE_FACT = 1.0, 0.3
"""What one triple is worth, by whether the other graph mentions its subject."""
_JOIN_KEEPS = 0.8
"""Two traits are said of one node if so many of the nodes of each have both."""


class _Trait(NamedTuple):
    property: Term
    subject_class: Term | None = None
    object_class: Term | None = None
    value: Term | None = None

    def wider(self) -> Iterator[_Trait]:
        if self.subject_class is not None:
            yield self._replace(subject_class=None)
        if self.object_class is not None or self.value is not None:
            yield _Trait(self.property, self.subject_class)


class _Star(NamedTuple):
    unknown: Term
    class_: Term | None
    nodes: set[Term]


class Contrast:
    """`stated` are the triples of the one graph, and `other` is the saturation of the other."""

    def __init__(self, stated: Sequence[Triple], other: Sequence[Triple], call: Call) -> None:
        self._terms, self._budget = call.terms, call.budget
        self._type = call.terms.iri(RDF + "type")
        self._other = Index(other, call.budget)
        self._has = cache(self._search)
        self._said: set[Triple] = set()
        self._stars: list[_Star] = []
        present = set(other)
        news = [triple for triple in stated if triple not in present]
        self._facts = [triple for triple in news if min(triple) >= 0]
        self._facts.sort(key=lambda fact: (-self._worth(fact), *map(self._terms.text, fact)))
        self._accounts = self._traits(stated, news)
        self._queue = [self._entry(trait) for trait in self._accounts]
        heapq.heapify(self._queue)

    def _traits(self, stated: Sequence[Triple], news: Sequence[Triple]) -> dict[_Trait, list[Triple]]:
        classes: dict[Term, list[Term | None]] = defaultdict(lambda: [None])
        for s, p, o in stated:
            if p == self._type and o >= 0:
                classes[s].append(o)
        accounts = defaultdict(list)
        for triple in self._budget.checked(news):
            s, p, o = triple
            if p == self._type:
                if o >= 0:
                    accounts[_Trait(p, value=o)].append(triple)
                continue
            for class_ in classes[s]:
                for far in classes[o]:
                    accounts[_Trait(p, class_, far)].append(triple)
                if o >= 0:
                    accounts[_Trait(p, class_, value=o)].append(triple)
        # What holds of one named node only is better said as a fact.
        return {t: own for t, own in accounts.items() if len(own) > 1 or min(own[0]) < 0}

    def _worth(self, fact: Triple) -> float:
        return _FACT if fact[0] in self._other.edges else _STRANGE_FACT

    def _entry(self, trait: _Trait) -> tuple[float, list[str], _Trait]:
        unsaid = sum(triple not in self._said for triple in self._accounts[trait])
        size = 1 + (trait.subject_class is not None) + (trait.object_class is not None)
        return -unsaid / size, ["" if term is None else self._terms.text(term) for term in trait], trait

    def _members(self, class_: Term) -> set[Term]:
        return self._other.edges.get(class_, {}).get(2 * self._type + 1, NOTHING)

    def _search(self, trait: _Trait) -> bool:
        """Whether the other graph has the trait."""
        edges, backward = self._other.edges, 2 * trait.property + 1
        objects = self._other.having.get(backward, NOTHING)
        if trait.value is not None:
            objects = objects & {trait.value}
        elif trait.object_class is not None:
            objects = objects & self._members(trait.object_class)
        if trait.subject_class is None:
            return bool(objects)
        members = self._members(trait.subject_class)
        return any(not members.isdisjoint(edges[node][backward]) for node in objects)

    def _tells_apart(self, trait: _Trait) -> bool:
        classes = (class_ for class_ in (trait.subject_class, trait.object_class) if class_ is not None)
        wider = () if trait.property == self._type else trait.wider()
        return all(map(self._members, classes)) and all(map(self._has, wider)) and not self._has(trait)

    def next(self, room: int) -> list[Triple]:
        """The best pattern of at most so many triples, or an addition to an earlier one; none at the end."""
        while self._facts and self._facts[0] in self._said:
            del self._facts[0]
        least = self._worth(self._facts[0]) if self._facts else 0
        while self._queue and -self._queue[0][0] > least:
            self._budget.check()
            entry = heapq.heappop(self._queue)
            if (fresh := self._entry(entry[2])) != entry:
                heapq.heappush(self._queue, fresh)
            elif self._tells_apart(entry[2]) and (triples := self._spelled(entry[2], room)):
                self._said.update(self._accounts[entry[2]])
                return triples
        self._said.update(self._facts[:1])
        return self._facts[:1]

    def _spelled(self, trait: _Trait, room: int) -> list[Triple]:
        p, class_, far, value = trait
        nodes = {triple[0] for triple in self._accounts[trait]}
        joinable = (
            star
            for star in self._stars
            if star.class_ == class_
            and len(star.nodes & nodes) >= _JOIN_KEEPS * max(len(star.nodes), len(nodes))
        )
        star = next(joinable, None)
        subject = star.unknown if star else self._terms.unknown()
        end = self._terms.unknown() if value is None else value
        triples = [(subject, self._type, class_)] if class_ is not None and not star else []
        triples += [(subject, p, end), *([] if far is None else [(end, self._type, far)])]
        if len(triples) > room:
            return []
        if star:
            star.nodes.intersection_update(nodes)
        else:
            self._stars.append(_Star(subject, class_, nodes))
        return triples
