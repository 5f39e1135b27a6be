"""Rewrites rules, so that what one file names means nothing to another."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace

from clingo.ast import AST, ASTType, Transformer

from logic_lgg.programs.datalog import Signature
from logic_lgg.programs.rule import Rule

__all__ = ["definitions", "renamed", "substituted", "with_head"]


def definitions(statements: Iterable[Rule]) -> dict[str, AST]:
    """The values that #const gives."""
    values: dict[str, AST] = {}
    for rule in statements:
        if rule.directive == "#const":
            name, value = rule.statement.name, rule.statement.value
            if name in values and values[name] != value:
                raise rule.error(f"the constant {name} is defined twice")
            values[name] = value
    return values


def substituted(rule: Rule, values: Mapping[str, AST]) -> Rule:
    if not any(name in rule.code for name in values):
        return rule
    return replace(rule, code=str(_Substitution(values).visit(rule.statement)))


def renamed(rule: Rule, names: Mapping[Signature, str]) -> Rule:
    if names.keys().isdisjoint(rule.defines | rule.reads):
        return rule
    return replace(rule, code=str(_Renaming(names).visit(rule.statement)))


def with_head(rule: Rule, predicate: str) -> Rule:
    """For a rule that concludes one atom: with another predicate there, but not in its body."""
    return replace(rule, code=re.sub(r"[\w']+", predicate, rule.code, count=1))


class _Substitution(Transformer):
    def __init__(self, values: Mapping[str, AST]) -> None:
        self._values = values

    def visit_SymbolicTerm(self, term: AST) -> AST:
        name = str(term)
        if name not in self._values:
            return term
        others = {other: value for other, value in self._values.items() if other != name}
        return _Substitution(others).visit(self._values[name])


class _Renaming(Transformer):
    def __init__(self, names: Mapping[Signature, str]) -> None:
        self._names = names

    def visit_SymbolicAtom(self, atom: AST) -> AST:
        return atom.update(symbol=self._predicate(atom.symbol))

    def _predicate(self, symbol: AST) -> AST:
        if symbol.ast_type == ASTType.Pool:
            return symbol.update(arguments=[self._predicate(choice) for choice in symbol.arguments])
        if symbol.ast_type != ASTType.Function:
            return symbol
        return symbol.update(name=self._names.get((symbol.name, len(symbol.arguments)), symbol.name))
