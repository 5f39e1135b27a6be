"""The ground terms of a claim, such as cover(g1, g2), as plain data and as clingo symbols.

>>> value = value_of(clingo.parse_term("without(g, rdf(-1), rdf(2), rdf(4))"))
>>> term_of(value.arguments[1]), spelled(value, lambda term: f"t{term}")
(-1, 'without(g, t-1, t2, t4)')
"""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import clingo

from logic_lgg.model import Term

__all__ = [
    "ANYTHING",
    "WRAPPER",
    "Expression",
    "Value",
    "spelled",
    "symbol_of",
    "term_of",
    "term_value",
    "value_of",
]

WRAPPER = "rdf"
"""The RDF term with code 12 is rdf(12), which keeps it apart from a number."""

_REMEMBERED = 8_000


class Expression(NamedTuple):
    """A tuple has no name."""

    name: str
    arguments: tuple[Value, ...] = ()


Value = int | Expression

ANYTHING = Expression("_anything")
"""Stands for `_` in a negated atom."""


def term_value(term: Term) -> Expression:
    return Expression(WRAPPER, (term,))


def term_of(value: Value) -> Term | None:
    if isinstance(value, Expression) and value.name == WRAPPER and len(value.arguments) == 1:
        return value.arguments[0] if isinstance(value.arguments[0], int) else None
    return None


@lru_cache(_REMEMBERED)
def value_of(symbol: clingo.Symbol) -> Value:
    if symbol.type == clingo.SymbolType.Number:
        return symbol.number
    if symbol.type != clingo.SymbolType.Function:
        return Expression(str(symbol))
    return Expression(symbol.name, tuple(map(value_of, symbol.arguments)))


@lru_cache(_REMEMBERED)
def symbol_of(value: Value) -> clingo.Symbol:
    if isinstance(value, int):
        return clingo.Number(value)
    return clingo.Function(value.name, list(map(symbol_of, value.arguments)))


def spelled(value: Value, spell: Callable[[Term], str]) -> str:
    if isinstance(value, int):
        return str(value)
    if (term := term_of(value)) is not None:
        return spell(term)
    arguments = ", ".join(spelled(argument, spell) for argument in value.arguments)
    return f"{value.name}({arguments})" if value.arguments or not value.name else value.name
