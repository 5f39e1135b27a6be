"""Graphs in which some resources have traits that the others narrowly lack, as work for a learner."""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence

from logic_lgg.model import Term, Triple

__all__ = ["with_traits"]

_LACKING = 2
_KINDS = ("value", "back", "path", "meeting", "fork", "ring", "range", "either")


def with_traits(
    resources: Sequence[Term],
    properties: Sequence[Term],
    nodes: Sequence[Term],
    numbers: Sequence[Term],
    unknowns: Iterator[Term],
    chance: random.Random,
) -> Iterator[Triple]:
    """The last two resources each lack a trait. The first property has the numbers, which are ascending."""
    measure, *links = properties
    kinds = chance.choices(_KINDS, k=chance.randint(1, _LACKING))
    for number, kind in enumerate(kinds):
        p, q, value = chance.choice(links), chance.choice(links), nodes[number % len(nodes)]
        order = numbers[:: chance.choice((1, -1))]
        for place, resource in enumerate(resources):
            from_last = len(resources) - 1 - place
            lacks = from_last < _LACKING and from_last % len(kinds) == number
            between = next(unknowns)
            if kind == "range":
                yield resource, measure, order[-1] if lacks else order[place % max(1, len(order) - 1)]
            elif kind == "back":
                yield between if lacks else value, p, resource
            elif kind == "path":
                yield resource, p, between
                yield from [(between, q, value)] * (not lacks)
            elif kind == "meeting":
                # A step forward and one back, in half of the cases by way of a property that has literals.
                yield resource, p, numbers[0] if lacks and order[0] == numbers[0] else between
                yield from [(value, q, between)] * (not lacks)
            elif kind == "ring":
                # What lies two steps from one resource lies one step from the next.
                yield (
                    resource,
                    p,
                    between if lacks else resources[(place + 1) % max(1, len(resources) - _LACKING)],
                )
                yield from [(next(unknowns), p, resource)] * lacks
            elif kind == "fork":
                yield resource, p, between
                yield from ((between, q, node) for n, node in enumerate(nodes[:_LACKING]) if n != from_last)
            else:
                yield resource, p, between if lacks else chance.choice(nodes) if kind == "either" else value
