"""The ways to a goal: all that single premises lead back to, and the forks into several premises."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from logic_lgg.context import Call
from logic_lgg.rewriting.steps import (
    Atom,
    Cover,
    Slot,
    Step,
    bound,
    bound_atoms,
    open_tests,
    refusal,
    variables_of,
)
from logic_lgg.rewriting.theory import Theory

__all__ = ["Fork", "Way", "Ways", "way_to"]

_NAMES = [f"v{number}" for number in range(100)]


class Way(NamedTuple):
    """Each match of the atom that passes the tests gives the goal's variables the values in `head`."""

    head: tuple[Slot, ...]
    atom: Atom
    tests: tuple[Atom, ...] = ()


class Fork(NamedTuple):
    """A way whose atom follows from several premises. Its tests include those of the step."""

    way: Way
    step: Step
    body: tuple[Atom, ...]


def way_to(head: Sequence[Slot], atom: Atom, tests: Sequence[Atom] = ()) -> Way:
    """With its variables numbered in order of use, so that equal ways look alike."""
    names: dict[Slot, Slot] = dict(zip(variables_of([("", (*head, *atom[1])), *tests]), _NAMES, strict=False))
    return Way(
        bound(head, names), (atom[0], bound(atom[1], names)), bound_atoms(tests, names) if tests else ()
    )


class Ways:
    """Raises a RuleError if a step with an obstacle is on the way.

    A way is not followed unless `wanted` accepts its head, nor if `idle` accepts its head and atom.
    """

    def __init__(
        self,
        goal: Way,
        theory: Theory,
        call: Call,
        wanted: Callable[[tuple[Slot, ...]], bool] = lambda head: True,
        idle: Callable[[tuple[Slot, ...], Atom], bool] = lambda head, atom: False,
    ) -> None:
        self.cover = Cover()
        self.forks: list[Fork] = []
        self._found: dict[Way, None] = {}
        self._idle = idle
        seen = set()
        waiting = self._new([goal] if wanted(goal.head) else [])
        while waiting:
            call.budget.check()
            reached = []
            for way, unfoldings in zip(
                waiting, theory.unfoldings([way.atom for way in waiting]), strict=True
            ):
                for step, binding, body, own_tests in unfoldings:
                    head = bound(way.head, binding) if binding else way.head
                    if binding and not wanted(head):
                        continue
                    tests: tuple[Atom, ...] | None = ()
                    if own_tests or way.tests:
                        tests = open_tests((*bound_atoms(way.tests, binding), *own_tests), call.terms)
                    if tests is None or (key := (head, body, tests)) in seen:
                        continue
                    if step.obstacle:
                        raise refusal(step.rule, step.obstacle)
                    seen.add(key)
                    if len(body) == 1:
                        reached.append(way_to(head, body[0], tests))
                    else:
                        atom = way.atom[0], bound(way.atom[1], binding)
                        self.forks.append(Fork(Way(head, atom, tests), step, body))
            waiting = self._new(reached)

    def _new(self, ways: Iterable[Way]) -> list[Way]:
        new = []
        for way in ways:
            if not (
                way in self._found or self.cover.count(way.head, way.atom) or self._idle(way.head, way.atom)
            ):
                self._found[way] = None
                if not way.tests:
                    self.cover.add(way.head, way.atom)
                new.append(way)
        return new

    def direct(self) -> list[Way]:
        """Those that end in a triple, and that no other way makes needless."""
        return [
            way
            for way in self._found
            if way.atom[0] == "triple" and self.cover.count(way.head, way.atom) <= (not way.tests)
        ]

    def is_circular(self, fork: Fork) -> bool:
        """Whether one of its premises gives the goal already."""
        return any(self.cover.count(fork.way.head, atom) for atom in fork.body)
