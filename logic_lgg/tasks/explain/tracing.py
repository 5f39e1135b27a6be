"""Asks clingo which rule applications give a fact, working backwards from the facts that are wanted.

A fact is the text of a ground atom, with its terms as `wrapping` writes them.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

import clingo
from clingo import ast

from logic_lgg.context import Call
from logic_lgg.engines.grounding import Watch, grounded
from logic_lgg.engines.wrapping import WRAPPER, wrapped_builtins, wrapped_facts
from logic_lgg.model import Budget, Triple
from logic_lgg.programs import Rule
from logic_lgg.programs.datalog import VALUE_TESTS
from logic_lgg.programs.ranks import ranked_source
from logic_lgg.programs.tags import tagged

__all__ = ["Application", "Tracer"]

# No program holds a string by now, so an empty one can part the arguments of an atom.
_GAP = ',"",'
_COMPARISONS = tuple(f"{name}(" for name, _ in VALUE_TESTS)
_VARIABLE = re.compile(r"(?<![\w'])_*[A-Z][\w']*")


class Application(NamedTuple):
    rule: str
    conclusion: str
    premises: tuple[str, ...]
    conditions: tuple[str, ...]
    """The rest of the body, with its values put in: negation, comparisons and aggregates."""


@dataclass(frozen=True)
class _Probe:
    """A rule, rewritten to list its applications."""

    rule: Rule
    head: str
    premises: list[str]
    conditions: list[str]
    variables: list[str]
    """Those of the conditions that have one value for the whole rule."""
    ranges: list[str]

    def source(self, step: str, wanted: str) -> str:
        recorded = _GAP.join([self.head, *self.premises, *self.variables])
        body = "; ".join([f"{wanted}({self.head})", *self.premises, *self.ranges, *self.conditions])
        return ranked_source(f"{step}({recorded}) :- {body}.\n")

    def application(self, arguments: str) -> Application:
        conclusion, *rest = arguments.split(_GAP)
        values = dict(zip(self.variables, rest[len(self.premises) :], strict=True))
        conditions = (_VARIABLE.sub(lambda v: values.get(v[0], v[0]), text) for text in self.conditions)
        return Application(self.rule.name, conclusion, tuple(rest[: len(self.premises)]), tuple(conditions))


class Tracer:
    """The closure of some triples, with its helper predicates."""

    def __init__(self, triples: Sequence[Triple], call: Call) -> None:
        program, terms = call.knowledge.rules, call.terms
        lines = program.asp(terms, wrap=WRAPPER, ranked=False).splitlines()
        self._probes = [
            probe
            for rule, line in zip(program.statements, lines, strict=True)
            for probe in _probes(rule, line)
        ]
        builtins = wrapped_builtins(program, triples, terms)
        self.builtins = set(builtins.split(".\n"))
        self._rounds = count()
        source = program.asp(terms, wrap=WRAPPER)
        self._control = grounded(wrapped_facts("triple", triples) + builtins + source, {})
        if program.constraints or not program.monotone:
            # This names the rule to blame unless there is exactly one model. Conditions are then read off it.
            call.knowledge.saturator.closure(triples, terms)
            with self._control.solve(yield_=True) as models:
                atoms = [f"{atom}." for atom in next(iter(models)).symbols(atoms=True)]
            self._control = grounded("\n".join(atoms), {})

    def limit(self, budget: Budget) -> None:
        """From now on `applications` may raise OutOfBudget, and cannot be used after that."""
        Watch(self._control, budget)

    def holds(self, fact: str) -> bool:
        return self._control.symbolic_atoms[clingo.parse_term(fact)] is not None

    def applications(self, facts: Iterable[str]) -> Iterator[Application]:
        """All that conclude one of the facts, in an order that depends on the input alone."""
        part = f"__round{next(self._rounds)}"
        source = [f"{part}({fact})." for fact in facts]
        source += (
            tagged(probe.rule, probe.source(f"{part}_{index}", part))
            for index, probe in enumerate(self._probes)
        )
        self._control.add(part, [], "\n".join(source))
        self._control.ground([(part, [])])
        for index, probe in enumerate(self._probes):
            name, arity = f"{part}_{index}", 1 + 2 * (len(probe.premises) + len(probe.variables))
            atoms = self._control.symbolic_atoms.by_signature(name, arity)
            for text in sorted(str(atom.symbol) for atom in atoms):
                yield probe.application(text[len(name) + 1 : -1])


def _probes(rule: Rule, line: str) -> Iterator[_Probe]:
    statements: list[ast.AST] = []
    ast.parse_string(line, statements.append)
    for statement in statements[-1].unpool():
        if not _is_atom(statement.head):
            continue  # a constraint derives nothing
        naming = _Naming()
        head = str(naming(statement.head))
        premises = [str(naming(literal)) for literal in statement.body if _is_atom(literal)]
        others = [literal for literal in statement.body if not _is_atom(literal)]
        conditions = list(map(str, others))
        outside = " ".join([head, *premises, *(text for other in others for text in _outer_terms(other))])
        variables = set(_VARIABLE.findall(outside)) & set(_VARIABLE.findall(" ".join(conditions)))
        yield _Probe(rule, head, premises, conditions, sorted(variables), naming.ranges)


def _is_atom(literal: ast.AST) -> bool:
    """Other than a comparison of values, which is a condition."""
    if literal.ast_type != ast.ASTType.Literal or str(literal).startswith(_COMPARISONS):
        return False
    return bool(literal.sign == ast.Sign.NoSign and literal.atom.ast_type == ast.ASTType.SymbolicAtom)


def _outer_terms(literal: ast.AST) -> list[str]:
    """What is not inside an aggregate or a condition, where variables are local."""
    if literal.ast_type != ast.ASTType.Literal:
        return []
    atom = literal.atom
    if atom.ast_type in (ast.ASTType.Aggregate, ast.ASTType.BodyAggregate):
        return [str(guard.term) for guard in (atom.left_guard, atom.right_guard) if guard is not None]
    return [str(atom)]


class _Naming(ast.Transformer):
    """Names each `_` and each interval, so that an atom means the same wherever it is repeated."""

    def __init__(self) -> None:
        self.ranges: list[str] = []
        self._names = (f"__Value{number}" for number in count())

    def visit_Variable(self, variable: ast.AST) -> ast.AST:
        return variable.update(name=next(self._names)) if variable.name == "_" else variable

    def visit_Interval(self, interval: ast.AST) -> ast.AST:
        name = next(self._names)
        self.ranges.append(f"{name} = {interval}")
        return ast.Variable(interval.location, name)
