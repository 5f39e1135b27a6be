"""Decides which uses of value_less/2, value_equal/2 and integer_value/2 mean the builtins.

A program may define these names itself. So the builtins have reserved names, which are put in here.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from clingo import String, SymbolType
from clingo.ast import AST, ASTType, SymbolicTerm, Transformer

from logic_lgg.model.values import shorthand
from logic_lgg.programs.datalog import INTEGER_VALUE, VALUE_EQUAL, VALUE_LESS, Signature, written
from logic_lgg.programs.rewriting import definitions, renamed, substituted
from logic_lgg.programs.rule import Rule

__all__ = ["own_names", "with_value_builtins"]

_RESERVED = {(written(name), arity): name for name, arity in (VALUE_LESS, VALUE_EQUAL, INTEGER_VALUE)}
_NAME = "|".join(name for name, _ in _RESERVED)
_MENTION = re.compile(rf"(?<![\w'])(?:{_NAME})(?![\w'])")
_DECLARATION = re.compile(rf"#(show|defined)\s*({_NAME})\s*/\s*2\s*\.")
_INTEGER = re.compile(r"-?\d+")


def own_names(statements: Iterable[Rule]) -> set[Signature]:
    """Those of the three predicates that the statements define or declare."""
    own: set[Signature] = set()
    for rule in statements:
        if declaration := _DECLARATION.fullmatch(rule.code):
            own.update([(declaration[2], 2)] * (declaration[1] == "defined"))
        elif _MENTION.search(rule.code):
            own |= rule.defines & _RESERVED.keys()
    return own


def with_value_builtins(statements: Sequence[Rule], own: Collection[Signature]) -> list[Rule]:
    names = {signature: name for signature, name in _RESERVED.items() if signature not in own}

    def bound(rule: Rule) -> Rule:
        if not _MENTION.search(rule.code):
            return rule
        if (shown := _DECLARATION.fullmatch(rule.code)) and (shown[2], 2) in names:
            rule = replace(rule, code=f"#show {shown[2]}(A,B) : {shown[2]}(A,B).")
        if names.keys().isdisjoint(rule.reads):
            return rule
        rule = renamed(substituted(rule, definitions(statements)), names)
        return replace(rule, code=str(_Comparisons(rule).visit(rule.statement)))

    return list(map(bound, statements))


class _Comparisons(Transformer):
    """Makes the 17 of value_less(17, Age) the literal that it stands for."""

    def __init__(self, rule: Rule) -> None:
        self._rule = rule

    def visit_Function(self, function: AST) -> AST:
        if (function.name, len(function.arguments)) not in (VALUE_LESS, VALUE_EQUAL):
            return function
        return function.update(arguments=list(map(self._literal, function.arguments)))

    def _literal(self, term: AST) -> AST:
        if term.ast_type == ASTType.Pool:
            return term.update(arguments=list(map(self._literal, term.arguments)))
        if _INTEGER.fullmatch(str(term)):
            return SymbolicTerm(term.location, String(str(shorthand(str(term)))))
        is_string = term.ast_type == ASTType.SymbolicTerm and term.symbol.type == SymbolType.String
        if str(term) == "_" or (is_string and term.symbol.string[0] != '"'):
            what = "an IRI" if is_string else "_"
            raise self._rule.error(f"{self._rule.title} compares {what} by value, but only a literal has one")
        return term

    def visit_Aggregate(self, aggregate: AST) -> AST:
        if any(VALUE_LESS[0] in str(element.literal) for element in aggregate.elements):
            raise self._rule.error("in { ... }, value_less/2 can only stand after the colon")
        return aggregate.update(**self.visit_children(aggregate))
