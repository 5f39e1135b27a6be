"""The order in which triples read best."""

from __future__ import annotations

import sys
from collections import defaultdict
from collections.abc import Sequence
from itertools import chain
from operator import itemgetter

from logic_lgg.model import Term, Terms, Triple
from logic_lgg.model.spelling import RDF

__all__ = ["RDF_TYPE", "reading_order"]

RDF_TYPE = f"<{RDF}type>"
_MOST_READ = 200_000  # nobody reads more from top to bottom


def reading_order(triples: Sequence[Triple], terms: Terms, first: Sequence[Term] = ()) -> list[Triple]:
    """Grouped by subject, then by property. An unknown is described soon after it is first mentioned.

    The subjects in `first` lead, then those that nothing points to. Types come before other properties, and
    constants, in alphabetical order, before unknowns.
    """
    if len(triples) > _MOST_READ:
        return _grouped(triples, terms, first)
    groups: dict[Term, list[Triple]] = defaultdict(list)
    for triple in triples:
        groups[triple[0]].append(triple)
    objects = set(map(itemgetter(2), triples))
    properties = set(map(itemgetter(1), triples))

    object_ranks = _alphabetical([term for term in objects if term >= 0], terms)
    property_ranks = _alphabetical([term for term in properties if term >= 0], terms)
    if (rdf_type := terms.find(RDF_TYPE)) is not None:
        property_ranks[rdf_type] = -1
    last, width = len(object_ranks), len(object_ranks) + 1
    variables = sorted((term for term in properties if term < 0), reverse=True)
    property_ranks |= {term: rank for rank, term in enumerate(variables, len(property_ranks))}

    def rank(triple: Triple) -> int:
        return property_ranks[triple[1]] * width + object_ranks.get(triple[2], last)

    ordered: list[Triple] = []

    def describe(subjects: Sequence[Term]) -> list[Term]:
        """Emit the subjects' triples, and give the unknowns that they mention, last first."""
        start = len(ordered)
        for subject in subjects:
            ordered.extend(sorted(groups.pop(subject, ()), key=rank))
        return [o for _, _, o in reversed(ordered[start:]) if o < 0 and o in groups]

    subjects = list(groups)
    sources = (subject for subject in subjects if subject not in objects)
    constants = (subject for subject in subjects if subject >= 0)
    for start in chain([first], zip(chain(sources, constants, subjects))):
        pending = describe(start)
        while pending:
            if (subject := pending.pop()) in groups:
                pending += describe((subject,))
        if not groups:
            break
    return ordered


def _grouped(triples: Sequence[Triple], terms: Terms, first: Sequence[Term]) -> list[Triple]:
    """The same groups in the order of their codes, which takes a fraction of the time and memory."""
    rdf_type = terms.find(RDF_TYPE)
    ordered = sorted(triples, key=lambda triple: -sys.maxsize if triple[1] == rdf_type else triple[1])
    ordered.sort(key=itemgetter(0), reverse=True)
    if first:
        ordered.sort(key=lambda triple: triple[0] not in first)
    return ordered


def _alphabetical(constants: list[Term], terms: Terms) -> dict[Term, int]:
    constants.sort(key=terms.text)
    return dict(zip(constants, range(len(constants)), strict=True))
