"""`diff --top`: the few patterns that tell two inputs apart best."""

from __future__ import annotations

import logging
import os
from collections.abc import Mapping, Sequence
from itertools import chain, product

from logic_lgg.context import Call
from logic_lgg.formats.labels import best_labels
from logic_lgg.formats.writing import Document
from logic_lgg.formats.writing.outline import outline
from logic_lgg.formats.writing.tally import Tally
from logic_lgg.generalize.contrast.patterns import Contrast
from logic_lgg.generalize.contrast.sides import Side, both_excesses
from logic_lgg.generalize.prune import matcher_for
from logic_lgg.model import Description, OutOfBudget, Term, Triple
from logic_lgg.results.diff import Branch, Diff
from logic_lgg.results.pictured import backdrop_of

__all__ = ["top_diff"]


def top_diff(
    call: Call, sides: Sequence[Side], limit: int, prefixes: Mapping[str, str], labellings: Sequence[Triple]
) -> Diff:
    """Each side entails its patterns, and the other entails none of them."""
    is_query = sides[0].stated[0].is_query
    chosen: list[list[list[Triple]]] = [[[] for _ in side.stated] for side in sides]
    if matcher_for(call).may_search and not is_query:
        chosen = [[own] for own in _traits(call, sides, limit)]

    def size() -> int:
        return sum(map(len, chain(*chosen)))

    differ = bool(size())
    # What lies deeper than one step, or in a query, is found from the exact difference.
    if not all(map(any, chosen)) and size() < limit:
        try:
            excesses = both_excesses(call, sides)
            differ |= any(excess.is_certain for excess in excesses)
            wanting = [(own, excess) for own, excess in zip(chosen, excesses, strict=True) if not any(own)]
            for share, (own, excess) in product((-(-limit // 2), limit), wanting):
                excess.add_witnesses(own, min(share, limit - size()))
        except OutOfBudget:
            if not differ:
                raise
            logging.getLogger(__name__).warning("the search was cut short, so patterns may be missing")
    names = [side.name for side in sides]
    sources = [
        labellings,
        *(one.triples for one in (*sides[0].stated, *sides[1].stated, *call.knowledge.ontologies)),
    ]
    known: dict[Term, str] = {}

    def outlined(side: Side, whole: Description, own: list[Triple]) -> Branch:
        head = tuple(term for term in whole.head or () if term < 0 and any(term in t for t in own))
        document = Document(Description(own, head if is_query else None), call.terms, prefixes=prefixes)
        if not own:
            return Branch(own, own, document)
        tally = None if is_query else _tally(call, side, own)
        wanted = set[Term]().union(*own, tally.terms() if tally else ())
        known.update(labels := best_labels(chain(*sources), wanted, call.terms))
        lines = list(outline(own, None, labels, document, head=head, ranked=True, tally=tally))
        return Branch(own, own, document, outline=lines)

    branches = [
        [outlined(side, *each) for each in zip(side.stated, own, strict=True)]
        for side, own in zip(sides, chosen, strict=True)
    ]
    status = f"{names[0]} and {names[1]} are equivalent"
    if differ:
        status = f"top {size():,}: patterns that only one of the two has; there may be more"
        status = (
            status
            if size()
            else f"{names[0]} and {names[1]} differ, but no pattern within --top {limit} shows it"
        )
    stats = {"minimal": False, "least": not differ}
    result = Diff(names, branches, differ=differ, status=status, stats=stats)
    backdrop_of(result).labels = known
    return result


def _traits(call: Call, sides: Sequence[Side], limit: int) -> list[list[Triple]]:
    """The side that has said less goes next."""
    pending = {
        n: Contrast(sides[n].stated[0].triples, sides[1 - n].saturated[0].triples, call) for n in (0, 1)
    }
    chosen: list[list[Triple]] = [[], []]
    while pending and (room := limit - sum(map(len, chosen))):
        number = min(pending, key=lambda number: len(chosen[number]))
        if triples := pending[number].next(room):
            chosen[number] += triples
        else:
            del pending[number]
    return chosen


def _tally(call: Call, side: Side, triples: Sequence[Triple]) -> Tally | None:
    from logic_lgg.generalize.top.survey import Survey

    return Survey(side.saturated, [side.stated[0].triples], call).tally(
        triples, [os.path.basename(side.name)]
    )
