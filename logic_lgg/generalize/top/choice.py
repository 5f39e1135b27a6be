"""At most N triples that every input entails, chosen to say the most."""

from __future__ import annotations

import logging
from collections.abc import Sequence
from copy import copy
from dataclasses import replace
from itertools import chain

from logic_lgg.context import Call
from logic_lgg.errors import InputError, LimitError, RuleError
from logic_lgg.formats.writing.ordering import telling_order
from logic_lgg.generalize.cover import sizes_by_property
from logic_lgg.generalize.heads import require_common_places
from logic_lgg.generalize.lgg import legal_inputs
from logic_lgg.generalize.prune import finish_pruning, matcher_for, prune
from logic_lgg.generalize.top.growing import Grower
from logic_lgg.generalize.top.survey import Survey
from logic_lgg.generalize.top.worth import ANY
from logic_lgg.generalize.whole import WholeChain
from logic_lgg.model import Budget, Description, Origins, OutOfBudget, Triple, unknowns_of
from logic_lgg.model.progress import progress

__all__ = ["Top"]

_log = logging.getLogger(__name__)

# The whole lgg is tried on small inputs, and on larger ones that have little to say.
_TINY_INPUTS = 1_000
_SMALL_INPUTS, _SMALL_COVER = 5_000, 10_000
_MODEST_INPUTS, _AMPLE = 30_000, 3
_MOST_SHRUNKEN_COVER = 20_000
_SECONDS_FOR_THE_WHOLE = 10
_GRACE_SECONDS = 5


class Top:
    """`description` has at most `limit` triples, the most telling first.

    `saturated` are aligned inputs, and `stated` the triples that each of them states itself.
    """

    def __init__(
        self, saturated: Sequence[Description], stated: Sequence[Sequence[Triple]], limit: int, call: Call
    ) -> None:
        self._inputs, self._limit = saturated, limit
        self._call = call = copy(call)
        if call.settings.prune == "none":
            call.settings = replace(call.settings, prune="core")
        require_common_places(saturated, call.terms)
        self.survey = Survey(saturated, stated, call)
        self._answers = answers = self.survey.answers
        if (needed := answers.needed(())) > limit:
            raise InputError(
                f"--top {limit} is too small: it takes {needed} patterns to bind every answer variable"
            )
        self.description = Description([], answers.head)
        self.minimal = True
        self.least = False
        """Whether it is known to be equivalent to the whole lgg."""
        self._is_spent = False
        """Whether the search found nothing more to say."""
        self.origins: Origins = {}
        # There is no answer without reading and saturating, so they must not use up all the time.
        outer = call.budget
        call.budget = outer.with_grace(_GRACE_SECONDS) if outer.spent else outer
        with outer.interruptible(), progress("choosing what to say"):
            self._choose()
        if not self.least:
            self.origins = self._matches()

    def _choose(self) -> None:
        """Growing goes first, because the try at the whole lgg may use up the time and give nothing."""
        self._grow()
        smallest = sorted(self._inputs, key=lambda one: len(one.triples))[:2]
        size = sum(len(one.triples) for one in self._inputs)
        is_small = size <= _SMALL_INPUTS and sizes_by_property(*smallest).total() <= _SMALL_COVER
        has_ample_room = _AMPLE * len(self.description.triples) <= self._limit
        says_little = self._is_spent and size <= (_MODEST_INPUTS if has_ample_room else _SMALL_INPUTS)
        if is_small or says_little or size <= _TINY_INPUTS or len(smallest[0].triples) <= self._limit:
            self._try_whole()

    def _grow(self) -> None:
        """Pruning frees room, so growing and pruning take turns."""
        answers = self._answers
        grower = Grower(self.survey, matcher_for(self._call))
        grown: list[Triple] = []
        kept: list[Triple] = []

        def allows(more: Sequence[Triple]) -> bool:
            return len(kept) + len(more) + answers.needed(chain(kept, more)) <= self._limit

        try:
            while True:
                before = list(kept)
                while len(kept) < self._limit and (more := grower.step(allows)):
                    grown += more
                    kept += more
                size = len(kept)
                if size > len(before):
                    kept = self._pruned(grower.sharpened(grown))
                if not allows(()):  # pruning took another way than before
                    kept, size = before, len(before)
                if len(kept) >= size:
                    break
                grower.reconsider()
            grower.reconsider()
            self._is_spent = not grower.step(lambda _: True)
        except OutOfBudget:
            _log.warning("the search was cut short: the result is true of every input, but may miss much")
            kept = self._pruned(kept)
        if not kept and not self._inputs[0].is_query:
            kept = self._pruned(self._lone_classes())
        if answers.needed(kept):
            kept = self._pruned(answers.completed(kept))
        self.description = self.description.with_triples(kept)

    def _pruned(self, triples: Sequence[Triple]) -> list[Triple]:
        named = [(s, self._call.terms.unknown() if p == ANY else p, o) for s, p, o in triples]
        head = self._answers.head and tuple(x for x in self._answers.head if any(x in t for t in named))
        pruned, self.minimal = prune(Description(named, head), self._call)
        return list(pruned)

    def _lone_classes(self) -> list[Triple]:
        """For inputs that share nothing else."""
        rdf_type = self.survey.worth.rdf_type
        return [(self._call.terms.unknown(), rdf_type, one) for one in self.survey.classes()[: self._limit]]

    def _try_whole(self) -> None:
        call = copy(self._call)
        most = min(call.settings.max_triples, _MOST_SHRUNKEN_COVER)
        call.settings = replace(call.settings, max_triples=most)
        call.budget = call.budget.at_most(_SECONDS_FOR_THE_WHOLE)
        inputs, literals = legal_inputs(self._inputs, call)
        try:
            whole = WholeChain(inputs, call)
        except LimitError:
            return
        triples, minimal = finish_pruning(whole.description, whole.is_lean, call)
        if len(triples) <= self._limit:
            self.description = whole.description.with_triples(
                telling_order(triples, call.terms, whole.description.head or ())
            )
            self.least, self.minimal = True, minimal
            self.origins = {u: tuple(literals.get(t, t) for t in whole[u]) for u in unknowns_of(triples)}

    def _matches(self) -> Origins:
        """One match in each input, which also checks the choice against `rules/homomorphism.lp`."""
        triples, matcher = self.description.triples, replace(matcher_for(self._call), budget=Budget())
        is_graph = not self.description.is_query
        fits = self.survey.fits(triples) if is_graph else []
        matches = []
        for index, one in enumerate(self._inputs):
            target = [t for fit in fits for t in fit.triples_in(index)] if is_graph else one.triples
            fixed = {anchor: column[index] for anchor, column in self._answers.origins.items()}
            match = matcher.find(triples, target, fixed)
            if match is None:
                file = str(self._call.knowledge.library.path("homomorphism"))
                raise RuleError(f"by this program, {one.name} does not entail what --top chose", file=file)
            matches.append(match)
        return {unknown: tuple(match[unknown] for match in matches) for unknown in unknowns_of(triples)}
