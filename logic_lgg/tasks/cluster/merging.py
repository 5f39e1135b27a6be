"""`--top`: the groups of templates that account for the most of a log, each with its lgg."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from logic_lgg.context import Call
from logic_lgg.errors import LimitError
from logic_lgg.generalize.prune import matcher_for
from logic_lgg.model import Description, Term, Triple, unknowns_of
from logic_lgg.model.progress import shown
from logic_lgg.tasks.cluster.candidates import Candidate, candidates
from logic_lgg.tasks.cluster.choice import choose
from logic_lgg.tasks.cluster.generals import General, lgg_so_far
from logic_lgg.tasks.cluster.saturations import Saturations
from logic_lgg.tasks.cluster.views import Group, alone
from logic_lgg.tasks.cluster.worth import Vocabulary, Worth

__all__ = ["Top", "top_groups"]

_FEW_TEMPLATES = 300
"""Beyond so many, a query that is alone in its template is saturated a pattern at a time."""


class Top(NamedTuple):
    groups: list[Group]
    candidates: int
    is_best: bool


def top_groups(generals: Sequence[General], top: int, saturations: Saturations, call: Call) -> Top:
    """The commonest template comes first in `generals`."""
    words = Vocabulary((triple for general in generals for triple in general.stated), call.terms)
    saturate = saturations.of if len(generals) <= _FEW_TEMPLATES else saturations.by_pattern
    saturations.prepare([triple] for general in generals for triple in general.stated)
    saturated = []
    for general in shown("saturating the templates", generals):
        triples = saturate(general.stated) if len(general.template.members) == 1 else general.triples
        # A variable that only the lgg has is no part of the members, so no view can select it.
        saturated.append([one for one in triples if all(term >= 0 or term in general.slots for term in one)])
    saturations.prepare([triple] for triples in saturated for triple in triples if words.weight(triple))
    worths = [
        Worth(one, triples, saturations, words) for one, triples in zip(generals, saturated, strict=True)
    ]
    worths = [worth for worth in worths if worth.total]
    shared = candidates(worths, words, top, call.budget)
    numbers = {worth: number for number, worth in enumerate(worths)}
    keeps = [{numbers[one]: int(100 * share + 1e-6) for one, share in c.shares.items()} for c in shared]
    # A template's own view serves it alone, so only those of the commonest stand a chance.
    own = range(min(len(worths), max(_FEW_TEMPLATES, 2 * top)))
    keeps += [{number: 100} for number in own]
    if not keeps:
        return Top([], 0, True)
    choice = choose(keeps, [worth.count for worth in worths], top, call)
    groups = []
    for number, served in shown("generalizing the clusters", choice.groups.items()):
        members = [worths[one] for one in served]
        groups.append(_merged(shared[number], members, call) if members[1:] else alone(members[0].general))
    return Top(groups, len(keeps), choice.is_best)


def _merged(candidate: Candidate, members: Sequence[Worth], call: Call) -> Group:
    """The lgg in which the candidate's variables go together, less the patterns that are no use in a view."""
    members = sorted(members, key=lambda one: -one.count * candidate.shares[one])
    queries = [Description(one.triples, candidate.best(one).images) for one in members]
    count = sum(one.count for one in members)
    kept = sum(one.count * candidate.shares[one] for one in members) / count
    head = tuple(call.terms.unknown() for _ in queries[0].head or ())
    found = Description(candidate.patterns, ()).renamed({~number: term for number, term in enumerate(head)})
    triples, images = found.triples, [dict(zip(head, query.head or (), strict=True)) for query in queries]
    with suppress(LimitError):
        lgg = queries[0]
        for query in queries[1:]:
            call.budget.check()
            lgg = _telling(lgg_so_far(lgg, query, call))
        # The first query may be the lgg itself, and its variables keep their own meaning.
        lgg = lgg.renamed({term: call.terms.unknown() for term in unknowns_of(lgg.triples)})
        fixed = (
            {v: x for v, x in zip(lgg.head or (), one.head or (), strict=True) if v < 0} for one in queries
        )
        maps = [
            matcher_for(call).find(lgg.triples, q.triples, f) for q, f in zip(queries, fixed, strict=True)
        ]
        if None not in maps:  # as it is unless the cover was edited
            triples, images = lgg.triples, [one or {} for one in maps]
    stated = [set(one.general.stated) for one in members]

    def times_stated(triple: Triple) -> int:
        return sum(
            tuple(own.get(t, t) for t in triple) in said for own, said in zip(images, stated, strict=True)
        )

    # Pruning drops from the end.
    ordered = sorted(triples, key=times_stated, reverse=True)
    return Group(ordered, [(one.general, own) for one, own in zip(members, images, strict=True)], kept)


def _telling(lgg: Description) -> Description:
    """Without the patterns that have no constant, and those that are then not joined to the head."""
    rest = [triple for triple in lgg.triples if max(triple) >= 0]
    reached: set[Term] = set(lgg.head or ())
    kept: list[Triple] = []
    while near := [one for one in rest if not reached.isdisjoint(one[::2])]:
        kept += near
        reached.update(unknowns_of(near))
        rest = [one for one in rest if one not in near]
    return lgg.with_triples(kept)
