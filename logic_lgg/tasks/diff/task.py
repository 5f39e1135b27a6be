"""The `diff` task."""

from __future__ import annotations

import logging

from logic_lgg.context import Call
from logic_lgg.formats.reading import Source
from logic_lgg.formats.writing import Document
from logic_lgg.model import merged_prefixes
from logic_lgg.stores import open_inputs
from logic_lgg.tasks.diff.report import Branch, Diff
from logic_lgg.tasks.diff.request import Request
from logic_lgg.tasks.diff.sides import Side, both_excesses

__all__ = ["diff"]

_log = logging.getLogger(__name__)

_LONG = 100
"""Beyond so many lines, few read a difference to its end."""


def diff(call: Call, left: Source, right: Source, request: Request) -> Diff:
    inputs = open_inputs(call, [left, right])
    inputs.take_unions()
    inputs.restrict(request.only, request.ignore)
    fetched = inputs.fetched()
    call.restart_clock()
    (first, cut), (second, _) = inputs.unions or [(graph.name, 1) for graph in fetched.stated]
    sides = [
        Side(first, fetched.stated[:cut], fetched.saturated[:cut]),
        Side(second, fetched.stated[cut:], fetched.saturated[cut:]),
    ]
    prefixes = merged_prefixes([*fetched.stated, *call.knowledge.ontologies])
    if request.top is not None:
        from logic_lgg.tasks.diff.top import top_diff

        return top_diff(call, sides, request.top, prefixes, fetched.hidden_labels)
    excesses = both_excesses(call, sides)
    branches = [
        [
            Branch(
                one.triples,
                list(filter(listed.__contains__, one.triples)),
                Document(one, call.terms, prefixes=prefixes),
            )
            for one, listed in zip(side.stated, excess.listed, strict=True)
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
        status += "; for an overview, try --top 25" * (sum(counts) > _LONG)
    return Diff(
        [first, second],
        branches,
        differ=differ,
        status=status,
        stats={"minimal": minimal, "inputs": fetched.sizes},
    )
