"""Patterns that every input fits, grown greedily by what each triple adds to what is said.

A step gives one unknown of a pattern a feature that, in every input, some node in that unknown's place has.
So each input keeps a match. A step gains by the triples of the inputs that it tells something new about, and
loses by the matches that it costs the pattern.
"""

from __future__ import annotations

import heapq
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple

import numpy as np

from logic_lgg.generalize.homomorphism import Matcher
from logic_lgg.generalize.top.features import Features, Kind
from logic_lgg.generalize.top.fitting import Fit
from logic_lgg.generalize.top.said import Said, balanced
from logic_lgg.generalize.top.survey import Survey
from logic_lgg.generalize.top.union import Floats, Ints, numbered
from logic_lgg.model import Term, Triple

__all__ = ["Grower"]

# What the near end of a triple tells, if it has no class.
_UNDESCRIBED, _DESCRIBED = 0.35, 0.7
_NEW_PATTERN = 0.8
_LOSS = 0.7
_NEGLIGIBLE = 0.01
"""As a share of the best gain. A fact that all inputs state is never negligible."""
_FILLER = 0.3
"""As a share of the gain of a step that there is no room for."""
_JOIN_KEEPS = 0.6
"""The share of its matches that a step must keep to join two unknowns."""
_MOST_EDGES_ON_CYCLES = 120
_TRIED_FEATURES = 30


@dataclass(eq=False)
class _Pattern:
    fit: Fit
    values: dict[Triple, float] = field(default_factory=dict)
    """What each triple gained, for each unit of its extent."""

    def value(self) -> float:
        return sum(value * _extent(self.fit, triple) for triple, value in self.values.items())


def _bulk(counts: Floats | Ints) -> Floats:
    """Steeper than the logarithm that gains count by, so that no pattern is worn down to a few matches."""
    return balanced(np.log2(1 + counts) * counts**0.2)


def _extent(fit: Fit, triple: Triple) -> float:
    return float(_bulk(fit.support(triple)))


class _Site(NamedTuple):
    """Where a step can be taken: at an unknown, at a new one with or without a class, or among the facts."""

    unknown: Term | None = None
    class_: Term | None = None
    is_facts: bool = False


class _Step(NamedTuple):
    gain: float
    """For each triple that it takes."""
    feature: int
    value: float


class Grower:
    def __init__(self, survey: Survey, matcher: Matcher) -> None:
        union, worth = survey.union, survey.worth
        self._union, self._worth, self._matcher = union, worth, matcher
        self._features = Features(union, worth, matcher.terms)
        self._said = Said(union, worth, self._features)
        self._patterns: dict[Term, _Pattern] = {}
        self._classes: dict[Term, Term] = {}
        self._order = count()
        self._queue: list[tuple[float, int, _Site]] = []
        self._waiting: dict[_Site, int] = {}
        self._best = 0.0
        self._spare = matcher.terms.unknown(), matcher.terms.unknown()
        self._seeds = [_Site(is_facts=True), *(_Site(class_=c) for c in self._features.classes()), _Site()]
        self.reconsider()

    def reconsider(self) -> None:
        """Look at every site anew, as is needed once `step` allows what it did not."""
        self._denied = 0.0
        for site in (*self._seeds, *map(_Site, self._patterns)):
            self._wait(site, np.inf)

    def step(self, allows: Callable[[Sequence[Triple]], bool]) -> list[Triple]:
        """The triples of the best step that is allowed, or none if nothing is left to say."""
        fresh: dict[_Site, _Step] = {}
        while self._queue:
            self._matcher.budget.check()
            _, ticket, site = heapq.heappop(self._queue)
            if self._waiting.get(site) != ticket:
                continue
            if site in fresh:
                if fresh[site].gain < _FILLER * self._denied:
                    break
                self._best = max(self._best, fresh[site].gain)
                self._wait(site, fresh[site].gain)
                return self._take(site, fresh[site])
            # Gains seldom rise, so a site is weighed again only when its last gain would win.
            if step := self._best_at(site, allows):
                fresh[site] = step
                self._wait(site, step.gain)
        return []

    def sharpened(self, triples: Sequence[Triple]) -> list[Triple]:
        """The steps' triples, made as specific as they can be without losing a match."""
        worth, name = self._worth, self._identities().get
        sharp = []
        for s, p, o in triples:
            if owner := self._patterns.get(s) or self._patterns.get(o):
                edges = owner.fit.edges[s, p, o]
                word = worth.best_word_for(edges)
                p, o = (p, word) if worth.is_typing[edges[0]] else (word, o)
            sharp.append((name(s, s), p, name(o, o)))
        return list(dict.fromkeys(sharp))

    def _identities(self) -> dict[Term, Term]:
        """An unknown is the one constant that fits it, or one of another pattern that the same nodes fit."""
        union, identities = self._union, {}
        firsts: dict[bytes, Term] = {}
        groups = {pattern: {pattern} for pattern in self._patterns.values()}
        for unknown, pattern in self._patterns.items():
            nodes = pattern.fit.nodes[unknown]
            if union.term[nodes[0]] == union.term[nodes[-1]] and self._worth.is_shared[nodes[0]]:
                # A literal can have a class, which RDF can say only of a blank node.
                if not (self._worth.is_literal[nodes[0]] and any(t[0] == unknown for t in pattern.fit.edges)):
                    identities[unknown] = int(union.term[nodes[0]])
                continue
            first = firsts.setdefault(nodes.tobytes(), unknown)
            # A second joint between two patterns would close a cycle, which may have no match.
            if self._patterns[first] not in groups[pattern]:
                identities[unknown] = first
                joined = groups[pattern] | groups[self._patterns[first]]
                groups.update(dict.fromkeys(joined, joined))
        return identities

    def _wait(self, site: _Site, gain: float) -> None:
        self._waiting[site] = ticket = next(self._order)
        heapq.heappush(self._queue, (-gain, ticket, site))

    def _nodes_at(self, site: _Site) -> tuple[Ints | None, float]:
        """The nodes, and what it tells of them to be there."""
        union = self._union
        if site.is_facts:
            return None, 1
        class_ = site.class_ if site.unknown is None else self._classes.get(site.unknown)
        nodes = None if site.unknown is None else self._patterns[site.unknown].fit.nodes[site.unknown]
        if class_ is None:
            return (np.arange(len(union.term)), _UNDESCRIBED) if nodes is None else (nodes, _DESCRIBED)
        typings = union.edges_with(self._worth.rdf_type, class_)
        if nodes is not None:
            typings = typings[union.mask(nodes)[union.subject[typings]]]
            return nodes, max(_DESCRIBED, float(self._features.member(typings).mean()))
        return union.subject[typings], float(self._features.member(typings).mean())

    def _best_at(self, site: _Site, allows: Callable[[Sequence[Triple]], bool]) -> _Step | None:
        union, features = self._union, self._features
        nodes, near = self._nodes_at(site)
        rows = features.rows_of(nodes)
        numbers, places = numbered(features.feature[rows])
        cells = places * union.inputs + union.edge_input[features.edge[rows]]

        def total(weights: Floats | None = None) -> Floats:
            sums = np.bincount(cells, weights, len(numbers) * union.inputs)
            return sums.reshape(-1, union.inputs).astype(float)

        support, kind = total(), features.kind[numbers]
        level = balanced(total(features.level[rows]) / np.maximum(1, support))
        news = balanced(total(self._said.news(rows)) / np.maximum(1, support))
        # A class is news for an unknown that has none, even if it is none for the nodes.
        is_bare = site.unknown is not None and site.unknown not in self._classes
        news *= self._said.freshness(numbers, near * news)
        news = np.where(kind == Kind.CLASS, level * is_bare, news)
        value = near * news * balanced(np.log2(1 + support))
        having = total(features.is_first[rows] * 1.0)
        there = support if nodes is None else union.per_input(nodes)
        # A literal that few nodes of a kind have is more often a coincidence than a trait.
        value *= np.where(features.has_literal[numbers], np.sqrt(balanced(having / there)), 1)
        if site.unknown is None:
            gain = value * (1 if site.is_facts else _NEW_PATTERN)
        else:
            pattern = self._patterns[site.unknown]
            kept = _bulk(having) / _bulk(there)
            gain = value - _LOSS * pattern.value() * (1 - kept)
        gain = np.round(gain / (1 + (kind == Kind.MEMBER) + (site.class_ is not None)), 9)
        for place in np.argsort(-gain, kind="stable")[:_TRIED_FEATURES].tolist():
            if gain[place] <= _NEGLIGIBLE * self._best * (not site.is_facts):
                break
            if allows(self._triples(site, numbers[place], *self._spare)):
                return _Step(float(gain[place]), int(numbers[place]), float(value[place]))
            if not union.anchors:
                self._denied = max(self._denied, gain[place])
        return None

    def _triples(self, site: _Site, number: int, new: Term, other: Term) -> list[Triple]:
        """The feature's own triple comes first."""
        kind, p, backward, value, subject = self._features[number]
        near = subject if kind == Kind.FACT else site.unknown or new
        far = other if kind in (Kind.MEMBER, Kind.SOMETHING) else value
        triples = [(far, p, near) if backward else (near, p, far)]
        if site.class_ is not None:
            triples.append((near, self._worth.rdf_type, site.class_))
        if kind == Kind.MEMBER:
            triples.append((far, self._worth.rdf_type, value))
        return triples

    def _take(self, site: _Site, step: _Step) -> list[Triple]:
        terms = self._matcher.terms
        near, far = site.unknown or terms.unknown(), terms.unknown()
        triples = self._triples(site, step.feature, near, far)
        old = self._patterns.get(near)
        edges = old.fit.edges if old else {}
        fit = Fit(self._union, [*edges, *triples], edges).settle(self._matcher)
        pattern = _Pattern(fit, {**(old.values if old else {})})
        pattern.values[triples[0]] = step.value / _extent(fit, triples[0])
        for new in (near, far):
            if new in fit.nodes and new not in self._patterns:
                pattern, triples = self._joined(pattern, triples, new) or (pattern, triples)
        for s, p, o in triples:
            if p == self._worth.rdf_type:
                self._classes.setdefault(s, o)
        self._said.add(triples, step.feature, pattern.fit.edges)
        for unknown in pattern.fit.nodes:
            before = self._patterns.get(unknown)
            if not before or len(before.fit.nodes[unknown]) > len(pattern.fit.nodes[unknown]):
                self._wait(_Site(unknown), np.inf)
            self._patterns[unknown] = pattern
        self._wait(self._seeds[0], np.inf)
        return triples

    def _joined(
        self, pattern: _Pattern, triples: list[Triple], new: Term
    ) -> tuple[_Pattern, list[Triple]] | None:
        """The step with a known unknown in place of the `new` one, if that loses less than the step gains."""
        union = self._union
        s, p, o = link = triples[0]
        class_ = next((t[2] for t in triples[1:] if t[0] == new), None)
        reached = union.mask(pattern.fit.nodes[new])
        best, least = None, pattern.values[link] * _extent(pattern.fit, link)
        for unknown, other in self._patterns.items():
            nodes = other.fit.nodes[unknown]
            if unknown in (s, o) or class_ not in (None, self._classes.get(unknown)):
                continue
            if not union.per_input(nodes[reached[nodes]]).all():
                continue
            joint = (unknown, p, o) if s == new else (s, p, unknown)
            edges = other.fit.edges | {t: e for t, e in pattern.fit.edges.items() if new not in t}
            fit = Fit(union, [*edges, joint], edges)
            if joint in edges or sum(len(fit.edges[t]) for t in fit.on_cycles()) > _MOST_EDGES_ON_CYCLES:
                continue
            merged = _Pattern(
                fit, other.values | {joint if t == link else t: v for t, v in pattern.values.items()}
            )
            before = pattern.value() + (unknown not in pattern.fit.nodes) * other.value()
            if before - merged.value() >= least:
                continue
            fit.settle(self._matcher)
            loss = round(before - merged.value(), 9)
            if loss < least and balanced(fit.support(joint) / pattern.fit.support(link)) >= _JOIN_KEEPS:
                best, least = (merged, [joint, *(t for t in triples[1:] if t[0] != new)]), loss
        return best
