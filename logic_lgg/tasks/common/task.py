"""The `common` task: one depth after another, so that there is an answer whenever it has to stop."""

from __future__ import annotations

import logging
import math
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import chain
from typing import NamedTuple

from logic_lgg.context import Call
from logic_lgg.errors import InputError, LggError, LimitError
from logic_lgg.formats.reading import Source
from logic_lgg.generalize.lgg import verdict
from logic_lgg.generalize.prune import finish_pruning
from logic_lgg.generalize.rooted.chain import chained, trimmed
from logic_lgg.generalize.rooted.declared import is_edited
from logic_lgg.generalize.rooted.links import Reach
from logic_lgg.generalize.rooted.product import CoverTooLarge
from logic_lgg.model import Budget, Description, OutOfBudget, Term, is_literal
from logic_lgg.stores import Store, open_store
from logic_lgg.tasks.common.request import Request
from logic_lgg.tasks.common.result import CommonSubsumer

__all__ = ["common"]

_log = logging.getLogger(__name__)

_ROOT_NAME = "x"
_NAMED_PROPERTIES = 3
# Beyond the first depths, a search that costs next to nothing takes ever longer strides.
_SINGLE_STEPS = 4
_QUICK_SECONDS = 0.2
_MOST_LABEL_SECONDS = 15.0
_MATCHES_SHARE = 0.25
"""Of the time that is left when the search starts, so much is kept for the matches."""
# What depth 1, and then the matches and the labels, get even if the time is used up.
_FIRST_DEPTH_SECONDS = 5.0
_GRACE_SECONDS = 1.0


class _Finished(NamedTuple):
    description: Description
    depth: int
    minimal: bool
    largest: int


def common(call: Call, sources: Sequence[Source], request: Request) -> CommonSubsumer:
    if not sources and request.endpoint is None:
        raise InputError("common needs the data: one or more graphs, or --endpoint URL")
    with open_store(call, sources, endpoint=request.endpoint) as data:
        data.restrict(request.only, request.ignore)
        return _common(call, data, request)


def _common(call: Call, data: Store, request: Request) -> CommonSubsumer:
    if request.greedy and is_edited(call):
        _log.warning("--greedy chooses its pairs itself, so it does not follow the cover of your common.lp")
    with _within(call, _at_least(call.budget, _FIRST_DEPTH_SECONDS)):
        roots = data.resources(request.resources)
    if len(roots) == 1:
        _log.info("the resources are one and the same, so the result is its description")
    with call.budget.interruptible():
        description, depth, minimal, largest = _deepest(call, data, roots, request)
        proved = verdict(minimal, call)
        if not description.triples:
            _log.info("the resources have nothing in common%s", _wider(request))
        query = _as_query(description, data, roots, call)
        with _within(call, _at_least(call.budget, _GRACE_SECONDS)):
            matches, complete = _matches(query, data, roots, call) if request.matches else (None, True)
        with _within(call, Budget(min(_MOST_LABEL_SECONDS, max(_GRACE_SECONDS, call.budget.remaining)))):
            labels = data.labels({t for t in chain(*description.triples) if t >= 0}.union(matches or ()))
    status = (
        f"{len(roots):,} resource{'s' * (len(roots) > 1)}, depth {depth}"
        + f" of {request.depth}" * (depth < request.depth)
        + f", largest {'greedy ' * request.greedy}cover {largest:,}, "
        + f"in common {len(description.triples):,}, {proved}"
    )
    stats = {"resources": len(roots), "depth": depth, "cover": largest}
    if matches is not None:
        status += f", {'at least ' * (not complete)}{len(matches):,} match{'es' * (len(matches) != 1)}"
        stats |= {"matches": len(matches), "all_matches": complete}
    return CommonSubsumer(
        description,
        query,
        call.terms,
        depth=depth,
        any_property=request.any_property,
        matches=matches,
        labels=labels,
        status=status,
        minimal=minimal,
        stats=stats,
    )


@contextmanager
def _within(call: Call, budget: Budget) -> Iterator[None]:
    whole, call.budget = call.budget, budget
    try:
        yield
    finally:
        call.budget = whole


def _at_least(budget: Budget, seconds: float) -> Budget:
    """The budget, stretched if it has less than so many seconds left, but never by more than its length."""
    if budget.seconds is not None:
        seconds = min(seconds, budget.seconds)
    return budget if budget.remaining >= seconds else budget.with_grace(seconds - budget.remaining)


def _deepest(call: Call, data: Store, roots: Sequence[Term], request: Request) -> _Finished:
    best: _Finished | None = None
    depth, search = 1, call.budget
    if request.matches and math.isfinite(search.remaining):
        search = search.less(_MATCHES_SHARE * search.remaining)
    while True:
        started = time.monotonic()
        try:
            with _within(call, search if best else _at_least(search, _FIRST_DEPTH_SECONDS)):
                best = _at_depth(call, data, roots, request, depth, is_first=best is None)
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


def _at_depth(
    call: Call, data: Store, roots: Sequence[Term], request: Request, depth: int, *, is_first: bool
) -> _Finished:
    reach = Reach(depth, request.incoming, request.any_property)
    links = data.around(roots, reach)
    whole = chained(links, roots, reach, call, greedy=request.greedy)
    prunes = call.settings.prune != "none"
    if prunes and not whole.is_lean and not is_first:
        # A half-pruned cover is of less use than the result of the depth before.
        raise OutOfBudget("pruning was cut short")
    (triples, root), is_lean, largest = trimmed(whole, reach, call)
    call.terms.relabel(root, _ROOT_NAME)
    description = Description(triples, (root,), "common", data.prefixes)
    triples, minimal = finish_pruning(description, is_lean, call) if prunes else (triples, False)
    return _Finished(description.with_triples(triples), depth, minimal, largest)


def _wider(request: Request) -> str:
    """The end of a message about an empty result."""
    if request.only or request.ignore:
        return " in the properties that --only and --ignore leave"
    unused = ["--incoming"] * (not request.incoming) + ["--any-property"] * (not request.any_property)
    return f"; {' or '.join(unused)} may find something" if unused else ""


def _cause(limit: LimitError, call: Call, data: Store, request: Request) -> str:
    smaller = "--greedy, " * (not request.greedy) + "--only or --ignore"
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


def _as_query(description: Description, data: Store, roots: Sequence[Term], call: Call) -> Description | None:
    """With nothing in common the answer variable still needs a pattern that binds it to each resource."""
    (root,) = description.head or ()
    if any(root in triple for triple in description.triples):
        return description
    p, other = call.terms.unknown(), call.terms.unknown()
    for place, pattern in ((0, (root, p, other)), (2, (other, p, root))):
        if {triple[place] for triple in data.legal}.issuperset(roots):
            return description.with_triples([*description.triples, pattern])
    return None


def _matches(
    query: Description | None, data: Store, roots: Sequence[Term], call: Call
) -> tuple[list[Term], bool]:
    """The matches, and whether these are all."""
    found: set[Term] = set()
    complete = query is not None
    try:
        for answer in data.matches(query) if query else ():
            found.add(answer)
    except LggError as error:
        _log.warning("the list of matches is incomplete: %s", error)
        complete = False
    others = (term for term in found.difference(roots) if not is_literal(term))
    return sorted(others, key=call.terms.sort_key), complete
