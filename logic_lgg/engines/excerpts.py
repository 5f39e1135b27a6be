"""The part of the closed ontology on which an edited `rules/background.lp` gives what it gives on the whole.

A triple is left out of `background` and `together` only if no rule instance with a true body can read it.
That is told from the text. A term is *near* if the input, what follows from it or the program has it. A
variable is near if a premise binds it to near terms alone. So each atom over the ontology needs only the
triples that have its constants, and near terms where it has near variables. And

    together(S, P, O), not background(S, P, O)

is false of every triple of the ontology, so it needs none. Where nothing is known, an atom needs them all.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from logic_lgg.engines.joins import Closure
from logic_lgg.model import Term, Terms, Triple
from logic_lgg.programs import Program
from logic_lgg.programs.datalog import BUILTINS, VALUE_TESTS, Argument, Atom, Constant, Signature, Variable
from logic_lgg.programs.forms import Form

__all__ = ["Excerpts"]

_OF_INPUT = {("stated", 3), ("alone", 3)}
_TOGETHER, _BACKGROUND = ("together", 3), ("background", 3)
_OF_ONTOLOGY = {_TOGETHER, _BACKGROUND}

_NEAR = "near"
_Need = tuple[Constant | str | None, ...]
"""For each place of a triple: a constant, `_NEAR`, or None for any term."""
_EVERYTHING: _Need = (None, None, None)
_Column = tuple[str, int, int]


class Excerpts:
    def __init__(self, program: Program) -> None:
        self._program = program
        needs = set(_needs(program))
        self.is_whole = _EVERYTHING in needs
        # For each need, the triples by their term at its first near place; under None if it has none.
        self._found: dict[_Need, dict[Term | None, list[Triple]]] = {
            need: {} for need in ([_EVERYTHING] if self.is_whole else needs)
        }

    def beside(self, triples: Collection[Triple], ontology: Closure, terms: Terms) -> list[Triple]:
        """`triples` are the input and all that follows from it."""
        near = {term for triple in triples for term in triple}
        near.update(map(terms.constant, self._program.constants))
        found: set[Triple] = set()
        for need in self._found:
            places = [place for place, wanted in enumerate(need) if wanted == _NEAR]
            candidates = self._looked_up(need, near, ontology, terms)
            found.update(triple for triple in candidates if all(triple[place] in near for place in places))
        return sorted(found)

    def _looked_up(
        self, need: _Need, near: Collection[Term], ontology: Closure, terms: Terms
    ) -> Iterator[Triple]:
        constants = {
            n: terms.constant(each.text) for n, each in enumerate(need) if isinstance(each, Constant)
        }
        known, place = self._found[need], need.index(_NEAR) if _NEAR in need else None
        keys: Collection[Term | None] = [None] if place is None else near
        if new := [key for key in keys if key not in known]:
            wanted = [constants if place is None or key is None else constants | {place: key} for key in new]
            triples = ontology.having(list(wanted[0]), [list(each.values()) for each in wanted])
            known.update({key: [] for key in new})
            for triple in triples:
                known[None if place is None else triple[place]].append(triple)
        return (triple for key in keys for triple in known[key])


def _needs(program: Program) -> Iterator[_Need]:
    if program.defines & {*_OF_INPUT, *_OF_ONTOLOGY}:
        yield _EVERYTHING
    forms = list(_forms(program))
    # The builtins are given for the terms of all triples that are given, near or not.
    sources = _OF_INPUT, _OF_INPUT | _OF_ONTOLOGY
    columns = [_columns_from(each, forms) for each in sources]
    for form, premises in forms:
        near, given = (_variables_from(*each, premises) for each in zip(sources, columns, strict=True))
        known: dict[Argument, Constant | str] = dict.fromkeys(near, _NEAR)
        for equal in (each for each in premises.comparisons if each.operator == "="):
            for term, value in ((equal.left, equal.right), (equal.right, equal.left)):
                if isinstance(term, Variable) and term.name != "_" and isinstance(value, Constant):
                    known[term] = value
        for atom in (*form.positive, *form.negative):
            if atom.signature in _OF_ONTOLOGY and atom.arguments not in _gains(premises):
                yield tuple(t if isinstance(t, Constant) else known.get(t) for t in atom.arguments)
            elif atom.signature in BUILTINS:
                tested = atom.arguments if atom.signature in VALUE_TESTS else atom.arguments[:1]
                if not all(isinstance(term, Constant) or term in given for term in tested):
                    yield _EVERYTHING


def _forms(program: Program) -> Iterator[tuple[Form, Form]]:
    """Each form, and those of its atoms that must hold for it to count."""
    for rule in program.statements:
        # In these, a form lists as premises what are none, or with the other sign.
        unclear = {"a condition", "double negation"} | (set() if rule.code[:2] == ":-" else {"a constraint"})
        is_clear = not rule.directive and unclear.isdisjoint(rule.features)
        whole = Form()
        for form in rule.forms:
            whole = whole if form.is_element else form
            yield form, replace(form, negative=[*form.negative, *whole.negative]) if is_clear else Form()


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
    return {term for term in found if isinstance(term, Variable) and term.name != "_"}


def _columns_from(sources: Collection[Signature], forms: Sequence[tuple[Form, Form]]) -> set[_Column]:
    """Of the program's own predicates. Each counts until a rule may put another term there."""

    def places(atoms: Sequence[Atom]) -> Iterator[tuple[_Column, Argument]]:
        return (((*atom.signature, n), term) for atom in atoms for n, term in enumerate(atom.arguments))

    columns = {column for form, _ in forms for column, _ in places(form.heads)} - {("xsd_term", 1, 0)}
    while others := columns & {
        column
        for form, premises in forms
        for bound in [_variables_from(sources, columns, premises)]
        for column, term in places(form.heads)
        if not (isinstance(term, Constant) or term in bound)
    }:
        columns -= others
    return columns
