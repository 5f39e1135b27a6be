"""The `prune` task."""

from __future__ import annotations

from logic_lgg.context import Call
from logic_lgg.formats.reading import Source
from logic_lgg.generalize.lgg import verdict
from logic_lgg.generalize.prune import prune as prune_description
from logic_lgg.results import Result

__all__ = ["prune"]


def prune(call: Call, source: Source) -> Result:
    call.stay_in_memory("prune")
    stated = call.read(source)
    with call.budget.interruptible():
        triples, minimal = prune_description(stated, call)
    status = f"input {len(stated.triples):,} {stated.unit}, pruned {len(triples):,}, {verdict(minimal, call)}"
    return Result(stated.with_triples(triples), call.terms, status=status, minimal=minimal)
