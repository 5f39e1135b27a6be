"""The `diff` task."""

from __future__ import annotations

from logic_lgg.context import Call
from logic_lgg.formats.reading import Source
from logic_lgg.generalize.contrast.sides import Side
from logic_lgg.generalize.contrast.whole import whole_diff
from logic_lgg.model import merged_prefixes
from logic_lgg.results.diff import Diff, named_tab
from logic_lgg.results.pictured import LONG, OVERVIEW, Companions, attempted, backdrop_of
from logic_lgg.stores import open_inputs
from logic_lgg.tasks.diff.request import Request

__all__ = ["diff"]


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

    def top(limit: int) -> Diff:
        from logic_lgg.generalize.contrast.top import top_diff

        return top_diff(call, sides, limit, prefixes, fetched.hidden_labels)

    def overview() -> Companions:
        call.restart_clock()
        found = attempted(lambda: top(OVERVIEW), "overview")
        return Companions([named_tab(one, f"Top {OVERVIEW}") for one in found])

    if request.top is not None:
        result = top(request.top)
    else:
        result = whole_diff(call, sides, prefixes)
        result.stats["inputs"] = fetched.sizes
        backdrop_of(result).find_companions = overview if result.stats["triples"] > LONG else None
    backdrop_of(result).labellings = fetched.hidden_labels
    return result
