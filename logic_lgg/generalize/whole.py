"""The chain of `lgg`: each step covers the whole of its two sides, in the cheapest way that is open."""

from __future__ import annotations

import logging
import math
from collections.abc import Sequence
from dataclasses import replace

from logic_lgg.context import Call
from logic_lgg.engines.fast_paths import is_edited, is_standard, note_cost
from logic_lgg.generalize.chain import Chain
from logic_lgg.generalize.cover import (
    Cover,
    cover_program,
    declared_cover,
    refuse_if_beyond_memory,
    refuse_if_too_large,
    sizes_by_property,
    smaller_cover_advice,
)
from logic_lgg.generalize.differences import around_differences, more_general
from logic_lgg.generalize.heads import no_lgg, require_common_places
from logic_lgg.generalize.lean_sides import is_blind_to_private_terms, lean_sides
from logic_lgg.generalize.pairing import Pairing
from logic_lgg.generalize.prune import matcher_for
from logic_lgg.generalize.shrinking import shrink
from logic_lgg.model import Description, OutOfBudget
from logic_lgg.model.progress import progress
from logic_lgg.model.unions import unbound_positions

__all__ = ["WholeChain"]

_log = logging.getLogger(__name__)

# Above this cover size it pays to ask whether the sides are nearly the same.
_TRY_ENTAILMENT_ABOVE = {"cover_graph": 500, "cover_query": 5_000}
# Of more queries, such as the rows of a VALUES, most are contained in the lgg of those before them.
_FEW_QUERIES = 16
_ENTAILMENT_WORK = 20_000_000
_ENTAILMENT_WORK_PER_TRIPLE = 200
_MOST_PAIRS = 100_000
_SHARE_OF_PAIRS = 0.25
# Graphs are asked before shrinking if so many constants of one last, and else if it leaves so much a triple.
_LASTING_SHARE = 0.75
_POOR_SHRINKING = 10

# Only the last pruning can be cut short at no cost. Earlier ones make the answer come sooner, so they may run
# a little late. After that, a cover is still built if that takes only a moment.
_GRACE_SECONDS = 1.5
_PROMPT_COVER = 300_000


class WholeChain(Chain):
    def __init__(self, inputs: Sequence[Description], call: Call, *, eager: bool = False) -> None:
        """Graphs must be legal. `eager` aligns the sides even where that does not pay."""
        self._eager = eager
        self._has_warned = False
        self._call = call
        self._inputs = inputs
        self._matcher = replace(matcher_for(call), budget=call.budget.with_grace(_GRACE_SECONDS))
        library, name = call.knowledge.library, cover_program(inputs[0])
        self._program = library.program(name)
        self._may_shrink = (
            call.settings.prune != "none" and call.knowledge.engine == "clingo" and self._matcher.may_search
        )
        self._takes_lean_sides = (
            self._may_shrink
            and name == "cover_graph"
            and is_edited(library, name)
            and is_blind_to_private_terms(self._program)
        )
        if self._takes_lean_sides:
            note_cost(library, name, "the inputs are shrunk less, and clingo builds a larger cover")
        self._standard = is_standard(library, name)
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
        if self._takes_lean_sides:
            left, right = lean_sides([left, right], self._program, self._matcher)
            sizes = sizes_by_property(left, right)
        if not (self._standard and self._may_shrink):
            refuse_if_too_large(sizes, left, right, call)
            refuse_if_beyond_memory(sizes.total(), smaller_cover_advice(left, call))
            return self._declared(left, right)
        is_alike = self._eager or left.is_query or any(map(self._is_mostly_lasting, (left, right)))
        if is_alike and (cover := self._of_nearly_same(left, right, sizes.total())):
            return cover
        pairing = Pairing(left, right, self._lasting, call.terms, left.is_query)
        shrink(pairing, self._matcher)
        shrunken = pairing.sizes_by_property()
        is_poor = shrunken.total() > _POOR_SHRINKING * (len(left.triples) + len(right.triples))
        if is_poor and not is_alike and (cover := self._of_nearly_same(left, right, shrunken.total())):
            return cover
        if shrunken.total() > sizes.total():
            pairing = Pairing(left, right, self._lasting, call.terms, left.is_query)
        return self._built(pairing, left, right)

    def _is_mostly_lasting(self, side: Description) -> bool:
        constants = {term for s, _, o in side.triples for term in (s, o) if term >= 0}
        return len(constants & self._lasting) >= _LASTING_SHARE * len(constants)

    def _of_nearly_same(self, left: Description, right: Description, size: int) -> Cover | None:
        """`size` is that of the cover which would have to be built otherwise."""
        work: float = min(_ENTAILMENT_WORK, size * _ENTAILMENT_WORK_PER_TRIPLE)
        pairs = min(size * _SHARE_OF_PAIRS, _MOST_PAIRS + len(left.triples) + len(right.triples))
        if self._eager:
            work = pairs = math.inf
        elif left.is_query and len(self._inputs) > _FEW_QUERIES:
            work = _ENTAILMENT_WORK
        elif size <= _TRY_ENTAILMENT_ABOVE[cover_program(left)]:
            return None
        try:
            with progress("aligning the inputs"):
                if left.is_query:
                    return more_general(left, right, self._lasting, self._matcher, work)
                return around_differences(left, right, self._lasting, self._matcher, work, pairs)
        except OutOfBudget:
            return None

    def _built(self, pairing: Pairing, left: Description, right: Description) -> Cover:
        sizes = pairing.sizes_by_property()
        refuse_if_too_large(sizes, left, right, self._call)
        refuse_if_beyond_memory(sizes.total(), smaller_cover_advice(left, self._call))
        is_large = sizes.total() > _PROMPT_COVER
        if is_large and self._matcher.budget.spent:
            raise OutOfBudget(
                f"time ran out while the inputs were being shrunk, with a cover of {sizes.total():,} triples "
                "still to build; raise --timeout"
            )
        if is_large and not self._has_warned:
            self._has_warned = True
            _log.warning(
                f"the cover has {sizes.total():,} triples even after shrinking, so this may take the whole "
                "--timeout and give a result too long to read; --top 25 gives an overview"
            )
        return pairing.build(lazily=is_large)

    def _declared(self, left: Description, right: Description) -> Cover:
        cover = declared_cover(left, right, self._call)
        if not self._standard and (unbound := unbound_positions(cover.description)):
            raise no_lgg(unbound[0], self._inputs, self._call.terms)
        return cover
