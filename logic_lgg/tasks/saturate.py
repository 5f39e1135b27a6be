"""The `saturate` task."""

from __future__ import annotations

from collections.abc import Sequence

from logic_lgg.context import Call
from logic_lgg.errors import InputError
from logic_lgg.formats.reading import Source
from logic_lgg.results import Result
from logic_lgg.stores import open_inputs

__all__ = ["saturate"]


def saturate(call: Call, sources: Sequence[Source], *, inferred: bool = False, stats: bool = False) -> Result:
    if not sources:
        raise InputError("saturate needs a query, or at least one graph")
    return open_inputs(call, sources).saturation(inferred=inferred, stats=stats)
