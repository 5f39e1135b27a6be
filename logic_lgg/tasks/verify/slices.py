"""The part of a rule set that bears on one case. clingo spends more on reading rules than on a small case.

A rule is left out if it needs a constant or a helper that neither the case nor any rule that can fire
supplies. That changes no saturation.

The axioms of `rdfs` and `owl-rl` are in every saturation, and a cover has as many triples as their square.
But the claims are meant to hold under any rules. So a *light* slice has at most one of the rules that fire
on anything, such as axioms: a different one from case to case. A *bare* one has none.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache

from logic_lgg.model import Term, Terms, is_literal
from logic_lgg.model.spelling import literal_parts
from logic_lgg.programs import Program, Rule
from logic_lgg.programs.datalog import BUILTINS, TRIPLE, Constant, Signature
from logic_lgg.programs.forms import Form
from logic_lgg.tasks.verify.cases import Case

__all__ = ["Slices", "has_many_axioms", "lot"]

_MANY_AXIOMS = 20
_REMEMBERED = 500

_Supply = frozenset[Term | Signature]
"""Constants and helper predicates."""


def has_many_axioms(program: Program) -> bool:
    facts = (form for rule in program.rules if TRIPLE in rule.defines for form in rule.forms)
    return sum(not any(atom.signature == TRIPLE for atom in form.positive) for form in facts) >= _MANY_AXIOMS


def lot(case: Case, choices: int) -> int:
    """The same in every run and process, since the hash of integers is."""
    return hash(tuple(item.triples for item in case.values())) % choices


class Slices:
    def __init__(self, program: Program, terms: Terms) -> None:
        self._program = program
        self._terms = terms
        self._ways = [
            (id(rule), self._needs(form), self._gives(rule))
            for rule in program.rules
            for form in rule.forms
            if not form.is_element
        ]
        tables = {name for rule in program.rules if not rule.reads for name in rule.defines}
        self._ambient = list(
            dict.fromkeys(rule for rule, needs, gives in self._ways if TRIPLE in gives and needs <= tables)
        )
        self._part = lru_cache(_REMEMBERED)(self._new_part)

    def _needs(self, form: Form) -> _Supply:
        found: set[Term | Signature] = set()
        for atom in form.positive:
            if atom.signature == TRIPLE:
                found.update(self._terms.constant(a.text) for a in atom.arguments if isinstance(a, Constant))
            elif atom.signature not in BUILTINS:
                found.add(atom.signature)
        return frozenset(found)

    def _gives(self, rule: Rule) -> _Supply:
        return self._with_datatypes(map(self._terms.constant, rule.constants)) | rule.defines

    def _with_datatypes(self, given: Iterable[Term]) -> _Supply:
        terms, own = self._terms, set(given)
        return frozenset(own | {terms.iri(literal_parts(terms.text(t))[1]) for t in own if is_literal(t)})

    def rules_for(self, case: Case, named: Iterable[Term], *, light: bool, bare: bool = False) -> Program:
        """`named` are the constants that the claim may put into a graph."""
        known = set(self._with_datatypes(set(named).union(*(item.terms for item in case.values()))))
        known.update(self._terms.container_properties())
        waiting = self._ways
        if light:
            turn = len(self._ambient) if bare else lot(case, 2 * len(self._ambient) or 1)
            left_out = {*self._ambient[:turn], *self._ambient[turn + 1 :]}
            waiting = [way for way in waiting if way[0] not in left_out]
        firing: set[int] = set()
        while ready := [way for way in waiting if way[1] <= known]:
            waiting = [way for way in waiting if not way[1] <= known]
            firing.update(rule for rule, _, _ in ready)
            known.update(*(gives for _, _, gives in ready))
        return self._part(frozenset(firing))

    def _new_part(self, firing: frozenset[int]) -> Program:
        program = self._program
        rules = Program(tuple(rule for rule in program.rules if id(rule) in firing), {})
        needed = rules.rested_on(
            {TRIPLE, *rules.constraints, *(s for r in rules.rules if not r.defines for s in r.reads)}
        )
        kept = {id(rule) for rule in rules.rules if not rule.defines or rule.defines & needed}
        if len(kept) == len(program.rules):
            return program
        return Program(tuple(r for r in program.statements if r.directive or id(r) in kept), program.prefixes)
