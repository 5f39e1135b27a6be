"""Which triples of the closed ontology an edited `rules/background.lp` can read, as far as its text tells.

A term is *near* if the input, what follows from it or the program has it. A variable is near if a premise
binds it to near terms alone. An atom needs only the triples that have its constants, and near terms where it
has near variables; of those, only the ones that join with its fellow premises. What is known of the
arguments of a helper is passed on to its rules in the same way, so a helper may be wrong of the terms that
nothing asks it about. And

    together(S, P, O), not background(S, P, O)

is false of every triple of the ontology, so it needs none. Where nothing is known, an atom needs them all.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from enum import Enum, auto
from typing import NamedTuple

from logic_lgg.programs import Program, Rule
from logic_lgg.programs.datalog import BUILTINS, VALUE_TESTS, Argument, Atom, Constant, Signature, Variable
from logic_lgg.programs.forms import Form, subterms

__all__ = ["EVERYTHING", "Need", "Places", "Wanted", "needs_of"]

_OF_INPUT = {("stated", 3), ("alone", 3)}
_TOGETHER, _BACKGROUND = ("together", 3), ("background", 3)
_OF_ONTOLOGY = {_TOGETHER, _BACKGROUND}
_RESULT, _XSD_TERM, _IS_UNKNOWN = ("saturated", 3), ("xsd_term", 1), ("is_unknown", 1)
_ANONYMOUS = Variable("_")


class Wanted(Enum):
    """The narrowest comes first."""

    NEAR = auto()
    UNKNOWN = auto()
    ALL = auto()
    SOME = auto()
    """Nothing reads the term, so one triple serves for all that differ only here."""


Places = tuple[Constant | Wanted, ...]
"""For each place of an atom."""


class Need(NamedTuple):
    places: Places
    joins: frozenset[tuple[int, Places, int]] = frozenset()
    """A place whose term is near, or else stands in a triple for another premise, at a place of that one."""


EVERYTHING = Need((Wanted.ALL,) * 3)
_FAR = Wanted.UNKNOWN, Wanted.ALL
_Known = dict[Argument, Constant | Wanted]
_Column = tuple[str, int, int]


class _Reading(NamedTuple):
    """A form of a rule."""

    rule: Rule
    form: Form
    premises: Form
    """Atoms that must hold for it to count."""
    head: Atom | None
    """Of the rule, also for an element of it."""


def needs_of(program: Program) -> set[Need]:
    if program.defines & {*_OF_INPUT, *_OF_ONTOLOGY}:
        return {EVERYTHING}
    readings = list(_readings(program))
    # The builtins are given for the terms of all triples that are given, near or not.
    sources = _OF_INPUT, _OF_INPUT | _OF_ONTOLOGY
    columns = [_columns_from(each, readings) for each in sources]
    eager = _eager(program)
    waiting: list[tuple[_Reading, _Known]] = [
        (reading, {}) for reading in readings if reading.head is None or reading.head.signature in eager
    ]
    needs: set[Need] = set()
    asked: set[tuple[Signature, Places]] = set()
    for reading, of_head in waiting:
        form, premises = reading.form, reading.premises
        near, given = (_variables_from(*each, premises) for each in zip(sources, columns, strict=True))
        known = _known(premises, near, of_head)
        for atom in (*form.positive, *form.negative):
            need = _places(atom, known)
            if atom.signature in _OF_ONTOLOGY:
                if atom.arguments not in _gains(premises):
                    needs.add(Need(_unless_unread(need, atom, reading), _joins(atom, premises, known)))
            elif atom.signature in BUILTINS:
                tested = atom.arguments if atom.signature in VALUE_TESTS else atom.arguments[:1]
                if any(t not in given and n in _FAR for t, n in zip(tested, need, strict=False)):
                    return {EVERYTHING}
            elif atom.signature not in eager and (atom.signature, need) not in asked:
                asked.add((atom.signature, need))
                waiting += (
                    (other, dict(zip(other.head.arguments, need, strict=True)))
                    for other in readings
                    if other.head and other.head.signature == atom.signature
                )
    return {EVERYTHING} if EVERYTHING in needs else needs


def _eager(program: Program) -> Collection[Signature]:
    """The predicates of which each atom counts: the result, and those that bear on the number of models."""
    if any("classical negation" in rule.features for rule in program.statements):
        return program.defines
    found = {_RESULT, *BUILTINS}
    for rule in program.statements:
        doubted = {
            atom.signature
            for form in rule.forms
            for atom in (*form.negative, *(form.positive if form.is_element else ()))
        }
        chooses = rule.directive or {"a choice", "a disjunction"}.intersection(rule.features)
        if chooses or rule.defines & program.rested_on(doubted):
            found |= rule.defines
    return found


def _known(premises: Form, near: Iterable[Argument], of_head: _Known) -> _Known:
    """The narrowest that is known of each variable."""
    claims = list(of_head.items())
    claims += ((a.arguments[0], Wanted.UNKNOWN) for a in premises.positive if a.signature == _IS_UNKNOWN)
    claims += ((term, Wanted.NEAR) for term in near)
    for equal in (each for each in premises.comparisons if each.operator == "="):
        sides = (equal.left, equal.right), (equal.right, equal.left)
        claims += ((term, value) for term, value in sides if isinstance(value, Constant))
    claims.sort(key=lambda claim: claim[1].value if isinstance(claim[1], Wanted) else 0, reverse=True)
    return {term: wanted for term, wanted in claims if isinstance(term, Variable) and term != _ANONYMOUS}


def _places(atom: Atom, known: _Known) -> Places:
    return tuple(t if isinstance(t, Constant) else known.get(t, Wanted.ALL) for t in atom.arguments)


def _joins(atom: Atom, premises: Form, known: _Known) -> frozenset[tuple[int, Places, int]]:
    return frozenset(
        (place, _places(other, known), other.arguments.index(term))
        for place, term in enumerate(atom.arguments)
        if isinstance(term, Variable) and term != _ANONYMOUS and known.get(term, Wanted.ALL) == Wanted.ALL
        for other in premises.positive
        if other.signature in _OF_ONTOLOGY and term in other.arguments and other.arguments != atom.arguments
    )


def _unless_unread(need: Places, atom: Atom, reading: _Reading) -> Places:
    if reading.rule.clauses is None:  # an aggregate may count what nothing reads
        return need
    uses = Counter(term for argument in reading.form.arguments() for term in subterms(argument))
    return tuple(
        Wanted.SOME if term == _ANONYMOUS or (isinstance(term, Variable) and uses[term] == 1) else wanted
        for term, wanted in zip(atom.arguments, need, strict=True)
    )


def _readings(program: Program) -> Iterator[_Reading]:
    helpers = program.defines - {_XSD_TERM, ("query", 0), *BUILTINS}
    definitions = {name: [rule for rule in program.statements if name in rule.defines] for name in helpers}
    only = {
        name: rules[0].forms[0]
        for name, rules in definitions.items()
        if len(rules) == 1 and len(rules[0].clauses or ()) == 1
    }
    for rule in program.statements:
        # In these, a form lists as premises what are none, or with the other sign.
        unclear = {"a condition", "double negation"} | (set() if rule.code[:2] == ":-" else {"a constraint"})
        is_clear = not rule.directive and unclear.isdisjoint(rule.features)
        whole = Form()
        for form in rule.forms:
            whole = whole if form.is_element else form
            premises = replace(form, negative=[*form.negative, *whole.negative]) if is_clear else Form()
            yield _Reading(rule, form, _spelled_out(premises, only), next(iter(whole.heads), None))


def _spelled_out(premises: Form, only: dict[Signature, Form]) -> Form:
    """With what follows from a helper that has only one rule, so that a gain is known behind it too."""
    positive, negative = list(premises.positive), list(premises.negative)
    for atom in premises.positive:
        if rule := only.get(atom.signature):
            positive += _about(atom, rule, rule.positive)
            negative += _about(atom, rule, rule.negative)
    for atom in premises.negative:
        rule = only.get(atom.signature)
        if not rule or len(rule.positive) != 1 or rule.negative or rule.comparisons:
            continue
        if rule.heads[0].is_general and _ANONYMOUS not in atom.arguments:
            negative += _about(atom, rule, rule.positive)
    return replace(premises, positive=positive, negative=negative)


def _about(helper: Atom, rule: Form, atoms: Iterable[Atom]) -> Iterator[Atom]:
    """Those atoms of its rule that speak only of the helper's arguments, with these in their places."""
    values = dict(zip(rule.heads[0].arguments, helper.arguments, strict=True))
    for atom in atoms:
        if all(term in values or isinstance(term, Constant) for term in atom.arguments):
            yield Atom(atom.predicate, tuple(values.get(term, term) for term in atom.arguments))


def _gains(premises: Form) -> set[tuple[Argument, ...]]:
    """The arguments that stand for a triple which the ontology lacks."""
    lacking = {atom.arguments for atom in premises.negative if atom.signature == _BACKGROUND}
    return {
        atom.arguments
        for atom in premises.positive
        if atom.signature == _TOGETHER and atom.arguments in lacking
        if all(isinstance(term, Variable | Constant) for term in atom.arguments)
    }


def _variables_from(
    sources: Collection[Signature], columns: Collection[_Column], premises: Form
) -> set[Argument]:
    """Those that a premise binds to terms of the sources, or of what the input adds."""
    found = {term for arguments in _gains(premises) for term in arguments}
    for atom in premises.positive:
        for place, term in enumerate(atom.arguments):
            if atom.signature in sources or (*atom.signature, place) in columns:
                found.add(term)
    return {term for term in found if isinstance(term, Variable) and term != _ANONYMOUS}


def _columns_from(sources: Collection[Signature], readings: Sequence[_Reading]) -> set[_Column]:
    """Of the program's own predicates. Each counts until a rule may put another term there."""

    def places(atoms: Sequence[Atom]) -> Iterator[tuple[_Column, Argument]]:
        return (((*atom.signature, n), term) for atom in atoms for n, term in enumerate(atom.arguments))

    columns = {column for one in readings for column, _ in places(one.form.heads)} - {(*_XSD_TERM, 0)}
    while others := columns & {
        column
        for _, form, premises, _ in readings
        for bound in [_variables_from(sources, columns, premises)]
        for column, term in places(form.heads)
        if not (isinstance(term, Constant) or term in bound)
    }:
        columns -= others
    return columns
