"""Moving coded facts into clingo and out again.

>>> model = unique_model("path(X, Z) :- edge(X, Y), edge(Y, Z). #show path/2.", {"edge": [(2, -1), (-1, 4)]})
>>> rows(model["path"])
[(2, 4)]
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import clingo

from logic_lgg.errors import RuleError
from logic_lgg.model import Budget, Term, Terms
from logic_lgg.programs.control import Control

__all__ = [
    "Facts",
    "Model",
    "ModelCountError",
    "Namer",
    "Watch",
    "best_model",
    "facts_text",
    "first_model",
    "grounded",
    "new_control",
    "rows",
    "rows_of",
    "unique_model",
]

Facts = Mapping[str, Iterable[Sequence[int]]]
Model = dict[str, list[str]]
"""For each shown predicate, the text of each atom's arguments. Text is the quickest way out of clingo."""

_POOL = 500
_POLL_SECONDS = 0.1
_INNERMOST_COMPOUND = re.compile(r"[a-z_][\w']*(?:\(([^()]*)\)|(?![\w'(]))|(?<![\w'])\(([^()]*)\)")


class ModelCountError(RuleError):
    """A program that should define one result has no model, or several."""


def facts_text(facts: Facts) -> str:
    statements = []
    for predicate, tuples in facts.items():
        # clingo reads a pool of tuples faster than as many statements.
        texts = [",".join(map(str, row)) for row in tuples]
        for start in range(0, len(texts), _POOL):
            statements.append(f"{predicate}({';'.join(texts[start : start + _POOL])}).\n")
    return "".join(statements)


def new_control(*options: str) -> Control:
    return Control(*options)


class Watch(clingo.Observer):
    """Makes grounding raise OutOfBudget, which leaves the control unusable.

    clingo cannot be interrupted while it grounds, but can report each ground rule, which slows it.
    """

    def __init__(self, control: clingo.Control, budget: Budget) -> None:
        self.budget = budget
        control.register_observer(self)

    def rule(self, choice: bool, head: Sequence[int], body: Sequence[int]) -> None:
        self.budget.check()


def grounded(source: str, facts: Facts, *options: str, budget: Budget | None = None) -> Control:
    control = new_control(*options)
    if budget:
        Watch(control, budget)
    control.add(facts_text(facts))
    control.add(source)
    control.ground([("base", [])])
    return control


def _shown(model: clingo.Model) -> Model:
    atoms: Model = defaultdict(list)
    for symbol in model.symbols(shown=True):
        predicate, _, arguments = str(symbol).partition("(")
        atoms[predicate].append(arguments[:-1])
    return atoms


def unique_model(
    source: str, facts: Facts, file: str | None = None, *, budget: Budget | None = None
) -> Model:
    """The shown atoms of a program that must have exactly one model."""
    models: list[Model] = []
    control = grounded(source, facts, "--models=2", budget=budget)
    with control.bounded():
        control.solve(on_model=lambda model: models.append(_shown(model)))
    if len(models) != 1:
        count = "more than one model" if models else "no model"
        raise ModelCountError(f"the program has {count} for this input, but must have exactly one", file=file)
    return models[0]


def first_model(control: clingo.Control, budget: Budget) -> Model | None:
    """The shown atoms of some model, if there is one. Raises OutOfBudget."""
    with control.solve(yield_=True, async_=True) as handle:
        handle.resume()
        while not handle.wait(_POLL_SECONDS):
            budget.check()
        model = handle.model()
        return None if model is None else _shown(model)


def best_model(control: clingo.Control, budget: Budget) -> Model | None:
    """The shown atoms of a model that is proved best by the program's `#minimize`. Raises OutOfBudget."""
    models: list[Model] = []
    with control.solve(on_model=lambda model: models.append(_shown(model)), async_=True) as handle:
        while not handle.wait(_POLL_SECONDS):
            budget.check()
    return models[-1] if models else None


def rows(arguments: Iterable[str]) -> list[Any]:
    """Tuples of integers, sorted, because clingo promises no order."""
    return sorted(tuple(map(int, text.split(","))) if text else () for text in arguments)


def rows_of(control: clingo.Control, predicate: str, arity: int, budget: Budget | None = None) -> list[Any]:
    """What grounding alone derived for a predicate of a program without choices."""
    start = len(predicate) + 1
    atoms = control.symbolic_atoms.by_signature(predicate, arity)
    return rows(str(atom.symbol)[start:-1] for atom in (budget.checked(atoms) if budget else atoms))


class Namer:
    """Turns each compound term of a model, such as pair(X, Y), into one new unknown."""

    def __init__(self, terms: Terms) -> None:
        self._terms = terms
        self._names: dict[str, str] = {}
        self.parts: dict[Term, tuple[Term, ...]] = {}
        """The arguments of the compound term behind each new unknown."""

    def rows(self, arguments: Iterable[str]) -> list[Any]:
        text = "\n".join(sorted(arguments))
        replaced = 1
        while replaced:
            text, replaced = _INNERMOST_COMPOUND.subn(self._name, text)
        return rows(text.splitlines())

    def _name(self, compound: re.Match[str]) -> str:
        name = self._names.get(compound[0])
        if name is None:
            unknown = self._terms.unknown()
            name = self._names[compound[0]] = str(unknown)
            parts = (compound[1] or compound[2] or "").split(",")
            self.parts[unknown] = tuple(int(part) for part in parts if part.lstrip("-").isdigit())
        return name
