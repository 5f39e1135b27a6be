"""Answers queries inside the database, for data that stays on a server or under a limit on memory.

The benchmark `answer-10m-1gb` shows the memory that this saves.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from logic_lgg.engines.sql.flat import FlatAtom, FlatClause, Test, Value, plain
from logic_lgg.engines.sql.joins import Join
from logic_lgg.engines.sql.matches import Matches
from logic_lgg.engines.sql.tables import Relation, size
from logic_lgg.errors import LggError
from logic_lgg.model import Budget, Description, Term, Triple, unknowns_of
from logic_lgg.model.progress import progress
from logic_lgg.stores.database.workspace import Workspace

__all__ = ["SqlJoins"]


class SqlJoins:
    def __init__(self, workspace: Workspace, triples: Relation) -> None:
        self.workspace = workspace
        self.triples = triples

    def count(self, query: Description) -> int:
        return math.prod(size(self._solutions(part)) for part in _independent_parts(query))

    def rows(self, query: Description) -> Sequence[Sequence[Term]]:
        terms, head = self.workspace.call.terms, query.head or ()
        variables, solutions = _answer_variables(query), self._solutions(query)
        found = (
            self.workspace.decoder.rows(solutions, len(variables)) if variables else [()] * size(solutions)
        )
        rows = [tuple(row[variables.index(term)] if term < 0 else term for term in head) for row in found]
        return sorted(rows, key=lambda row: list(map(terms.sort_key, row)))

    def _solutions(self, query: Description) -> Relation:
        database, clause = self.workspace.database, self._clause(query)
        if clause is None:
            return ()
        matches = Matches(database, clause.positive)
        scans = [matches.scan(atom, self.triples) for atom in clause.positive]
        if not all(scan.rows for scan in scans):
            return ()
        with self._within_timeout(), progress("answering"):
            join = Join(database, clause, scans)
            solutions = database.store(f"SELECT DISTINCT * FROM ({join.select()}) s")
        database.drop(join.stored)
        return (solutions,) if solutions.rows else ()

    def _clause(self, query: Description) -> FlatClause | None:
        """None if the data lacks one of its constants."""
        terms = self.workspace.call.terms
        texts = {term: terms.text(term) for triple in query.triples for term in triple if term >= 0}
        codes = self.workspace.store.codes(texts.values())
        if not all(text in codes for text in texts.values()):
            return None
        values: dict[Term, Value] = {term: codes[text] for term, text in texts.items()}
        values |= {term: f"v{number}" for number, term in enumerate(unknowns_of(query.triples))}
        answers = _answer_variables(query)
        return FlatClause(
            FlatAtom(plain("answer", len(answers)), tuple(values[term] for term in answers)),
            tuple(
                FlatAtom(plain("triple"), tuple(values[term] for term in triple)) for triple in query.triples
            ),
            tests=tuple(Test("is_iri", (values[p],)) for _, p, _ in query.triples if p in answers),
            unless=tuple((Test("is_literal", (values[s],)),) for s, _, _ in query.triples if s in answers),
        ).simplified()

    @contextmanager
    def _within_timeout(self) -> Iterator[None]:
        """Each query has the whole timeout, which is for search and not for loading."""
        budget = Budget(self.workspace.call.settings.timeout)
        try:
            with self.workspace.database.cancelling(lambda: budget.spent):
                yield
        except (LggError, KeyboardInterrupt):
            budget.check()
            raise


def _independent_parts(query: Description) -> list[Description]:
    """Their numbers of answers multiply, so the product is never listed."""
    parts: list[list[Triple]] = []
    for triple in query.triples:
        variables = set(unknowns_of([triple]))
        linked = [part for part in parts if variables.intersection(unknowns_of(part))]
        parts = [part for part in parts if part not in linked]
        parts.append([*(other for part in linked for other in part), triple])
    return [
        Description(part, tuple(v for v in unknowns_of(part) if v in (query.head or ()))) for part in parts
    ]


def _answer_variables(query: Description) -> list[Term]:
    return list(dict.fromkeys(term for term in query.head or () if term < 0))
