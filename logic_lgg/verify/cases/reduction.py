"""Making a counterexample small enough to read."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import combinations

from logic_lgg.verify.cases.case import Case, Item, Layout

__all__ = ["reduced"]


def reduced(case: Case, layout: Layout, still_fails: Callable[[Case], bool]) -> Case:
    """A part of the case that still fails, and from which no answer variable, triple or two can go."""
    while smaller := next((part for part in _parts(case) if layout.admits(part) and still_fails(part)), None):
        case = smaller
    return case


def _parts(case: Case) -> Iterator[Case]:
    for position in range(max(len(item.head or ()) for item in case.values())):
        yield {
            name: Item(triples, head and head[:position] + head[position + 1 :])
            for name, (triples, head) in case.items()
        }
    stated = [(name, triple) for name, item in case.items() for triple in item.triples]
    for size in (1, 2):
        for gone in combinations(stated, size):
            yield {
                name: Item(tuple(triple for triple in triples if (name, triple) not in gone), head)
                for name, (triples, head) in case.items()
            }
