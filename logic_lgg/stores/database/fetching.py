"""Data that DuckDB saturated, as integers in memory, where joins can be planned from the rows themselves."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from logic_lgg.context import Call
from logic_lgg.engines.sql.blocks import label_of
from logic_lgg.engines.sql.tables import size, source
from logic_lgg.model import Term, Triple, merged_prefixes
from logic_lgg.stores.joins.evaluation import Store

if TYPE_CHECKING:
    from logic_lgg.stores.database.data import Data

__all__ = ["fetched"]

_MOST_TRIPLES = 30_000_000
_ABSENT = 2**31 - 2
"""The code for a constant that the data lacks."""


def fetched(data: Data, call: Call) -> Store | None:
    """None if the data should stay where it is: on a server, or under a limit on memory."""
    fits = not call.settings.memory_limit and size(data.triples) <= _MOST_TRIPLES
    return _Fetched(data, call) if call.engine == "duckdb" and fits else None


class _Fetched(Store):
    """Keeps the database's codes. Only the terms of answers get their text."""

    def __init__(self, data: Data, call: Call) -> None:
        self._workspace = workspace = data.workspace
        select = f"SELECT c0, c1, c2 FROM {source(data.triples)} t" if data.triples else None
        named = [*workspace.inputs, *call.knowledge.ontologies]
        super().__init__(workspace.database.rows(select) if select else (), merged_prefixes(named), call)

    def _encoded(self, patterns: Sequence[Triple]) -> Sequence[Triple]:
        texts = {term: self._call.terms.text(term) for pattern in patterns for term in pattern if term >= 0}
        codes = self._workspace.store.codes(texts.values())
        code = {term: codes.get(text, _ABSENT) for term, text in texts.items()}.get
        return [(code(s, s), code(p, p), code(o, o)) for s, p, o in patterns]

    def _decoded(self, codes: list[int]) -> list[Term]:
        terms, wanted = self._call.terms, set(codes)
        rows = self._workspace.database.rows(
            f"SELECT id, text FROM {self._workspace.store.dictionary.source} d"
        )
        texts = {code: text for code, text in rows if code in wanted}
        blanks = {
            code: terms.unknown(label_of(texts[code]) if texts.get(code) else "")
            for code in reversed(codes)
            if code < 0
        }
        return [blanks[code] if code < 0 else terms.constant(texts[code]) for code in codes]
