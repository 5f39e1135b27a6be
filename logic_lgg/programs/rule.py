"""One statement of a rule file, and what can be said about it alone."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cached_property

from clingo.ast import AST, parse_string

from logic_lgg.errors import RuleError
from logic_lgg.programs.datalog import (
    BUILTINS,
    INTEGER_VALUE,
    VALUE_TESTS,
    Argument,
    Atom,
    Clause,
    Compound,
    Signature,
    Variable,
)
from logic_lgg.programs.forms import Form, Shape, shape_of
from logic_lgg.programs.scanning import STRING
from logic_lgg.programs.strings import unquoted

__all__ = ["Rule"]

_DIRECTIVE = re.compile(r":~|#(?!count|sum|m(?:in|ax)\b|true|false|inf|sup)[a-z]+")
_ONLY_OF_CONSTANTS = BUILTINS - {("is_unknown", 1)}
_ON_BLANK = "on what may be a blank node ({} would rule that out)"


@dataclass(frozen=True)
class Rule:
    name: str
    """From the comment above it, otherwise `file:line`. Several statements may share a name."""
    file: str
    line: int
    source: str
    """As written."""
    code: str
    """On one line and without comments; each string holds the canonical text of an RDF constant."""

    def error(self, cause: str) -> RuleError:
        return RuleError(cause, file=self.file, line=self.line)

    @property
    def title(self) -> str:
        """What a message that gives the file and line calls it."""
        return "this rule" if ":" in self.name else f"rule '{self.name}'"

    @cached_property
    def directive(self) -> str | None:
        """`#show`, `#const` and the like; None for a rule, a fact or a constraint."""
        match = _DIRECTIVE.match(self.code)
        return match[0] if match else None

    @cached_property
    def constants(self) -> tuple[str, ...]:
        return tuple(map(unquoted, STRING.findall(self.code)))

    @property
    def _parsed(self) -> list[AST]:
        """Not kept: a tree that lives until Python shuts down fails in its finalizer."""
        statements: list[AST] = []
        parse_string(self.code, statements.append)
        return statements

    @property
    def statement(self) -> AST:
        """The syntax tree of `code`."""
        return self._parsed[-1]

    @cached_property
    def _shape(self) -> Shape:
        statements = self._parsed[1:]  # clingo opens with "#program base."
        if ";" in self.code:
            statements = [plain for statement in statements for plain in statement.unpool()]
        return shape_of(statements, self.code)

    @property
    def forms(self) -> list[Form]:
        return self._shape.forms

    @property
    def features(self) -> list[str]:
        """What it uses beyond Datalog, in words: "an aggregate", "arithmetic", "a choice", ..."""
        return [self.directive] if self.directive else self._shape.features

    @cached_property
    def defines(self) -> frozenset[Signature]:
        return frozenset(atom.signature for form in self.forms for atom in form.heads)

    @cached_property
    def reads(self) -> frozenset[Signature]:
        return frozenset(atom.signature for form in self.forms for atom in (*form.positive, *form.negative))

    @property
    def why_not_datalog(self) -> str | None:
        """A phrase such as "uses an aggregate", if it is outside the Datalog part."""
        return f"uses {self.features[0]}" if self.features else None

    @cached_property
    def clauses(self) -> tuple[Clause, ...] | None:
        """One for each alternative of its pools; None outside the Datalog part."""
        if self.features:
            return None
        return tuple(
            Clause(form.heads[0], tuple(form.positive), tuple(form.negative), tuple(form.comparisons))
            for form in self.forms
        )

    @cached_property
    def why_not_preserved(self) -> str | None:
        """A phrase such as "uses negation", if it may apply to a graph but not to a homomorphic image."""
        for feature in (
            "an aggregate",
            "a condition",
            "a choice",
            "a disjunction",
            "a negated chain of comparisons",
        ):
            if feature in self.features:
                return f"uses {feature}"
        return next(filter(None, map(_why_not_preserved, self.forms)), None)


def _why_not_preserved(form: Form) -> str | None:
    if not form.heads:
        return None  # a constraint derives nothing
    constants = {
        term for atom in form.positive if atom.signature in _ONLY_OF_CONSTANTS for term in _tested(atom)
    }

    def is_fixed(argument: Argument) -> bool:
        """Whether every homomorphism leaves the value as it is."""
        if isinstance(argument, Compound):
            return all(map(is_fixed, argument.arguments))
        return not isinstance(argument, Variable) or argument in constants

    def is_harmless(negated: Atom) -> bool:
        if negated.signature == ("is_unknown", 1):
            return True
        return negated.signature in BUILTINS and all(map(is_fixed, _tested(negated)))

    if any(atom.signature == ("is_unknown", 1) for atom in form.positive):
        return "uses is_unknown"
    harmful = [atom for atom in form.negative if not is_harmless(atom)]
    if not all(atom.signature in VALUE_TESTS for atom in harmful):
        return "uses negation"
    for comparison in form.comparisons:
        sides = comparison.left, comparison.right
        is_about_terms = not any(isinstance(side, int) or _is_symbol(side) for side in sides)
        if comparison.operator == "!=" and is_about_terms and not all(map(is_fixed, sides)):
            return f"uses != {_ON_BLANK.format('is_iri or isIRI on both sides')}"
    return f"negates a comparison {_ON_BLANK.format('is_literal or isLiteral')}" if harmful else None


def _tested(builtin: Atom) -> tuple[Argument, ...]:
    if builtin.signature == INTEGER_VALUE:
        return tuple(argument for argument in builtin.arguments if argument != Variable("_"))
    return builtin.arguments if builtin.signature in VALUE_TESTS else builtin.arguments[:1]


def _is_symbol(argument: Argument) -> bool:
    return isinstance(argument, Compound) and not argument.arguments
