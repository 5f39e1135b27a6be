"""All that the resources share, one depth after another: there is an answer whenever it has to stop."""

from __future__ import annotations

import logging
import time
from collections.abc import Sequence
from typing import NamedTuple

from logic_lgg.context import Call
from logic_lgg.errors import LimitError
from logic_lgg.generalize.prune import finish_pruning
from logic_lgg.generalize.rooted.chain import chained, trimmed
from logic_lgg.generalize.rooted.product import CoverTooLarge
from logic_lgg.model import Description, OutOfBudget, Term, Triple
from logic_lgg.stores import Store
from logic_lgg.tasks.common.request import Request
from logic_lgg.tasks.resources import for_a_first_result, for_the_search

__all__ = ["Found", "at_depth", "deepest"]

_log = logging.getLogger(__name__)

_NAMED_PROPERTIES = 3
# Beyond the first depths, a search that costs next to nothing takes ever longer strides.
_SINGLE_STEPS = 4
_QUICK_SECONDS = 0.2


class Found(NamedTuple):
    description: Description
    depth: int
    minimal: bool
    largest: int = 0
    """The triples of the largest cover."""
    least: bool = False
    """Under --top, whether it is known to be all that they share."""
    classes: Sequence[Triple] = ()
    """For an outline to show, as they cost no answer."""


def deepest(call: Call, data: Store, roots: Sequence[Term], request: Request) -> Found:
    best: Found | None = None
    depth, search = 1, for_the_search(call.budget, matches=request.matches)
    while True:
        started = time.monotonic()
        try:
            with call.within(search if best else for_a_first_result(search)):
                best = at_depth(call, data, roots, request, depth, is_first=best is None)
        except LimitError as limit:
            cause = _cause(limit, call, data, request)
            if best is None:
                raise LimitError(f"depth 1 was not finished: {cause}") from None
            _log.warning(
                "this is the result at depth %d; depth %d was not finished: %s", best.depth, depth, cause
            )
            return best
        if depth == request.depth:
            return best
        is_quick = depth >= _SINGLE_STEPS and time.monotonic() - started < _QUICK_SECONDS
        depth = min(request.depth, 2 * depth if is_quick and request.endpoint is None else depth + 1)


def at_depth(
    call: Call, data: Store, roots: Sequence[Term], request: Request, depth: int, *, is_first: bool
) -> Found:
    reach = request.reach(depth)
    links = data.around(roots, reach)
    whole = chained(links, roots, reach, call, greedy=request.greedy)
    prunes = call.settings.prune != "none"
    if prunes and not whole.is_lean and not is_first:
        # A half-pruned cover is of less use than the result of the depth before.
        raise OutOfBudget("pruning was cut short")
    (triples, root), is_lean, largest = trimmed(whole, reach, call)
    description = Description(triples, (root,), "common", data.prefixes)
    triples, minimal = finish_pruning(description, is_lean, call) if prunes else (triples, False)
    return Found(description.with_triples(triples), depth, minimal, largest)


def _cause(limit: LimitError, call: Call, data: Store, request: Request) -> str:
    smaller = "--top 10, " + "--greedy, " * (not request.greedy) + "--only or --ignore"
    if isinstance(limit, OutOfBudget):
        if call.budget.interrupted:
            return "stopped by Ctrl-C"
        return f"--timeout {call.settings.timeout or 0:g} ran out. Try a longer one, {smaller}"
    if isinstance(limit, CoverTooLarge):
        causes = ", ".join(
            f"{data.display.term(p) if p >= 0 else 'variable properties'} ({size:,})"
            for p, size in limit.sizes.most_common(_NAMED_PROPERTIES)
        )
        return f"{limit}. Most come from {causes}. Try {smaller}"
    return str(limit)
