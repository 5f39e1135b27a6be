"""Literals that pass a rule's comparisons of values, without which no case would make it fire."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice, product

from logic_lgg.model.spelling import XSD, literal_parts, literal_text
from logic_lgg.model.values import equal, less, value_of
from logic_lgg.programs.datalog import (
    INTEGER_VALUE,
    VALUE_LESS,
    VALUE_TESTS,
    Argument,
    Atom,
    Constant,
    Variable,
)
from logic_lgg.programs.forms import Form

__all__ = ["passing"]

_MOST_TRIES = 10_000


def passing(form: Form, numbers: Iterable[int]) -> Iterator[Mapping[Variable, str]]:
    """Ways to give a literal to each variable whose value is looked at. They lie close to the bounds.

    `numbers` are those that the rules mention, which integer_value/2 may be held against.
    """
    tests = [(atom, True) for atom in form.positive if atom.signature in VALUE_TESTS]
    tests += [(atom, False) for atom in form.negative if atom.signature in VALUE_TESTS]
    counted = [atom.arguments[0] for atom in form.positive if atom.signature == INTEGER_VALUE]
    compared = [*counted, *(term for atom, _ in tests for term in atom.arguments)]
    variables = list(dict.fromkeys(term for term in compared if isinstance(term, Variable)))
    bounds = [term.text for term in compared if isinstance(term, Constant)]
    bounds += (literal_text(str(n), datatype=XSD + "integer") for n in [*numbers] * bool(counted) or [1])
    candidates = list(dict.fromkeys(near for bound in bounds for near in _around(bound)))
    for texts in islice(product(candidates, repeat=len(variables)), _MOST_TRIES if variables else 0):
        values = dict(zip(variables, texts, strict=True))
        if all(_holds(atom, values) == wanted for atom, wanted in tests):
            yield values


def _around(literal: str) -> list[str]:
    """Itself and, by a change of its first number or of its length, one on each side."""
    lexical, datatype, language = literal_parts(literal)
    forms = [lexical[:-1], lexical + "a"]
    if datatype != XSD + "string" and (first := re.match(r"-?[0-9]{1,99}", lexical)):
        forms = [f"{int(first[0]) + step:0{len(first[0])}}{lexical[first.end() :]}" for step in (1, -1)]
    others = (literal_text(form, datatype=datatype, language=language) for form in forms)
    return [literal, *filter(value_of, others)]


def _holds(test: Atom, values: Mapping[Variable, str]) -> bool:
    def text(term: Argument) -> str:
        return (
            term.text if isinstance(term, Constant) else values[term] if isinstance(term, Variable) else "<>"
        )

    left, right = map(text, test.arguments)
    if test.signature == VALUE_LESS:
        return less(value_of(left), value_of(right))
    return left == right or equal(value_of(left), value_of(right))
