"""The exact difference."""

from __future__ import annotations

import logging
from collections.abc import Mapping, Sequence

from logic_lgg.context import Call
from logic_lgg.formats.writing import Document
from logic_lgg.generalize.contrast.sides import Side, both_excesses
from logic_lgg.results.diff import Branch, Diff
from logic_lgg.results.pictured import HINT, LONG

__all__ = ["whole_diff"]

_log = logging.getLogger(__name__)


def whole_diff(call: Call, sides: Sequence[Side], prefixes: Mapping[str, str]) -> Diff:
    first, second = (side.name for side in sides)
    excesses = both_excesses(call, sides)
    branches = [
        [
            Branch(
                one.triples,
                list(filter(listed.__contains__, one.triples)),
                Document(one, call.terms, prefixes=prefixes),
                excess.against(number),
            )
            for number, (one, listed) in enumerate(zip(side.stated, excess.listed, strict=True))
        ]
        for side, excess in zip(sides, excesses, strict=True)
    ]
    counts = [sum(map(len, excess.listed)) for excess in excesses]
    differ, minimal = any(one.is_certain for one in excesses), all(one.is_exact for one in excesses)
    if not minimal:
        _log.warning("the search was cut short, so some of the listed triples may follow after all")
    status = f"{first} and {second} are equivalent"
    if differ:
        unit = sides[0].stated[0].unit
        status = f"{unit} only in {first}: {counts[0]:,}, only in {second}: {counts[1]:,}"
        status += HINT * (sum(counts) > LONG)
    return Diff(
        [first, second],
        branches,
        differ=differ,
        status=status,
        stats={"minimal": minimal},
    )
