"""Spells value_less/2 out with numbers that every engine can compare, since its table would be quadratic.

`__rank(T, Low1, Low2, High1, High2)` places each term in two orders, and A is less than B just if A ends
before B begins in both. `engines/values.py` says why it takes two.

>>> print(ranked_source("a :- b(X), __value_less(X, 7)."))
a :- b(X); __rank(X,_,_,__A1,__B1); __rank(7,__C1,__D1,_,_); __A1 < __C1; __B1 < __D1.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import count

from clingo.ast import AST, ASTType, Sign, Transformer, parse_string

from logic_lgg.programs.datalog import VALUE_LESS, Atom, Clause, Comparison, Variable

__all__ = ["RANK", "ranked_clauses", "ranked_source"]

RANK = ("__rank", 5)


def ranked_clauses(clause: Clause) -> Iterator[Clause]:
    """Together they say what the clause says. A negated comparison makes two, since either order may fail."""
    test = next((a for a in (*clause.positive, *clause.negative) if a.signature == VALUE_LESS), None)
    if test is None:
        yield clause
        return
    number = len(clause.comparisons)
    first, second = ([Variable(f"__{side}{number}_{column}") for column in range(4)] for side in "AB")
    ranks = Atom(RANK[0], (test.arguments[0], *first)), Atom(RANK[0], (test.arguments[1], *second))
    ends = list(zip(first[2:], second[:2], strict=True))
    if test in clause.positive:
        clause = replace(clause, positive=tuple(atom for atom in clause.positive if atom != test))
        ways = [[Comparison(high, "<", low) for high, low in ends]]
    else:
        clause = replace(clause, negative=tuple(atom for atom in clause.negative if atom != test))
        ways = [[Comparison(high, ">=", low)] for high, low in ends]
    for way in ways:
        yield from ranked_clauses(
            replace(clause, positive=(*clause.positive, *ranks), comparisons=(*clause.comparisons, *way))
        )


def ranked_source(source: str) -> str:
    """The same for clingo source in the whole language, with whole statements on each line."""
    if VALUE_LESS[0] not in source:
        return source
    return "\n".join(_ranked_line(line) if VALUE_LESS[0] in line else line for line in source.split("\n"))


@lru_cache(maxsize=1_000)
def _ranked_line(line: str) -> str:
    plain = (one for statement in _parsed(line) for one in statement.unpool())
    return " ".join(str(_Ranking().visit(statement)) for statement in plain)


def _parsed(source: str) -> list[AST]:
    statements: list[AST] = []
    parse_string(source, statements.append)
    return statements[1:]  # clingo opens with "#program base."


def _is_test(literal: AST) -> bool:
    if literal.ast_type != ASTType.Literal or literal.atom.ast_type != ASTType.SymbolicAtom:
        return False
    return str(literal.atom).startswith(VALUE_LESS[0] + "(")


class _Ranking(Transformer):
    def __init__(self) -> None:
        self._numbers = count(1)

    def visit_sequence(self, sequence: Iterable[AST]) -> list[AST]:
        return [
            new
            for node in sequence
            for new in (self._spelled(node, node.sign != Sign.Negation) if _is_test(node) else [self(node)])
        ]

    def visit_ConditionalLiteral(self, node: AST) -> AST:
        condition = self.visit_sequence(node.condition)
        if not _is_test(node.literal):
            return node.update(condition=condition)
        # It holds wherever the condition does just if the condition never holds without it.
        opposite = self._spelled(node.literal, node.literal.sign == Sign.Negation)
        return node.update(literal=_parsed(":- a.")[0].head, condition=[*condition, *opposite])

    def _spelled(self, test: AST, holds: bool) -> list[AST]:
        number = next(self._numbers)
        high1, high2, low1, low2 = (f"__{letter}{number}" for letter in "ABCD")
        first, second = test.atom.symbol.arguments
        ranks = f"{RANK[0]}({first},_,_,{high1},{high2}), {RANK[0]}({second},{low1},{low2},_,_)"
        if holds:
            return list(_parsed(f":- {ranks}, {high1} < {low1}, {high2} < {low2}.")[0].body)
        # A body has no "or". x + y + |x - y| is twice the larger of x and y.
        x, y = f"({high1} - {low1})", f"({high2} - {low2})"
        return list(_parsed(f":- {ranks}, {x} + {y} + |{x} - {y}| >= 0.")[0].body)
