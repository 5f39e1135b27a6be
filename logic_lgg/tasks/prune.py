"""The `prune` task."""

from __future__ import annotations

from logic_lgg.context import Call
from logic_lgg.formats.reading import Source
from logic_lgg.generalize.branches import prune_union
from logic_lgg.generalize.lgg import verdict
from logic_lgg.results import Result
from logic_lgg.results.union import result_of, size_text

__all__ = ["prune"]


def prune(call: Call, source: Source) -> Result:
    call.stay_in_memory("prune")
    stated = call.read_branches(source)
    with call.budget.interruptible():
        pruned, minimal = prune_union(stated, call)
    status = (
        f"input {size_text(stated, stated[0].unit)}, pruned {size_text(pruned)}, {verdict(minimal, call)}"
    )
    return result_of(pruned, call.terms, status=status, minimal=minimal)
