"""What `IncrementalClosure` does, without clingo."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from operator import itemgetter
from typing import Any

from logic_lgg.engines.builtins import builtin_facts
from logic_lgg.engines.clashes import raise_clash
from logic_lgg.engines.incremental import Addition, IncrementalClosure, Step
from logic_lgg.engines.joins.fixpoint import Facts, Fixpoint, Join, facts_of, has, rows_in, united
from logic_lgg.engines.joins.plans import split
from logic_lgg.engines.joins.tables import Row, Table, trie_of
from logic_lgg.model import Budget, Term, Terms, Triple
from logic_lgg.model.memory import bounded_memory, grounding_room
from logic_lgg.programs import Program
from logic_lgg.programs.culprits import OutOfRoom
from logic_lgg.programs.datalog import TRIPLE, VALUE_TESTS, Atom, Clause, Compound, Variable

__all__ = ["Closure", "JoinedClosure", "can_join"]

_MOST_VARIABLES = 16
"""Python nests no more than twenty loops."""


def can_join(program: Program) -> bool:
    """Whether it is monotone, compares no values, and binds each variable by a positive atom."""
    return (
        program.monotone and not program.builtins & VALUE_TESTS and all(map(_is_plain, program.clauses or ()))
    )


def _is_plain(clause: Clause) -> bool:
    bound = {argument for atom in clause.positive for argument in atom.arguments}
    used = {argument for atom in (clause.head, *clause.negative) for argument in atom.arguments}
    used.update(side for test in clause.comparisons for side in (test.left, test.right))
    return (
        sum(isinstance(argument, Variable) for argument in bound) <= _MOST_VARIABLES
        and not any(isinstance(argument, Compound) for argument in bound | used)
        and not any(isinstance(argument, Variable) for argument in used - bound)
    )


def _unlimited() -> None:
    pass


class JoinedClosure:
    def __init__(self, program: Program, base: Sequence[Triple] | None, terms: Terms) -> None:
        """With `base` None nothing is old, not even the axioms. This and `add` may raise a `Clash`."""
        self._program = program
        self._terms = terms
        self._fixpoint = Fixpoint(program.rules, terms)
        self._instances: dict[Join, Join] = {}
        self._base: Facts | None = None
        if base is not None:
            self._base, _ = self._close(
                {"triple": base, **builtin_facts(program, base, terms)}, terms, _unlimited
            )

    def _close(
        self, given: dict[str, Sequence[Row]], terms: Terms, check: Callable[[], None]
    ) -> tuple[Facts, list[Facts]]:
        room = grounding_room()
        try:
            with bounded_memory(room):
                known, rounds = self._fixpoint.close(self._base, facts_of(given), check)
        except MemoryError:
            pass  # an error raised from here would keep the memory
        else:
            raise_clash(self._program, lambda *signature: rows_in(known, signature), terms)
            return known, rounds
        rule = self._fixpoint.rule
        if rule is None:
            raise OutOfRoom(f"out of memory while saturating ({room.bound}); {room.advice}")
        cause = f"out of memory while applying {rule.title} ({room.bound}); leave it out, or {room.advice}"
        raise OutOfRoom(cause, file=rule.file, line=rule.line)

    def holds(self, triple: Triple) -> bool:
        """Whether the closure of the base has a triple."""
        return self._base is not None and has(self._base, TRIPLE[0], triple)

    def having(self, places: Sequence[int], keys: Iterable[Sequence[Term]]) -> list[Triple]:
        """The triples of the closure of the base that have one of the keys at these places."""
        found: set[Any] = set()
        whole = Atom(TRIPLE[0], tuple(map(Variable, "SPO")))
        key = Atom("key", tuple(whole.arguments[place] for place in places))
        if self._base and (rows := [split(key.predicate, row)[1:] for row in keys]):
            wanted: Facts = defaultdict(dict)
            wanted[key.signature][0] = Table(tuple(range(len(rows[0]))), trie_of(rows, len(rows[0])))
            join = Join(Clause(whole, (key, whole)), self._terms, as_rows=True)
            found.update(join.rows(_unlimited, self._base, (0, wanted)))
        return sorted(found)

    def derive(self, clauses: Sequence[Clause], terms: Terms) -> list[list[tuple[Term, ...]]]:
        """For each clause, the arguments that its head takes over the closure of the base."""
        base = self._base or defaultdict(dict)
        return [sorted(set(Join(clause, terms, as_rows=True).rows(_unlimited, base))) for clause in clauses]

    def add(
        self,
        triples: Sequence[Triple],
        terms: Terms,
        *,
        with_steps: bool = False,
        budget: Budget | None = None,
    ) -> Addition:
        """What the triples add. They leave no trace for later inputs."""
        check = budget.check if budget else _unlimited
        builtins = builtin_facts(self._program, triples, terms)
        known, rounds = self._close({"triple": triples, **builtins}, terms, check)
        new = known if self._base is None else united(rounds)
        steps = (
            list((budget.checked if budget else iter)(self._steps(known, new, check))) if with_steps else []
        )
        given = [(predicate, row) for predicate, rows in builtins.items() for row in rows]
        return Addition(rows_in(new, TRIPLE), steps, given)

    def _steps(self, known: Facts, new: Facts, check: Callable[[], None]) -> Iterator[Step]:
        """Each instance is found once: by the first of its premises that is new."""
        old: Facts = self._base or defaultdict(dict)
        is_new = {(name[0], row) for name in list(new) for row in rows_in(new, name)}.__contains__
        for rule, join in self._fixpoint.joins:
            clause = join.clause
            atoms = (clause.head, *clause.positive)
            if join not in self._instances:
                whole = Atom("instance", tuple(term for atom in atoms for term in atom.arguments))
                self._instances[join] = Join(replace(clause, head=whole), self._terms, as_rows=True)
            shapes, start = [], 0
            for atom in atoms:
                shapes.append(
                    (atom.predicate, itemgetter(slice(start, start := start + len(atom.arguments))))
                )
            (predicate, head), *body = shapes
            for position in range(len(body)) if body else [None]:
                fresh = None if position is None else (position, new)
                for row in self._instances[join].rows(check, known, fresh, old):
                    if is_new(conclusion := (predicate, head(row))) and (body or self._base is None):
                        premises = [(name, part(row)) for name, part in body]
                        if conclusion not in premises:
                            yield Step(rule.name, conclusion, tuple(filter(is_new, premises)))


Closure = IncrementalClosure | JoinedClosure
