"""The paths that lead from the resources, each with the resources and peers that have it, as a bit set."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import reduce
from operator import or_
from typing import NamedTuple

from logic_lgg.context import Call
from logic_lgg.generalize.rooted.links import OBJECT, Links, Reach
from logic_lgg.model import Term, is_literal
from logic_lgg.model.spelling import RDF

__all__ = ["ANY", "Label", "Owners", "Path", "Walker"]

ANY: Term = -1
"""In the place of a property: whichever."""

Label = tuple[Term, int]
"""A property, and the place in the triple of the end that it leads to."""
Owners = dict[Term, int]
"""Nodes, each with the bits of the resources and peers from which it is reached."""

_SURE_STEPS = 2
_MOST_VISITS = 100_000
"""Paths of more steps are followed until one search has been at so many nodes."""


class Path(NamedTuple):
    labels: tuple[Label, ...]
    end: Term | None
    """A constant, or None for something."""


class Walker:
    """Bit i is the i-th of the roots and then of the peers. A path is shared if `quorum` roots have it."""

    def __init__(
        self,
        links: Links,
        roots: Sequence[Term],
        peers: Sequence[Term],
        quorum: int,
        reach: Reach,
        call: Call,
    ) -> None:
        self._links, self._roots, self._quorum, self._reach, self._call = links, roots, quorum, reach, call
        self.start: Owners = {node: 1 << bit for bit, node in enumerate([*roots, *peers])}
        self.given = (1 << len(roots)) - 1
        self.everyone = (1 << len(self.start)) - 1
        self.typing: Label = (call.terms.iri(RDF + "type"), OBJECT)
        # Further bits mark detours: a walk that came back to its root, and one through a shared constant.
        self._returned = len(self.start)
        self._through_constant = 1 << (self._returned + len(roots))
        self._edges: dict[tuple[Term, bool], dict[Label, list[Term]]] = {}

    def edges(self, node: Term, level: int) -> dict[Label, list[Term]]:
        key = (node, not level)
        if (found := self._edges.get(key)) is None:
            found = self._edges[key] = {}
            for triple, end in self._links.leaving(node, at_root=not level) if not is_literal(node) else ():
                found.setdefault((triple[1], end), []).append(triple[end])
                if self._reach.any_property and triple[1] != self.typing[0]:
                    found.setdefault((ANY, end), []).append(triple[end])
        return found

    def step(self, owners: Owners, label: Label, level: int) -> Owners:
        self._call.budget.check()
        reached: Owners = defaultdict(int)
        for node, bits in owners.items():
            for other in self.edges(node, level).get(label, ()):
                reached[other] |= bits
        for root in self._roots:
            if own := reached.get(root, 0) & self.start[root]:
                reached[root] |= own << self._returned
        return reached

    def paths(self, owners: Owners, level: int, steps: int) -> dict[Path, int]:
        """The shared paths from nodes that are `level` steps from the roots.

        Left out is what holds by a detour, as that restates a fact about the roots or about a constant that
        they share, and what leads to an unknown class.
        """
        found: dict[Path, int] = {}
        pending: list[tuple[tuple[Label, ...], Owners]] = [((), owners)]
        visits = 0
        for before, nodes in pending:
            if len(before) >= _SURE_STEPS and visits > _MOST_VISITS:
                break
            for label, own in self._offered(nodes, level + len(before)).items():
                labels, reached = (*before, label), self.step(own, label, level + len(before))
                visits += len(own) + len(reached)
                for node, bits in reached.items():
                    if node >= 0 and self._is_shared(bits):
                        found[Path(labels, node)] = bits
                        reached[node] |= self._through_constant
                if label != self.typing:
                    found[Path(labels, None)] = reduce(or_, reached.values())
                    if len(labels) < steps and self._is_shared(self._without_constants(reached)):
                        pending.append((labels, reached))
        return {path: bits & self.everyone for path, bits in found.items() if not self._is_detour(bits)}

    def _offered(self, nodes: Owners, level: int) -> dict[Label, Owners]:
        """The shared labels, with the nodes that have them."""
        having: dict[Label, Owners] = defaultdict(dict)
        for node, bits in self._call.budget.checked(nodes.items()):
            for label in self.edges(node, level):
                having[label][node] = bits
        return {label: own for label, own in having.items() if self._is_shared(reduce(or_, own.values()))}

    def _without_constants(self, nodes: Owners) -> int:
        return reduce(or_, (bits for bits in nodes.values() if bits < self._through_constant), 0)

    def _is_shared(self, bits: int) -> bool:
        return (bits & self.given).bit_count() >= self._quorum

    def _is_detour(self, bits: int) -> bool:
        return bits >= self._through_constant or self._is_shared(bits >> self._returned)
