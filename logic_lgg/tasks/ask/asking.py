"""The `ask` task. A program with groups is solved twice: first for the groups, then with their lggs."""

from __future__ import annotations

import logging
import os
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from logic_lgg.context import Call
from logic_lgg.engines.wrapping import WRAPPER, wrapped
from logic_lgg.errors import InputError, RuleError
from logic_lgg.formats.writing import Display
from logic_lgg.model import Description, merged_prefixes
from logic_lgg.model.progress import progress
from logic_lgg.tasks.ask.facts import Facts
from logic_lgg.tasks.ask.question import GROUP, OF_ALL, OF_GROUPS, Question
from logic_lgg.tasks.ask.shown import Shown, spelled
from logic_lgg.tasks.ask.solving import Solution, Value, solve

if TYPE_CHECKING:
    from logic_lgg.formats.reading import Source

__all__ = ["ask"]


def ask(call: Call, path: str | os.PathLike[str], sources: Sequence[Source]) -> Shown:
    question = Question.load(path, call.knowledge.library)
    if not sources:
        raise InputError("ask needs at least one graph or query after the program")
    call.stay_in_memory("ask")
    inputs = [call.read(source) for source in sources]
    for constant in question.program.constants:  # before any saturation, so that its rdf:_n count
        call.terms.constant(constant)
    named = [Description((), prefixes=question.program.prefixes), *inputs, *call.knowledge.ontologies]
    display = Display(call.terms, merged_prefixes(named))
    facts = Facts(inputs, question, call)
    given = facts.of_inputs()
    groups: dict[str, list[int]] = {}
    if question.reads_any(OF_GROUPS):
        declaration = question.declaration_of_groups()
        declared = _only_model(declaration, given + facts.builtins(), call, ties=False)
        groups = _groups(declared, len(inputs), question, display)
        given += facts.of_groups(groups)
    atoms = _only_model(question, given + facts.builtins(), call, ties=True)
    minimal = facts.minimal and question.reads_any(OF_ALL | OF_GROUPS)
    return Shown(atoms, display, facts.variables, stats={"minimal": minimal, "groups": len(groups)})


def _solved(question: Question, given: str, call: Call) -> Solution:
    source = given + question.shows + question.program.asp(call.terms, wrap=WRAPPER)
    with progress(f"running {question.file}"):
        return solve(source, call.budget, question.file)


def _only_model(question: Question, given: str, call: Call, *, ties: bool) -> list[Value]:
    """With `ties`, one of several models that are equally good by #minimize will do."""
    atoms, unique = _solved(question, given, call)
    if atoms is None:
        raise _no_model(question, given, call)
    if unique:
        return atoms
    statements = question.program.statements
    if ties and any(
        rule.directive in ("#minimize", "#maximize", "#minimise", "#maximise", ":~") for rule in statements
    ):
        logging.getLogger(__name__).info("%s: several models are best; this is one of them", question.file)
        return atoms
    difference = "what they show; add constraints or #minimize" if ties else "their groups"
    cause = f"the program has several models that differ in {difference}"
    guesses = [rule for rule in statements if {"a choice", "a disjunction"} & set(rule.features)]
    guesses += (rule for rule in statements if any(form.heads and form.negative for form in rule.forms))
    raise guesses[0].error(cause) if guesses else RuleError(cause, file=question.file)


def _no_model(question: Question, given: str, call: Call) -> RuleError:
    """Takes the rules that can rule a model out away, constraints first, until there is one."""
    rest = list(question.program.statements)
    suspects = [r for r in question.program.rules if r.features or any(form.negative for form in r.forms)]
    for rule in sorted(suspects, key=lambda suspect: bool(suspect.defines)):
        rest.remove(rule)
        smaller = replace(question, program=replace(question.program, statements=tuple(rest)))
        if _solved(smaller, given, call).atoms is not None:
            return rule.error(f"{rule.title} leaves these inputs with no model")
    return RuleError("the program has no model for these inputs", file=question.file)


def _groups(
    atoms: Sequence[Value], inputs: int, question: Question, display: Display
) -> dict[str, list[int]]:
    groups = defaultdict(list)
    for atom in atoms:
        assert isinstance(atom, tuple)
        _, name, member = atom
        if member not in range(1, inputs + 1):
            rule = next(rule for rule in question.program.statements if GROUP in rule.defines)
            raise rule.error(
                f"{spelled(atom, display.term)} holds, but a member of a group is the number of an input, "
                f"from 1 to {inputs}; input(Number, Name) gives it"
            )
        groups[spelled(name, wrapped)].append(member)
    return groups
