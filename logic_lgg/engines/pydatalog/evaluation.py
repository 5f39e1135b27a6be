"""Runs a program on pyDatalog's engine, one layer of predicates at a time."""

from __future__ import annotations

import operator
import warnings
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from typing import Any

from logic_lgg.engines.grounding import Facts, Model
from logic_lgg.engines.pydatalog.layers import layers, require_expressible
from logic_lgg.engines.pydatalog.translation import (
    COMPARE,
    COMPOUND,
    Goal,
    Structure,
    Value,
    goals_of,
    latest,
    relation,
)
from logic_lgg.model import Terms
from logic_lgg.programs import Program
from logic_lgg.programs.datalog import Clause, Constant, Signature, Variable
from logic_lgg.programs.ranks import ranked_clauses

__all__ = ["unique_model"]

_Rows = dict[Signature, set[tuple[Value, ...]]]

_OPERATORS: dict[str, Callable[[Any, Any], bool]] = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


def unique_model(program: Program, facts: Facts, shown: Sequence[Signature], terms: Terms) -> Model:
    """The atoms of the shown predicates, spelled as `grounding.unique_model` spells them.

    An empty row is a fact without arguments. Raises a RuleError for a rule that pyDatalog cannot express.
    """
    require_expressible(program)
    known: _Rows = defaultdict(set)
    for predicate, rows in facts.items():
        for row in rows:
            known[predicate, len(row)].add(tuple(row))
    clauses = [ranked for clause in program.clauses or () for ranked in ranked_clauses(clause)]
    # A negated predicate is thus complete, and a table of facts, before anything asks about it.
    for layer in layers(clauses, shown):
        with _logic() as engine:
            _complete(layer, known, _Database(engine, terms))
    model: Model = defaultdict(list)
    for signature in shown:
        model[signature[0]] += sorted(",".join(map(str, row)) for row in known[signature])
    return model


@cache
def _library() -> tuple[Any, Any]:
    # Python warns about its source when it has to compile it.
    with warnings.catch_warnings(action="ignore"):
        from pyDatalog import Logic, pyEngine

    return Logic, pyEngine


@contextmanager
def _logic() -> Iterator[Any]:
    """pyDatalog keeps one database for each thread. This lends an empty one, and puts the caller's back."""
    logic, engine = _library()
    before, counter = getattr(logic.tl, "logic", None), getattr(engine.Fresh_var.tl, "counter", 0)
    # Logic() would also forget the variables of a query that the caller is putting together.
    logic.tl.logic = object.__new__(logic)
    try:
        engine.clear()
        yield engine
    finally:
        del logic.tl.logic
        if before is not None:
            logic.tl.logic, engine.Fresh_var.tl.counter = before, counter


def _complete(layer: Sequence[Clause], known: _Rows, database: _Database) -> None:
    """Ask in rounds, each time for what follows from the last round's answers.

    pyDatalog can follow a recursion by itself, but needs minutes to do so for the RDFS axioms alone.
    """
    atoms = (atom for clause in layer for atom in (clause.head, *clause.positive, *clause.negative))
    for predicate, arity in dict.fromkeys(atom.signature for atom in atoms):
        database.add_facts(relation(predicate), arity, known[predicate, arity])
    defined = dict.fromkeys(clause.head.signature for clause in layer)
    rules = [(clause.head.signature, goals_of(clause)) for clause in layer]
    later = [
        (atom.signature, clause.head.signature, goals_of(clause, first=atom))
        for clause in layer
        for atom in clause.positive
        if atom.signature in defined
    ]
    while rules:
        found: _Rows = defaultdict(set)
        for signature, goals in rules:
            found[signature] |= database.ask(goals) - known[signature]
        for (predicate, arity), rows in found.items() if later else ():
            database.add_facts(relation(predicate), arity, rows)
            database.replace_facts(latest(predicate), arity, rows)
        for signature, rows in found.items():
            known[signature] |= rows
        rules = [(signature, goals) for changed, signature, goals in later if found[changed]]


class _Database:
    def __init__(self, engine: Any, terms: Terms) -> None:
        self._engine = engine
        self._terms = terms
        self._replaceable: dict[Signature, list[Any]] = defaultdict(list)

    def _literal(self, goal: Goal) -> Any:
        engine = self._engine
        values = (self._terms.constant(o.text) if isinstance(o, Constant) else o for o in goal.operands)
        operands = [engine.Var(v.name) if isinstance(v, Variable) else engine.Const(v) for v in values]
        literal = engine.Literal(goal.predicate, operands)
        if goal.predicate in (COMPOUND, COMPARE):
            engine.insert(literal.pred).prim = self._compound if goal.predicate == COMPOUND else _compare
        return literal

    def add_facts(self, predicate: str, arity: int, rows: Iterable[tuple[Value, ...]]) -> list[Any]:
        engine = self._engine
        engine.insert(engine.Pred(predicate, arity))
        return [engine.assert_(engine.Clause(self._literal(Goal(predicate, row)), [])) for row in rows]

    def replace_facts(self, predicate: str, arity: int, rows: Iterable[tuple[Value, ...]]) -> None:
        for fact in self._replaceable[predicate, arity]:
            self._engine.retract(fact)
        self._replaceable[predicate, arity] = self.add_facts(predicate, arity, rows)

    def ask(self, rule: Sequence[Goal]) -> set[tuple[Value, ...]]:
        """The instances of the head that the body proves."""
        head, *body = map(self._literal, (Goal("answer", rule[0].operands), *rule[1:]))
        clause = self._engine.assert_(self._engine.Clause(head, body))
        places = tuple(Variable(f"X{place}") for place in range(len(head.terms)))
        rows = self._literal(Goal("answer", places)).ask()
        self._engine.retract(clause)
        return {()} if rows is True else set(rows)

    def _compound(self, goal: Any, subgoal: Any) -> None:
        whole, name, *parts = (term.id for term in goal.terms)
        if not goal.terms[0].is_const():
            whole = Structure(name, tuple(parts))
        if isinstance(whole, Structure) and len(whole.parts) == len(parts):
            fact = self._literal(Goal(COMPOUND, (whole, whole.name, *whole.parts)))
            if goal.unify(fact) is not None:
                subgoal.fact(fact)


def _compare(goal: Any, subgoal: Any) -> None:
    left, sign, right = (term.id for term in goal.terms)
    if _OPERATORS[sign](_rank(left), _rank(right)):
        subgoal.fact(goal)


def _rank(value: Value) -> tuple[Any, ...]:
    """clingo's order of terms: numbers, then compound terms by arity, name and arguments."""
    if isinstance(value, int):
        return 0, value
    return 1, len(value.parts), value.name, *map(_rank, value.parts)
