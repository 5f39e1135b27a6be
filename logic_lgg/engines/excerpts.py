"""The part of the closed ontology on which an edited `rules/background.lp` gives the same as on all."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence

from logic_lgg.engines.joins import Closure
from logic_lgg.engines.needs import EVERYTHING, Need, Wanted, needs_of
from logic_lgg.model import Term, Terms, Triple, is_unknown
from logic_lgg.programs import Program
from logic_lgg.programs.datalog import Constant

__all__ = ["Excerpts"]


class Excerpts:
    def __init__(self, program: Program) -> None:
        self._program = program
        needs = needs_of(program)
        self.is_whole = EVERYTHING in needs
        # For each need, the triples by their term at its first near place; under None if it has none.
        self._found: dict[Need, dict[Term | None, list[Triple]]] = {need: {} for need in needs}

    def beside(self, triples: Collection[Triple], ontology: Closure, terms: Terms) -> list[Triple]:
        """`triples` are the input and all that follows from it."""
        near = {term for triple in triples for term in triple}
        near.update(map(terms.constant, self._program.constants))
        found: set[Triple] = set()
        for need in self._found:
            places = _places(need, Wanted.NEAR)
            candidates = self._looked_up(need, near, ontology, terms)
            found.update(triple for triple in candidates if all(triple[place] in near for place in places))
        return sorted(found)

    def _looked_up(
        self, need: Need, near: Collection[Term], ontology: Closure, terms: Terms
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


def _fewest(triples: Sequence[Triple], need: Need) -> Collection[Triple]:
    for place in _places(need, Wanted.UNKNOWN):
        triples = [triple for triple in triples if is_unknown(triple[place])]
    if Wanted.SOME not in need:
        return triples
    read = [place for place, wanted in enumerate(need) if wanted != Wanted.SOME]
    return {tuple(triple[place] for place in read): triple for triple in triples}.values()


def _places(need: Need, wanted: Wanted) -> list[int]:
    return [place for place, each in enumerate(need) if each == wanted]
