"""The `common` task: choose the resources, find what they share, and set it against the rest of the data."""

from __future__ import annotations

import logging
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain

from logic_lgg.context import Call
from logic_lgg.engines.fast_paths import is_edited
from logic_lgg.errors import InputError, LimitError
from logic_lgg.formats.reading import Source
from logic_lgg.generalize.lazy import LazyMapping
from logic_lgg.generalize.lgg import verdict
from logic_lgg.generalize.rooted.links import Reach
from logic_lgg.model import Description, Term
from logic_lgg.results import Result
from logic_lgg.results.pictured import OVERVIEW, Companions, attempted, backdrop_of
from logic_lgg.results.resources import Resources
from logic_lgg.rewriting import NOTE, for_stores, is_worth_a_note
from logic_lgg.stores import Store, open_store
from logic_lgg.tasks.common.extents import Extents
from logic_lgg.tasks.common.outliers import closest
from logic_lgg.tasks.common.peers import Company, company
from logic_lgg.tasks.common.request import Request
from logic_lgg.tasks.common.result import CommonSubsumer
from logic_lgg.tasks.common.status import LONG, note_misfit, note_nothing_shared, summary
from logic_lgg.tasks.common.text import Listed, outline_of
from logic_lgg.tasks.common.top import top
from logic_lgg.tasks.common.whole import Found, deepest
from logic_lgg.tasks.common.witnesses import match, origin_labels, origins
from logic_lgg.tasks.resources import for_a_first_result, for_the_search, labels_of, other_answers

__all__ = ["common"]

_log = logging.getLogger(__name__)

_ROOT_NAME = "x"


def common(call: Call, sources: Sequence[Source], request: Request) -> CommonSubsumer:
    if not sources and request.endpoint is None:
        raise InputError("common needs the data: one or more graphs, or --endpoint URL")
    with open_store(call, sources, endpoint=request.endpoint) as data:
        data.restrict(request.only, request.ignore)
        return _common(call, data, request)


def _common(call: Call, data: Store, request: Request) -> CommonSubsumer:
    if request.greedy and request.top is None and is_edited(call.knowledge.library, "common"):
        _log.warning("--greedy chooses its pairs itself, so it does not follow the cover of your common.lp")
    with call.within(for_a_first_result(call.budget)):
        given = data.resources(request.resources)
    if request.at_least is not None and request.at_least > len(given):
        raise InputError(f"--at-least {request.at_least} is more than the {len(given):,} distinct resources")
    if len(given) == 1:
        _log.info("the resources are one and the same, so the result is its description")
    with call.budget.interruptible():
        found, roots, among = _search(call, data, given, request)
        return _result(call, data, request, found, given, roots, among)


def _search(
    call: Call, data: Store, given: Sequence[Term], request: Request
) -> tuple[Found, Sequence[Term], Company | None]:
    """What is shared, those that it was found for, and their peers if these were needed."""
    quorum, reach = request.at_least or len(given), request.reach()
    roots, among = given, None
    search = for_the_search(call.budget, matches=request.matches)
    with call.within(for_a_first_result(search)):
        if quorum < len(given):
            among = company(call, data, given, quorum, reach)
            roots = closest(call, among, given, quorum, reach)
        if request.top is not None:
            among = company(call, data, roots, len(roots), reach)
            return top(call, data, among, roots, request, request.top), roots, among
    return deepest(call, data, roots, request), roots, among


def _result(
    call: Call,
    data: Store,
    request: Request,
    found: Found,
    given: Sequence[Term],
    roots: Sequence[Term],
    among: Company | None,
) -> CommonSubsumer:
    description, proved = found.description, verdict(found.minimal, call) if request.top is None else ""
    (root,) = description.head or ()
    call.terms.relabel(root, _ROOT_NAME)
    if not description.triples:
        note_nothing_shared(request)
    links = data.describing((), roots, request.reach())
    query = _as_query(description, data, roots, call)
    # One that was set aside may yet fit what the others share.
    outliers = [
        one
        for one in given
        if one not in roots and not match(call, links, query or description, one, found.depth)
    ]
    roots = [one for one in given if one not in outliers]
    matches = _matches(query, data, given, call) if request.matches else None
    seeks_near = bool(description.triples and matches and matches.is_complete and not matches.terms)
    if seeks_near and data.is_remote and among is None:
        _read_peers(call, data, roots, request.reach(found.depth))
    sample = {*given, *among.peers} if among and data.is_remote else None
    extents = Extents(call, data.scan(), description, sample)
    description = description.with_triples(extents.ranked())
    shown = description.with_triples([*found.classes, *description.triples])
    listed = Listed(Resources("outliers", outliers), matches, extents.nearest(given) if seeks_near else [])
    constants = (term for term in chain(*shown.triples) if term >= 0)
    labels = labels_of(chain(constants, given, listed.terms), data, call)
    if request.at_least is None:
        note_misfit(links, roots, data.display, labels)
    status, stats = summary(request, found, len(given), listed, proved, call)
    asked, note = None, ""
    if query:
        asked = Result(
            description if query is found.description else query, call.terms, status=status, ranked=True
        )
    if asked and call.settings.rewrite:
        status = for_stores(call, asked, True, data=data.scan()).status
        stats["rewriting"] = asked.stats["rewriting"]
    elif query and is_worth_a_note(call, [query], data.scan()):
        note = NOTE
    counted = "resources that fit" if sample is None else f"of {len(sample):,} sampled, fit"
    stood_for = LazyMapping(partial(origins, call, links, description, roots, found.depth))
    result = CommonSubsumer(
        description,
        asked,
        call.terms,
        depth=found.depth,
        any_property=request.any_property,
        resources=roots,
        listed=listed,
        labels=labels,
        origins=stood_for,
        labels_of_origins=LazyMapping(partial(origin_labels, stood_for, data.legal, call.terms)),
        outline=partial(outline_of, shown, labels, None if request.top is None else (counted, extents.count)),
        note=note,
        status=status,
        minimal=found.minimal,
        stats=stats,
    )
    backdrop = backdrop_of(result)
    backdrop.top, backdrop.implied = request.top, found.classes
    # Writing a page sends no request to an endpoint.
    if request.top is None and len(result) > LONG and not data.is_remote:
        backdrop.find_companions = partial(_overview, call, data, request, roots)
    return result


def _overview(call: Call, data: Store, request: Request, roots: Sequence[Term]) -> Companions:
    # With a quorum, the note about a resource that fits badly is not given again.
    short = replace(request, top=OVERVIEW, at_least=len(roots), matches=False)

    def find() -> CommonSubsumer:
        call.restart_clock()
        found, _, among = _search(call, data, roots, short)
        return _result(call, data, short, found, roots, roots, among)

    return Companions(attempted(find, "overview"))


def _read_peers(call: Call, data: Store, roots: Sequence[Term], reach: Reach) -> None:
    try:
        company(call, data, roots, len(roots), reach)
    except LimitError as limit:
        _log.warning("the near matches may lack less than is said: %s", limit)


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
