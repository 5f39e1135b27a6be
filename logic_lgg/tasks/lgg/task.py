"""The `lgg` task."""

from __future__ import annotations

from collections.abc import Sequence

from logic_lgg.context import Call
from logic_lgg.errors import InputError
from logic_lgg.formats.reading import Source
from logic_lgg.generalize.lgg import generalize, sizes_text
from logic_lgg.results import Result
from logic_lgg.stores import open_inputs

__all__ = ["lgg"]


def lgg(call: Call, sources: Sequence[Source]) -> Result:
    if len(sources) < 2:
        raise InputError("an lgg needs at least two inputs; to tidy a single one, use prune")
    inputs = open_inputs(call, sources)
    if call.settings.prune == "none":
        return inputs.cover()
    saturated, stated, sizes, dropped = inputs.fetched(reduce=True)
    result = generalize(call, saturated, stated)
    if not stated:
        left = sum(len(graph.triples) for graph in saturated)
        reduction = f" (saturated {left + dropped:,}, reduced to {left:,})" * bool(dropped)
        rest = result.status.partition(" triples, ")[2]
        result.status = f"inputs {sizes_text(sizes)} triples{reduction}, {rest}"
        result.stats["inputs"] = sizes
    return inputs.deliverable(result)
