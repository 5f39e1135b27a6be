"""What can be said of a node in one step, and holds of some node in every input."""

from __future__ import annotations

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from logic_lgg.generalize.top.union import Floats, Ints, Union, numbered, ranges
from logic_lgg.generalize.top.worth import ANY, Worth
from logic_lgg.model import Term, Terms

__all__ = ["Feature", "Features", "Kind"]


class Kind(IntEnum):
    """What a feature says of the other end of a triple."""

    CONSTANT = 0
    MEMBER = 1
    """It is in a class."""
    SOMETHING = 2
    CLASS = 3
    """It is the node's class."""
    FACT = 4
    """Both ends are constants, so this is a feature of no node."""


class Feature(NamedTuple):
    kind: Kind
    property: Term
    backward: bool
    value: Term
    """The constant or the class."""
    subject: Term
    """Of a fact."""


# What an end of a triple tells. A shared constant tells the more, the fewer constants are shared.
_SOMETHING = 0.2
_VAGUE_MEMBER = 0.3
_USUAL_CONSTANT, _RARE_CONSTANT = 0.6, 2.5
_LITERAL = 0.3
_ANCHOR = 2.5
_CLASS = 0.5
_SUBJECT_OF_FACT = 0.7


class _Rows(NamedTuple):
    kind: Kind
    backward: bool
    edge: Ints
    owner: Ints
    value: Ints
    """A node."""
    level: Floats


class Features:
    """A table with one row for each node, feature and edge that gives it, sorted by node.

    Features are numbered by the text of their terms, so that ties fall the same way on every engine.
    """

    def __init__(self, union: Union, worth: Worth, terms: Terms) -> None:
        self._union, self._worth = union, worth
        self._nobody = len(union.term)
        typings = np.flatnonzero(worth.is_typing & (worth.edge > 0))
        self._typings = typings[np.argsort(union.subject[typings], kind="stable")]
        self._constant = self._of_constants()
        links = np.flatnonzero(~worth.is_typing & (worth.edge > 0))
        self._rank, self._ranked = self._ranks(links, terms)
        blocks = [*self._of_links(links, False), *self._of_links(links, True), *self._of_typings()]
        self._tabulate([*blocks, self._facts(np.concatenate([links, typings]))])

    def _of_constants(self) -> Floats:
        union, worth = self._union, self._worth
        named = (union.term >= 0) & ~worth.is_literal
        usual = (worth.is_shared & named).sum() / max(1, named.sum())
        weight = _RARE_CONSTANT + (_USUAL_CONSTANT - _RARE_CONSTANT) * usual
        return np.where(worth.is_anchor, _ANCHOR, np.where(worth.is_literal, _LITERAL, 1) * weight)

    def _ranks(self, links: Ints, terms: Terms) -> tuple[Ints, Ints]:
        """The shared terms in order, and for each by code its place in that order."""
        union = self._union
        shared = np.unique(np.append(union.term[self._worth.is_shared], union.property[links]))
        shared = np.union1d(shared, [self._worth.rdf_type])
        texts = ["" if term < 0 or term == ANY else terms.text(term) for term in shared.tolist()]
        order = np.array(sorted(range(len(texts)), key=texts.__getitem__), np.int64)
        return np.argsort(order), shared

    def _rank_of(self, terms: Ints) -> Ints:
        return self._rank[np.searchsorted(self._ranked, terms)]

    def _of_links(self, links: Ints, backward: bool) -> list[_Rows]:
        union, worth = self._union, self._worth
        near, far = (union.object, union.subject) if backward else (union.subject, union.object)
        links = links[~worth.is_literal[near[links]]]

        def rows(kind: Kind, edges: Ints, value: Ints, end: Floats | float) -> _Rows:
            return _Rows(kind, backward, edges, near[edges], value, worth.edge[edges] * end)

        fixed = links[worth.is_shared[far[links]]]
        # A property that nobody states says next to nothing, unless the other end is known.
        plain = links[
            worth.is_familiar[links] | worth.is_anchor[near[links]] & (union.property[links] != ANY)
        ]
        members = union.subject[self._typings]
        starts, ends = np.searchsorted(members, far[links]), np.searchsorted(members, far[links], "right")
        typings = self._typings[ranges(starts, ends)]
        return [
            rows(Kind.CONSTANT, fixed, far[fixed], self._constant[far[fixed]]),
            rows(Kind.MEMBER, np.repeat(links, ends - starts), union.object[typings], self.member(typings)),
            rows(Kind.SOMETHING, plain, far[plain], _SOMETHING),
        ]

    def member(self, typings: Ints) -> Floats:
        """What it tells of an end that it has a class."""
        return _VAGUE_MEMBER + (1 - _VAGUE_MEMBER) * self._worth.edge[typings]

    def _of_typings(self) -> list[_Rows]:
        union, edges = self._union, self._typings
        level = self._worth.edge[edges] * _CLASS
        return [_Rows(Kind.CLASS, False, edges, union.subject[edges], union.object[edges], level)]

    def _facts(self, edges: Ints) -> _Rows:
        union, worth = self._union, self._worth
        edges = edges[worth.is_shared[union.subject[edges]] & worth.is_shared[union.object[edges]]]
        subject = np.where(worth.is_anchor[union.subject[edges]], _ANCHOR, _SUBJECT_OF_FACT)
        value = np.where(worth.is_typing[edges], _CLASS, self._constant[union.object[edges]])
        owner = np.full(len(edges), self._nobody)
        return _Rows(Kind.FACT, False, edges, owner, union.object[edges], worth.edge[edges] * subject * value)

    def _tabulate(self, blocks: list[_Rows]) -> None:
        union, width = self._union, len(self._ranked)
        kept, numbers, samples, count = [], [], [], 0
        for block in blocks:
            key = self._rank_of(union.property[block.edge])
            if block.kind != Kind.SOMETHING:
                key = key * width + self._rank_of(union.term[block.value])
            if block.kind == Kind.FACT:
                key = numbered(key)[1] * width + self._rank_of(union.term[union.subject[block.edge]])
            shared = np.flatnonzero(union.everywhere(key, union.edge_input[block.edge]))
            keys, number = numbered(key[shared])
            sample = np.zeros(len(keys), np.int64)
            sample[number] = shared
            kept.append((block.edge[shared], block.owner[shared], block.level[shared]))
            numbers.append(number + count)
            kinds, backward = np.full(len(keys), block.kind), np.full(len(keys), block.backward)
            samples.append((kinds, backward, block.edge[sample], union.term[block.value[sample]]))
            count += len(keys)
        self.kind, self._backward, edges, self._value = map(np.concatenate, zip(*samples, strict=True))
        self.has_literal = (self.kind == Kind.CONSTANT) & (self._value >= 0) & (self._value % 2 == 1)
        self.property, self.subject = union.property[edges], union.term[union.subject[edges]]
        members = np.flatnonzero((self.kind == Kind.MEMBER) & ~self._backward)
        pairs = zip(self.property[members].tolist(), self._value[members].tolist(), strict=True)
        self.is_range = np.zeros(count, bool)
        """Whether the class of the value goes without saying."""
        self.is_range[members] = [pair in self._worth.ranges for pair in pairs]
        edge, owner, level = map(np.concatenate, zip(*kept, strict=True))
        key = owner * count + np.concatenate(numbers)
        order = np.argsort(key)
        self.edge, self.level, self.feature = edge[order], level[order], key[order] % max(1, count)
        self.is_first = np.diff(key[order], prepend=-1) != 0
        """Whether the row is the first of its node and feature."""
        self._starts = np.searchsorted(owner[order], np.arange(self._nobody + 2))

    def __len__(self) -> int:
        return len(self.kind)

    def __getitem__(self, number: int) -> Feature:
        return Feature(
            Kind(self.kind[number]),
            int(self.property[number]),
            bool(self._backward[number]),
            int(self._value[number]),
            int(self.subject[number]),
        )

    def rows_of(self, nodes: Ints | None) -> Ints:
        """The facts are the rows of `None`."""
        owners = np.array([self._nobody]) if nodes is None else nodes
        return ranges(self._starts[owners], self._starts[owners + 1])

    def classes(self) -> list[Term]:
        """Those that every input has a member of."""
        classes: list[Term] = self._value[self.kind == Kind.CLASS].tolist()
        return classes
