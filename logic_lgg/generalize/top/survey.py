"""Saturated inputs, made ready for growing patterns and for counting what fits them."""

from __future__ import annotations

import logging
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

import numpy as np

from logic_lgg.context import Call
from logic_lgg.formats.writing.tally import Fitting, Tally
from logic_lgg.generalize.homomorphism import Matcher
from logic_lgg.generalize.prune import matcher_for
from logic_lgg.generalize.top.answers import Answers
from logic_lgg.generalize.top.fitting import Fit, parts
from logic_lgg.generalize.top.union import Ints, Union
from logic_lgg.generalize.top.worth import ANY, Worth
from logic_lgg.model import Budget, Description, OutOfBudget, Term, Triple, is_iri, unknowns_of

__all__ = ["Survey"]

_TELLING_CLASS = 0.25


class Survey:
    """`saturated` are aligned inputs, and `stated` the triples that each of them states itself."""

    def __init__(
        self, saturated: Sequence[Description], stated: Sequence[Sequence[Triple]], call: Call
    ) -> None:
        self._call = call
        self.answers = answers = Answers(saturated, call.terms)
        graphs = [answers.anchored(index, one.triples) for index, one in enumerate(saturated)]
        own = (set(answers.anchored(index, triples)) for index, triples in enumerate(stated))
        flags = chain.from_iterable(map(a.__contains__, b) for a, b in zip(own, graphs, strict=True))
        self.union = union = Union(graphs, answers.origins)
        self.worth = Worth(union, np.fromiter(flags, bool)[union.position] & (union.property != ANY), call)

    def fits(self, triples: Sequence[Triple]) -> list[Fit]:
        """One for each part of a graph, not yet settled."""
        return [Fit(self.union, part) for part in parts(triples, self.union.is_free)]

    def fitting(self, triples: Sequence[Triple], matcher: Matcher) -> dict[Term, list[Fitting]]:
        """For each unknown of a graph and each input. Each part of the graph is matched on its own."""
        inputs = self.union.node_input
        return {
            unknown: [self._fitting(nodes[inputs[nodes] == index]) for index in range(self.union.inputs)]
            for fit in self.fits(triples)
            for unknown, nodes in fit.settle(matcher).nodes.items()
        }

    def _fitting(self, nodes: Ints) -> Fitting:
        only = int(self.union.term[nodes[0]]) if len(nodes) == 1 else None
        return Fitting(len(nodes), only, self.worth.usual_class(nodes) if len(nodes) > 1 else None)

    def members(self, class_: Term) -> list[int]:
        """How many each input has."""
        typings = self.union.edges_with(self.worth.rdf_type, class_)
        counts: list[int] = self.union.per_input(self.union.subject[typings]).tolist()
        return counts

    def tally(self, triples: Sequence[Triple], names: Sequence[str]) -> Tally | None:
        """None if time runs out, as it may on a whole lgg with many cycles."""
        matcher = replace(matcher_for(self._call), budget=Budget(self._call.settings.timeout))
        try:
            fitting = self.fitting(triples, matcher)
        except OutOfBudget:
            logging.getLogger(__name__).warning(
                "the nodes that fit could not be counted in time; raise --timeout"
            )
            return None
        classes = {o for _, p, o in triples if p == self.worth.rdf_type and o >= 0}
        return Tally(names, fitting, {class_: self.members(class_) for class_ in classes})

    def classes(self) -> list[Term]:
        """Those with members in every input, the most specific first."""
        union, worth = self.union, self.worth
        shared = np.unique(union.term[union.object[worth.is_typing & (worth.edge > 0)]])
        return sorted(shared.tolist(), key=self._class_order)

    def _class_order(self, class_: Term) -> tuple[float, str]:
        return -self.worth.of_class(class_), self._call.terms.text(class_)

    def with_classes(self, description: Description) -> list[Triple]:
        """The triples with their classes last, the best first.

        An unknown without a class gets the best that follows: it tells a reader much, and adds nothing.
        """
        rdf_type = self.worth.rdf_type
        typings = [t for t in description.triples if t[1] == rdf_type and t[0] < 0 and is_iri(t[2])]
        bare = set(unknowns_of(description.triples)).difference(typing[0] for typing in typings)
        bare.difference_update(triple[1] for triple in description.triples)
        follows = self._call.saturate(description).triples
        implied = [(s, p, o) for s, p, o in follows if p == rdf_type and s in bare and is_iri(o)]
        order = {class_: self._class_order(class_) for class_ in {t[2] for t in (*typings, *implied)}}
        implied.sort(key=lambda typing: order[typing[2]], reverse=True)
        typings += {t[0]: t for t in implied if -order[t[2]][0] > _TELLING_CLASS}.values()
        last = dict.fromkeys(sorted(typings, key=lambda typing: order[typing[2]]))
        return [*(triple for triple in description.triples if triple not in last), *last]
