"""The order in which triples read best."""

from __future__ import annotations

import heapq
import math
import sys
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import chain
from operator import itemgetter

from logic_lgg.model import Term, Terms, Triple
from logic_lgg.model.spelling import RDF, RDFS

__all__ = ["RDF_TYPE", "reading_order", "telling_order"]

RDF_TYPE = f"<{RDF}type>"
_MOST_READ = 200_000  # nobody reads more from top to bottom
_READ_WHOLE = 50
_OPENING_SUBJECTS = 40
# Scores are whole numbers, so that ties do not depend on the order of a sum.
_RAREST, _SCALE, _ABOUT_VOCABULARY = 12, 10_000, 20


def reading_order(
    triples: Sequence[Triple], terms: Terms, first: Sequence[Term] = (), *, ranked: bool = False
) -> list[Triple]:
    """Grouped by subject, then by property. An unknown is described soon after it is first mentioned.

    The subjects in `first` lead, then those that nothing points to. Types come before other properties, and
    constants, in alphabetical order, before unknowns. With `ranked`, those of a subject stay as they are.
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
        return 0 if ranked else property_ranks[triple[1]] * width + object_ranks.get(triple[2], last)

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


def telling_order(triples: Sequence[Triple], terms: Terms, first: Sequence[Term] = ()) -> list[Triple]:
    """As `reading_order`, but the subjects that constants say most about come as early as they can.

    A short result keeps each of its trees together. A long one opens with its best subjects.
    """
    scores = _scores(triples, terms)
    if len(triples) <= _READ_WHOLE:
        trees = _trees(reading_order(triples, terms, first), first)
        start = int(bool(first))
        trees[start:] = sorted(trees[start:], key=lambda tree: -max(scores[triple[0]] for triple in tree))
        return list(chain.from_iterable(trees))
    best = dict.fromkeys([*first, *heapq.nlargest(_OPENING_SUBJECTS, scores, key=scores.__getitem__)])
    about_best = [triple for triple in triples if triple[0] in best]
    rdf_type = terms.find(RDF_TYPE)
    values: dict[Term, list[Term]] = defaultdict(list)
    for s, p, o in about_best:
        if p != rdf_type:
            values[s] += [o] * (o < 0 and o in best)
    # Each is followed by those of them that it mentions. A class alone is no reason to come early.
    leading = dict.fromkeys(first)
    pending = [subject for subject in reversed(best) if subject in values]
    while pending:
        leading[subject := pending.pop()] = None
        pending += sorted(values.pop(subject, ()), key=scores.__getitem__)
    opening = reading_order([triple for triple in about_best if triple[0] in leading], terms, list(leading))
    return opening + reading_order([triple for triple in triples if triple[0] not in leading], terms)


def _trees(ordered: Sequence[Triple], first: Sequence[Term]) -> list[list[Triple]]:
    """A new one starts at each subject that nothing before it mentions."""
    trees: list[list[Triple]] = []
    mentioned = set(first)
    for triple in ordered:
        if not trees or (triple[0] not in mentioned and triple[0] != trees[-1][-1][0]):
            trees.append([])
        trees[-1].append(triple)
        if triple[2] < 0:
            mentioned.add(triple[2])
    return trees


def _scores(triples: Sequence[Triple], terms: Terms) -> Counter[Term]:
    """Each constant tells the more, the fewer subjects have it. More values of one property add ever less."""
    rdf_type = terms.find(RDF_TYPE)
    valued = [triple for triple in triples if triple[2] >= 0]
    uses = Counter(map(itemgetter(1, 2), valued))
    sums: dict[tuple[Term, Term], int] = defaultdict(int)
    for s, p, o in valued:
        sums[s, p] += 1 + _RAREST // uses[p, o]
    scores: Counter[Term] = Counter()
    for (s, p), total in sums.items():
        scores[s] += math.isqrt(_SCALE * total) // (2 if p == rdf_type else 1)
    # Data often carries a copy of what its classes and properties mean.
    schema = {terms.find(f"<{RDFS}{name}>") for name in ("subClassOf", "subPropertyOf", "domain", "range")}
    vocabulary = {s for s, p in sums if p in schema} | {o if p == rdf_type else p for p, o in uses}
    for subject in vocabulary.intersection(scores):
        scores[subject] //= _ABOUT_VOCABULARY
    return scores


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
