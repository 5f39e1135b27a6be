"""The outcome of `entails` where a side has several branches."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from logic_lgg.formats.writing.records import json_record
from logic_lgg.tasks.entails.result import VERSION, Entailment

__all__ = ["Comparison", "UnionEntailment"]


class Comparison(NamedTuple):
    """Of two branches, numbered from 1."""

    specific: int
    general: int
    outcome: Entailment


class UnionEntailment(Entailment):
    """`mapping` and `unmapped` are those of the first comparison."""

    def __init__(self, comparisons: Sequence[Comparison], sizes: tuple[int, int]) -> None:
        """For yes, one for each specific branch. For no, one such branch against the first general ones."""
        vars(self).update(vars(comparisons[0].outcome))
        self._comparisons = comparisons
        self._sizes = sizes

    def _text(self) -> Iterator[str]:
        specific, general = self._specific.description, self._general.description
        specifics, generals = self._sizes
        yield "yes\n" if self else "no\n"
        if not self and specifics > 1:
            yield f"branch {self._comparisons[0].specific} of {specific.name} is not contained:\n"
            yield from (f"  {self._specific.triple(triple)} .\n" for triple in specific.triples)
            columns = zip(specific.columns, specific.head or (), strict=True)
            yield from (f"  ?{name} = {self._specific.term(term)}\n" for name, term in columns if term >= 0)
        for comparison in self._comparisons:
            left = f"branch {comparison.specific} of {specific.name} " * (bool(self) and specifics > 1)
            right = f"branch {comparison.general} of " * (generals > 1) + general.name
            yield f"{left}{'in' if self else 'not in'} {right}:\n"
            yield from (f"  {line}" for line in comparison.outcome._reasons())
        if not self and (more := generals - len(self._comparisons)):
            yield f"nor in the other {more:,}\n"

    def _json(self) -> Iterator[str]:
        branches = [{"specific": s, "general": g, **outcome._record()} for s, g, outcome in self._comparisons]
        return json_record(VERSION, **self._record(), branches=branches)
