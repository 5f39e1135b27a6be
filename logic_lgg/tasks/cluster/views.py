"""The view of a cluster: its pruned lgg, which selects what the members return or fix."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from logic_lgg.context import Call
from logic_lgg.formats.writing.ordering import RDF_TYPE
from logic_lgg.generalize.prune import core, matcher_for, prune
from logic_lgg.model import Description, Term, Triple, unknowns_of
from logic_lgg.tasks.cluster.generals import General
from logic_lgg.tasks.cluster.templates import Template

__all__ = ["Group", "Part", "View", "alone", "is_readable", "view_of"]

_LONGEST_NAME = 24
_AGREEMENT = 0.7
"""Where fewer of the queries agree on a name, as with ?film and ?play, it would mislead."""
_CODED_PROPERTY = re.compile(r"[/#]([A-Z][0-9]+)>\Z")


class Group(NamedTuple):
    triples: Sequence[Triple]
    templates: Sequence[tuple[General, Mapping[Term, Term]]]
    """The most typical first, each with the terms that the variables of `triples` are in it."""
    kept: float
    """The share of the templates' patterns that `triples` keep, at least."""


class Part(NamedTuple):
    template: Template
    columns: Sequence[int | str]
    """For each column of the view, a slot of the template or a constant."""


class View(NamedTuple):
    query: Description
    parts: Sequence[Part]
    kept: float
    is_minimal: bool


def alone(general: General) -> Group:
    return Group(general.triples, [(general, {term: term for term in general.slots if term < 0})], 1)


def is_readable(name: str) -> bool:
    """Programs make up names that are not."""
    return 0 < len(name) <= _LONGEST_NAME


def view_of(group: Group, prefixes: Mapping[str, str], call: Call) -> View:
    terms = call.terms
    slots = [
        {term: slot for slot, term in reversed(list(enumerate(one.slots)))} for one, _ in group.templates
    ]
    count = sum(general.template.count for general, _ in group.templates)
    returned: list[Term] = []
    fixed: list[Term] = []
    for variable in unknowns_of(group.triples):
        names: Counter[str] = Counter()
        is_returned = is_fixed = False
        for (general, images), slot_of in zip(group.templates, slots, strict=True):
            template, image = general.template, images.get(variable)
            if image is None:
                continue
            if image >= 0 or slot_of[image] < template.form.constants:
                is_fixed = True
            else:
                is_returned |= slot_of[image] in template.returned
                names[template.example.names[slot_of[image]]] += template.count
        best = max(filter(is_readable, sorted(names)), key=names.__getitem__, default="")
        is_agreed = best and names[best] >= _AGREEMENT * count
        terms.relabel(variable, best if is_agreed else _name(variable, group.triples, call))
        if is_returned or is_fixed:
            (fixed if is_fixed and not is_returned else returned).append(variable)
    query = Description(group.triples, (*fixed, *returned), "a view", prefixes)
    # Most queries of most logs give the rules nothing to do, and asking clingo costs more than all the rest.
    if call.settings.prune == "full" and call.knowledge.saturator.is_idle_on(query.triples, terms):
        pruned = core(query.triples, query.head or (), matcher_for(call))
    else:
        pruned = prune(query, call)
    parts = []
    for (general, images), slot_of in zip(group.templates, slots, strict=True):
        head = (images[variable] for variable in query.head or ())
        parts.append(
            Part(general.template, [terms.text(term) if term >= 0 else slot_of[term] for term in head])
        )
    return View(query.with_triples(pruned.triples), parts, group.kept, pruned.minimal)


def _name(variable: Term, triples: Sequence[Triple], call: Call) -> str:
    """Empty where the writer finds one from a class or a property."""
    properties = [call.terms.text(p) if p >= 0 else "" for _, p, o in triples if o == variable]
    if any((s, p) == (variable, call.terms.find(RDF_TYPE)) and o >= 0 for s, p, o in triples):
        return ""
    if not properties:
        return "" if any(p == variable for _, p, _ in triples) else "resource"
    if not (coded := _CODED_PROPERTY.search(properties[0])):
        return "" if any(properties) else "object"
    # The writer would number a second ?P31 as ?P1, which looks like another property.
    alike = list(
        dict.fromkeys(o for _, p, o in triples if o < 0 <= p and call.terms.text(p).endswith(coded[0]))
    )
    return coded[1] + f"_{alike.index(variable) + 1}" * (len(alike) > 1)
