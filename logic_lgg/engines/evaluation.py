"""Running one program of `rules/` on facts in memory, with clingo or with pyDatalog."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain

from logic_lgg.engines.builtins import builtin_facts
from logic_lgg.engines.grounding import Facts, Model, unique_model
from logic_lgg.model import Budget, Terms
from logic_lgg.programs import Program
from logic_lgg.programs.datalog import Signature

__all__ = ["evaluate"]


def evaluate(
    program: Program,
    graphs: Facts,
    shown: Sequence[Signature],
    terms: Terms,
    engine: str,
    other: Facts | None = None,
    *,
    budget: Budget | None = None,
) -> Model:
    """The one model of a program over some sets of triples, the builtins of their terms, and other facts.

    With a budget, clingo raises OutOfBudget while it grounds.
    """
    facts = {**graphs, **builtin_facts(program, chain(*graphs.values()), terms), **(other or {})}
    if engine == "pydatalog":
        from logic_lgg.engines import pydatalog

        return pydatalog.unique_model(program, facts, shown, terms)
    source = program.asp(terms) + "".join(f"#show {name}/{arity}." for name, arity in shown)
    return unique_model(source, facts, program.rules[0].file if program.rules else None, budget=budget)
