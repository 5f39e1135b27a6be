"""Turns a program into flat clauses, by working out which shapes the arguments of each predicate can have."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import product

from logic_lgg.engines.sql.flat import KINDS, NUMBER, TERM, FlatClause, Key, Shape
from logic_lgg.engines.sql.flattening import DOMAIN, Flattener, Untranslatable
from logic_lgg.programs import Program, Rule
from logic_lgg.programs.datalog import INTEGER_VALUE, VALUE_EQUAL, Atom, Clause, Signature, Variable
from logic_lgg.programs.ranks import RANK, ranked_clauses

__all__ = ["OF_VALUES", "SUPPLIED", "Translation"]

OF_VALUES = (
    Key(RANK[0], (TERM, *[NUMBER] * (RANK[1] - 1))),
    Key(VALUE_EQUAL[0], (TERM, TERM)),
    Key(INTEGER_VALUE[0], (TERM, NUMBER)),
)
SUPPLIED = (DOMAIN, *OF_VALUES, Key("has_datatype", (TERM, TERM)), Key("is_container_property", (TERM,)))
"""The tables behind those builtins that are more than a test of a code."""

_DEEPEST = 8


class Translation:
    """The flat clauses of a program for the tables that are given. Raises `Untranslatable`."""

    def __init__(self, program: Program, given: Iterable[Key], code: Callable[[str], int]) -> None:
        self.clauses: dict[Key, list[FlatClause]] = defaultdict(list)
        """By the table that they add to."""
        self.rules: dict[FlatClause, Rule] = {}
        self.keys: dict[Signature, list[Key]] = defaultdict(list)
        self.ordering: Rule | None = None
        """A rule that compares RDF terms by order, which each engine answers in its own way."""
        self._code = code
        for key in (*given, *SUPPLIED):
            self._add(key)
        clauses = list(_clauses(program))
        self._tests = _tests([clause for _, clause in clauses], self.keys)
        # Negated atoms are only right once all shapes are known, that is, in the last pass.
        while self._translate(clauses):
            pass

    def _add(self, key: Key) -> bool:
        known = self.keys[key.predicate, len(key.shapes)]
        is_new = key not in known
        if is_new:
            known.append(key)
        return is_new

    def _translate(self, clauses: Sequence[tuple[Rule, Clause]]) -> bool:
        """One pass over the program; True if it found a new shape."""
        self.clauses.clear()
        self.rules.clear()
        grew = False
        for rule, clause in clauses:
            stored = [atom for atom in clause.positive if atom.signature not in self._tests]
            for keys in product(*(self.keys[atom.signature] for atom in stored)):
                flattener = Flattener(rule, self.keys, self._tests, self._code)
                flat = flattener.flatten(clause, zip(stored, keys, strict=True))
                if flat is None or flat in self.rules:
                    continue
                if max(map(_depth, flat.head.key.shapes), default=0) > _DEEPEST:
                    raise Untranslatable(rule, f"nests terms more than {_DEEPEST} deep")
                if flattener.orders_terms:
                    self.ordering = self.ordering or rule
                self.clauses[flat.head.key].append(flat)
                self.rules[flat] = rule
                grew |= self._add(flat.head.key)
        return grew


def _clauses(program: Program) -> Iterator[tuple[Rule, Clause]]:
    for rule in program.statements:
        if rule.directive in ("#show", "#defined"):
            continue
        if rule.clauses is None:
            raise Untranslatable(rule, rule.why_not_datalog or "is not Datalog")
        yield from ((rule, ranked) for clause in rule.clauses for ranked in ranked_clauses(clause))


def _tests(clauses: Sequence[Clause], given: Mapping[Signature, object]) -> dict[Signature, Clause]:
    """The predicates that need no table, such as same(C, C) :- is_constant(C), with their definitions."""
    anything = (Variable("X"),)
    tests = {(kind, 1): Clause(Atom(kind, anything), (Atom(kind, anything),)) for kind in KINDS}
    heads = [clause.head.signature for clause in clauses]
    for clause in clauses:
        signature = clause.head.signature
        tested = {argument for atom in clause.positive for argument in atom.arguments}
        if (
            heads.count(signature) == 1
            and signature not in given
            and not (clause.negative or clause.comparisons)
            and all(atom.predicate in KINDS and len(atom.arguments) == 1 for atom in clause.positive)
            and all(isinstance(argument, Variable) for argument in tested)
            and tested == set(clause.head.arguments)
        ):
            tests[signature] = clause
    return tests


def _depth(shape: Shape) -> int:
    return 0 if isinstance(shape, str) else 1 + max(map(_depth, shape.parts), default=0)
