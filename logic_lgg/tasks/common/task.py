"""The `common` task: one depth after another, so that there is an answer whenever it has to stop."""

from __future__ import annotations

import logging
import time
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from logic_lgg.context import Call
from logic_lgg.engines.fast_paths import is_edited
from logic_lgg.errors import InputError, LimitError
from logic_lgg.formats.reading import Source
from logic_lgg.generalize.lgg import verdict
from logic_lgg.generalize.prune import finish_pruning
from logic_lgg.generalize.rooted.chain import chained, trimmed
from logic_lgg.generalize.rooted.links import Reach
from logic_lgg.generalize.rooted.product import CoverTooLarge
from logic_lgg.model import Description, OutOfBudget, Term
from logic_lgg.results import Result
from logic_lgg.results.resources import Resources
from logic_lgg.rewriting import NOTE, for_stores, is_worth_a_note
from logic_lgg.stores import Store, open_store
from logic_lgg.tasks.common.request import Request
from logic_lgg.tasks.common.result import CommonSubsumer
from logic_lgg.tasks.resources import for_a_first_result, for_the_search, labels_of, other_answers

__all__ = ["common"]

_log = logging.getLogger(__name__)

_ROOT_NAME = "x"
_NAMED_PROPERTIES = 3
# Beyond the first depths, a search that costs next to nothing takes ever longer strides.
_SINGLE_STEPS = 4
_QUICK_SECONDS = 0.2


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
    if request.greedy and is_edited(call.knowledge.library, "common"):
        _log.warning("--greedy chooses its pairs itself, so it does not follow the cover of your common.lp")
    with call.within(for_a_first_result(call.budget)):
        roots = data.resources(request.resources)
    if len(roots) == 1:
        _log.info("the resources are one and the same, so the result is its description")
    with call.budget.interruptible():
        description, depth, minimal, largest = _deepest(call, data, roots, request)
        proved = verdict(minimal, call)
        if not description.triples:
            _log.info("the resources have nothing in common%s", _wider(request))
        query = _as_query(description, data, roots, call)
        matches = _matches(query, data, roots, call) if request.matches else None
        constants = (term for term in chain(*description.triples) if term >= 0)
        labels = labels_of(chain(constants, matches.terms if matches else ()), data, call)
    status = (
        f"{len(roots):,} resource{'s' * (len(roots) > 1)}, depth {depth}"
        + f" of {request.depth}" * (depth < request.depth)
        + f", largest {'greedy ' * request.greedy}cover {largest:,}, "
        + f"in common {len(description.triples):,}, {proved}"
    )
    stats = {"resources": len(roots), "depth": depth, "cover": largest}
    if matches is not None:
        status += f", {matches.tally}"
        stats |= {"matches": len(matches.terms), "all_matches": matches.is_complete}
    asked, note = Result(query, call.terms, status=status) if query else None, ""
    if asked and call.settings.rewrite:
        status = for_stores(call, asked, True, data=data.scan()).status
        stats["rewriting"] = asked.stats["rewriting"]
    elif query and is_worth_a_note(call, [query], data.scan()):
        note = NOTE
    return CommonSubsumer(
        description,
        asked,
        call.terms,
        depth=depth,
        any_property=request.any_property,
        matches=matches,
        labels=labels,
        note=note,
        status=status,
        minimal=minimal,
        stats=stats,
    )


def _deepest(call: Call, data: Store, roots: Sequence[Term], request: Request) -> _Finished:
    best: _Finished | None = None
    depth, search = 1, for_the_search(call.budget, matches=request.matches)
    while True:
        started = time.monotonic()
        try:
            with call.within(search if best else for_a_first_result(search)):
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


def _matches(query: Description | None, data: Store, roots: Sequence[Term], call: Call) -> Resources:
    def answers(query: Description) -> Iterator[Term]:
        yield from data.matches(query)

    return other_answers(answers(query), roots, call) if query else Resources("matches", (), False)
