"""Turns the statements of a claim into ones that clingo grounds by asking an `Evaluation`.

`entails(A, B)` becomes `@entails(A, B) = yes`, and `size(A, N)` becomes `N = @size(A)`. So only what a claim
asks for is ever computed. A constraint becomes a rule that records how it was violated.
"""

from __future__ import annotations

from collections.abc import Container
from typing import NamedTuple

from clingo import ast
from clingo.ast import AST, ASTType, Sign

from logic_lgg.programs.datalog import INTEGER_VALUE, VALUE_EQUAL, VALUE_LESS
from logic_lgg.tasks.verify.values import ANYTHING

__all__ = ["HOLDS", "OPTIONAL", "PREDICATES", "VIOLATED", "Rewritten", "rewritten"]

VIOLATED = "_violated"
HOLDS = "holds_"
"""Before the name of a predicate that gives rows: whether it has a certain row."""

OPTIONAL = {
    "is_legal": ("item", ""),
    "is_standard_datatype": ("term", ""),
    "is_called_least": ("number item item", ""),
    "is_rewritable": ("item item", ""),
    "is_rewritable_as_shipped": ("item item", ""),
    "rewritten_answer": ("item item", "any"),
    "legal_answer": ("item item", "any"),
    "concludes": ("item", "term term term term"),
    "finds": ("item item term", ""),
    "least_fit": ("term item number term term term term term", "number"),
}
"""A claim that defines one of these names keeps its own."""

PREDICATES = {
    "exists": ("item", ""),
    "is_query": ("item", ""),
    "identical": ("item item", ""),
    "entails": ("item item", ""),
    "simply_entails": ("item item", ""),
    "equivalent": ("item item", ""),
    "simply_equivalent": ("item item", ""),
    "admits_shortcut": ("any item", ""),
    "triple": ("item", "term term term"),
    "answer_variable": ("item", "number term"),
    "size": ("item", "number"),
    "predicted_size": ("item item", "number"),
    "answer": ("item item", "any"),
    "generalization": ("", "item"),
    "is_iri": ("term", ""),
    "is_literal": ("term", ""),
    "is_constant": ("term", ""),
    "is_unknown": ("term", ""),
    "is_container_property": ("term", ""),
    "has_datatype": ("term", "term"),
    VALUE_LESS[0]: ("term term", ""),
    VALUE_EQUAL[0]: ("term term", ""),
    INTEGER_VALUE[0]: ("term", "number"),
    **OPTIONAL,
}
"""The kinds of the arguments that each predicate needs, and of those that it gives."""


class Rewritten(NamedTuple):
    source: str
    variables: tuple[str, ...]
    """Of a constraint: the names of the values that a violation records."""


def rewritten(source: str, number: int, own: Container[str] = ()) -> Rewritten:
    """A violation is `_violated(number, (Variable...), (Item...))`, where an item is a graph or a query.

    `own` are the predicates that the claim defines.
    """
    parsed: list[AST] = []
    ast.parse_string(source, parsed.append)
    statements = [plain for statement in parsed[1:] for plain in statement.unpool()]
    texts = []
    names: tuple[str, ...] = ()
    for statement in statements:
        text = str(_Asking(own)(statement))
        if text.startswith("#false"):
            atoms = [literal for literal in statement.body if literal.ast_type == ASTType.Literal]
            atoms = [literal for literal in atoms if literal.atom.ast_type == ASTType.SymbolicAtom]
            names = tuple(
                dict.fromkeys(name for literal in atoms for name in _variables(literal) if name != "_")
            )
            items = [
                str(item) for literal in atoms for item in _items(literal, own) if "_" not in _variables(item)
            ]
            text = f"{VIOLATED}({number},{_tuple(list(names))},{_tuple(items)}){text.removeprefix('#false')}"
        texts.append(text)
    return Rewritten("\n".join(texts), names)


def _tuple(parts: list[str]) -> str:
    return f"({','.join(parts)}{',' * (len(parts) == 1)})"


def _call(literal: AST, own: Container[str]) -> tuple[str, list[AST], list[str], list[str]] | None:
    """If the literal is about one of the predicates: its name, its arguments, and their kinds."""
    if literal.atom.ast_type != ASTType.SymbolicAtom or literal.atom.symbol.ast_type != ASTType.Function:
        return None
    function = literal.atom.symbol
    if function.name in OPTIONAL and function.name in own:
        return None
    needs, gives = (kinds.split() for kinds in PREDICATES.get(function.name, ("", "")))
    arguments = list(function.arguments)
    return (function.name, arguments, needs, gives) if 0 < len(arguments) == len(needs + gives) else None


def _items(literal: AST, own: Container[str]) -> list[AST]:
    _, arguments, needs, gives = _call(literal, own) or ("", [], [], [])
    return [argument for argument, kind in zip(arguments, needs + gives, strict=True) if kind == "item"]


def _variables(node: AST) -> list[str]:
    names = []

    class Collecting(ast.Transformer):
        def visit_Variable(self, variable: AST) -> AST:
            names.append(variable.name)
            return variable

    Collecting()(node)
    return names


class _Anything(ast.Transformer):
    def visit_Variable(self, variable: AST) -> AST:
        return ast.Function(variable.location, ANYTHING.name, [], False) if variable.name == "_" else variable


class _Asking(ast.Transformer):
    def __init__(self, own: Container[str]) -> None:
        self._own = own

    def visit_Rule(self, rule: AST) -> AST:
        # In  a(X) : b(X)  the literal before the colon is a test: it binds nothing.
        body = [
            self(part, is_test=True) if part.ast_type == ASTType.ConditionalLiteral else self(part)
            for part in rule.body
        ]
        return rule.update(body=body)

    def visit_ConditionalLiteral(self, part: AST, is_test: bool = True) -> AST:
        return part.update(
            literal=self(part.literal, is_test=is_test), condition=list(map(self, part.condition))
        )

    def visit_Literal(self, literal: AST, is_test: bool = False) -> AST:
        call = _call(literal, self._own)
        if call is None:
            return literal.update(**self.visit_children(literal))
        name, arguments, needs, gives = call
        where, sign = literal.location, literal.sign
        if gives and sign == Sign.NoSign and not is_test:
            given = arguments[len(needs) :]
            left = given[0] if len(given) == 1 else ast.Function(where, "", given, False)
            right = ast.Function(where, name, arguments[: len(needs)], True)
        else:
            arguments[len(needs) :] = map(_Anything(), arguments[len(needs) :])
            left = ast.Function(where, HOLDS * bool(gives) + name, arguments, True)
            right = ast.Function(where, "no" if sign == Sign.Negation else "yes", [], False)
        guard = ast.Guard(ast.ComparisonOperator.Equal, right)
        return ast.Literal(where, Sign.NoSign, ast.Comparison(left, [guard]))
