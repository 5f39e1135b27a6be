"""Other resources of the data as weak counterexamples.

A query is then judged by how few answers it has beside the examples. Where there are many resources a sample
stands for them. It is drawn again from the answers of the last few queries, because the resources that are
hard to tell from the examples are too rare to be in a plain sample.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from logic_lgg.model import OutOfBudget
from logic_lgg.tasks.learn.examples import Examples, Group
from logic_lgg.tasks.learn.graph import Graph, Mask, Numbers
from logic_lgg.tasks.learn.search import Found
from logic_lgg.tasks.learn.trees import size, weakened

__all__ = ["among_others"]

_WHOLE = 1024
_SAMPLE = 192
_ROUNDS = 4


def among_others(
    graph: Graph, positives: Numbers, others: Numbers, seed: int, search: Callable[[Examples], Found | None]
) -> Found | None:
    whole = Examples(positives, [Group(others)], weak=True)

    def loss(found: Found) -> float:
        answers = graph.union(found.parts)
        return float(whole.misfit(answers[positives].sum(), answers[others].sum())) + found.cost

    shuffled = np.random.default_rng(seed).permutation(others)
    tried: list[Found] = []
    answers: list[Mask] = []
    for _ in range(_ROUNDS if len(others) > _WHOLE else 1):
        sample = Examples(positives, _strata(shuffled, answers), weak=True) if len(others) > _WHOLE else whole
        try:
            found = search(sample)
        except OutOfBudget:
            if not tried:
                raise
            break
        if found is None:
            break
        # A condition may have paid only by the luck of the sample.
        while (simpler := min([found, *_simpler(found)], key=loss)) is not found:
            found = simpler
        tried.append(found)
        own = graph.union(found.parts)
        if any(np.array_equal(own, earlier) for earlier in answers):
            break
        answers.append(own)
    return min(tried, key=loss, default=None)


def _simpler(found: Found) -> Iterator[Found]:
    """With one condition or one part less, at its share of the cost."""
    for at, part in enumerate(found.parts):
        for less in ([], *([tree] for tree in weakened(part) if tree)):
            if parts := [*found.parts[:at], *less, *found.parts[at + 1 :]]:
                yield Found(parts, found.cost * sum(map(size, parts)) / sum(map(size, found.parts)))


def _strata(shuffled: Numbers, answers: Sequence[Mask]) -> list[Group]:
    """A sample for each combination of the queries that find a resource."""
    combinations = np.zeros(len(shuffled), dtype=np.int64)
    for found in answers:
        combinations = 2 * combinations + found[shuffled]
    strata = (shuffled[combinations == each] for each in np.unique(combinations))
    return [Group(nodes[:_SAMPLE], max(1.0, len(nodes) / _SAMPLE)) for nodes in strata]
