"""Tries one claim on cases: clingo grounds it, and asks the product what it needs to know."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import clingo

from logic_lgg.engines.grounding import new_control
from logic_lgg.errors import LggError
from logic_lgg.model import OutOfBudget
from logic_lgg.programs import Program, Rule
from logic_lgg.programs.culprits import OutOfRoom, Overflow
from logic_lgg.programs.datalog import written
from logic_lgg.tasks.verify.cases import Case, Item
from logic_lgg.tasks.verify.claims import Claim
from logic_lgg.tasks.verify.evaluation import ClaimError, Evaluation
from logic_lgg.tasks.verify.rewriting import HOLDS, PREDICATES, VIOLATED
from logic_lgg.tasks.verify.values import ANYTHING, Expression, Value, symbol_of, value_of
from logic_lgg.tasks.verify.world import Inconsistent, Workbench

__all__ = ["Trials", "Verdict", "Violation"]

_NO_RULES = Program((), {})
_YES, _NO = (Expression("yes"),), (Expression("no"),)
_EXCLUDED = "excluded"
_SHOWN = f"#show {VIOLATED}/3. #show nontrivial/0. #show {_EXCLUDED}/0."
_REMEMBERED_QUESTIONS = 5_000

_Question = tuple[str, tuple[Value, ...]]
_Answer = tuple[Value, ...]


class _Fork(NamedTuple):
    question: _Question
    branches: _Branches


_Branches = dict[_Answer | None, _Fork | list[Expression]]
"""After each answer comes the next question, or the shown atoms."""


@dataclass(frozen=True)
class Violation:
    constraint: Rule | None
    """None if the product itself failed on the case."""
    variables: dict[str, Value] = field(default_factory=dict)
    items: dict[Value, Item | None] = field(default_factory=dict)
    """The graphs and queries that the constraint speaks of."""
    failure: str = ""


@dataclass(frozen=True)
class Verdict:
    is_excluded: bool = False
    is_nontrivial: bool = False
    rules_fire: bool = False
    violation: Violation | None = None
    is_light: bool = False


class Trials:
    """Remembers what clingo concluded from each series of answers: most cases repeat an earlier one's."""

    def __init__(self, claim: Claim, bench: Workbench) -> None:
        self._claim = claim
        self._bench = bench
        self._world = bench.world._replace(rules=_NO_RULES) if claim.layout.no_rules else bench.world
        self._known: _Branches = {}
        self._room = _REMEMBERED_QUESTIONS

    def verdict(self, case: Case, rules: Program | None = None) -> Verdict:
        """Raises OutOfBudget, and a RuleError if the claim is at fault. `rules` replace the user's."""
        world = self._world._replace(rules=rules or self._world.rules)
        try:
            return self._verdict(Evaluation(self._bench, world, self._claim.layout, case))
        except Inconsistent:
            return Verdict(is_excluded=True)
        except ClaimError as error:
            raise ClaimError(str(_original(error)), file=self._claim.file) from None
        except (OutOfBudget, MemoryError):
            raise
        except Exception as error:  # whatever the product does wrong, the case is what one needs to mend it
            raised = _original(error)
            if isinstance(raised, Overflow | OutOfRoom):
                raise raised from None
            cause = str(raised) if isinstance(raised, LggError) else f"{type(raised).__name__}: {raised}"
            return Verdict(violation=Violation(None, failure=cause))

    def _verdict(self, evaluation: Evaluation) -> Verdict:
        atoms = self._model(evaluation)
        names = {atom.name for atom in atoms}
        if _EXCLUDED in names:
            return Verdict(is_excluded=True)
        has_rules = bool(self._world.rules.rules)
        rules_fire = has_rules and evaluation.rules_fire()
        is_nontrivial = (
            "nontrivial" in names if self._claim.defines_nontrivial else rules_fire or not has_rules
        )
        if VIOLATED not in names:
            return Verdict(False, is_nontrivial, rules_fire)
        violations: Iterator[Any] = (atom.arguments for atom in atoms if atom.name == VIOLATED)
        number, values, items = min(violations, key=lambda arguments: (arguments[0], repr(arguments)))
        constraint, variables = self._claim.constraints[number]
        violation = Violation(
            constraint,
            dict(zip(variables, values.arguments, strict=False)),
            {item: evaluation.item(item) for item in items.arguments},
        )
        return Verdict(False, is_nontrivial, rules_fire, violation)

    def _model(self, evaluation: Evaluation) -> list[Expression]:
        oracle = _Oracle(evaluation)
        branches, answer = self._known, None
        while isinstance(step := branches.get(answer), _Fork):
            branches, answer = step.branches, oracle.ask(step.question)
        if step is not None:
            return step
        asked = len(oracle.answers)
        atoms = self._solve(oracle)
        if self._room >= len(oracle.answers) - asked:
            for question in list(oracle.answers)[asked:]:
                fork = branches[answer] = _Fork(question, {})
                branches, answer = fork.branches, oracle.answers[question]
                self._room -= 1
            branches[answer] = atoms
            self._room -= 1
        return atoms

    def _solve(self, oracle: _Oracle) -> list[Expression]:
        control = new_control("--models=2")
        control.add(f"{self._claim.hypothesis}\n#program conclusion.\n{self._claim.conclusion}\n{_SHOWN}")
        control.ground([("base", [])], oracle)
        excluded = control.symbolic_atoms[clingo.Function(_EXCLUDED)]
        if excluded is None or not excluded.is_fact:
            control.ground([("conclusion", [])], oracle)
        models: list[list[Any]] = []
        control.solve(on_model=lambda model: models.append(list(map(value_of, model.symbols(shown=True)))))
        if len(models) != 1:
            raise ClaimError("the claim's rules must have exactly one model, so they cannot choose")
        return models[0]


def _original(error: BaseException) -> BaseException:
    """clingo raises what a callback raised anew, with the original as its argument."""
    inner = next((one for one in error.args if isinstance(one, BaseException)), None)
    return error if inner is None else _original(inner)


class _Oracle:
    """Its attributes are what clingo calls for `@name(...)`."""

    def __init__(self, evaluation: Evaluation) -> None:
        self._evaluation = evaluation
        self.answers: dict[_Question, _Answer] = {}

    def ask(self, question: _Question) -> _Answer:
        if question not in self.answers:
            self.answers[question] = self._answer(*question)
        return self.answers[question]

    def _answer(self, call: str, values: tuple[Value, ...]) -> _Answer:
        name = call.removeprefix(HOLDS)
        if name not in PREDICATES:
            raise ClaimError(f"a claim cannot call @{call}")
        needs, gives = PREDICATES[name]
        needed = len(needs.split())
        answer = getattr(self._evaluation, written(name))(*values[:needed])
        if call != name:
            row = values[needed] if len(values) == needed + 1 else Expression("", values[needed:])
            return _YES if any(_fits(row, found) for found in answer) else _NO
        return tuple(answer) if gives else _YES if answer else _NO

    def __getattr__(self, call: str) -> Callable[..., list[clingo.Symbol]]:
        return lambda *symbols: list(map(symbol_of, self.ask((call, tuple(map(value_of, symbols))))))


def _fits(pattern: Value, value: Value) -> bool:
    if pattern in (ANYTHING, value):
        return True
    if isinstance(pattern, int) or isinstance(value, int):
        return False
    alike = (pattern.name, len(pattern.arguments)) == (value.name, len(value.arguments))
    return alike and all(map(_fits, pattern.arguments, value.arguments))
