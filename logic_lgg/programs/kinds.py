"""Infers what each column can hold, so that no number is ever taken for an RDF term.

Inside an engine an RDF term is an integer. A rule that let `1` reach triple/3, or compared it with a term,
would mean whichever term happens to have that code.
"""

from __future__ import annotations

import logging
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from logic_lgg.programs.datalog import (
    BUILTINS,
    INTEGER_VALUE,
    Argument,
    Atom,
    Compound,
    Constant,
    Signature,
    Variable,
    written,
)
from logic_lgg.programs.forms import Form, is_computed, subterms
from logic_lgg.programs.rule import Rule

__all__ = ["Columns", "check_kinds", "declared"]

Given = Mapping[Signature, Sequence[str]]
"""For each predicate that the caller supplies, "term", "number" or "any" for each column."""
_Step = tuple[str, int, int]
_Kinds = frozenset[tuple[tuple[_Step, ...], str]]
"""What may stand where in a value: `pair(X, 1)` has a term at one path and a number at another."""

_DEEPEST = 4
_NOTHING: _Kinds = frozenset()
_TERM, _NUMBER, _SYMBOL, _ANY = (frozenset({((), kind)}) for kind in ("term", "number", "symbol", "any"))
_LITERAL_ADVICE = r'an RDF number is a literal, written as in "\"1\"^^xsd:integer"'
_VALUE_ADVICE = "compare a literal by its value, as in value_less(17, Age) or value_equal(Age, 18)"


def declared(atoms: Iterable[str]) -> Given:
    """The builtins, and the predicates that are declared as in "left_answer(number, term)"."""
    given: dict[Signature, Sequence[str]] = {(name, arity): ["term"] * arity for name, arity in BUILTINS}
    given[INTEGER_VALUE] = ["term", "number"]
    for atom in atoms:
        name, *kinds = re.findall(r"\w+", atom)
        given[name, len(kinds)] = kinds
    return given


class Columns:
    def __init__(self, rules: Sequence[Rule], given: Given) -> None:
        self._kinds: dict[tuple[Signature, int], _Kinds] = defaultdict(frozenset)
        for signature, kinds in given.items():
            for index, kind in enumerate(kinds):
                self._kinds[signature, index] = frozenset({((), kind)})
        readers = defaultdict(list)
        pending = [form for rule in rules for form in rule.forms if form.heads]
        for form in pending:
            for atom in form.positive:
                readers[atom.signature].append(form)
        while pending:
            form = pending.pop()
            for head in form.heads:
                # What must hold terms is checked, not widened, so that the rule at fault is the one blamed.
                if head.signature not in given and self._widen(head, self.bindings(form)):
                    pending += readers[head.signature]

    def _widen(self, head: Atom, bound: Mapping[Variable, _Kinds]) -> bool:
        grew = False
        for index, argument in enumerate(head.arguments):
            if new := _kinds_of(argument, bound) - self._kinds[head.signature, index]:
                self._kinds[head.signature, index] |= new
                grew = True
        return grew

    def holds_numbers(self, signature: Signature, index: int) -> bool:
        return any(kind == "number" for _, kind in self._kinds[signature, index])

    def places(self, atoms: Iterable[Atom]) -> list[tuple[Argument, _Kinds]]:
        """Each argument, with what its column holds."""
        return [
            (argument, self._kinds[atom.signature, index])
            for atom in atoms
            for index, argument in enumerate(atom.arguments)
        ]

    def bindings(self, form: Form) -> dict[Variable, _Kinds]:
        bound: dict[Variable, _Kinds] = {}
        for argument, kinds in self.places(form.positive):
            _bind(argument, kinds, bound)
        equations = [(c.left, c.right) for c in form.comparisons if c.operator == "="]
        for _ in equations:
            for left, right in (*equations, *((right, left) for left, right in equations)):
                if all(v in bound for v in subterms(right) if isinstance(v, Variable)):
                    assigned: dict[Variable, _Kinds] = {}
                    _bind(left, _kinds_of(right, bound), assigned)
                    bound = assigned | bound
        for comparison in form.comparisons:  # 1 < X < 5 binds X
            for side in (comparison.left, comparison.right):
                for term in subterms(side):
                    if isinstance(term, Variable):
                        bound.setdefault(term, _NUMBER)
        return bound


def _kinds_of(argument: Argument, bound: Mapping[Variable, _Kinds]) -> _Kinds:
    if isinstance(argument, Variable):
        return bound.get(argument, _NOTHING)
    if isinstance(argument, Constant):
        return _TERM
    if isinstance(argument, int) or is_computed(argument):
        return _NUMBER
    if not argument.arguments:
        return _SYMBOL
    kinds = set()
    for index, inner in enumerate(argument.arguments):
        step = argument.name, len(argument.arguments), index
        for path, kind in _kinds_of(inner, bound):
            kinds.add(((step, *path), kind) if len(path) < _DEEPEST else ((step, *path[:-1]), "any"))
    return frozenset(kinds)


def _bind(argument: Argument, kinds: _Kinds, bound: dict[Variable, _Kinds]) -> None:
    if isinstance(argument, Variable):
        known = bound.get(argument, kinds)
        is_vague = any(kind == "any" for _, kind in known | kinds)
        bound[argument] = known | kinds if is_vague else known & kinds
    elif isinstance(argument, Compound):
        for index, inner in enumerate(argument.arguments):
            step = argument.name, len(argument.arguments), index
            inside = frozenset((path[1:], kind) for path, kind in kinds if path[:1] == (step,))
            _bind(inner, kinds if is_computed(argument) else inside | (kinds & _ANY), bound)


def check_kinds(rules: Sequence[Rule], given: Given, *, strict: bool) -> None:
    """`strict` is for programs whose terms are bare integers, and whose results must not depend on them."""
    columns = Columns(rules, given)
    for rule in rules:
        for form in reversed(rule.forms):  # a fault in an element explains one in its rule
            bound = columns.bindings(form)
            cause = (
                _misused_in_arithmetic(form, bound)
                or _misplaced(form, bound, given)
                or _mixed(form, bound, columns, strict)
            )
            if not cause and (cause := _ordered(form, bound, strict)) and not strict:
                logging.getLogger(__name__).warning("%s", rule.error(f"{rule.title} {cause}"))
            elif cause:
                raise rule.error(f"{rule.title} {cause}")


def _misused_in_arithmetic(form: Form, bound: Mapping[Variable, _Kinds]) -> str | None:
    for argument in form.arguments():
        for term in subterms(argument):
            if isinstance(term, Compound) and is_computed(term):
                kinds = {kind for operand in term.arguments for _, kind in _kinds_of(operand, bound)}
                if "term" in kinds:
                    return f"applies {term.name} to an RDF term; integer_value(Literal, N) gives a number"
    return None


def _misplaced(form: Form, bound: Mapping[Variable, _Kinds], given: Given) -> str | None:
    for atom in (*form.heads, *form.positive, *form.negative):
        for argument, kind in zip(atom.arguments, given.get(atom.signature, ()), strict=False):
            if kind != "term" or (isinstance(argument, Variable) and atom not in form.heads):
                continue
            wrong = _kinds_of(argument, bound) - _TERM - _ANY
            place = f"in {written(atom.predicate)}/{len(atom.arguments)}, which holds only RDF terms"
            if wrong >= _NUMBER:
                return f"puts a number {place}; {_LITERAL_ADVICE}"
            if wrong >= _SYMBOL:
                what = f"the symbol {argument.name}" if isinstance(argument, Compound) else "a symbol"
                return f'puts {what} {place}; a constant is a string such as "rdf:type", a variable a capital'
            if wrong or (atom in form.heads and _kinds_of(argument, bound) >= _ANY):
                return f"puts a compound term {place}; rules that do so could invent terms for ever"
    return None


def _mixed(form: Form, bound: Mapping[Variable, _Kinds], columns: Columns, strict: bool) -> str | None:
    meetings = [(_kinds_of(c.left, bound), _kinds_of(c.right, bound)) for c in form.comparisons]
    seen: dict[Variable, _Kinds] = {}
    for argument, kinds in columns.places((*form.positive, *form.negative, *(form.heads if strict else ()))):
        here: dict[Variable, _Kinds] = {}
        _bind(argument, kinds, here)
        meetings.append((_kinds_of(argument, bound), kinds))
        for variable in here.keys() - {Variable("_")}:
            meetings.append((seen.get(variable, _NOTHING), here[variable]))
            seen[variable] = seen.get(variable, _NOTHING) | here[variable]
    for left, right in meetings:
        both = left | right
        may_meet = any(kind == "term" and (path, "number") in both for path, kind in both)
        if may_meet if strict else {left, right} == {_TERM, _NUMBER}:
            advice = f"{_LITERAL_ADVICE}, and matches only itself"
            if any(isinstance(side, int) for c in form.comparisons for side in (c.left, c.right)):
                advice = _VALUE_ADVICE
            return f"compares or mixes a number with an RDF term; {advice}"
    return None


def _ordered(form: Form, bound: Mapping[Variable, _Kinds], strict: bool) -> str | None:
    for comparison in form.comparisons:
        if comparison.operator not in ("=", "!="):
            kinds = _kinds_of(comparison.left, bound) | _kinds_of(comparison.right, bound)
            if any(kind == "term" for _, kind in kinds):
                return (
                    f"compares RDF terms with {comparison.operator}, but their order is arbitrary and says "
                    "nothing of their values; use != to keep two terms apart, or value_less(A, B)"
                )
            if strict and kinds - _NUMBER:
                return f"uses {comparison.operator} on something other than numbers"
    return None
