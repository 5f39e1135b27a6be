"""Other resources of the data as weak counterexamples.

A query is then judged by how few answers it has beside the examples. Where there are many resources a sample
stands for them. It is drawn again from the answers of the last few queries, because the resources that are
hard to tell from the examples are too rare to be in a plain sample.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from logic_lgg.model import OutOfBudget
from logic_lgg.tasks.learn.examples import Examples, Group
from logic_lgg.tasks.learn.graph import Graph, Mask, Numbers
from logic_lgg.tasks.learn.search import Found

__all__ = ["among_others"]

_WHOLE = 1024
_SAMPLE = 192
_ROUNDS = 4


def among_others(
    graph: Graph, positives: Numbers, others: Numbers, seed: int, search: Callable[[Examples], Found | None]
) -> Found | None:
    if len(others) <= _WHOLE:
        return search(Examples(positives, [Group(others)], weak=True))
    shuffled = np.random.default_rng(seed).permutation(others)
    answers: list[Mask] = []
    tried: list[tuple[float, Found]] = []
    for _ in range(_ROUNDS):
        examples = Examples(positives, _strata(shuffled, answers), weak=True)
        try:
            found = search(examples)
        except OutOfBudget:
            if not tried:
                raise
            break
        if found is None:
            break
        own = graph.union(found.parts)
        tried.append((float(examples.misfit(own[positives].sum(), own[others].sum())) + found.cost, found))
        if any(np.array_equal(own, earlier) for earlier in answers):
            break
        answers.append(own)
    return min(tried, key=lambda each: each[0])[1] if tried else None


def _strata(shuffled: Numbers, answers: Sequence[Mask]) -> list[Group]:
    """A sample for each combination of the queries that find a resource."""
    combinations = np.zeros(len(shuffled), dtype=np.int64)
    for found in answers:
        combinations = 2 * combinations + found[shuffled]
    strata = (shuffled[combinations == each] for each in np.unique(combinations))
    return [Group(nodes[:_SAMPLE], max(1.0, len(nodes) / _SAMPLE)) for nodes in strata]
