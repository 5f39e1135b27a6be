"""A Datalog clause as the goals that pyDatalog solves from left to right.

pyDatalog has no compound terms. Here one is a single constant, which a primitive goal builds or takes apart.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import count
from typing import NamedTuple

from logic_lgg.programs.datalog import (
    BUILTINS,
    VALUE_EQUAL,
    Argument,
    Atom,
    Clause,
    Compound,
    Constant,
    Variable,
)
from logic_lgg.programs.forms import variables

__all__ = ["COMPARE", "COMPOUND", "Goal", "Structure", "Value", "goals_of", "latest", "relation"]

COMPOUND = "compound"
"""compound(Whole, name, Part...)"""
COMPARE = "compare"
"""compare(Left, operator, Right)"""


@dataclass(frozen=True)
class Structure:
    name: str
    parts: tuple[Value, ...]

    def __str__(self) -> str:
        """As clingo spells it."""
        inner = ",".join(map(str, self.parts))
        if self.name:
            return f"{self.name}({inner})" if inner else self.name
        return f"({inner},)" if len(self.parts) == 1 else f"({inner})"


Value = int | Structure
Operand = Variable | Constant | Value | str


class Goal(NamedTuple):
    predicate: str
    operands: tuple[Operand, ...]


def relation(predicate: str) -> str:
    """Keeps a program's predicates apart from the primitives, and from the names that pyDatalog reserves."""
    return f"r_{predicate}"


def latest(predicate: str) -> str:
    """The part of a relation that the last round found."""
    return f"l_{predicate}"


@lru_cache(maxsize=2_000)
def goals_of(clause: Clause, first: Atom | None = None) -> Sequence[Goal]:
    """The head, then the body in an order where each test finds its variables bound.

    `first` is an atom of the body that must match the latest facts.
    """
    body = _Body()
    atoms, comparisons, negations = list(clause.positive), list(clause.comparisons), list(clause.negative)
    if first:
        atoms.remove(first)
        body.match(latest(first.predicate), (), first.arguments)
    while True:
        for comparison in list(comparisons):
            left, right = sorted((comparison.left, comparison.right), key=body.knows, reverse=True)
            if body.knows(right):
                sides = body.built(comparison.left), comparison.operator, body.built(comparison.right)
                body.goals.append(Goal(COMPARE, sides))
            elif comparison.operator == "=" and body.knows(left):
                body.match("==", (body.built(left),), (right,))
            else:
                continue
            comparisons.remove(comparison)
            break
        else:
            for atom in [atom for atom in negations if all(map(body.knows, atom.arguments))]:
                negations.remove(atom)
                body.goals.append(
                    Goal("~" + relation(atom.predicate), tuple(map(body.built, atom.arguments)))
                )
            if not atoms:
                break
            atoms.remove(atom := max(atoms, key=body.selectivity))
            body.match(relation(atom.predicate), (), atom.arguments)
    head = Goal(relation(clause.head.predicate), tuple(map(body.built, clause.head.arguments)))
    return [head, *body.goals]


@dataclass
class _Body:
    goals: list[Goal] = field(default_factory=list)
    bound: set[Variable] = field(default_factory=set)
    numbers: Iterator[int] = field(default_factory=count)

    def knows(self, argument: Argument) -> bool:
        return variables(argument) <= self.bound

    def selectivity(self, atom: Atom) -> tuple[bool, bool, bool, int]:
        known = list(map(self.knows, atom.arguments))
        joins = any(variables(argument) & self.bound for argument in atom.arguments)
        links = atom.signature not in BUILTINS or (joins and atom.signature == VALUE_EQUAL)
        return all(known), links, joins, sum(known)

    def _fresh(self) -> Variable:
        return Variable(f"fresh {next(self.numbers)}")

    def built(self, argument: Argument) -> Operand:
        """The operand for an argument whose variables are bound."""
        if not isinstance(argument, Compound):
            return self._fresh() if argument == Variable("_") else argument
        whole = self._fresh()
        self.goals.append(Goal(COMPOUND, (whole, argument.name, *map(self.built, argument.arguments))))
        return whole

    def match(self, predicate: str, given: tuple[Operand, ...], patterns: tuple[Argument, ...]) -> None:
        """Add a goal that binds the variables of the patterns."""
        nested = {p: self._fresh() for p in patterns if isinstance(p, Compound) and not self.knows(p)}
        operands = [nested[p] if isinstance(p, Compound) and p in nested else self.built(p) for p in patterns]
        self.goals.append(Goal(predicate, (*given, *operands)))
        self.bound.update(pattern for pattern in patterns if isinstance(pattern, Variable))
        for compound, whole in nested.items():
            self.match(COMPOUND, (whole, compound.name), compound.arguments)
