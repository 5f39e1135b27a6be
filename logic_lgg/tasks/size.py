"""The `size` task."""

from __future__ import annotations

from logic_lgg.context import Call
from logic_lgg.formats.reading import Source
from logic_lgg.results.count import Count
from logic_lgg.stores import open_inputs

__all__ = ["size"]


def size(call: Call, left: Source, right: Source) -> Count:
    triples = open_inputs(call, [left, right]).cover_size()
    return Count(triples, status=f"the unpruned cover has {triples:,} triples", stats={"triples": triples})
