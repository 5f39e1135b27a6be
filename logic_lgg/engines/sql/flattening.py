"""Flattens one clause, given the table that each of its positive atoms reads."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import count
from typing import NamedTuple

from logic_lgg.engines.sql.flat import (
    NUMBER,
    TERM,
    FlatAtom,
    FlatClause,
    Key,
    Nested,
    Shape,
    Test,
    Value,
    width,
)
from logic_lgg.errors import RuleError
from logic_lgg.programs import Rule
from logic_lgg.programs.datalog import Argument, Atom, Clause, Compound, Constant, Signature, Variable
from logic_lgg.programs.forms import subterms, variables

__all__ = ["DOMAIN", "Flattener", "Untranslatable"]

DOMAIN = Key("#term", (TERM,))
"""The terms of the given triples and the constants of the program."""

_ANYTHING = Variable("_")


class Untranslatable(RuleError):
    """A rule that has no SQL form."""

    def __init__(self, rule: Rule, why: str) -> None:
        self.reason = f"{rule.title} {why}, which SQL engines cannot run"
        super().__init__(f"{self.reason}; use --engine clingo", file=rule.file, line=rule.line)


class _Spread(NamedTuple):
    """An argument, spread over columns."""

    shape: Shape
    values: tuple[Value, ...]


class Flattener:
    def __init__(
        self,
        rule: Rule,
        keys: Mapping[Signature, Sequence[Key]],
        definitions: Mapping[Signature, Clause],
        code: Callable[[str], int],
    ) -> None:
        self.orders_terms = False
        self._rule = rule
        self._keys = keys
        self._definitions = definitions
        self._code = code
        self._names = (f"v{number}" for number in count())
        self._bound: dict[Variable, _Spread] = {}
        self._positive: list[FlatAtom] = []
        self._negative: list[FlatAtom] = []
        self._tests: list[Test] = []
        self._unless: list[tuple[Test, ...]] = []

    def flatten(self, clause: Clause, reads: Iterable[tuple[Atom, Key]]) -> FlatClause | None:
        """None if the shapes of those tables do not fit the clause."""
        tested = [atom for atom in clause.positive if atom.signature in self._definitions]
        if not all(self._read(atom, key) for atom, key in reads) or not self._solve(clause, tested):
            return None
        for atom in tested:
            if (tests := self._definition(atom)) is None:
                return None
            self._tests += tests
        for atom in clause.negative:
            self._negate(atom)
        for comparison in clause.comparisons:
            if comparison.operator != "=":
                self._compare(comparison.left, comparison.operator, comparison.right)
        head = self._spread(Compound("", clause.head.arguments))
        assert isinstance(head.shape, Nested)
        return FlatClause(
            FlatAtom(Key(clause.head.predicate, head.shape.parts), head.values),
            *(tuple(self._positive), tuple(self._negative), tuple(self._tests), tuple(self._unless)),
        ).simplified()

    def _fresh(self, key: Key) -> _Spread:
        shape = Nested("", key.shapes)
        return _Spread(shape, tuple(next(self._names) for _ in range(width(shape))))

    def _read(self, atom: Atom, key: Key) -> bool:
        row = self._fresh(key)
        self._positive.append(FlatAtom(key, row.values))
        return self._match(Compound("", atom.arguments), row, self._tests)

    def _solve(self, clause: Clause, tested: Sequence[Atom]) -> bool:
        """Bind the variables that no table gave a value: by equations, or else to each term in turn."""
        equations = [(c.left, c.right) for c in clause.comparisons if c.operator == "="]
        candidates = [term for atom in tested for argument in atom.arguments for term in subterms(argument)]
        while True:
            if solvable := next((pair for pair in equations if any(map(self._is_bound, pair))), None):
                equations.remove(solvable)
                known, other = solvable if self._is_bound(solvable[0]) else solvable[::-1]
                if not self._match(other, self._spread(known), self._tests):
                    return False
            elif free := [v for v in candidates if isinstance(v, Variable) and v not in self._bound]:
                self._read(Atom(DOMAIN.predicate, (free[0],)), DOMAIN)
            elif equations:
                raise Untranslatable(self._rule, "equates terms that nothing gives a value")
            else:
                return True

    def _is_bound(self, argument: Argument) -> bool:
        return variables(argument) <= self._bound.keys()

    def _spread(self, argument: Argument) -> _Spread:
        if isinstance(argument, int):
            return _Spread(NUMBER, (argument,))
        if isinstance(argument, Constant):
            return _Spread(TERM, (self._code(argument.text),))
        if isinstance(argument, Variable):
            if argument not in self._bound:
                raise Untranslatable(self._rule, f"gives no value to {argument.name}")
            return self._bound[argument]
        parts = [self._spread(part) for part in argument.arguments]
        shape = Nested(argument.name, tuple(part.shape for part in parts))
        return _Spread(shape, tuple(value for part in parts for value in part.values))

    def _match(self, pattern: Argument, found: _Spread, tests: list[Test]) -> bool:
        """Bind the new variables of the pattern, and add to `tests` what else must be equal."""
        if pattern == _ANYTHING:
            return True
        if isinstance(pattern, Variable) and pattern not in self._bound:
            self._bound[pattern] = found
            return True
        if not isinstance(pattern, Compound):
            return self._equate(self._spread(pattern), found, tests)
        shape = found.shape
        if isinstance(shape, str) or (shape.name, len(shape.parts)) != (pattern.name, len(pattern.arguments)):
            return False
        return all(self._match(*pair, tests) for pair in zip(pattern.arguments, _parts(found), strict=True))

    def _equate(self, left: _Spread, right: _Spread, tests: list[Test]) -> bool:
        if {left.shape, right.shape} == {TERM, NUMBER}:
            raise Untranslatable(self._rule, "compares a number with an RDF term")
        if left.shape != right.shape:
            return False
        tests += (Test("=", pair) for pair in zip(left.values, right.values, strict=True))
        return True

    def _definition(self, atom: Atom) -> list[Test] | None:
        """What must hold for an atom that has no table; None if it cannot hold."""
        definition = self._definitions[atom.signature]
        values: dict[Argument, Value] = {}
        tests = []
        for parameter, argument in zip(definition.head.arguments, atom.arguments, strict=True):
            found = self._spread(argument)
            if found.shape != TERM:
                return None
            tests.append(Test("=", (values.setdefault(parameter, found.values[0]), found.values[0])))
        return tests + [Test(kind.predicate, (values[kind.arguments[0]],)) for kind in definition.positive]

    def _negate(self, atom: Atom) -> None:
        pattern = Compound("", atom.arguments)
        if atom.signature in self._definitions and _ANYTHING not in subterms(pattern):
            if (tests := self._definition(atom)) is not None:
                self._unless.append(tuple(tests))
            return
        for key in self._keys.get(atom.signature, ()):
            row = self._fresh(key)
            equal: list[Test] = []
            if self._match(pattern, row, equal):
                wanted = {column: value for _, (value, column) in equal}
                self._negative.append(FlatAtom(key, tuple(map(wanted.get, row.values))))

    def _compare(self, first: Argument, operator: str, second: Argument) -> None:
        left, right = self._spread(first), self._spread(second)
        if operator == "!=":
            equal: list[Test] = []
            if self._equate(left, right, equal):
                self._unless.append(tuple(equal))
        elif left.shape == right.shape and isinstance(left.shape, str):
            self.orders_terms |= left.shape == TERM
            self._tests.append(Test(operator, (*left.values, *right.values)))
        else:
            raise Untranslatable(
                self._rule, f"uses {operator} on something other than two numbers or two terms"
            )


def _parts(compound: _Spread) -> Iterator[_Spread]:
    assert isinstance(compound.shape, Nested)
    start = 0
    for shape in compound.shape.parts:
        yield _Spread(shape, compound.values[start : start + width(shape)])
        start += width(shape)
