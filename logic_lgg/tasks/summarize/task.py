"""The `summarize` task."""

from __future__ import annotations

import logging
from collections.abc import Sequence

from logic_lgg.context import Call
from logic_lgg.errors import InputError
from logic_lgg.formats.reading import Source
from logic_lgg.stores import open_inputs
from logic_lgg.stores.quotients.kinds import load_kind
from logic_lgg.tasks.summarize.request import Request
from logic_lgg.tasks.summarize.result import Summary

__all__ = ["summarize"]


def summarize(call: Call, data: Sequence[Source], request: Request) -> Summary:
    if not data:
        raise InputError("summarize needs at least one graph")
    equivalence = load_kind(call.knowledge.library, request.kind, request.depth)
    has_cliques = equivalence.standard and equivalence.standard.has_cliques
    if has_cliques and any(rule.name == "eq-ref" for rule in call.knowledge.rules.rules):
        logging.getLogger(__name__).warning(
            "rule eq-ref gives every node the property owl:sameAs, which joins all cliques into one; "
            "add --without eq-ref for a summary that tells nodes apart"
        )
    grouping = open_inputs(call, data).grouping(equivalence, counts=request.counts)
    return Summary(call, grouping, equivalence, counts=request.counts)
