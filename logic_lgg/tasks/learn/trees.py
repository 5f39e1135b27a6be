"""Tree-shaped queries, over the node and label numbers of a `Graph`.

A tree is the set of conditions on one variable, and the empty tree is "something". A query is a union of
trees about `?x`, which are its parts.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

__all__ = ["ANYTHING", "Bound", "Condition", "Place", "Step", "Tree", "grown", "places", "size", "weakened"]


class Step(NamedTuple):
    """One triple pattern. Its other end is a constant, or a variable with conditions of its own."""

    label: int
    end: int | Tree


class Bound(NamedTuple):
    """The variable is at least, or at most, the value of a literal."""

    literal: int
    is_upper: bool
    scale: int
    """Values compare only within one scale, such as numbers or dates."""


Condition = Step | Bound
Tree = frozenset[Condition]
Place = tuple[Step, ...]
"""A variable, as the steps that lead down to it."""

ANYTHING: Tree = frozenset()


def size(conditions: Iterable[Condition]) -> int:
    """Triple patterns and comparisons."""
    return sum(1 + size(_below(condition) or ()) for condition in conditions)


def _below(condition: Condition) -> Tree | None:
    return condition.end if isinstance(condition, Step) and isinstance(condition.end, frozenset) else None


def places(condition: Condition) -> Iterator[tuple[Place, Tree]]:
    """Each variable that a condition brings in, with the conditions on it."""
    if isinstance(condition, Step) and (tree := _below(condition)) is not None:
        yield (condition,), tree
        for inner in tree:
            yield from (((condition, *place), below) for place, below in places(inner))


def grown(place: Place, added: Condition) -> Step:
    """The first step of a place, with one more condition on its variable."""
    first, rest = place[0], place[1:]
    tree = _below(first) or ANYTHING
    return Step(first.label, tree - {rest[0]} | {grown(rest, added)} if rest else tree | {added})


def weakened(tree: Tree) -> Iterator[Tree]:
    """The tree without one of its conditions, at any depth."""
    for condition in tree:
        rest = tree - {condition}
        yield rest
        if isinstance(condition, Step):
            yield from (
                rest | {Step(condition.label, less)} for less in weakened(_below(condition) or ANYTHING)
            )
