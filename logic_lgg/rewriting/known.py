"""The closed ontology, to look things up in."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from operator import itemgetter
from typing import Any

from logic_lgg.engines.joins import Closure
from logic_lgg.model import Term, Terms, Triple
from logic_lgg.programs import Program, datalog
from logic_lgg.rewriting.steps import Atom, Slot, bound, constant_places, variables_of

__all__ = ["Known", "Question"]

Row = tuple[Term, ...]
Question = tuple[Sequence[Atom], Sequence[tuple[Slot, Slot]]]
"""Atoms to match, and pairs of which one must then differ, if there are any."""


class Known:
    def __init__(self, closure: Closure, rules: Program, stated: Sequence[Triple], terms: Terms) -> None:
        self._closure = closure
        self._rules = rules
        self._stated = stated
        self._terms = terms
        self._rows: dict[str, list[Row]] = {}
        self._indexes: dict[tuple[str, tuple[int, ...]], dict[Any, list[Row]]] = {}

    def rows(self, predicate: str) -> list[Row]:
        if predicate not in self._rows:
            name, _, arity = predicate.partition("/")
            columns = tuple(datalog.Variable(f"V{number}") for number in range(int(arity or 0)))
            self._rows[predicate] = self._read([datalog.Atom(name, columns)]) if arity else self._triples()
        return self._rows[predicate]

    def _triples(self) -> list[Row]:
        """Reading from clingo is slow, so only the properties that some rule concludes are read."""
        concluding = [
            replace(clause, head=datalog.Atom("property", clause.head.arguments[1:2]))
            for clause in self._rules.clauses or ()
            if clause.head.signature == datalog.TRIPLE
        ]
        properties = {p for rows in self._closure.derive(concluding, self._terms) for (p,) in rows}
        s, o = datalog.Variable("S"), datalog.Variable("O")
        closed = self._read([datalog.Atom("triple", (s, p, o)) for p in sorted(properties)])
        return [*closed, *(triple for triple in self._stated if triple[1] not in properties)]

    def _read(self, atoms: Sequence[datalog.Atom]) -> list[Row]:
        clauses = [datalog.Clause(atom, (atom,)) for atom in atoms]
        return [row for rows in self._closure.derive(clauses, self._terms) for row in rows]

    def matching(self, atom: Atom) -> list[Row]:
        predicate, slots = atom
        places = constant_places(slots)
        found = self.rows(predicate)
        if places:
            key = itemgetter(*places)
            if (predicate, places) not in self._indexes:
                index = self._indexes[predicate, places] = defaultdict(list)
                for row in found:
                    index[key(row)].append(row)
            found = self._indexes[predicate, places].get(key(slots), [])
        for place, slot in enumerate(slots):
            if isinstance(slot, str) and (first := slots.index(slot)) != place:
                found = [row for row in found if row[first] == row[place]]
        return found

    def bindings(self, atoms: Sequence[Atom], given: dict[Slot, Slot]) -> Iterator[dict[Slot, Slot]]:
        """Each way to match all the atoms."""
        if not atoms:
            yield given
            return
        choices = [(predicate, bound(slots, given)) for predicate, slots in atoms]
        atom = min(choices, key=lambda choice: len(variables_of([choice])))
        choices.remove(atom)
        for row in self.matching(atom):
            yield from self.bindings(choices, given | dict(zip(atom[1], row, strict=True)))

    def have_any(self, groups: Sequence[Sequence[Question]]) -> list[bool]:
        """For each group, whether one of its questions has a match.

        clingo answers without handing over the closure, which would take longer than an lgg does.
        """
        clauses = [[clause for question in group for clause in _clauses(question)] for group in groups]
        flat = [clause for group in clauses for clause in group]
        found = iter(self._closure.derive(flat, self._terms) if flat else ())
        return [any(list(islice(found, len(group)))) for group in clauses]


def _clauses(question: Question) -> list[datalog.Clause]:
    def argument(slot: Slot) -> datalog.Argument:
        return slot if isinstance(slot, int) else datalog.Variable(f"V{slot}")

    atoms, pairs = question
    body = tuple(datalog.Atom(name.partition("/")[0], tuple(map(argument, slots))) for name, slots in atoms)
    unequal: list[tuple[datalog.Comparison, ...]] = [
        (datalog.Comparison(argument(one), "!=", argument(other)),) for one, other in pairs
    ]
    return [datalog.Clause(datalog.Atom("found", ()), body, (), each) for each in unequal or [()]]
