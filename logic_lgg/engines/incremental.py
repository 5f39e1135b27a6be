"""Closing many small inputs on top of one large closure, each at the cost of what it adds.

The base is grounded once, under predicates `old_*`. For each input the rules are rewritten so that at least
one body atom is new, which is semi-naive evaluation spelled out, and clingo grounds only those. This is sound
for monotone programs only. Comparisons of values are neither old nor new: their tables relate the literals of
the base to those of the input, so each input brings its own.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import Any, NamedTuple

import clingo

from logic_lgg.engines.builtins import builtin_facts, ranks_every_term
from logic_lgg.engines.clashes import raise_clash
from logic_lgg.engines.grounding import Watch, facts_text, grounded, new_control, rows_of
from logic_lgg.model import Budget, Term, Terms, Triple, is_literal
from logic_lgg.programs import Program, Rule, atom_text, clause_text
from logic_lgg.programs.datalog import TRIPLE, VALUE_TESTS, Atom, Clause, Constant, Signature, Variable
from logic_lgg.programs.ranks import RANK, ranked_clauses
from logic_lgg.programs.tags import tagged

__all__ = ["Addition", "Fact", "IncrementalClosure", "Step"]

Fact = tuple[str, tuple[Term, ...]]

# clingo frees nothing that it has grounded, and each input slows the next. So the control is replaced
# after some use: the sooner, the cheaper its base is to ground again.
_BASE_TRIPLES_PER_INPUT = 400
_MIN_INPUTS = 4
_MAX_ATOMS = 1_000_000
# Placeholders in the rewritten rules, for the names that each input gets.
_TAG = "\0"
_STEP = "\1"
_IS_LITERAL = ("is_literal", 1)
_TESTS = VALUE_TESTS | {RANK}


class Step(NamedTuple):
    """One application of a rule. Premises that the base holds are left out."""

    rule: str
    conclusion: Fact
    premises: tuple[Fact, ...]


class Addition(NamedTuple):
    triples: list[Triple]
    """The closure of base and input, less that of the base."""
    steps: list[Step]
    given: list[Fact]
    """The builtin facts that came with the input."""


@dataclass(frozen=True)
class _Variant:
    """A rule with a choice of which body atoms are new."""

    rule: str
    head: Atom
    new: tuple[Atom, ...]
    variables: tuple[Variable, ...]
    text: str
    step_text: str


class IncrementalClosure:
    def __init__(self, program: Program, base: Sequence[Triple] | None, terms: Terms) -> None:
        """With `base` None nothing is old, not even the axioms. This and `add` may raise a `Clash`."""
        self._program = program
        self._terms = terms
        self._base = base
        self._clauses = [
            (rule, ranked)
            for rule in program.rules
            for clause in rule.clauses or ()
            for ranked in ranked_clauses(_guarded(clause))
        ]
        self._tests = program.builtins & VALUE_TESTS
        self._builtins = (program.builtins - VALUE_TESTS) | ({_IS_LITERAL} if self._tests else set())
        self._start_afresh()
        self._variants = list(self._rewrite())

    def _start_afresh(self) -> None:
        vars(self).pop("_control", None)
        self._watch: Watch | None = None
        self._inputs = self._atoms = 0

    @cached_property
    def _control(self) -> clingo.Control:
        if self._base is None:
            return new_control()
        builtins = builtin_facts(self._program, self._base, self._terms, self._builtins | self._tests)
        facts = {"triple": self._base, **builtins}
        source = "\n".join(
            tagged(rule, clause_text(_aged(clause), self._terms)) for rule, clause in self._clauses
        )
        control = grounded(source, {f"old_{predicate}": rows for predicate, rows in facts.items()})
        raise_clash(self._program, lambda name, arity: rows_of(control, f"old_{name}", arity), self._terms)
        return control

    @cached_property
    def _comparable(self) -> list[Term]:
        """The terms of the base that the comparisons need facts about."""
        terms = {term for triple in self._base or () for term in triple} if self._tests else set()
        return list(terms if ranks_every_term(self._program) else filter(is_literal, terms))

    def holds(self, triple: Triple) -> bool:
        """Whether the closure of the base has a triple."""
        symbol = clingo.Function("old_triple", [clingo.Number(term) for term in triple])
        return self._control.symbolic_atoms[symbol] is not None

    def having(self, places: Sequence[int], keys: Iterable[Sequence[Term]]) -> list[Triple]:
        """The triples of the closure of the base that have one of the keys at these places."""
        tag = self._next_tag()
        key = f"{tag}key({','.join('SPO'[place] for place in places)})"
        rule = f"{tag}row(S,P,O) :- {key}, old_triple(S,P,O)."
        return self._grounded_rows(tag, facts_text({f"{tag}key": keys}) + rule, [(f"{tag}row", 3)])[0]

    def derive(self, clauses: Sequence[Clause], terms: Terms) -> list[list[tuple[Term, ...]]]:
        """For each clause, the arguments that its head takes over the closure of the base."""
        tag = self._next_tag()
        heads = [Atom(f"{tag}row{index}", clause.head.arguments) for index, clause in enumerate(clauses)]
        source = (
            clause_text(replace(_aged(ranked), head=head), terms)
            for clause, head in zip(clauses, heads, strict=True)
            for ranked in ranked_clauses(clause)
        )
        return self._grounded_rows(tag, "\n".join(source), [head.signature for head in heads])

    def _grounded_rows(self, tag: str, source: str, wanted: Sequence[Signature]) -> list[list[Any]]:
        if self._watch:
            self._watch.budget = Budget()
        self._control.add(tag, [], source)
        self._control.ground([(tag, [])])
        found = [rows_of(self._control, *signature) for signature in wanted]
        self._atoms += sum(map(len, found))
        return found

    def _next_tag(self) -> str:
        if (
            self._inputs >= _MIN_INPUTS + len(self._base or ()) // _BASE_TRIPLES_PER_INPUT
            or self._atoms >= _MAX_ATOMS
        ):
            self._start_afresh()
        self._inputs += 1
        return f"in{self._inputs}_"

    def _can_be_old(self) -> set[Atom]:
        """The body atoms that some old fact matches. Most rules of a large set need no old atom at all."""
        atoms = list({atom: None for _, clause in self._clauses for atom in _stored(clause.positive)})
        tests = [
            f"matched({index}) :- {atom_text(_old(atom), self._terms)}." for index, atom in enumerate(atoms)
        ]
        self._control.add("probe", [], "\n".join(tests))
        self._control.ground([("probe", [])])
        return {atoms[index] for (index,) in rows_of(self._control, "matched", 1)}

    def _rewrite(self) -> Iterator[_Variant]:
        can_be_old = self._can_be_old()
        for rule, clause in self._clauses:
            for is_new in product(
                *([True, False] if atom in can_be_old else [True] for atom in _stored(clause.positive))
            ):
                if any(is_new) or self._base is None:
                    yield self._variant(rule, clause, is_new)

    def _variant(self, rule: Rule, clause: Clause, is_new: Sequence[bool]) -> _Variant:
        positive, negative = _stored(clause.positive), _stored(clause.negative)
        new = tuple(atom for atom, chosen in zip(positive, is_new, strict=True) if chosen)
        old = tuple(atom for atom, chosen in zip(positive, is_new, strict=True) if not chosen)
        delta = replace(
            clause,
            head=_new(clause.head),
            positive=(*map(_new, new), *map(_old, old), *_tests(clause.positive)),
            negative=(
                _old(clause.head),
                *map(_old, negative),
                *map(_new, negative),
                *_tests(clause.negative),
            ),
        )
        arguments = (argument for atom in (clause.head, *new) for argument in atom.arguments)
        variables = tuple(dict.fromkeys(argument for argument in arguments if isinstance(argument, Variable)))
        step = replace(delta, head=Atom(_STEP, variables))
        text, step_text = (tagged(rule, clause_text(one, self._terms)) for one in (delta, step))
        return _Variant(rule.name, clause.head, new, variables, text, step_text)

    def add(
        self,
        triples: Sequence[Triple],
        terms: Terms,
        *,
        with_steps: bool = False,
        budget: Budget | None = None,
    ) -> Addition:
        """What the triples add. They leave no trace for later inputs."""
        tag = self._next_tag()
        builtins = builtin_facts(self._program, triples, terms, self._builtins)
        tests = builtin_facts(self._program, [self._comparable, *triples], terms, self._tests)
        facts = {"triple": triples, **builtins}
        source = [facts_text({f"{_TAG}given_{predicate}": rows for predicate, rows in facts.items()})]
        source.append(facts_text({_TAG + predicate: rows for predicate, rows in tests.items()}))
        for predicate, arity in (TRIPLE, *self._builtins):
            atom = f"{predicate}({','.join('XYZ'[:arity])})"
            source.append(f"{_TAG}new_{atom} :- {_TAG}given_{atom}, not old_{atom}.")
        source += [variant.text for variant in self._variants]
        if with_steps:
            source += [
                v.step_text.replace(_STEP, f"{tag}step{index}") for index, v in enumerate(self._variants)
            ]
        if budget and not self._watch:
            self._watch = Watch(self._control, budget)
        budget = budget or Budget()
        if self._watch:
            self._watch.budget = budget
        try:
            self._control.add(tag, [], "\n".join(source).replace(_TAG, tag))
            self._control.ground([(tag, [])])
            added = rows_of(self._control, f"{tag}new_triple", 3, budget)
            steps = list(budget.checked(self._steps(tag, budget))) if with_steps else []
        except BaseException:
            self._start_afresh()
            raise
        self._atoms += len(added) + len(steps) + sum(map(len, tests.values()))
        raise_clash(
            self._program, lambda name, arity: rows_of(self._control, f"{tag}new_{name}", arity), terms
        )
        return Addition(
            added, steps, [(predicate, row) for predicate, rows in builtins.items() for row in rows]
        )

    def _steps(self, tag: str, budget: Budget) -> Iterator[Step]:
        for index, variant in enumerate(self._variants):
            bindings = rows_of(self._control, f"{tag}step{index}", len(variant.variables), budget)
            if not bindings:
                continue
            atoms = (variant.head, *variant.new)
            constants = [a for atom in atoms for a in atom.arguments if not isinstance(a, Variable)]
            values = tuple(self._terms.constant(a.text) if isinstance(a, Constant) else a for a in constants)
            slots = [*variant.variables, *constants]
            shapes = [
                (atom.predicate, [slots.index(argument) for argument in atom.arguments]) for atom in atoms
            ]
            for binding in bindings:
                value = (binding + values).__getitem__
                head, *premises = [(predicate, tuple(map(value, places))) for predicate, places in shapes]
                yield Step(variant.rule, head, tuple(premises))


def _stored(atoms: Sequence[Atom]) -> list[Atom]:
    return [atom for atom in atoms if atom.signature not in _TESTS]


def _tests(atoms: Sequence[Atom]) -> list[Atom]:
    return [Atom(_TAG + atom.predicate, atom.arguments) for atom in atoms if atom.signature in _TESTS]


def _guarded(clause: Clause) -> Clause:
    """With is_literal/1 on each variable that only a comparison binds, so that a new literal is noticed."""
    bound = {argument for atom in _stored(clause.positive) for argument in atom.arguments}
    compared = (argument for atom in _tests(clause.positive) for argument in atom.arguments)
    free = dict.fromkeys(term for term in compared if isinstance(term, Variable) and term not in bound)
    return replace(clause, positive=(*clause.positive, *(Atom(_IS_LITERAL[0], (term,)) for term in free)))


def _old(atom: Atom) -> Atom:
    return Atom(f"old_{atom.predicate}", atom.arguments)


def _new(atom: Atom) -> Atom:
    return Atom(f"{_TAG}new_{atom.predicate}", atom.arguments)


def _aged(clause: Clause) -> Clause:
    return Clause(
        _old(clause.head),
        tuple(map(_old, clause.positive)),
        tuple(map(_old, clause.negative)),
        clause.comparisons,
    )
