"""What `common` says about its result: the status line, the stats and the notes."""

from __future__ import annotations

import logging
from collections.abc import Mapping, Sequence
from typing import Any

from logic_lgg.context import Call
from logic_lgg.formats.writing import Display
from logic_lgg.generalize.rooted.links import Links
from logic_lgg.model import Term
from logic_lgg.results.resources import introduced
from logic_lgg.tasks.common.outliers import misfit
from logic_lgg.tasks.common.request import Request
from logic_lgg.tasks.common.text import Listed
from logic_lgg.tasks.common.whole import Found

__all__ = ["LONG", "note_misfit", "note_nothing_shared", "summary"]

_log = logging.getLogger(__name__)

LONG = 30
"""Beyond so many triples, what is usual buries what is telling."""


def summary(
    request: Request, found: Found, resources: int, listed: Listed, proved: str, call: Call
) -> tuple[str, dict[str, Any]]:
    """The status line and the stats."""
    size, outliers, matches = len(found.description.triples), listed.outliers.terms, listed.matches
    stats: dict[str, Any] = {"resources": resources, "depth": found.depth, "cover": found.largest}
    status = f"{resources:,} resource{'s' * (resources > 1)}, depth {found.depth}"
    if request.at_least is not None:
        status = f"{resources - len(outliers):,} of {status}"
        stats["outliers"] = [call.terms.text(term)[1:-1] for term in outliers]
    if request.top is None:
        status += f" of {request.depth}" * (found.depth < request.depth)
        status += (
            f", largest {'greedy ' * request.greedy}cover {found.largest:,}, in common {size:,}, {proved}"
        )
    else:
        status += f", top {size:,}, {'' if found.least else 'not known to be '}all that they share"
        stats["least"] = found.least
    if matches is not None:
        status += f", {matches.tally}"
        stats |= {"matches": len(matches.terms), "all_matches": matches.is_complete}
    if request.top is None and size > LONG:
        status += "; for the most telling, try --top 10"
    return status, stats


def note_misfit(links: Links, roots: Sequence[Term], display: Display, labels: Mapping[Term, str]) -> None:
    if odd := misfit(links, roots):
        name = introduced(odd.resource, display, labels)
        facts = f"{odd.lacked:,} of the {odd.shared:,} facts that the others share"
        _log.info("%s alone lacks %s; try --at-least %d", name, facts, len(roots) - 1)


def note_nothing_shared(request: Request) -> None:
    _log.info("the resources have nothing in common%s", _wider(request))


def _wider(request: Request) -> str:
    """The end of a message about an empty result."""
    if request.only or request.ignore:
        return " in the properties that --only and --ignore leave"
    unused = ["--incoming"] * (not request.incoming) + ["--any-property"] * (not request.any_property)
    return f"; {' or '.join(unused)} may find something" if unused else ""
