"""A rule set must give each graph exactly one model. This names the rule that stands in the way."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

import clingo

from logic_lgg.errors import RuleError
from logic_lgg.model.terms import Terms, is_unknown
from logic_lgg.programs.control import Control
from logic_lgg.programs.datalog import (
    BUILTINS,
    CLASH,
    TRIPLE,
    Argument,
    Atom,
    Clause,
    Compound,
    Constant,
    Variable,
)
from logic_lgg.programs.forms import Form, is_computed
from logic_lgg.programs.program import Program
from logic_lgg.programs.rendering import clause_text
from logic_lgg.programs.rule import Rule

__all__ = ["check_constraints", "check_one_model", "has_one_model", "model_error", "recording"]

_ONE_MODEL = "a rule set must have exactly one model"


def check_one_model(rules: Sequence[Rule]) -> None:
    """Refuse what the rules alone show. Whatever depends on the data is left to `model_error`."""
    for rule in rules:
        for feature in ("a choice", "a disjunction", "classical negation"):
            if feature in rule.features:
                raise rule.error(f"{rule.title} uses {feature}, but {_ONE_MODEL}")
    forms = [(rule, form) for rule in rules for form in rule.forms if form.heads]
    readers: dict[str, list[tuple[Atom, Form]]] = defaultdict(list)
    for _, form in forms:
        for atom in (*form.positive, *form.negative):
            readers[atom.predicate].append((atom, form))
    for rule, form in forms:
        negated = [atom for atom in form.negative if atom.signature not in BUILTINS]
        heads = list(form.heads) if negated else []
        for head in heads:  # grows to all that this rule's conclusion leads to
            if any(_feeds(head, atom) for atom in negated):
                raise rule.error(
                    f"{rule.title} negates something that its own conclusion leads to, so there may be "
                    f"no model or several; {_ONE_MODEL}"
                )
            for atom, reader in readers[head.predicate]:
                if reader.heads[0] not in heads and _feeds(head, atom):
                    heads.append(reader.heads[0])


def has_one_model(rules: Iterable[Rule]) -> bool:
    """Whether that is sure for any graph, apart from the constraints."""
    forms = (form for rule in rules if rule.defines for form in rule.forms)
    return not any(
        form.is_element or any(a.signature not in BUILTINS for a in form.negative) for form in forms
    )


def _feeds(head: Atom, body: Atom) -> bool:
    """Whether the body atom reads what the head derives, whatever the schema says.

    Through a variable property or class, as in rdfs7 and rdfs9, any triple may lead to any other. Counting
    that would rule out all negation.
    """
    if head.signature != body.signature:
        return False
    if head.signature != TRIPLE:
        return all(map(_may_equal, head.arguments, body.arguments))
    pairs = zip(head.arguments, body.arguments, strict=True)
    if not isinstance(body.arguments[1], Constant):
        return False
    return all(ours == theirs for ours, theirs in pairs if isinstance(theirs, Constant))


def _may_equal(left: Argument, right: Argument) -> bool:
    if any(isinstance(side, Variable) or is_computed(side) for side in (left, right)):
        return True
    if isinstance(left, Compound) and isinstance(right, Compound):
        same_functor = (left.name, len(left.arguments)) == (right.name, len(right.arguments))
        return same_functor and all(map(_may_equal, left.arguments, right.arguments))
    return left == right


def check_constraints(rules: Sequence[Rule]) -> None:
    """Refuse a constraint that the rules violate by themselves, and so with every graph."""
    growing = [rule for rule in rules if _only_grows(rule)]
    deriving = [rule for rule in growing if rule.defines]
    if len(deriving) == len(growing) or _models(growing, Terms(), ""):
        return
    for rule in growing:
        if not rule.defines and not _models([*deriving, rule], Terms(), ""):
            raise rule.error(f"every graph violates {rule.title}, so there is no model; {_ONE_MODEL}")


def recording(rules: Iterable[Rule]) -> Iterator[Rule]:
    """With each constraint on a Datalog body replaced by rules that record the triples which violate it.

    Every engine can run those. Whatever closes a graph must then look for such records.
    """
    for number, rule in enumerate(rules):
        if rule.features != ["a constraint"] or not rule.code.startswith((":-", "#false")):
            yield rule
            continue
        for way, form in enumerate(rule.forms):
            triples = (atom for atom in form.positive if atom.signature == TRIPLE)
            head = Atom(f"{CLASH}{number}_{way}", tuple(term for atom in triples for term in atom.arguments))
            clause = Clause(head, tuple(form.positive), tuple(form.negative), tuple(form.comparisons))
            yield replace(rule, code=clause_text(clause, None))


def _only_grows(rule: Rule) -> bool:
    """Whether a body that holds still holds when there are more triples."""
    return not any(form.negative or form.is_element for form in rule.forms)


def _models(rules: Iterable[Rule], terms: Terms, facts: str) -> list[list[clingo.Symbol]]:
    """Up to two models, each by its witnesses."""
    control = Control("--models=2")
    control.add(f"{facts}\n{Program(tuple(rules), {}).asp(terms)}")
    control.ground([("base", [])])
    with control.solve(yield_=True) as handle:
        return [[s for s in model.symbols(atoms=True) if s.name.startswith(CLASH)] for model in handle]


def model_error(
    program: Program, terms: Terms, facts: str, evidence: Callable[[list[list[int]]], str] = lambda _: ""
) -> RuleError:
    """The error for a rule set that has no model, or several, with these triple/3 and builtin facts.

    `evidence` spells the triples of a violated constraint, given the rows that `recording` makes.
    """

    def models(rules: Iterable[Rule]) -> list[list[clingo.Symbol]]:
        return _models(rules, terms, facts)

    rules = [rule for rule in program.rules if rule not in program.constraints.values()]
    problem = "several models" if models(rules) else "no model"
    suspects = [rule for rule in rules if rule.features or any(form.negative for form in rule.forms)]
    for rule in sorted(suspects, key=lambda suspect: bool(suspect.defines)):
        rules.remove(rule)
        if len(models(rules)) != 1:
            continue
        if rule.defines:
            return rule.error(f"{rule.title} leaves this input with {problem}; {_ONE_MODEL}")
        names, body = _term_variables(rule), rule.code.removeprefix("#false ")
        where = triples = ""
        if names and body.startswith(":-"):
            [found] = models([*rules, replace(rule, code=f"{CLASH}({','.join(names)}) {body}")])
            cases = ([_spelled(value.number, terms) for value in case.arguments] for case in found)
            where = " with " + ", ".join(map("{} = {}".format, names, min(cases)))
        if (recorders := list(recording([rule]))) != [rule]:
            [found] = models([*rules, *recorders])
            triples = evidence([[value.number for value in case.arguments] for case in found])
        return rule.error(f"the input violates {rule.title}{where}, so there is no model{triples}")
    return RuleError(f"the rules leave this input with {problem}; {_ONE_MODEL}")


def _term_variables(rule: Rule) -> list[str]:
    in_each_form = (
        {
            a.name
            for atom in form.positive
            if atom.signature == TRIPLE
            for a in atom.arguments
            if isinstance(a, Variable)
        }
        for form in rule.forms
    )
    return sorted(name for name in set.intersection(*in_each_form) if name in rule.code)


def _spelled(term: int, terms: Terms) -> str:
    return f"_:{terms.label(term) or 'b'}" if is_unknown(term) else terms.text(term)
