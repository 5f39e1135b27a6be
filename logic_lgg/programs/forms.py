"""Reads a clingo statement into plain data, once: `clingo.ast` is too slow to walk for every check."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import count

from clingo import Symbol, SymbolType
from clingo.ast import AST, ASTType, Sign

from logic_lgg.programs.datalog import Argument, Atom, Comparison, Compound, Constant, Variable

__all__ = ["Form", "Shape", "is_computed", "shape_of", "subterms", "variables"]

# In the order of clingo's enumerations.
_COMPARISONS = (">", "<", "<=", ">=", "!=", "=")
_BINARY = ("^", "?", "&", "+", "-", "*", "/", "\\", "**")
_UNARY = ("-", "~", "|")
_AGGREGATES = ("#count", "#sum", "#sum+", "#min", "#max")
_OPPOSITE = {"=": "!=", "!=": "=", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}
_COMPUTED = frozenset((*_BINARY, *_UNARY, *_AGGREGATES, ".."))


@dataclass
class Form:
    """Atoms and comparisons that share their variables: a rule, or an element of it with the rule's body.

    Arithmetic, intervals and aggregates are `Compound`s named by their operator.
    """

    heads: list[Atom] = field(default_factory=list)
    positive: list[Atom] = field(default_factory=list)
    negative: list[Atom] = field(default_factory=list)
    comparisons: list[Comparison] = field(default_factory=list)
    weights: list[Argument] = field(default_factory=list)
    is_element: bool = False

    def arguments(self) -> Iterator[Argument]:
        for atom in (*self.heads, *self.positive, *self.negative):
            yield from atom.arguments
        for comparison in self.comparisons:
            yield from (comparison.left, comparison.right)
        yield from self.weights


@dataclass
class Shape:
    forms: list[Form] = field(default_factory=list)
    features: list[str] = field(default_factory=list)
    """What the statement uses beyond Datalog, in words."""


def is_computed(argument: Argument) -> bool:
    return isinstance(argument, Compound) and argument.name in _COMPUTED


def subterms(argument: Argument) -> Iterator[Argument]:
    yield argument
    if isinstance(argument, Compound):
        for inner in argument.arguments:
            yield from subterms(inner)


def variables(argument: Argument) -> set[Variable]:
    return {term for term in subterms(argument) if isinstance(term, Variable) and term.name != "_"}


def shape_of(statements: Iterable[AST], code: str) -> Shape:
    """The shape of statements without pools, parsed from `code`."""
    reader = _Reader(code)
    for statement in statements:
        reader.statement(statement)
    return Shape(reader.forms, list(dict.fromkeys(reader.features)))


class _Reader:
    def __init__(self, code: str) -> None:
        self.forms: list[Form] = []
        self.features: list[str] = []
        self._elements: list[Form] = []
        self._fresh = (name for number in count(1) if (name := f"Any{number}") not in code)

    def statement(self, statement: AST) -> None:
        form = Form()
        self._elements = []
        kind = statement.ast_type
        if kind == ASTType.Rule:
            self._head(statement.head, form)
        elif kind == ASTType.External:
            form.heads.append(self._atom(statement.atom.symbol))
        elif kind == ASTType.Minimize:
            form.weights.append(Compound("#sum", (self._term(statement.weight),)))
        if kind == ASTType.Rule or "body" in statement.keys():  # noqa: SIM118 (no mapping)
            for literal in statement.body:
                self._body(literal, form)
        self.forms.append(form)
        for element in self._elements:
            element.positive += form.positive
            element.comparisons += form.comparisons
            self.forms.append(element)

    def _head(self, head: AST, form: Form) -> None:
        kind = head.ast_type
        if kind == ASTType.Literal:
            self._conclusion(head, form)
            return
        self.features.append("a disjunction" if kind == ASTType.Disjunction else "a choice")
        for element in head.elements:
            conditional = element.condition if kind == ASTType.HeadAggregate else element
            self._conclusion(conditional.literal, self._element(conditional.condition))

    def _conclusion(self, literal: AST, form: Form) -> None:
        atom = literal.atom
        if literal.sign == Sign.NoSign and atom.ast_type == ASTType.SymbolicAtom:
            form.heads.append(self._atom(atom.symbol))
        else:
            self.features.append("a constraint")
            self._body(literal, form, binds=False)

    def _element(self, condition: Iterable[AST]) -> Form:
        element = Form(is_element=True)
        for literal in condition:
            self._body(literal, element)
        self._elements.append(element)
        return element

    def _body(self, literal: AST, form: Form, *, binds: bool = True) -> None:
        if literal.ast_type == ASTType.ConditionalLiteral:
            self.features.append("a condition")
            self._body(literal.literal, self._element(literal.condition))
            return
        atom, sign = literal.atom, literal.sign
        kind = atom.ast_type
        if sign == Sign.DoubleNegation:
            self.features.append("double negation")
        if kind == ASTType.SymbolicAtom:
            if binds and sign == Sign.NoSign:
                form.positive.append(self._atom(atom.symbol))
            else:
                form.negative.append(self._atom(atom.symbol, anonymous=True))
        elif kind == ASTType.Comparison:
            self._comparison(atom, sign == Sign.Negation, form)
        elif kind == ASTType.BooleanConstant:
            if binds and bool(atom.value) == (sign == Sign.Negation):
                form.comparisons.append(Comparison(0, "=", 1))
        else:
            self._aggregate(atom, form)

    def _comparison(self, atom: AST, negated: bool, form: Form) -> None:
        left = self._term(atom.term)
        guards = atom.guards
        if negated and len(guards) > 1:
            self.features.append("a negated chain of comparisons")
            form = self._element(())  # only one of them need fail, so none may be relied on
        for guard in guards:
            operator, right = _COMPARISONS[guard.comparison], self._term(guard.term)
            form.comparisons.append(Comparison(left, _OPPOSITE[operator] if negated else operator, right))
            left = right

    def _aggregate(self, aggregate: AST, form: Form) -> None:
        self.features.append("an aggregate")
        has_tuples = aggregate.ast_type == ASTType.BodyAggregate
        function = _AGGREGATES[aggregate.function] if has_tuples else "#count"
        for element in aggregate.elements:
            inner = self._element(element.condition)
            if not has_tuples:
                self._body(element.literal, inner)
            elif function != "#count" and len(element.terms):
                inner.weights.append(Compound(function, (self._term(element.terms[0]),)))
        for guard in (aggregate.left_guard, aggregate.right_guard):
            if guard is not None:
                operator = _COMPARISONS[guard.comparison]
                form.comparisons.append(Comparison(self._term(guard.term), operator, Compound(function)))

    def _atom(self, symbol: AST, *, anonymous: bool = False) -> Atom:
        if symbol.ast_type == ASTType.UnaryOperation:
            self.features.append("classical negation")
            atom = self._atom(symbol.argument, anonymous=anonymous)
            return Atom("-" + atom.predicate, atom.arguments)
        return Atom(symbol.name, tuple(self._term(term, anonymous) for term in symbol.arguments))

    def _term(self, term: AST, anonymous: bool = False) -> Argument:
        kind = term.ast_type
        if kind == ASTType.Variable:
            name = term.name
            return Variable(next(self._fresh) if name == "_" and not anonymous else name)
        if kind == ASTType.SymbolicTerm:
            return self._symbol(term.symbol)
        if kind == ASTType.Function:
            return Compound(term.name, tuple(self._term(inner, anonymous) for inner in term.arguments))
        if kind == ASTType.UnaryOperation:
            operator, operand = _UNARY[term.operator_type], self._term(term.argument)
            if operator == "-" and isinstance(operand, int):
                return -operand
            self.features.append("arithmetic")
            return Compound(operator, (operand,))
        self.features.append("an interval" if kind == ASTType.Interval else "arithmetic")
        operator = ".." if kind == ASTType.Interval else _BINARY[term.operator_type]
        return Compound(operator, (self._term(term.left), self._term(term.right)))

    def _symbol(self, symbol: Symbol) -> Argument:
        kind = symbol.type
        if kind == SymbolType.String:
            return Constant(symbol.string)
        if kind == SymbolType.Number:
            return symbol.number
        if kind != SymbolType.Function:
            self.features.append(str(symbol))
        return Compound(str(symbol))
