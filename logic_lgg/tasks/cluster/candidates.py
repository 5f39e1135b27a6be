"""The groups of templates that are worth merging.

Taking the lgg of every group is out of reach. So connected queries that several templates entail are grown
a pattern at a time, the most promising first. Each stands for the templates that it maps into, and tells
which of their terms go together; their lgg keeps at least as much.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from logic_lgg.model import Budget, Term, Triple
from logic_lgg.model.progress import progress
from logic_lgg.tasks.cluster.worth import Vocabulary, Worth

__all__ = ["Candidate", "candidates"]

_LEAST_WIDTH = 100
_WIDTH_A_CLUSTER = 8
_WAYS_ON = 4
_MATCHES_A_TEMPLATE = 3
_MOST_ROUNDS = 8


class Match(NamedTuple):
    images: tuple[Term, ...]
    """Of the variables, the nth of which is `~n`."""
    used: tuple[Triple, ...]
    kept: int


@dataclass(eq=False)
class Candidate:
    patterns: tuple[Triple, ...] = ()
    matches: dict[Worth, list[Match]] = field(default_factory=dict)

    def best(self, template: Worth) -> Match:
        return max(self.matches[template], key=lambda match: template.share(match.kept))

    @cached_property
    def shares(self) -> dict[Worth, float]:
        """How much it keeps of each template."""
        return {one: max(one.share(match.kept) for match in own) for one, own in self.matches.items()}

    @cached_property
    def promise(self) -> float:
        return sum(template.count * share for template, share in self.shares.items())


def candidates(templates: Sequence[Worth], words: Vocabulary, top: int, budget: Budget) -> list[Candidate]:
    """Each is for two or more templates. When the budget ends, those so far."""
    width = max(_LEAST_WIDTH, _WIDTH_A_CLUSTER * top)
    nothing = Candidate((), {template: [Match((), (), 0)] for template in templates})
    offers = _longer(nothing, words)
    found: dict[frozenset[tuple[Worth, float]], Candidate] = {}
    for number in range(1, _MOST_ROUNDS + 1):
        best = sorted(offers, key=lambda candidate: -candidate.promise)[:width]
        offers = []
        with progress(f"merging templates, round {number}", len(best)) as task:
            for candidate in best:
                if budget.spent:
                    return list(found.values())
                longer = _longer(candidate, words)
                # A pattern that all its templates have costs nothing.
                while free := [one for one in longer if len(one.matches) == len(candidate.matches)]:
                    candidate = free[0]
                    longer = [] if budget.spent else _longer(candidate, words)
                if found.setdefault(frozenset(candidate.shares.items()), candidate) is candidate:
                    offers += longer[:_WAYS_ON]
                task.done += 1
    return list(found.values())


def _longer(candidate: Candidate, words: Vocabulary) -> list[Candidate]:
    """With one pattern more that keeps more, the most promising first."""
    ways: dict[Triple, dict[Worth, list[Match]]] = defaultdict(dict)
    for template, matches in candidate.matches.items():
        for match in matches:
            for pattern, longer in _steps(template, match, words):
                own = ways[pattern].setdefault(template, [])
                if len(own) < _MATCHES_A_TEMPLATE:
                    own.append(longer)
    grown = (Candidate((*candidate.patterns, pattern), own) for pattern, own in ways.items() if len(own) > 1)
    before = candidate.shares
    gaining = (one for one in grown if any(share > before[t] for t, share in one.shares.items()))
    return sorted(gaining, key=lambda one: -one.promise)


def _steps(template: Worth, match: Match, words: Vocabulary) -> Iterator[tuple[Triple, Match]]:
    images, used, kept = match
    variables = {image: ~number for number, image in enumerate(images)}
    near = (
        {triple: None for image in images for triple in template.around[image]}
        if images
        else template.kept_by
    )
    for triple in near:
        if triple in used:
            continue
        s, p, o = triple
        now_used, now_kept = (*used, triple), kept | template.kept_by[triple]
        is_class = words.said_by(triple) == o != p
        more = (
            *images,
            *(end for end in dict.fromkeys((s,) if is_class else (s, o)) if end not in variables),
        )
        subject = ~more.index(s)
        if is_class:
            if s in variables or not images:
                yield (subject, p, o), Match(more, now_used, now_kept)
            continue
        yield (subject, p, ~more.index(o)), Match(more, now_used, now_kept)
        for place, constant, other in ((0, s, o), (2, o, s)):
            if constant >= 0 and constant not in variables and constant != other:
                with_other = images if other in variables else (*images, other)
                variable = ~with_other.index(other)
                pattern = (variable, p, o) if place else (s, p, variable)
                yield pattern, Match(with_other, now_used, now_kept | template.bits.get(constant, 0))
