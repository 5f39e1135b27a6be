"""One order for the nodes of a query, whatever they are called and however its patterns are listed.

Two queries get the same patterns under this order just if they are isomorphic. Nodes are told apart by their
surroundings until that tells no more. The parts that then hang together only by nodes that have been told
apart are ordered each by itself, which settles stars and trees. Only where that fails too is each of some
like nodes tried as the first.

>>> canonical_order([(7, "p", 3), (5, "p", 7)], dict.fromkeys([3, 5, 7], "?"))
Order(nodes=[5, 7, 3], is_symmetric=False)
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

__all__ = ["Order", "Pattern", "TooSymmetric", "canonical_order"]

Pattern = tuple[int | str, ...]
"""A number is a node. A string stands for itself."""

_MOST_WORK = 1_000_000


class TooSymmetric(Exception):
    """The search for the order was given up."""


class Order(NamedTuple):
    nodes: list[int]
    is_symmetric: bool
    """False if no other order gives the same patterns."""


def canonical_order(
    patterns: Sequence[Pattern], kinds: Mapping[int, str], marks: Mapping[int, Any] | None = None
) -> Order:
    """Nodes of different kinds are never alike. `marks` choose among equally good orders."""
    search = _Search(kinds, marks or dict.fromkeys(kinds, 0))
    try:
        return Order(search.order(patterns, dict(kinds), 0), search.is_symmetric)
    except RecursionError:
        raise TooSymmetric from None


class _Search:
    def __init__(self, kinds: Mapping[int, str], marks: Mapping[int, Any]) -> None:
        self.is_symmetric = False
        self._kinds = kinds
        self._marks = marks
        self._work = 0

    def order(self, patterns: Sequence[Pattern], colours: dict[int, str], depth: int) -> list[int]:
        colours = self._refined(patterns, colours)
        sizes = Counter(colours.values())
        settled = sorted((node for node in colours if sizes[colours[node]] == 1), key=colours.__getitem__)
        if len(settled) == len(colours):
            return settled
        self.is_symmetric = True
        names: dict[int | str, str] = {node: f"!{depth} {colours[node]}" for node in settled}
        parts = list(_joined([tuple(names.get(term, term) for term in pattern) for pattern in patterns]))
        if settled or len(parts) > 1:
            orders = [
                (part, self.order(part, {n: colours[n] for n in nodes}, depth + 1)) for part, nodes in parts
            ]
            orders.sort(key=lambda ordered: self._code(*ordered))
            return settled + [node for _, nodes in orders for node in nodes]
        _, rarest = min((size, colour) for colour, size in sizes.items())
        firsts: list[int] = []
        for node in colours:
            if colours[node] == rarest and not any(self._are_twins(node, one, patterns) for one in firsts):
                firsts.append(node)
        tried = (self.order(patterns, {**colours, first: "first"}, depth + 1) for first in firsts)
        return min(tried, key=lambda nodes: self._code(patterns, nodes))

    def _refined(self, patterns: Sequence[Pattern], colours: dict[int, str]) -> dict[int, str]:
        while (classes := len(set(colours.values()))) < len(colours):
            self._spend(len(patterns))
            seen: dict[int, list[tuple[str, ...]]] = {node: [] for node in colours}
            for pattern in patterns:
                coloured = [term if isinstance(term, str) else colours[term] for term in pattern]
                for node in pattern:
                    if not isinstance(node, str):
                        seen[node].append(
                            tuple("" if t == node else c for t, c in zip(pattern, coloured, strict=True))
                        )
            surroundings = {node: (colours[node], *sorted(own)) for node, own in seen.items()}
            ranks = {one: f"#{rank:05}" for rank, one in enumerate(sorted(set(surroundings.values())))}
            colours = {node: ranks[one] for node, one in surroundings.items()}
            if len(ranks) == classes:
                break
        return colours

    def _code(self, patterns: Sequence[Pattern], nodes: Sequence[int]) -> tuple[Any, ...]:
        names: dict[int | str, str] = {node: f"{self._kinds[node]}{at}" for at, node in enumerate(nodes)}
        spelled = sorted([names.get(term, term) for term in pattern] for pattern in patterns)
        return spelled, [self._marks[node] for node in nodes]

    def _are_twins(self, one: int, other: int, patterns: Sequence[Pattern]) -> bool:
        self._spend(len(patterns))
        swap: dict[int | str, int] = {one: other, other: one}
        swapped = {tuple(swap.get(term, term) for term in pattern) for pattern in patterns}
        return self._marks[one] == self._marks[other] and swapped == set(patterns)

    def _spend(self, work: int) -> None:
        self._work += work
        if self._work > _MOST_WORK:
            raise TooSymmetric


def _joined(patterns: Sequence[Pattern]) -> Iterator[tuple[list[Pattern], list[int]]]:
    """The groups of patterns that share nodes, each with its nodes."""
    around: dict[int, list[Pattern]] = defaultdict(list)
    for pattern in patterns:
        for node in pattern:
            if not isinstance(node, str):
                around[node].append(pattern)
    while around:
        pending: list[int | str] = [next(iter(around))]
        part: dict[Pattern, None] = {}
        nodes = []
        for node in pending:
            if not isinstance(node, str) and node in around:
                nodes.append(node)
                for pattern in around.pop(node):
                    part[pattern] = None
                    pending += pattern
        yield list(part), nodes
