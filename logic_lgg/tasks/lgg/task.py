"""The `lgg` task."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING

from logic_lgg.context import Call
from logic_lgg.errors import InputError
from logic_lgg.generalize.lgg import generalize, legal_inputs
from logic_lgg.model import Description
from logic_lgg.results import Result
from logic_lgg.stores import database as large

if TYPE_CHECKING:
    from logic_lgg.formats.reading import Source

from logic_lgg.stores.inputs import read_and_saturate

__all__ = ["lgg"]

# Beyond this an unpruned cover is written sooner through DuckDB, its start-up included.
_STREAMED_COVER = 50_000


def lgg(call: Call, sources: Sequence[Source]) -> Result:
    if len(sources) < 2:
        raise InputError("an lgg needs at least two inputs; to tidy a single one, use prune")
    if large.chosen(call, sources):
        return large.lgg(call, sources)
    stated, saturated = read_and_saturate(call, sources)
    if _is_better_streamed(saturated, call):
        return large.cover(call, legal_inputs(saturated, call)[0], stated)
    return generalize(call, saturated, stated)


def _is_better_streamed(saturated: Sequence[Description], call: Call) -> bool:
    if saturated[0].is_query or (call.settings.prune, call.settings.engine) != ("none", "auto"):
        return False
    if call.knowledge.library.program("cover_graph").clauses is None:
        return False
    counts = [Counter(triple[1] for triple in graph.triples) for graph in saturated]
    return sum(math.prod(count[p] for count in counts) for p in counts[0]) > _STREAMED_COVER
