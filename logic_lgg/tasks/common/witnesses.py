"""What the unknowns of a result stand for in each resource."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from logic_lgg.context import Call
from logic_lgg.formats.labels import best_labels
from logic_lgg.generalize.prune import matcher_for
from logic_lgg.generalize.rooted.links import Links
from logic_lgg.model import Budget, Description, Origins, Term, Terms, Triple, unknowns_of
from logic_lgg.model.threads import ONE_CALL_AT_A_TIME

__all__ = ["match", "origin_labels", "origins"]


def match(
    call: Call, links: Links, result: Description, resource: Term, depth: int
) -> dict[Term, Term] | None:
    """One way in which the resource answers the query. Each search has the call's timeout to itself."""
    (root,) = result.head or ()
    matcher = replace(matcher_for(call), budget=Budget(call.settings.timeout))
    return matcher.find(result.triples, links.reached(resource, depth), {root: resource})


def origin_labels(origins: Origins, data: Sequence[Triple], terms: Terms) -> dict[Term, str]:
    """As far as the triples at hand give them."""
    return best_labels(data, set().union(*origins.values()), terms)


def origins(call: Call, links: Links, result: Description, resources: Sequence[Term], depth: int) -> Origins:
    """Empty if an edited `common.lp` made a result that is not true of them."""
    with ONE_CALL_AT_A_TIME:  # it is asked for after the call, and may use clingo
        matches = [found for one in resources if (found := match(call, links, result, one, depth))]
    unknowns = [*(result.head or ()), *unknowns_of(result.triples)] if len(matches) == len(resources) else []
    return {unknown: tuple(found[unknown] for found in matches) for unknown in unknowns}
