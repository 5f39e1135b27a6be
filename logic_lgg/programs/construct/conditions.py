"""A FILTER as the ways in which it holds.

A condition that SPARQL cannot evaluate, such as "a" < 1, is neither true nor false. So `!` is pushed inward:
`!(?a < 1)` is `?a >= 1`.
"""

from __future__ import annotations

from collections.abc import Callable, Set

from lark import Token

from logic_lgg.errors import suggestion
from logic_lgg.programs.construct.bodies import ALWAYS, Ways, both, is_variable, test
from logic_lgg.programs.construct.terms import Node, Prologue, fault

__all__ = ["Condition", "unknown_function"]

_OPPOSITE = {"=": "!=", "!=": "=", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}
_KINDS = {"isiri": "is_iri", "isuri": "is_iri", "isliteral": "is_literal", "isblank": "is_unknown"}
_FUNCTIONS = ("isIRI", "isLiteral", "isBlank", "sameTerm", "bound", "datatype")


class Condition:
    """For one way to match a pattern, which binds the variables `bound`."""

    def __init__(
        self,
        prologue: Prologue,
        term: Callable[[Node], str],
        exists: Callable[[Node], str],
        bound: Set[str],
    ) -> None:
        """`exists` gives the atom that holds if a group matches."""
        self._prologue = prologue
        self._term = term
        self._exists = exists
        self._bound = bound

    def ways(self, node: Node, holds: bool = True) -> Ways:
        """In which it is true; with `holds` off, in which it is false."""
        if isinstance(node, Token) or node.data == "literal":
            return self._truth(node, holds)
        parts = node.children
        if node.data == "negation":
            return self.ways(parts[0], not holds)
        if node.data == "exists":
            return test("not " * (holds == (len(parts) == 2)) + self._exists(parts[-1]))
        if node.data == "call":
            return self._call(parts[0], parts[1:], holds)
        if node.data == "comparison":
            return self._comparison(parts[0], parts[1] if holds else _OPPOSITE[parts[1]], parts[2])
        if node.data == "membership":
            is_negated = len(parts) > 1 and getattr(parts[1], "type", "") == "NOT"
            needs_all = holds == is_negated
            each = [
                self._comparison(parts[0], "!=" if needs_all else "=", p) for p in parts[1 + is_negated :]
            ]
        else:
            needs_all = holds == (node.data == "conjunction")
            each = [self.ways(part, holds) for part in parts]
        return both(each) if needs_all else [way for ways in each for way in ways]

    def _truth(self, node: Node, holds: bool) -> Ways:
        if getattr(node, "type", "") != "BOOLEAN":
            raise fault(node, "a condition must be a comparison, as in  ?done = true")
        return ALWAYS if holds == (node.lower() == "true") else []

    def _operands(self, *nodes: Node) -> list[str] | None:
        """None if a variable is not bound."""
        terms = list(map(self._term, nodes))
        return terms if self._bound >= set(filter(is_variable, terms)) else None

    def _call(self, name: Token, arguments: list[Node], holds: bool) -> Ways:
        function, sign = name.lower(), "" if holds else "not "
        if function not in (*_KINDS, "sameterm", "bound"):
            raise unknown_function(name)
        if len(arguments) != 1 + (function == "sameterm"):
            raise fault(name, f"{name} takes {'two arguments' if function == 'sameterm' else 'one argument'}")
        terms = self._operands(*arguments)
        if function == "bound":
            return ALWAYS if holds == bool(terms) else []
        if not terms:
            return []
        if function == "sameterm":
            return test((" = " if holds else " != ").join(terms))
        return test(f"{sign}{_KINDS[function]}({terms[0]})")

    def _comparison(self, first: Node, sign: str, second: Node) -> Ways:
        for call, other in ((first, second), (second, first)):
            if _is_datatype(call) and sign in ("=", "!="):
                terms = self._operands(call.children[1], other)
                typed = f"has_datatype({', '.join(terms or ())})"
                return (
                    []
                    if not terms
                    else test(typed)
                    if sign == "="
                    else test(f"is_literal({terms[0]})", f"not {typed}")
                )
        terms = self._operands(*((second, first) if sign[0] == ">" else (first, second)))
        if not terms:
            return []
        left, right = terms
        if not all(is_variable(term) or term.startswith('"\\"') for term in terms):
            if sign not in ("=", "!="):
                raise fault(first, f"{sign} compares values, and an IRI has none")
            return test(f"{left} {sign} {right}")
        values = f"({', '.join(map(self._prologue.compared, terms))})"
        identity = [f"{left} {sign} {right}"] * all(map(is_variable, terms))  # of IRIs and blank nodes
        if sign == "!=":
            return test(*identity, f"not value_equal{values}")
        literals = [f"value_less{values}"] * (sign != "=") + [f"value_equal{values}"] * ("=" in sign)
        return [way for literal in literals + identity * (sign == "=") for way in test(literal)]


def _is_datatype(node: Node) -> bool:
    return (
        getattr(node, "data", "") == "call"
        and node.children[0].lower() == "datatype"
        and len(node.children) == 2
    )


def unknown_function(name: Token) -> Exception:
    if name.lower() == "year":
        advice = '; compare the date itself, as in  ?born < "1950-01-01"^^xsd:date'
    elif name.lower() == "datatype":
        return fault(name, "a rule can only compare a datatype, as in  datatype(?age) = xsd:integer")
    else:
        advice = suggestion(name, _FUNCTIONS) or f"; it may use {', '.join(_FUNCTIONS)}"
    return fault(name, f"a rule cannot use the function {name}{advice}")
