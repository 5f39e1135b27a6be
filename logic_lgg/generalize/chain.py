"""The lgg of n saturated inputs, two at a time (Propositions 1 and 3 of the lgg paper)."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from logic_lgg.context import Call
from logic_lgg.engines.fast_paths import is_standard
from logic_lgg.generalize.cover import (
    Cover,
    cover_program,
    declared_cover,
    refuse_if_beyond_memory,
    refuse_if_too_large,
    sizes_by_property,
)
from logic_lgg.generalize.heads import no_lgg, require_common_places
from logic_lgg.generalize.homomorphism import TooHard
from logic_lgg.generalize.prune import core, matcher_for
from logic_lgg.generalize.shrinking import Pairing
from logic_lgg.model import Description, OutOfBudget, Term, unknowns_of
from logic_lgg.model.progress import progress

__all__ = ["Chain"]

# Above this cover size it pays to ask first whether one side is already the lgg.
_TRY_ENTAILMENT_ABOVE = {"cover_graph": 100_000, "cover_query": 5_000}
_ENTAILMENT_WORK = 20_000_000
_ENTAILMENT_WORK_PER_TRIPLE = 200

# Only the last pruning can be cut short at no cost. Earlier ones make the answer come sooner, so they may run
# a little late. After that, a cover is still built if that takes only a moment.
_GRACE_SECONDS = 2
_PROMPT_COVER = 300_000


class Chain(Mapping[Term, tuple[Term, ...]]):
    """Maps each unknown of `description` to what it stands for in each input.

    Covers are not saturated again and only cores are taken between steps. So the chain rests on simple
    entailment alone, whatever the rules.
    """

    def __init__(self, inputs: Sequence[Description], call: Call) -> None:
        """Graphs must be legal."""
        self._call = call
        self._inputs = inputs
        self._matcher = replace(matcher_for(call), budget=call.budget.with_grace(_GRACE_SECONDS))
        self._standard = is_standard(call.knowledge.library, cover_program(inputs[0]))
        # Smallest first, unless the cover was edited and may tell left from right.
        self._order = sorted(
            range(len(inputs)), key=lambda index: len(inputs[index].triples) * self._standard
        )
        self._steps: list[Mapping[Term, tuple[Term, ...]]] = []
        self.description = inputs[self._order[0]]
        self.is_lean = False
        self.cover_size = 0
        """Of the largest step, as declared."""
        self.built_size = 0
        """Of the largest step, after shrinking."""
        if self._standard:
            require_common_places(inputs, call.terms)
        constants = ({term for triple in one.triples for term in triple if term >= 0} for one in inputs)
        self._lasting = set.intersection(*constants)
        with progress("generalizing", len(inputs) - 1) as task:
            for index in self._order[1:]:
                self._join(inputs[index], last=index == self._order[-1])
                task.done += 1

    def _join(self, other: Description, last: bool) -> None:
        description, pairs = self._cover(self.description, other)
        self.built_size = max(self.built_size, len(description.triples))
        if not self._standard:
            self.cover_size = self.built_size
            used = set(unknowns_of(description.triples))
            for position, variable in enumerate(description.head or ()):
                if variable < 0 and variable not in used:
                    raise no_lgg(position, self._inputs, self._call.terms)
        if self._call.settings.prune != "none":
            matcher = matcher_for(self._call) if last else self._matcher
            triples, self.is_lean = core(description.triples, description.head or (), matcher)
            description = description.with_triples(triples)
            if self.is_lean:
                pairs = {unknown: pairs[unknown] for unknown in unknowns_of(triples)}
        self.description = description
        self._steps.append(pairs)

    def _cover(self, left: Description, right: Description) -> Cover:
        call = self._call
        sizes = sizes_by_property(left, right)
        self.cover_size = max(self.cover_size, sizes.total())
        may_shrink = self._standard and self._matcher.may_search and call.knowledge.engine == "clingo"
        if call.settings.prune == "none" or not may_shrink:
            refuse_if_too_large(sizes, left, right, call)
            refuse_if_beyond_memory(sizes.total())
            return declared_cover(left, right, call)
        is_large = sizes.total() > _TRY_ENTAILMENT_ABOVE[cover_program(left)]
        if is_large and (entailed := self._more_general(left, right, sizes.total())):
            return entailed
        pairing = Pairing(left, right, self._lasting, self._matcher)
        sizes = pairing.sizes_by_property()
        refuse_if_too_large(sizes, left, right, call)
        refuse_if_beyond_memory(sizes.total())
        if self._matcher.budget.spent and sizes.total() > _PROMPT_COVER:
            raise OutOfBudget(
                f"time ran out while the inputs were being shrunk, with a cover of {sizes.total():,} triples "
                "still to build; raise --timeout"
            )
        return pairing.build()

    def _more_general(self, left: Description, right: Description, size: int) -> Cover | None:
        """A side that the other entails is their lgg. A query may first give up what cannot last.

        It gets new unknowns, as its own may be blank nodes that the ontology says more about.
        """
        work = min(_ENTAILMENT_WORK, size * _ENTAILMENT_WORK_PER_TRIPLE)
        for side, specific, order in ((left, right, 1), (right, left, -1)):
            loose = dict.fromkeys(
                term
                for triple in side.triples
                for term in triple
                if term < 0 or (side.is_query and term not in self._lasting)
            )
            names = {term: self._call.terms.unknown() for term in loose}
            general = side.renamed(names)
            answers = list(zip(general.head or (), specific.head or (), strict=True))
            if len(dict(answers)) != len(set(answers)):
                continue
            try:
                images = self._matcher.find(general.triples, specific.triples, dict(answers), max_work=work)
            except (TooHard, OutOfBudget):
                continue
            if images is not None:
                return Cover(general, {name: (term, images[name])[::order] for term, name in names.items()})
        return None

    def __getitem__(self, term: Term) -> tuple[Term, ...]:
        if term not in self._steps[-1]:
            raise KeyError(term)
        origins = {}
        for index, pairs in zip(self._order[:0:-1], reversed(self._steps), strict=True):
            pair = pairs.get(term, ()) if term < 0 else ()
            # An edited cover program may name its unknowns by something else than a pair.
            term, origins[index] = pair if len(pair) == 2 else (term, term)
        origins[self._order[0]] = term
        return tuple(origins[index] for index in range(len(self._inputs)))

    def __iter__(self) -> Iterator[Term]:
        return iter(unknowns_of(self.description.triples))

    def __len__(self) -> int:
        return sum(1 for _ in self)
