"""What any number of inputs have in common, two at a time (Propositions 1 and 3 of the lgg paper)."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from logic_lgg.context import Call
from logic_lgg.generalize.cover import Cover
from logic_lgg.generalize.homomorphism import Matcher
from logic_lgg.generalize.prune import core, matcher_for
from logic_lgg.model import Description, Term, unknowns_of
from logic_lgg.model.progress import progress

__all__ = ["Chain"]


class Chain(Mapping[Term, tuple[Term, ...]]):
    """Maps each unknown of `description` to what it stands for in each input, as far as the covers tell.

    Covers are not saturated again and only cores are taken between steps. So the chain rests on simple
    entailment alone, whatever the rules.
    """

    def __init__(
        self,
        inputs: Sequence[Description],
        order: Sequence[int],
        call: Call,
        title: str,
        early: Matcher | None,
    ) -> None:
        """`early` prunes each cover but the last. Without it they stay as they are."""
        self._order = order
        self._steps: list[Mapping[Term, tuple[Term, ...]]] = []
        self.description = inputs[order[0]]
        self.is_lean = False
        self.built_size = 0
        """Of the largest cover that was built."""
        with progress(title, len(order) - 1) as task:
            for index in order[1:]:
                description, pairs = self._cover(self.description, inputs[index])
                self.built_size = max(self.built_size, len(description.triples))
                matcher = matcher_for(call) if index == order[-1] else early
                if matcher and call.settings.prune != "none":
                    triples, self.is_lean = core(
                        description.triples, description.head or (), matcher, pairs=pairs
                    )
                    description = replace(description, triples=triples)
                    if self.is_lean and pairs:
                        pairs = {unknown: pairs[unknown] for unknown in unknowns_of(triples)}
                self.description = description
                self._steps.append(pairs)
                task.done += 1

    @abstractmethod
    def _cover(self, left: Description, right: Description) -> Cover:
        """Of the result so far and the next input."""

    def __getitem__(self, term: Term) -> tuple[Term, ...]:
        if term not in self._steps[-1]:
            raise KeyError(term)
        origins = {}
        for index, pairs in zip(self._order[:0:-1], reversed(self._steps), strict=True):
            term, origins[index] = pairs.get(term, (term, term)) if term < 0 else (term, term)
        origins[self._order[0]] = term
        return tuple(origins[index] for index in range(len(origins)))

    def __iter__(self) -> Iterator[Term]:
        return iter(unknowns_of(self.description.triples))

    def __len__(self) -> int:
        return sum(1 for _ in self)
