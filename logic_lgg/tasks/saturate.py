"""The `saturate` task."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from logic_lgg.context import Call
from logic_lgg.errors import InputError
from logic_lgg.model import is_legal, merged
from logic_lgg.results import Result
from logic_lgg.stores import database as large

if TYPE_CHECKING:
    from logic_lgg.formats.reading import Source


__all__ = ["saturate"]


def saturate(call: Call, sources: Sequence[Source]) -> Result:
    if not sources:
        raise InputError("saturate needs a query, or at least one graph")
    if large.chosen(call, sources):
        return large.saturate(call, sources)
    inputs = call.read_together(sources)
    if len(inputs) > 1 and (query := next((one for one in inputs if one.is_query), None)):
        raise InputError("a query is saturated on its own; give a schema with --ontology", file=query.name)
    stated = merged(inputs)
    saturated = call.saturate(stated)
    status = f"input {len(stated.triples):,} {stated.unit}, saturation "
    legal = saturated if saturated.is_query else saturated.with_triples(filter(is_legal, saturated.triples))
    illegal = len(saturated.triples) - len(legal.triples)
    status += f"{len(legal.triples):,}" + f" (and {illegal:,} that RDF cannot write)" * bool(illegal)
    return Result(legal, call.terms, status=status, derived=frozenset(legal.triples[len(stated.triples) :]))
