"""`summarize`: from sources to a summary, on the engine that suits them."""

from __future__ import annotations

import logging
import os
from collections.abc import Sequence
from typing import TYPE_CHECKING

from logic_lgg.context import Call
from logic_lgg.errors import InputError
from logic_lgg.stores import database as large
from logic_lgg.tasks.summarize.in_memory import grouped_in_memory
from logic_lgg.tasks.summarize.kinds import load_kind
from logic_lgg.tasks.summarize.result import Summary
from logic_lgg.tasks.summarize.sql import compiles, grouped_in_database

if TYPE_CHECKING:
    from logic_lgg.formats.reading import Source

__all__ = ["summarize"]


def summarize(
    call: Call, data: Sequence[Source], *, kind: str | os.PathLike[str], depth: int | None, counts: bool
) -> Summary:
    if not data:
        raise InputError("summarize needs at least one graph")
    equivalence = load_kind(call.knowledge.library, kind, depth)
    has_cliques = equivalence.standard and equivalence.standard.has_cliques
    if has_cliques and any(rule.name == "eq-ref" for rule in call.knowledge.rules.rules):
        logging.getLogger(__name__).warning(
            "rule eq-ref gives every node the property owl:sameAs, which joins all cliques into one; "
            "add --without eq-ref for a summary that tells nodes apart"
        )
    if large.chosen(call, data) and compiles(call, equivalence):
        grouping = grouped_in_database(call, data, equivalence, counts=counts)
    else:
        grouping = grouped_in_memory(call, call.read_data(data), equivalence, counts=counts)
    return Summary(call, grouping, equivalence, counts=counts)
