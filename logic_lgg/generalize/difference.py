"""The triples without which a pattern maps into a target, as `rules/difference.lp` declares them.

The program asks for the fewest. The fast path is content with some of which none can be put back. It takes
each part that blank nodes join, and grows a mapping one triple at a time. Where a triple does not fit, one of
its neighbours may go in its place, if more of what follows fits then: so an item that was put into a list
costs one link, and not all the items behind it.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from logic_lgg.engines.builtins import builtin_facts
from logic_lgg.engines.fast_paths import is_standard
from logic_lgg.engines.grounding import best_model, grounded, rows
from logic_lgg.errors import RuleError
from logic_lgg.generalize.homomorphism import Matcher
from logic_lgg.generalize.homomorphism.index import NOTHING, Index
from logic_lgg.model import OutOfBudget, Term, Triple, unknowns_of
from logic_lgg.model.progress import progress

__all__ = ["Difference", "Target", "declared_difference", "joined_parts"]

_NEIGHBOURS = 12
_LOOKAHEAD = 40
_MOST_SEARCHES = 20_000
"""After so many the sides have little to do with each other, and no neighbour is tried any more."""

Images = dict[Term, Term]


class Difference(NamedTuple):
    triples: list[Triple]
    """The rest of the pattern maps."""
    is_exact: bool
    """Whether it was proved that none of them can be put back."""
    is_certain: bool
    """Whether it was proved that the whole pattern does not map."""


class Target:
    """A saturation that is indexed once, for many patterns. `fixed` maps their answer variables."""

    def __init__(self, triples: Sequence[Triple], matcher: Matcher) -> None:
        self.triples = triples
        self._present = set(triples)
        self._matcher = matcher
        self._index: Index | None = None
        self._searches = 0
        self._may_search = matcher.may_search and is_standard(matcher.library, "difference")

    def admits(self, pattern: Sequence[Triple], fixed: Images) -> bool:
        if not self._matcher.may_search:
            return self._matcher.find(pattern, self.triples, fixed) is not None
        return all(self._images(part, fixed) is not None for part in joined_parts(pattern, fixed))

    def difference(self, pattern: Sequence[Triple], fixed: Images) -> Difference:
        """If time runs out, all of each part that is still in doubt is listed."""
        if not self._may_search:
            listed = declared_difference(pattern, self.triples, fixed, self._matcher)
            return Difference(listed, True, bool(listed))
        parts = joined_parts(pattern, fixed)
        failed: list[list[Triple]] = []
        missing: set[Triple] = set()
        parts.sort(key=lambda part: (not _free(part[0], fixed), -len(part)))
        try:
            with progress("comparing", len(parts)) as task:
                while parts:
                    if self._images(parts[-1], fixed) is None:
                        failed.append(parts[-1])
                    parts.pop()
                    task.done += 1
            failed.reverse()
            with progress("narrowing the difference", len(failed)) as task:
                while failed:
                    missing.update(self._misfits(failed[-1], fixed))
                    failed.pop()
                    task.done += 1
        except OutOfBudget:
            pass
        is_certain = bool(missing or failed)
        missing.update(*parts, *failed)
        return Difference(list(filter(missing.__contains__, pattern)), not (parts or failed), is_certain)

    def _images(self, part: Sequence[Triple], fixed: Mapping[Term, Term]) -> Images | None:
        """For triples that are joined through the unknowns that are not fixed."""
        free = _free(part[0], fixed)
        if not free:
            return {} if tuple(fixed.get(term, term) for term in part[0]) in self._present else None
        budget = self._matcher.budget
        budget.check()
        self._index = self._index or Index(self.triples, budget)
        if (images := _star_images(part, free[0], self._index)) is not None:
            return {free[0]: min(images)} if images else None
        self._searches += 1
        return self._matcher.map_component(Index(part, budget), self._index, free[0], fixed)

    def _misfits(self, part: list[Triple], fixed: Images) -> list[Triple]:
        if len(part) == 1:
            return part
        kept: list[Triple] = []
        images = dict(fixed)
        dropped: list[Triple] = []
        doubtful = 0
        for place, triple in enumerate(part):
            if self._add(triple, kept, images, fixed):
                continue
            loser = triple
            if self._searches < _MOST_SEARCHES and self._images([triple], fixed) is not None:
                loser = self._best_loser(triple, kept, images, part[place + 1 :][:_LOOKAHEAD], fixed)
            if loser != triple:
                kept.remove(loser)
                self._add(triple, kept, images, fixed)
                doubtful = len(dropped)
            dropped.append(loser)
        # What did not fit beside a triple that went later may fit after all.
        return [
            t for place, t in enumerate(dropped) if place >= doubtful or not self._add(t, kept, images, fixed)
        ]

    def _add(self, triple: Triple, kept: list[Triple], images: Images, fixed: Images) -> bool:
        """Add it to the kept triples, and to their images, if all of them map then."""
        found = self._images([triple], images)
        if found is None and any(term in images for term in _free(triple, fixed)):
            found = self._images(_around(triple, _touching(kept, fixed), fixed), fixed)
        if found is not None:
            kept.append(triple)
            images.update(found)
        return found is not None

    def _best_loser(
        self, misfit: Triple, kept: list[Triple], images: Images, following: list[Triple], fixed: Images
    ) -> Triple:
        """The misfit or a neighbour: that without which the most fits. A value goes sooner than a link."""

        def merit(loser: Triple) -> tuple[int, bool, bool]:
            rest, own = [triple for triple in kept if triple != loser], dict(images)
            queue = [misfit] * (loser != misfit) + following
            fitting = next((n for n, t in enumerate(queue) if not self._add(t, rest, own, fixed)), len(queue))
            return fitting - (loser != misfit), loser[0] < 0, loser[2] >= 0

        return max(_around(misfit, _touching(kept, fixed), fixed)[: _NEIGHBOURS + 1], key=merit)


def _star_images(part: Sequence[Triple], node: Term, target: Index) -> set[Term] | None:
    """Most blank nodes lie between constants, and need no search. None for any other."""
    choices = []
    for s, p, o in part:
        other, label = (o, 2 * p + 1) if s == node else (s, 2 * p)
        if other < 0 or p < 0:
            return None
        choices.append(target.edges.get(other, {}).get(label, NOTHING))
    choices.sort(key=len)
    return choices[0].intersection(*choices[1:])


def _free(triple: Triple, fixed: Mapping[Term, Term]) -> list[Term]:
    return [term for term in triple if term < 0 and term not in fixed]


def _touching(triples: Iterable[Triple], fixed: Images) -> dict[Term, list[Triple]]:
    touching = defaultdict(list)
    for triple in triples:
        for term in _free(triple, fixed):
            touching[term].append(triple)
    return touching


def _around(start: Triple, touching: dict[Term, list[Triple]], fixed: Images) -> list[Triple]:
    """All that is joined to a triple, the nearest first. It is taken out of `touching`."""
    found, seen = [start], {start}
    for triple in found:
        for term in _free(triple, fixed):
            near = [other for other in dict.fromkeys(touching.pop(term, ())) if other not in seen]
            seen.update(near)
            found += sorted(near, key=lambda other: len(_free(other, fixed)))
    return found


def joined_parts(pattern: Sequence[Triple], fixed: Images) -> list[list[Triple]]:
    """Each starts at a triple with a known subject, if it has one, as that is where a search is quickest."""
    touching = _touching(pattern, fixed)
    parts = []
    for triple in sorted(pattern, key=lambda triple: (triple[0] in touching, triple[2] in touching)):
        free = _free(triple, fixed)
        if not free or free[0] in touching:
            parts.append(_around(triple, touching, fixed))
    return parts


def declared_difference(
    pattern: Sequence[Triple], target: Sequence[Triple], fixed: Images, matcher: Matcher
) -> list[Triple]:
    """Raises OutOfBudget."""
    library, terms = matcher.library, matcher.terms
    programs = [library.program(name) for name in ("homomorphism", "difference")]
    candidates = dict.fromkeys(unknowns_of(pattern), set[Term]().union(*target))
    candidates |= {unknown: {image} for unknown, image in fixed.items()}
    facts = {
        "stated": pattern,
        "target": target,
        "candidate": matcher.budget.checked(
            (x, y) for x, images in candidates.items() for y in sorted(images)
        ),
    }
    for program in programs:
        facts |= builtin_facts(program, [*pattern, *target], terms)
    source = "".join(program.asp(terms) for program in programs)
    model = best_model(grounded(source, facts, "--opt-strategy=usc", budget=matcher.budget), matcher.budget)
    listed = set(rows(model["only"])) if model is not None else None
    if listed is None or not listed.issubset(pattern):
        cause = "the program must have a model, in which only/3 holds of stated triples alone"
        raise RuleError(cause, file=str(library.path("difference")))
    return list(filter(listed.__contains__, pattern))
