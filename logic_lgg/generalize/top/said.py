"""What the chosen triples tell about the inputs so far, and so what would be news."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from logic_lgg.generalize.top.features import Features, Kind
from logic_lgg.generalize.top.union import Floats, Ints, Union, numbered
from logic_lgg.generalize.top.worth import Worth
from logic_lgg.model import Term, Triple

__all__ = ["Said", "balanced"]

_ECHO = 0.1
"""A second stated property between two nodes is often the first under another name."""
_VAGUE = 0.3
_NAMING = 0.001
"""A fact still adds its names to a pattern that it fits."""
_STALEST = 0.005
_SAME_PROPERTY, _SAME_FEATURE = 0.72, 0.4


def balanced(values: Floats) -> Floats:
    """The geometric mean over the inputs, so that a large one does not drown a small one."""
    with np.errstate(divide="ignore"):
        mean: Floats = np.exp(np.log(values).mean(axis=-1))
    return mean


class Said:
    """A *topic* is the link between two nodes, whatever its property and direction, or a node's class."""

    def __init__(self, union: Union, worth: Worth, features: Features) -> None:
        self._union, self._worth, self._features = union, worth, features
        low, high = np.minimum(union.subject, union.object), np.maximum(union.subject, union.object)
        links = low * len(union.term) + high
        topics, self._topic = numbered(np.where(worth.is_typing, -1 - union.subject, links))
        self._told = np.zeros(len(topics))
        self._is_said = np.zeros(len(union.property), bool)
        self._lines: dict[Triple, tuple[Ints, Floats]] = {}
        self._freshness = np.ones(len(features))
        # The class of a constant is worth a line only next to something else about it.
        self._is_lone = (features.kind == Kind.FACT) & (features.property == worth.rdf_type)
        self._is_used_up = np.zeros(len(features), bool)
        self._mention(list(union.anchors))

    def news(self, rows: Ints) -> Floats:
        edges, level = self._features.edge[rows], self._features.level[rows]
        is_fact = self._features.kind[self._features.feature[rows]] == Kind.FACT
        floor = _ECHO * ~self._is_said[edges] + _NAMING * is_fact
        floor *= self._worth.stated[edges] & ~self._worth.is_typing[edges]
        news: Floats = np.maximum(level - self._told[self._topic[edges]], floor * level)
        return news

    def freshness(self, numbers: Ints, news: Floats) -> Floats:
        """Less than 1 for features like those that were used. Only a new property may be vague."""
        freshness = np.maximum(self._freshness[numbers], _STALEST)
        is_vague = (news < _VAGUE) & (self._features.kind[numbers] != Kind.FACT)
        is_vague |= self._features.is_range[numbers]
        is_vague &= freshness < 1
        return np.where(self._is_lone[numbers] | self._is_used_up[numbers] | is_vague, 0.0, freshness)

    def add(self, triples: Sequence[Triple], number: int, edges: Mapping[Triple, Ints]) -> None:
        """The triples of a feature, its own first. `edges` are what their whole pattern stands for now."""
        features = self._features
        if triples[0][1] != self._worth.rdf_type:
            # A constant is not staled by lines that name none.
            is_rival = (features.kind != Kind.CONSTANT) | (features.kind[number] == Kind.CONSTANT)
            self._freshness[(features.property == triples[0][1]) & is_rival] *= _SAME_PROPERTY
        self._freshness[number] *= _SAME_FEATURE
        self._is_used_up[number] = features.kind[number] == Kind.FACT
        self._mention([triples[0][0]])
        rows = np.flatnonzero(features.feature == number)
        new = {triples[0]: (features.edge[rows], features.level[rows])}
        new |= {typing: (edges[typing], self._worth.edge[edges[typing]]) for typing in triples[1:]}
        narrowed = any(len(edges[t]) < len(self._lines[t][0]) for t in edges if t in self._lines)
        self._lines |= new
        for triple in edges if narrowed else new:
            own, levels = self._lines[triple]
            kept = np.isin(own, edges[triple])
            self._lines[triple] = own[kept], levels[kept]
        if narrowed:
            self._told[:], self._is_said[:] = 0, False
        for triple in self._lines if narrowed else new:
            own, levels = self._lines[triple]
            np.maximum.at(self._told, self._topic[own], levels)
            self._is_said[own] = True

    def _mention(self, terms: Sequence[Term]) -> None:
        self._is_lone &= ~np.isin(self._features.subject, terms)
