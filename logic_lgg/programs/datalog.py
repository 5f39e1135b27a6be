"""The Datalog part of the rule language, as data that every engine can translate."""

from __future__ import annotations

from dataclasses import dataclass

__all__ = [
    "BUILTINS",
    "CLASH",
    "INTEGER_VALUE",
    "TRIPLE",
    "VALUE_EQUAL",
    "VALUE_LESS",
    "VALUE_TESTS",
    "Argument",
    "Atom",
    "Clause",
    "Comparison",
    "Compound",
    "Constant",
    "Variable",
    "written",
]

Signature = tuple[str, int]

TRIPLE = ("triple", 3)

# A program writes these without the underscores, and may define those names itself: see `comparisons`.
VALUE_LESS = ("__value_less", 2)
VALUE_EQUAL = ("__value_equal", 2)
INTEGER_VALUE = ("__integer_value", 2)
VALUE_TESTS = frozenset({VALUE_LESS, VALUE_EQUAL})

CLASH = "__clash"
"""Begins the name of each predicate that records how a constraint is violated: see `models.recording`."""

BUILTINS = frozenset(
    {
        ("is_iri", 1),
        ("is_literal", 1),
        ("is_constant", 1),
        ("is_unknown", 1),
        ("has_datatype", 2),
        ("is_container_property", 1),
        *VALUE_TESTS,
        INTEGER_VALUE,
    }
)
"""Facts that an engine supplies about the terms of the given triples and the constants of the program.
`is_container_property` also holds of each rdf:_n that another input of the same call uses."""


def written(text: str) -> str:
    """A predicate or an atom, with a builtin under the name that a program gives it."""
    for name, _ in (*VALUE_TESTS, INTEGER_VALUE):
        text = text.replace(name, name.lstrip("_"))
    return text


@dataclass(frozen=True)
class Variable:
    """In a positive atom each `_` gets a name of its own. Under `not` it stays `_`: no value may match."""

    name: str


@dataclass(frozen=True)
class Constant:
    """An RDF constant, as canonical N-Triples text."""

    text: str


@dataclass(frozen=True)
class Compound:
    """`pair(X, Y)`, a tuple (no name), or a plain symbol such as `left` (no arguments)."""

    name: str
    arguments: tuple[Argument, ...] = ()


Argument = Variable | Constant | Compound | int


@dataclass(frozen=True)
class Atom:
    predicate: str
    arguments: tuple[Argument, ...]

    @property
    def signature(self) -> Signature:
        return self.predicate, len(self.arguments)

    @property
    def is_general(self) -> bool:
        """Whether its arguments are different variables."""
        return len({term for term in self.arguments if isinstance(term, Variable)}) == len(self.arguments)


@dataclass(frozen=True)
class Comparison:
    left: Argument
    operator: str
    """One of `=`, `!=`, `<`, `<=`, `>`, `>=`."""
    right: Argument


@dataclass(frozen=True)
class Clause:
    head: Atom
    positive: tuple[Atom, ...] = ()
    negative: tuple[Atom, ...] = ()
    comparisons: tuple[Comparison, ...] = ()
