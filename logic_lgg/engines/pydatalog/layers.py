"""Which rules pyDatalog can express, and the order in which their predicates can be completed."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence

from logic_lgg.programs import Program, Rule
from logic_lgg.programs.datalog import Clause, Signature, Variable
from logic_lgg.programs.forms import subterms

__all__ = ["inexpressible", "layers", "require_expressible"]

_HARMLESS_DIRECTIVES = ("#show", "#defined")
_ANYTHING = Variable("_")


def _dependencies(clauses: Iterable[Clause]) -> dict[Signature, set[Signature]]:
    """For each predicate, itself and all that it rests on."""
    reads: dict[Signature, set[Signature]] = defaultdict(set)
    for clause in clauses:
        reads[clause.head.signature].update(atom.signature for atom in (*clause.positive, *clause.negative))
    below: dict[Signature, set[Signature]] = defaultdict(set)
    for signature in list(reads):
        pending = [signature]
        while pending:
            below[signature].add(current := pending.pop())
            pending += reads[current] - below[signature]
    return below


def inexpressible(program: Program) -> dict[Rule, str]:
    """The statements that pyDatalog cannot run, each with a reason such as "uses an aggregate"."""
    below = _dependencies(clause for rule in program.rules for clause in rule.clauses or ())
    reasons = {}
    for rule in program.statements:
        if rule.directive in _HARMLESS_DIRECTIVES:
            continue
        if rule.why_not_datalog:
            reasons[rule] = rule.why_not_datalog
        for clause in rule.clauses or ():
            for atom in clause.negative:
                if clause.head.signature in below[atom.signature]:
                    reasons[rule] = "uses negation within the recursion of {}/{}".format(*atom.signature)
                elif any(_ANYTHING in subterms(part) for part in atom.arguments if part != _ANYTHING):
                    reasons[rule] = "uses _ inside a compound term under not"
    return reasons


def require_expressible(program: Program) -> None:
    for rule, reason in inexpressible(program).items():
        raise rule.error(f"{rule.title} {reason}, which pyDatalog cannot express; use --engine clingo")


def layers(clauses: Sequence[Clause], wanted: Iterable[Signature]) -> list[list[Clause]]:
    """The clauses that the wanted predicates rest on. A layer is one recursion, after those it reads."""
    below = _dependencies(clauses)
    needed = set().union(*(below[signature] for signature in wanted))
    # Two predicates rest on the same set just if each rests on the other.
    groups: dict[frozenset[Signature], list[Clause]] = defaultdict(list)
    for clause in clauses:
        if clause.head.signature in needed:
            groups[frozenset(below[clause.head.signature])].append(clause)
    return [groups[key] for key in sorted(groups, key=len)]
