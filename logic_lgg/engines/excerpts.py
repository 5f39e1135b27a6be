"""The part of the closed ontology on which an edited `rules/background.lp` gives the same as on all."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from functools import cache

from logic_lgg.engines.joins import Closure
from logic_lgg.engines.needs import EVERYTHING, Places, Wanted, needs_of
from logic_lgg.model import Term, Terms, Triple, is_unknown
from logic_lgg.programs import Program
from logic_lgg.programs.datalog import Constant

__all__ = ["Excerpts"]


class Excerpts:
    def __init__(self, program: Program) -> None:
        self._program = program
        self._needs = needs_of(program)
        self.is_whole = EVERYTHING in self._needs
        # The triples by their term at the first near place; under None if there is none.
        self._found: dict[Places, dict[Term | None, list[Triple]]] = defaultdict(dict)

    def beside(self, triples: Collection[Triple], ontology: Closure, terms: Terms) -> list[Triple]:
        """`triples` are the input and all that follows from it."""
        near = {term for triple in triples for term in triple}
        near.update(map(terms.constant, self._program.constants))

        @cache
        def matching(need: Places) -> list[Triple]:
            some = list(self._looked_up(need, near, ontology, terms))
            for place in _places(need, Wanted.NEAR)[1:]:
                some = [triple for triple in some if triple[place] in near]
            return some

        found: set[Triple] = set()
        for need in self._needs:
            some = matching(need.places)
            for place, other, there in need.joins:
                joining = near.union(triple[there] for triple in matching(other))
                some = [triple for triple in some if triple[place] in joining]
            found.update(some)
        return sorted(found)

    def _looked_up(
        self, need: Places, near: Collection[Term], ontology: Closure, terms: Terms
    ) -> Iterator[Triple]:
        constants = {
            n: terms.constant(each.text) for n, each in enumerate(need) if isinstance(each, Constant)
        }
        known, place = self._found[need], next(iter(_places(need, Wanted.NEAR)), None)
        keys: Collection[Term | None] = [None] if place is None else near
        if new := [key for key in keys if key not in known]:
            wanted = [constants if place is None or key is None else constants | {place: key} for key in new]
            triples = ontology.having(list(wanted[0]), [list(each.values()) for each in wanted])
            known.update({key: [] for key in new})
            for triple in _fewest(triples, need):
                known[None if place is None else triple[place]].append(triple)
        return (triple for key in keys for triple in known[key])


def _fewest(triples: Sequence[Triple], need: Places) -> Collection[Triple]:
    for place in _places(need, Wanted.UNKNOWN):
        triples = [triple for triple in triples if is_unknown(triple[place])]
    if Wanted.SOME not in need:
        return triples
    read = [place for place, wanted in enumerate(need) if wanted != Wanted.SOME]
    return {tuple(triple[place] for place in read): triple for triple in triples}.values()


def _places(need: Places, wanted: Wanted) -> list[int]:
    return [place for place, each in enumerate(need) if each == wanted]
