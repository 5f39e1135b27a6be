"""The lgg of the members of a template, and of several templates.

Each is a chain that passes over the queries that already entail the result so far, which most do. Covers are
not saturated again, so every result maps into the saturation of each member, whatever the rules.
"""

from __future__ import annotations

import copy
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from logic_lgg.context import Call
from logic_lgg.errors import LimitError
from logic_lgg.generalize.containment import Containers
from logic_lgg.generalize.prune import matcher_for
from logic_lgg.generalize.whole import WholeChain
from logic_lgg.model import Description, Term, Triple
from logic_lgg.tasks.cluster.saturations import Saturations
from logic_lgg.tasks.cluster.templates import Template

__all__ = ["General", "general_of", "lgg_so_far"]

_LARGEST_COVER = 100_000
_MOST_GROWTH = 10
"""A few long queries that share constants crosswise can have an lgg that is many times their size."""


@dataclass(eq=False)
class General:
    template: Template
    slots: tuple[Term, ...]
    """A constant where all members have the same, and one variable for slots that they always fill alike."""
    stated: Sequence[Triple]
    """The template's patterns over `slots`."""
    triples: Sequence[Triple]
    """These, and what else the saturated members have in common. Of a single member, only these."""
    is_least: bool


def general_of(template: Template, saturations: Saturations, call: Call) -> General:
    terms, form = call.terms, template.form
    rows = list(template.members)
    columns = list(zip(*rows, strict=True))
    common = {
        one: terms.unknown() if len(set(one)) > 1 else terms.constant(one[0])
        for one in dict.fromkeys(columns)
    }
    variables = [terms.unknown() for _ in range(form.constants, form.slots)]

    def filled(slots: Sequence[Term]) -> list[Triple]:
        coded = (
            [terms.constant(t) if isinstance(t, str) else slots[t] for t in one] for one in form.patterns
        )
        return list(dict.fromkeys((s, p, o) for s, p, o in coded))

    def saturated(values: Sequence[str]) -> Description:
        head = (*map(terms.constant, values), *(terms.unknown() for _ in variables))
        return Description(saturations.of(filled(head)), head)

    slots = (*map(common.__getitem__, columns), *variables)
    stated = filled(slots)
    if len(rows) == 1:
        return General(template, slots, stated, stated, True)
    try:
        lgg = _of_members(rows, saturated, saturations, call)
    except LimitError:
        return General(template, slots, stated, stated, False)
    more = lgg.renamed(dict(zip(lgg.head or (), slots, strict=True))).triples
    return General(template, slots, stated, list(dict.fromkeys([*stated, *more])), True)


def _of_members(
    rows: Sequence[Sequence[str]],
    saturated: Callable[[Sequence[str]], Description],
    saturations: Saturations,
    call: Call,
) -> Description:
    lgg = first = saturated(rows[0])
    tried: set[tuple[str, ...]] = set()
    used = _constants(lgg, call)
    for values in rows[1:]:
        # Members that differ only in constants which nothing knows entail the same queries.
        alike = tuple(one if one in used else saturations.stand_in(one, values.index(one)) for one in values)
        if alike not in tried:
            tried.add(alike)
            call.budget.check()
            lgg = lgg_so_far(lgg, saturated(values), call)
            if len(lgg.triples) > _MOST_GROWTH * len(first.triples):
                raise LimitError("the lgg grows too much")
            used = _constants(lgg, call)
    return lgg


def _constants(query: Description, call: Call) -> set[str]:
    return {call.terms.text(term) for triple in query.triples for term in triple if term >= 0}


def lgg_so_far(lgg: Description, saturated: Description, call: Call) -> Description:
    """The core of the cover of two aligned queries. Raises a `LimitError`."""
    if Containers([lgg], matcher_for(call)).first(saturated):
        return lgg
    own = copy.copy(call)
    own.settings = replace(call.settings, prune="core", max_triples=_LARGEST_COVER)
    return WholeChain([lgg, saturated], own).description
