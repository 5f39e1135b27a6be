"""Rules over coded terms, in the form that rewriting takes apart: a constant is an int, a variable a str.

A blank node of the ontology is a constant here.

>>> unifier(("x", 2, "x"), ("A", "B", 4))
{'A': 4, 'B': 2, 'x': 4}
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from operator import itemgetter
from typing import NamedTuple

from logic_lgg.errors import RuleError
from logic_lgg.model import Term, Terms, is_iri, is_literal, is_unknown
from logic_lgg.model.spelling import is_container_property, literal_parts
from logic_lgg.programs import Rule

__all__ = [
    "Atom",
    "Binding",
    "Cover",
    "Slot",
    "Step",
    "StepIndex",
    "bound",
    "bound_atoms",
    "constant_places",
    "open_tests",
    "refusal",
    "slot_of",
    "unifier",
    "variables_of",
]

Slot = int | str
Atom = tuple[str, tuple[Slot, ...]]
"""A predicate and its arguments. A helper's name ends in its arity, as in "path/2"."""
Binding = Mapping[Slot, Slot]
_Places = tuple[int, ...]


class Step(NamedTuple):
    rule: Rule
    head: Atom
    body: tuple[Atom, ...]
    tests: tuple[Atom, ...] = ()
    """Builtins and `=`. A negated one has "not " before its name."""
    obstacle: str = ""
    """Why no SPARQL can follow this step, if none can."""

    def under(self, binding: Binding) -> Step:
        head = self.head[0], bound(self.head[1], binding)
        body, tests = bound_atoms(self.body, binding), bound_atoms(self.tests, binding)
        return Step(self.rule, head, body, tests, self.obstacle)

    def renamed(self, stem: str = "R") -> Step:
        """With its variables numbered in order of use."""
        variables = variables_of((self.head, *self.body, *self.tests))
        return self.under({variable: f"{stem}{number}" for number, variable in enumerate(variables)})


def refusal(rule: Rule, obstacle: str) -> RuleError:
    advice = "" if ":" in rule.name else f"; --without {rule.name} leaves the rule out"
    return rule.error(f"the query cannot be rewritten: {rule.title} {obstacle}{advice}")


def slot_of(term: Term) -> Slot:
    """For a term of a query. Its variables are in lower case, unlike those of a step."""
    return f"q{-term}" if term < 0 else term


def bound(slots: Sequence[Slot], binding: Binding) -> tuple[Slot, ...]:
    return tuple(map(binding.get, slots, slots))


def bound_atoms(atoms: Sequence[Atom], binding: Binding) -> tuple[Atom, ...]:
    return tuple([(predicate, bound(slots, binding)) for predicate, slots in atoms])


def variables_of(atoms: Iterable[Atom]) -> list[str]:
    """In order of first use."""
    return list({slot: None for _, slots in atoms for slot in slots if isinstance(slot, str)})


def unifier(left: Sequence[Slot], right: Sequence[Slot]) -> dict[Slot, Slot] | None:
    """The most general one. Of two variables, the one whose name sorts last stays."""
    binding: dict[Slot, Slot] = {}
    for one, other in zip(left, right, strict=True):
        one, other = binding.get(one, one), binding.get(other, other)
        if one == other:
            continue
        if isinstance(other, str) and (isinstance(one, int) or other < one):
            one, other = other, one
        if isinstance(one, int):
            return None
        for variable, value in binding.items():
            if value == one:
                binding[variable] = other
        binding[one] = other
    return binding


def open_tests(tests: Iterable[Atom], terms: Terms) -> tuple[Atom, ...] | None:
    """The tests that are left to the store; None if one of them fails already."""
    left = []
    for name, slots in dict.fromkeys(tests):
        outcome = _outcome(name.removeprefix("not "), slots, terms)
        if outcome is None:
            left.append((name, slots))
        elif outcome == name.startswith("not "):
            return None
    return tuple(sorted(left, key=str))


def _outcome(name: str, slots: Sequence[Slot], terms: Terms) -> bool | None:
    term, last = slots[0], slots[-1]
    if name == "=" and term == last:
        return True
    if isinstance(term, str):
        return None
    if name == "has_datatype":
        if not is_literal(term):
            return False
        datatype = f"<{literal_parts(terms.text(term))[1]}>"
        return None if isinstance(last, str) else is_iri(last) and terms.text(last) == datatype
    return {
        "=": None if isinstance(last, str) else False,
        "is_iri": is_iri(term),
        "is_literal": is_literal(term),
        "is_unknown": is_unknown(term),
        "is_constant": not is_unknown(term),
        "is_container_property": is_iri(term) and is_container_property(terms.text(term)),
    }.get(name)


class _Shape(NamedTuple):
    predicate: str
    constants: Callable[[Sequence[Slot]], object]
    repeats: list[tuple[int, int]]
    """Pairs of places that hold one variable."""
    rows: set[object]


class Cover:
    """Atoms, each with the head that it gives. Kept by shape: thousands differ only in constants."""

    def __init__(self) -> None:
        self._shapes: dict[object, _Shape] = {}

    def add(self, head: Sequence[Slot], atom: Atom) -> None:
        slots = (*head, *atom[1])
        key = atom[0], *[slot if isinstance(slot, str) else None for slot in slots]
        if (shape := self._shapes.get(key)) is None:
            places = constant_places(slots)
            firsts = [(place, slots.index(slot)) for place, slot in enumerate(slots) if place not in places]
            repeats = [(place, first) for place, first in firsts if place != first]
            constants: Callable[[Sequence[Slot]], object] = itemgetter(*places) if places else lambda _: ()
            shape = self._shapes[key] = _Shape(atom[0], constants, repeats, set())
        shape.rows.add(shape.constants(slots))

    def count(self, head: Sequence[Slot], atom: Atom) -> int:
        """How many of them give all that this one gives."""
        slots, found = (*head, *atom[1]), 0
        for predicate, constants, repeats, rows in self._shapes.values():
            if predicate == atom[0] and constants(slots) in rows:
                for place, first in repeats:
                    if slots[place] != slots[first]:
                        break
                else:
                    found += 1
        return found


class StepIndex:
    """Finds the steps whose heads have no constant that differs from an atom's."""

    def __init__(self, steps: Iterable[Step]) -> None:
        self._groups: dict[str, dict[_Places, list[Step]]] = defaultdict(lambda: defaultdict(list))
        self._tables: dict[tuple[str, _Places, _Places], dict[tuple[Slot, ...], list[Step]]] = {}
        for step in steps:
            self._groups[step.head[0]][constant_places(step.head[1])].append(step)

    def candidates(self, atom: Atom) -> list[Step]:
        predicate, slots = atom
        found = []
        for places, steps in self._groups[predicate].items():
            shared = tuple([place for place in places if isinstance(slots[place], int)])
            if (table := self._tables.get((predicate, places, shared))) is None:
                table = self._tables[predicate, places, shared] = defaultdict(list)
                for step in steps:
                    table[tuple([step.head[1][place] for place in shared])].append(step)
            found += table.get(tuple([slots[place] for place in shared]), [])
        return found


def constant_places(slots: Sequence[Slot]) -> _Places:
    return tuple([place for place, slot in enumerate(slots) if isinstance(slot, int)])
