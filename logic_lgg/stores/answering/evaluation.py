"""The answers of a query over saturated triples that are in memory."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np
from clingo import Model

from logic_lgg.context import Call
from logic_lgg.engines.grounding import facts_text
from logic_lgg.generalize.prune import core, matcher_for
from logic_lgg.model import Description, Term, Triple
from logic_lgg.stores.answering.planning import Planner
from logic_lgg.stores.answering.relations import Column, Relation

__all__ = ["Joins"]

_ROWS_AT_A_TIME = 10_000
_POLL_SECONDS = 0.1


class Joins:
    """An answer variable that is a subject matches no literal, and one that is a property only IRIs."""

    def __init__(self, triples: Iterable[Triple], call: Call) -> None:
        self._call = call
        self._places = np.fromiter(chain.from_iterable(triples), np.int32).reshape(-1, 3).T.copy()

    @cached_property
    def _everything(self) -> Relation:
        return Relation(dict(enumerate(self._places)))

    def _encoded(self, patterns: Sequence[Triple]) -> Sequence[Triple]:
        """In the codes of the triples, which a subclass need not share with the call."""
        return patterns

    def _decoded(self, codes: list[int]) -> list[Term]:
        return codes

    def count(self, query: Description) -> int:
        found = self._solve(query, counting=True)
        return 0 if found is None else found.total

    def rows(self, query: Description) -> Sequence[Sequence[Term]]:
        terms, head = self._call.terms, query.head or ()
        found = self._solve(query, counting=False)
        cells = np.zeros((found.size if found else 0, len(head)), np.int32)
        if found and head:
            codes, places = np.unique([found.columns[variable] for variable in head], return_inverse=True)
            known = self._decoded(codes.tolist())
            keys = list(map(terms.sort_key, known))
            ranks = np.argsort(sorted(range(len(keys)), key=keys.__getitem__))
            places = places.reshape(len(head), -1)
            cells = np.array(known, np.int32)[places.T[np.lexsort(ranks[places[::-1]])]]
        return _Rows(cells)

    def _solve(self, query: Description, *, counting: bool) -> Relation | None:
        answers = list(dict.fromkeys(query.head or ()))
        matcher = matcher_for(self._call)
        if matcher.may_search:
            patterns = self._encoded(core(query.triples, answers, matcher, quick=True).triples)
            relations = [_legal(self._scan(pattern), pattern, answers) for pattern in patterns]
        else:
            relations = [self._declared(query.triples, answers)]
            for pattern in query.triples:
                relations = [_legal(relations[0], pattern, answers)]
        return Planner(answers, self._call.budget, counting=counting).solve(relations)

    def _scan(self, pattern: Triple) -> Relation:
        self._call.budget.check()
        if max(pattern) < 0 and len(set(pattern)) == len(pattern):
            return self._everything.renamed(pattern)
        columns: dict[Term, Column] = {}
        matches = np.ones(len(self._places[0]), bool)
        for term, column in zip(pattern, self._places, strict=True):
            if term >= 0 or term in columns:
                matches &= column == columns.get(term, term)
            else:
                columns[term] = column
        return Relation(columns, size=len(matches)).take(np.flatnonzero(matches))

    def _declared(self, patterns: Sequence[Triple], answers: Sequence[Term]) -> Relation:
        """The answers by `rules/homomorphism.lp` alone."""
        shown = facts_text({"_answer": [(variable,) for variable in answers]})
        control = matcher_for(self._call).grounded(
            patterns,
            [(s, p, o) for s, p, o in self._places.T.tolist()],
            {},
            "--models=0",
            "--project=project",
            more=shown + "#project maps(X, Y) : _answer(X).",
        )
        found = []

        def record(model: Model) -> None:
            pairs = (atom.arguments for atom in model.symbols(shown=True) if atom.match("maps", 2))
            found.append({variable.number: image.number for variable, image in pairs})

        with control.solve(on_model=record, async_=True) as handle:
            while not handle.wait(_POLL_SECONDS):
                self._call.budget.check()
        columns = {variable: np.array([one[variable] for one in found], np.int32) for variable in answers}
        return Relation(columns, size=len(found)).distinct(answers)


def _legal(relation: Relation, pattern: Triple, answers: Sequence[Term]) -> Relation:
    """The rows whose answers may stand where the pattern puts them. See `model.terms` for the codes."""
    subject, verb, _ = pattern
    if subject in answers:
        column = relation.columns[subject]
        relation = relation.take(np.flatnonzero((column < 0) | (column & 1 == 0)))
    if verb in answers:
        column = relation.columns[verb]
        relation = relation.take(np.flatnonzero((column >= 0) & (column & 1 == 0)))
    return relation


class _Rows(Sequence[Sequence[Term]]):
    """Millions of rows fit in an array, where as many tuples would not."""

    def __init__(self, cells: Column) -> None:
        self._cells = cells

    def __len__(self) -> int:
        return len(self._cells)

    def __getitem__(self, index: int | slice) -> Any:
        return self._cells[index].tolist()

    def __iter__(self) -> Iterator[Sequence[Term]]:
        for start in range(0, len(self), _ROWS_AT_A_TIME):
            yield from self[start : start + _ROWS_AT_A_TIME]
