"""What the page of an lgg shows besides it: an overview of a long one, and how the inputs differ."""

from __future__ import annotations

from collections.abc import Container, Iterator, Sequence
from contextlib import suppress
from copy import copy
from functools import partial
from itertools import combinations, islice

from logic_lgg.context import Call
from logic_lgg.generalize.contrast.sides import Side
from logic_lgg.generalize.contrast.top import top_diff
from logic_lgg.generalize.contrast.whole import whole_diff
from logic_lgg.generalize.top import top_result
from logic_lgg.model import Budget, Description, OutOfBudget, Triple, merged_prefixes
from logic_lgg.results.diff import Diff, named_tab
from logic_lgg.results.pictured import LONG, OVERVIEW, Companions, attempted

__all__ = ["companions"]


_MOST_PAIRS = 3
_SECONDS = 10.0
"""For each search, unless --timeout gives less."""


def companions(
    call: Call,
    saturated: Sequence[Description],
    derived: Sequence[Container[Triple]],
    names: Sequence[str],
    labellings: Sequence[Triple],
    *,
    is_long: bool,
) -> Companions:
    """`derived` is empty after a reduction of large inputs, which keeps their lgg but no differences."""
    stated = [
        one.with_triples(triple for triple in one.triples if triple not in own)
        for one, own in zip(saturated, derived, strict=False)
    ]
    top = partial(top_result, _briefly(call), saturated, stated or saturated, OVERVIEW, labellings)
    overview = attempted(top, "overview") if is_long else []
    sides = [Side(name, [own], [full]) for name, own, full in zip(names, stated, saturated, strict=False)]
    return Companions(overview, list(_differences(call, sides, labellings)))


def _briefly(call: Call) -> Call:
    """The result's own search may have used up the time."""
    brief = copy(call)
    brief.budget = Budget(min(_SECONDS, call.settings.timeout or _SECONDS))
    return brief


def _differences(call: Call, sides: Sequence[Side], labellings: Sequence[Triple]) -> Iterator[Diff]:
    for pair in islice(combinations(sides, 2), _MOST_PAIRS):
        name = f"{pair[0].name} vs {pair[1].name}"
        for found in attempted(partial(_difference, call, pair, labellings), f"view of {name}"):
            yield named_tab(found, name) if len(sides) > 2 else found


def _difference(call: Call, pair: Sequence[Side], labellings: Sequence[Triple]) -> Diff:
    """The exact one if it is short, and else the patterns that tell the two apart."""
    prefixes = merged_prefixes([*pair[0].stated, *pair[1].stated, *call.knowledge.ontologies])
    if _surely_listed(pair) <= LONG:
        with suppress(OutOfBudget):
            exact = whole_diff(_briefly(call), pair, prefixes)
            if exact.stats["triples"] <= LONG:
                return exact
    return top_diff(_briefly(call), pair, OVERVIEW, prefixes, labellings)


def _surely_listed(pair: Sequence[Side]) -> int:
    """A lower bound on the size of the exact difference, which spares the search for a long one."""
    return sum(
        min(triple) >= 0
        for side, other in zip(pair, pair[::-1], strict=True)
        for triple in set(side.stated[0].triples).difference(other.saturated[0].triples)
    )
