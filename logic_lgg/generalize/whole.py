"""The chain of `lgg`: each step covers the whole of its two sides, in the cheapest way that is open."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from logic_lgg.context import Call
from logic_lgg.engines.fast_paths import is_standard
from logic_lgg.generalize.chain import Chain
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
from logic_lgg.generalize.pairing import Pairing
from logic_lgg.generalize.prune import matcher_for
from logic_lgg.generalize.shrinking import shrink
from logic_lgg.model import Description, OutOfBudget, unknowns_of

__all__ = ["WholeChain"]

# Above this cover size it pays to ask first whether one side is already the lgg.
_TRY_ENTAILMENT_ABOVE = {"cover_graph": 100_000, "cover_query": 5_000}
_ENTAILMENT_WORK = 20_000_000
_ENTAILMENT_WORK_PER_TRIPLE = 200

# Only the last pruning can be cut short at no cost. Earlier ones make the answer come sooner, so they may run
# a little late. After that, a cover is still built if that takes only a moment.
_GRACE_SECONDS = 2
_PROMPT_COVER = 300_000


class WholeChain(Chain):
    def __init__(self, inputs: Sequence[Description], call: Call) -> None:
        """Graphs must be legal."""
        self._call = call
        self._inputs = inputs
        self._matcher = replace(matcher_for(call), budget=call.budget.with_grace(_GRACE_SECONDS))
        self._standard = is_standard(call.knowledge.library, cover_program(inputs[0]))
        self.cover_size = 0
        """Of the largest step, as declared."""
        if self._standard:
            require_common_places(inputs, call.terms)
        constants = ({term for triple in one.triples for term in triple if term >= 0} for one in inputs)
        self._lasting = set.intersection(*constants)
        # Smallest first, unless the cover was edited and may tell left from right.
        order = sorted(range(len(inputs)), key=lambda index: len(inputs[index].triples) * self._standard)
        super().__init__(inputs, order, call, "generalizing", self._matcher)
        if not self._standard:
            self.cover_size = self.built_size

    def _cover(self, left: Description, right: Description) -> Cover:
        call = self._call
        sizes = sizes_by_property(left, right)
        self.cover_size = max(self.cover_size, sizes.total())
        may_shrink = self._standard and self._matcher.may_search and call.knowledge.engine == "clingo"
        if call.settings.prune == "none" or not may_shrink:
            refuse_if_too_large(sizes, left, right, call)
            refuse_if_beyond_memory(sizes.total())
            return self._declared(left, right)
        is_large = sizes.total() > _TRY_ENTAILMENT_ABOVE[cover_program(left)]
        if is_large and (entailed := self._more_general(left, right, sizes.total())):
            return entailed
        pairing = Pairing(left, right, self._lasting, call.terms, left.is_query)
        shrink(pairing, self._matcher)
        sizes = pairing.sizes_by_property()
        refuse_if_too_large(sizes, left, right, call)
        refuse_if_beyond_memory(sizes.total())
        if self._matcher.budget.spent and sizes.total() > _PROMPT_COVER:
            raise OutOfBudget(
                f"time ran out while the inputs were being shrunk, with a cover of {sizes.total():,} triples "
                "still to build; raise --timeout"
            )
        return pairing.build()

    def _declared(self, left: Description, right: Description) -> Cover:
        cover = declared_cover(left, right, self._call)
        if not self._standard:
            used = set(unknowns_of(cover.description.triples))
            for position, variable in enumerate(cover.description.head or ()):
                if variable < 0 and variable not in used:
                    raise no_lgg(position, self._inputs, self._call.terms)
        return cover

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
