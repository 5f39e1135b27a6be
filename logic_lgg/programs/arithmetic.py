"""Works out the arithmetic on constants that a rule states, before clingo does.

clingo wraps a large result round, drops a rule that divides by zero without a word, and dies if it divides
its least number by -1. It cannot be interrupted while it spells out an interval.
"""

from __future__ import annotations

import math
import operator
import re
from collections.abc import Callable

from clingo import SymbolType
from clingo.ast import AST, ASTType, BinaryOperator

from logic_lgg.programs.rule import Rule
from logic_lgg.programs.scanning import LARGEST_NUMBER, STRING

__all__ = ["check_arithmetic", "check_intervals", "may_trap"]

_MAX_INSTANCES = 1_000_000
_OPERATOR = re.compile(r"(?<!:)[-~]|[+*/\\^?&|]|\.\.")
_DIVIDES = re.compile(r"[/\\](?!\s*\d)")
_MAY_NEGATE = re.compile(r"(?<!:)-(?!\s*\d)|\*")
# In the order of clingo's enumerations. It rounds towards zero.
_UNARY: tuple[Callable[[int], int], ...] = (operator.neg, operator.invert, abs)
_BINARY: tuple[Callable[[int, int], int], ...] = (
    operator.xor,
    operator.or_,
    operator.and_,
    operator.add,
    operator.sub,
    operator.mul,
    lambda a, b: int(a / b),
    lambda a, b: a - b * int(a / b),
    lambda a, b: a ** min(b, 32 + b % 2) if b >= 0 else 0 // a,
)


def check_arithmetic(rule: Rule) -> None:
    _interval_sizes(rule)


def check_intervals(rule: Rule) -> None:
    if math.prod(_interval_sizes(rule)) > _MAX_INSTANCES:
        raise rule.error(f"the intervals (..) of {rule.title} stand for more than {_MAX_INSTANCES:,} rules")


def may_trap(rule: Rule) -> bool:
    """Whether values could have clingo divide its least number by -1. It also divides to solve 5-X for X."""
    code = STRING.sub("", rule.code)
    if _DIVIDES.search(code):
        return True
    return bool(_MAY_NEGATE.search(code)) and _has_falling_term(rule.statement)


def _has_falling_term(node: AST) -> bool:
    """Arithmetic on one variable, whose factor is not plainly positive."""
    if node.ast_type == ASTType.BinaryOperation and len(_variables(node)) == 1:
        other = node.right if _variables(node.left) else node.left
        if node.operator_type == BinaryOperator.Multiplication and not str(other).isdigit():
            return True
        if node.operator_type == BinaryOperator.Minus and _variables(node.right):
            return True
    is_negation = node.ast_type == ASTType.UnaryOperation and str(node).startswith("-")
    return (is_negation and len(_variables(node)) == 1) or any(map(_has_falling_term, _children(node)))


def _variables(node: AST) -> list[AST]:
    if node.ast_type == ASTType.Variable:
        return [node]
    return [variable for child in _children(node) for variable in _variables(child)]


def _interval_sizes(rule: Rule) -> list[int]:
    sizes = []

    def value(node: AST) -> int | None:
        """None unless it is a number that no variable has a part in."""
        kind = node.ast_type
        if kind == ASTType.SymbolicTerm:
            return node.symbol.number if node.symbol.type == SymbolType.Number else None
        parts = [value(child) for child in _children(node)]
        operands = [part for part in parts if part is not None]
        if len(operands) < len(parts):
            return None
        if kind == ASTType.Interval:
            sizes.append(max(operands[1] - operands[0] + 1, 1))
        if kind not in (ASTType.UnaryOperation, ASTType.BinaryOperation):
            return None
        try:
            result: int = (_UNARY if len(operands) == 1 else _BINARY)[node.operator_type](*operands)
        except ZeroDivisionError:
            raise rule.error(f"{rule.title} divides by zero, so it would never apply") from None
        if abs(result) > LARGEST_NUMBER:
            raise rule.error(f"{rule.title} computes too large a number: clingo counts to {LARGEST_NUMBER}")
        return result

    if _OPERATOR.search(STRING.sub("", rule.code)):  # walking a syntax tree is slow
        value(rule.statement)
    return sizes


def _children(node: AST) -> list[AST]:
    children: list[AST] = []
    for key in node.child_keys:
        child = getattr(node, key)
        children += [child] if isinstance(child, AST) else child or ()
    return children
