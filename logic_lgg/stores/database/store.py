"""A saturated graph in a database."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, cast

from logic_lgg.engines.sql.blocks import label_of
from logic_lgg.engines.sql.tables import Relation, size, source
from logic_lgg.model import Term, Triple
from logic_lgg.stores.answering.evaluation import Joins
from logic_lgg.stores.database.answering import SqlJoins
from logic_lgg.stores.database.workspace import Workspace
from logic_lgg.stores.store import Answerer, Store

if TYPE_CHECKING:
    from logic_lgg.engines.sql.duck.database import DuckDB

__all__ = ["DatabaseStore"]

_MOST_TRIPLES = 30_000_000
_FEW_CODES = 1_000
_ABSENT = 2**31 - 2
"""The code for a constant that the data lacks."""


class DatabaseStore(Store):
    def __init__(self, workspace: Workspace, triples: Relation) -> None:
        super().__init__(workspace.call, workspace.inputs[0])
        self._workspace = workspace
        self._relation = triples

    def scan(self) -> Sequence[Triple]:
        self._triples = self._triples or self._workspace.decoder.rows(self._relation)
        return self._triples

    @cached_property
    def _answerer(self) -> Answerer:
        fits = not self._call.settings.memory_limit and size(self._relation) <= _MOST_TRIPLES
        joins = _FetchedJoins if self._call.engine == "duckdb" and fits else SqlJoins
        return joins(self._workspace, self._relation)


class _FetchedJoins(Joins):
    """Keeps the database's codes in memory. Only the terms of answers get their text."""

    def __init__(self, workspace: Workspace, triples: Relation) -> None:
        self._workspace = workspace
        self._blanks: dict[int, Term] = {}
        super().__init__((), workspace.call)
        if triples:
            duck = cast("DuckDB", workspace.database)
            self._places = duck.columns(f"SELECT c0, c1, c2 FROM {source(triples)} t")

    def _encoded(self, patterns: Sequence[Triple]) -> Sequence[Triple]:
        texts = {term: self._call.terms.text(term) for pattern in patterns for term in pattern if term >= 0}
        codes = self._workspace.store.codes(texts.values())
        code = {term: codes.get(text, _ABSENT) for term, text in texts.items()}.get
        return [(code(s, s), code(p, p), code(o, o)) for s, p, o in patterns]

    def _decoded(self, codes: list[int]) -> list[Term]:
        terms, wanted = self._call.terms, set(codes)
        few = f" WHERE id IN ({', '.join(map(str, codes))})" * (0 < len(codes) <= _FEW_CODES)
        rows = self._workspace.database.rows(
            f"SELECT id, text FROM {self._workspace.store.dictionary.source} d{few}"
        )
        texts = {code: text for code, text in rows if code in wanted}
        for code in reversed(codes):
            if code < 0 and code not in self._blanks:
                self._blanks[code] = terms.unknown(label_of(texts[code]) if texts.get(code) else "")
        return [self._blanks[code] if code < 0 else terms.constant(texts[code]) for code in codes]
