"""`common --top`: the few triples that say the most, or the whole result if that is as short."""

from __future__ import annotations

import logging
from collections.abc import Sequence
from copy import copy
from dataclasses import replace

from logic_lgg.context import Call
from logic_lgg.errors import LimitError
from logic_lgg.generalize.prune import prune
from logic_lgg.generalize.rooted.links import Links
from logic_lgg.generalize.rooted.neighbourhoods import neighbourhoods
from logic_lgg.model import Description, OutOfBudget, Term, Triple
from logic_lgg.model.progress import progress
from logic_lgg.model.spelling import RDF
from logic_lgg.stores import Store
from logic_lgg.tasks.common.growing import Grower
from logic_lgg.tasks.common.paths import Walker
from logic_lgg.tasks.common.peers import Company
from logic_lgg.tasks.common.request import Request
from logic_lgg.tasks.common.vocabulary import Vocabulary
from logic_lgg.tasks.common.whole import Found, at_depth
from logic_lgg.tasks.resources import for_a_first_result

__all__ = ["top"]

_log = logging.getLogger(__name__)

_SMALL_COVER, _COVER_FOR_EACH_TRIPLE = 2_000, 20
_SECONDS_FOR_THE_WHOLE = 10
_MOST_AROUND = 30_000
"""Beyond so many triples around one resource, merely preparing the cover takes seconds."""


def top(
    call: Call, data: Store, among: Company, roots: Sequence[Term], request: Request, limit: int
) -> Found:
    call = copy(call)
    if call.settings.prune == "none":
        call.settings = replace(call.settings, prune="core")
    call.budget = for_a_first_result(call.budget)
    if _may_fit(call, among.links, roots, limit) and (whole := _whole(call, data, roots, request, limit)):
        return whole
    if call.budget.spent:
        call.budget = for_a_first_result(call.budget)
    with progress("choosing what to say"):
        walker = Walker(among.links, roots, among.peers, len(roots), request.reach(), call)
        grower = Grower(walker, Vocabulary(call, data.legal, roots), request.depth, limit, call)
        description = Description([], (grower.root,), "common", data.prefixes)
        triples, minimal = _grown(grower, description, limit, call)
    typing, mentioned = walker.typing[0], {term for triple in triples for term in triple}
    typed = {s for s, p, _ in triples if p == typing}
    classes = [*(triple for triple in grower.triples if triple[1] == typing), *grower.classes()]
    implied = {t[0]: t for t in reversed(classes) if t[0] in mentioned - typed}
    return Found(description.with_triples(triples), request.depth, minimal, classes=list(implied.values()))


def _may_fit(call: Call, links: Links, roots: Sequence[Term], limit: int) -> bool:
    """Each value that the roots share takes a triple of the whole result, unless a rule gives it back."""
    typing = call.terms.iri(RDF + "type")
    values = (
        {(t[1], end, t[end]) for t, end in links.leaving(root, at_root=True) if t[1] != typing}
        for root in roots
    )
    return len({value for _, _, value in set.intersection(*values)}) <= limit


def _whole(call: Call, data: Store, roots: Sequence[Term], request: Request, limit: int) -> Found | None:
    call = copy(call)
    most = min(call.settings.max_triples, _SMALL_COVER + _COVER_FOR_EACH_TRIPLE * limit)
    call.settings = replace(call.settings, max_triples=most)
    call.budget = call.budget.at_most(min(_SECONDS_FOR_THE_WHOLE, call.budget.remaining / 2))
    try:
        links = data.around(roots, request.reach())
        sides, _ = neighbourhoods(lambda _: links, roots, request.reach(), call.budget)
        if max(len(side.triples) for side in sides) > _MOST_AROUND:
            return None
        whole = at_depth(call, data, roots, replace(request, greedy=False), request.depth, is_first=False)
    except LimitError:
        return None
    return whole._replace(least=not data.has_gaps) if len(whole.description.triples) <= limit else None


def _grown(grower: Grower, empty: Description, limit: int, call: Call) -> tuple[Sequence[Triple], bool]:
    """Pruning frees room, so growing and pruning take turns."""
    kept: Sequence[Triple] = []
    minimal, is_cut_short = True, False
    while not is_cut_short:
        size = len(kept)
        try:
            while size < limit and (added := grower.grow(limit - size)):
                size += added
        except OutOfBudget:
            if not grower.triples:
                raise
            _log.warning("the search was cut short: the result is true of every resource, but may miss much")
            is_cut_short = True
        if size == len(kept):
            break
        pruned = prune(empty.with_triples(grower.triples), call)
        if len(pruned.triples) > limit:  # pruning took another way than before
            break
        kept, minimal = pruned
    return kept, minimal
