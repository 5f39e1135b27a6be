"""Inputs in memory."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from logic_lgg.context import Call
from logic_lgg.generalize.heads import aligned
from logic_lgg.model import Description
from logic_lgg.model.progress import progress

if TYPE_CHECKING:
    from logic_lgg.formats.reading import Source


def read_and_saturate(call: Call, sources: Sequence[Source]) -> tuple[list[Description], list[Description]]:
    stated = aligned([call.read(source) for source in sources], call)
    saturated = []
    with progress("saturating the inputs", len(stated)) as task:
        for description in stated:
            saturated.append(call.saturate(description))
            task.done += 1
    return stated, saturated
