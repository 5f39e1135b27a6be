"""The `size` task."""

from __future__ import annotations

from typing import TYPE_CHECKING

from logic_lgg.context import Call
from logic_lgg.results.count import Count
from logic_lgg.stores import open_inputs

if TYPE_CHECKING:
    from logic_lgg.formats.reading import Source

__all__ = ["size"]


def size(call: Call, left: Source, right: Source) -> Count:
    triples = open_inputs(call, [left, right]).cover_size()
    return Count(triples, status=f"the unpruned cover has {triples:,} triples", stats={"triples": triples})
