"""From resources of a store to a query: the search, then what can be proved about its result."""

from __future__ import annotations

import logging
from collections.abc import Collection, Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple

import numpy as np

from logic_lgg.context import Call
from logic_lgg.engines.fast_paths import is_edited, is_standard
from logic_lgg.errors import LimitError, NoLggError
from logic_lgg.model import Description, OutOfBudget, Term, Triple
from logic_lgg.stores import Store
from logic_lgg.stores.answering.matching import fitting
from logic_lgg.tasks.learn.branches import Branch, branch_of
from logic_lgg.tasks.learn.conjunctive import Obstacle, fitting_pattern, needed
from logic_lgg.tasks.learn.declared import PROGRAM, declared_fit
from logic_lgg.tasks.learn.examples import Examples, Group
from logic_lgg.tasks.learn.graph import Graph
from logic_lgg.tasks.learn.request import Request
from logic_lgg.tasks.learn.search import FEW, Found, fits, has_twins, memorizes, search
from logic_lgg.tasks.learn.smallest import smallest_fit
from logic_lgg.tasks.learn.trees import Tree, size
from logic_lgg.tasks.learn.weak import among_others
from logic_lgg.tasks.resources import for_a_first_result

__all__ = ["Learned", "Learner"]

_log = logging.getLogger(__name__)

_LARGEST_MISSED = 5
"""Where the search finds no fit, all queries up to this size are tried."""
_NAMED_EXAMPLES = 5


class Learned(NamedTuple):
    branches: list[Branch]
    """None at all if no query finds enough of the examples."""
    answers: set[Term]
    """In the triples that the store has given."""
    depth: int
    is_smallest: bool = False
    limit: LimitError | None = None
    """What ended the search early."""


class Learner:
    def __init__(self, call: Call, store: Store, request: Request, resources: Collection[Term]) -> None:
        self._call, self._store, self._request, self._resources = call, store, request, resources
        self._triples: Sequence[Triple] | None = None
        self.root = call.terms.unknown("x")

    def others(self, positives: Sequence[Term]) -> list[Term]:
        """The weak counterexamples."""
        others = (term for term in self._store.peers(positives) if term not in self._resources)
        return sorted(others, key=self._call.terms.text)

    def learn(
        self, positives: Sequence[Term], negatives: Sequence[Term], hidden: Collection[Term] = ()
    ) -> Learned:
        """`hidden` are resources to be told apart later. They do not serve as weak counterexamples."""
        call, deepest = self._call, self._request.depth
        others = [] if negatives else [term for term in self.others(positives) if term not in hidden]
        best: Learned | None = None
        # Each step from an endpoint takes requests, so none is taken that is not needed.
        for depth in range(1 if self._store.is_remote else deepest, deepest + 1):
            try:
                with call.within(call.budget if best else for_a_first_result(call.budget)):
                    self._read([*positives, *negatives, *others, *hidden], depth)
                    best = self._at_depth(positives, negatives, others, depth)
                    call.budget.check()
            except LimitError as limit:
                if best is None:
                    raise
                return best._replace(limit=limit)
            if negatives and best.answers.issuperset(positives) and best.answers.isdisjoint(negatives):
                return best
        assert best
        return self._decided(best, positives, negatives) if self._request.conjunctive and negatives else best

    def _read(self, resources: Sequence[Term], depth: int) -> None:
        if (triples := self._store.nearby(resources, depth)) is not self._triples:
            self._triples, self._graph = triples, Graph(triples, self._call.terms, self._resources)

    def _at_depth(
        self, positives: Sequence[Term], negatives: Sequence[Term], others: Sequence[Term], depth: int
    ) -> Learned:
        graph, request, budget = self._graph, self._request, self._call.budget

        def searched(examples: Examples) -> Found | None:
            needing = partial(search, graph, examples, depth, budget, conjunctive=request.conjunctive)
            found = needing(support=min(2, len(positives)))
            needs_more = not found or (negatives and not fits(found.parts, graph, examples))
            if needs_more and 1 < len(positives) <= FEW and not request.conjunctive:
                with suppress(OutOfBudget):
                    single = needing(support=1)
                    return single if single and (not found or fits(single.parts, graph, examples)) else found
            return found

        wanted, is_smallest = graph.numbers(positives), False
        if negatives:
            examples = Examples(wanted, [Group(graph.numbers(negatives))])
            found = searched(examples)
            parts, is_smallest = self._smallest(found.parts if found else [], examples, depth)
        else:
            found = among_others(graph, wanted, graph.numbers(others), request.seed, searched)
            parts = found.parts if found else []
        branches = [branch_of(part, self.root, graph, self._call.terms) for part in parts]
        answers = {graph.terms[node] for node in np.flatnonzero(graph.union(parts)).tolist()}
        return Learned(branches, answers, depth, is_smallest and not self._store.has_gaps)

    def _smallest(self, parts: list[Tree], examples: Examples, depth: int) -> tuple[list[Tree], bool]:
        """A smaller query that fits, or else these parts; and whether no smaller one fits."""
        call, graph, conjunctive = self._call, self._graph, self._request.conjunctive
        library, does_fit = call.knowledge.library, fits(parts, graph, examples)
        most = sum(map(size, parts)) - 1 if does_fit else _LARGEST_MISSED
        edited = is_edited(library, PROGRAM)
        if not (does_fit or edited) and has_twins(graph, examples):
            return parts, False
        if is_standard(library, PROGRAM):
            smaller, least = smallest_fit(graph, examples, depth, most, call.budget, conjunctive=conjunctive)
        else:
            most += edited * _LARGEST_MISSED
            smaller, least = declared_fit(graph, examples, depth, most, call, conjunctive=conjunctive)
        if edited and not smaller:
            _log.warning("your learn.lp has no model below size %d, so the result does not follow it", least)
            return parts, False
        if smaller:
            may_memorize = examples.positives <= FEW and (not does_fit or memorizes(parts, graph, examples))
            if not (edited or may_memorize or not parts) and memorizes(smaller, graph, examples):
                return parts, False
        elif not (does_fit and least > most):
            return parts, False
        parts = smaller or parts
        # An edited program may ask for less than a fit. A query of some size is no deeper than that.
        return parts, fits(parts, graph, examples) and depth >= min(least - 1, self._request.depth)

    def _decided(self, closest: Learned, positives: Sequence[Term], negatives: Sequence[Term]) -> Learned:
        """No tree was found that fits, so the lgg of the examples has the last word."""
        call = self._call
        stubborn = [term for term in negatives if term in closest.answers or not closest.branches]
        tree = [pattern for branch in closest.branches for pattern in branch.patterns]
        try:
            triples = self._store.nearby([*positives, *negatives], closest.depth, past_literals=True)
            outcome = fitting_pattern(call, triples, self.root, positives, stubborn, closest.depth)
            if not isinstance(outcome, Obstacle):
                patterns = needed(call, triples, self.root, [*outcome, *tree], negatives, closest.depth)
                answers = set(fitting(Description(patterns, (self.root,)), triples, call))
                return Learned([Branch(patterns)], answers, closest.depth)
        except LimitError as limit:
            return closest._replace(limit=limit)
        if self._store.has_gaps:
            return closest._replace(limit=LimitError("the endpoint gave blank nodes or partial answers"))
        raise NoLggError(self._refusal(outcome, closest.depth))

    def _refusal(self, obstacle: Obstacle, depth: int) -> str:
        shown = self._store.display.term
        names = ", ".join(map(shown, obstacle.examples[:_NAMED_EXAMPLES]))
        if (more := len(obstacle.examples) - _NAMED_EXAMPLES) > 0:
            names += f" and {more:,} more of the examples"
        return (
            f"no basic graph pattern of depth {depth} fits: the counterexample "
            f"{shown(obstacle.counterexample)} cannot be excluded, as it answers each one that finds "
            f"{names}. Without --conjunctive, unions, ranges and mistakes are allowed"
        )
