"""`saturate` on a SQL engine."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from logic_lgg.context import Call
from logic_lgg.engines.sql.flat import KINDS, plain
from logic_lgg.engines.sql.tables import Part, Relation, size, source
from logic_lgg.results import Result
from logic_lgg.stores.database.result import TIDY, EngineResult, StoredResult
from logic_lgg.stores.database.workspace import Workspace

if TYPE_CHECKING:
    from logic_lgg.formats.reading import Source

__all__ = ["saturation"]

_LEGAL = f"NOT {KINDS['is_literal'].format('c0')} AND {KINDS['is_iri'].format('c1')}"


def saturation(call: Call, sources: Sequence[Source]) -> Result:
    with Workspace(call, [sources]) as workspace:
        stated, saturated = workspace.stated[0], workspace.saturated(0)
        legal = _legal_part(workspace, saturated)
        illegal = size(saturated) - size(legal)
        status = f"input {size(stated):,} triples, saturation {size(legal):,}"
        status += f" (and {illegal:,} that RDF cannot write)" * bool(illegal)
        if size(legal) > TIDY:
            return StoredResult(workspace, {plain("triple"): legal}, status=status, stats={})
        triples = workspace.decoder.rows(legal)
        derived = frozenset(triples).difference(workspace.decoder.rows(stated))
    result = Result(workspace.inputs[0].with_triples(triples), call.terms, status=status, derived=derived)
    return EngineResult.of(result, call.settings)


def _legal_part(workspace: Workspace, saturated: Relation) -> Relation:
    if not saturated:
        return ()
    legal = f"(SELECT * FROM {source(saturated)} t WHERE {_LEGAL})"
    ((rows,),) = workspace.database.rows(f"SELECT count(*) FROM {legal} l")
    return (Part(legal, rows),) if rows else ()
