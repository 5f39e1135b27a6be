"""Finds rules that could invent terms for ever. clingo cannot be interrupted while it grounds them.

Each column gets a bound on how many times its values have been built upon, by nesting or by arithmetic. A
variable is bounded by the best of the columns that bind it. In an endless program they never settle.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

from logic_lgg.programs.datalog import Argument, Comparison, Compound, Signature, Variable
from logic_lgg.programs.forms import Form, is_computed, subterms, variables
from logic_lgg.programs.rule import Rule

__all__ = ["endless_rule"]

_Heights = dict[tuple[Signature, int], int]


def endless_rule(rules: Sequence[Rule], finite: frozenset[Signature]) -> Rule | None:
    """A rule that builds on its own results without a bound. `finite` predicates hold only given terms."""
    forms = [
        (rule, form)
        for rule in rules
        for form in rule.forms
        if any(head.signature not in finite for head in form.heads)
    ]
    limit = sum(_growth(form) for _, form in forms)
    heights: _Heights = defaultdict(int)
    changed = limit > 0
    while changed:
        changed = False
        for rule, form in forms:
            bound = _bindings(rule, form, heights)
            for head in form.heads:
                for index, argument in enumerate(() if head.signature in finite else head.arguments):
                    height = _height(argument, bound, form)
                    if height > limit and _growth(form) and _is_recursive(rule, rules):
                        return rule
                    if height > heights[head.signature, index]:
                        heights[head.signature, index], changed = height, True
    return None


def _is_recursive(rule: Rule, rules: Sequence[Rule]) -> bool:
    reached = set(rule.defines)
    while more := {new for other in rules if other.reads & reached for new in other.defines} - reached:
        reached |= more
    return bool(rule.reads & reached)


def _growth(form: Form) -> int:
    """The most that one use of the rule can add."""
    terms = (term for argument in form.arguments() for term in subterms(argument))
    return sum(isinstance(term, Compound) and bool(variables(term) or is_computed(term)) for term in terms)


def _bindings(rule: Rule, form: Form, heights: _Heights) -> dict[Variable, int]:
    bound: dict[Variable, int] = {}

    def bind(argument: Argument, height: int) -> None:
        if isinstance(argument, Variable):
            bound[argument] = min(height, bound.get(argument, height))
        elif isinstance(argument, Compound):
            for inner in argument.arguments:  # n(X - 1) solves for X, while p(f(X)) takes a term apart
                bind(inner, height + 1 if is_computed(argument) else max(height - 1, 0))

    for atom in form.positive:
        for index, argument in enumerate(atom.arguments):
            bind(argument, heights[atom.signature, index])
    equations = [comparison for comparison in form.comparisons if comparison.operator == "="]
    for _ in equations:
        for left, _operator, right in (way for equation in equations for way in _both_ways(equation)):
            if isinstance(right, Compound) and right.name.startswith("#"):
                # An aggregate may count or add up the values that it gave before.
                read = {
                    atom.signature
                    for element in rule.forms
                    if element.is_element
                    for atom in element.positive
                }
                bind(left, 1 + max((heights[name, i] for name in read for i in range(name[1])), default=0))
            elif variables(right) <= bound.keys():
                bind(left, _height(right, bound, form))
    for comparison in form.comparisons:  # 0 < X < 9 binds X
        for variable in variables(comparison.left) | variables(comparison.right):
            bound.setdefault(variable, 0)
    return bound


def _height(argument: Argument, bound: dict[Variable, int], form: Form) -> int:
    if isinstance(argument, Variable):
        return bound.get(argument, 0)
    if not isinstance(argument, Compound) or not variables(argument):
        return 0
    limits = (0 if isinstance(limit, int) else bound.get(limit) for limit in _limits(argument, form))
    inner = max(_height(operand, bound, form) for operand in argument.arguments)
    return 1 + min([inner, *(height for height in limits if height is not None)])


def _limits(step: Compound, form: Form) -> list[Variable | int]:
    """What stops a count: the 9 of `N + 1` beside `N < 9`, or the K of `N - 1` beside `N > K`."""
    if step.name not in ("+", "-") or len(step.arguments) != 2:
        return []
    counter, amount = step.arguments
    if not isinstance(counter, Variable) or not isinstance(amount, int):
        return []
    ways = [way for comparison in form.comparisons for way in _both_ways(comparison)]
    names = {counter, step, *(left for left, operator, right in ways if operator == "=" and right == step)}
    stops = ("<", "<=") if (amount >= 0) == (step.name == "+") else (">", ">=")
    return [
        right
        for left, operator, right in ways
        if left in names and operator in stops and isinstance(right, Variable | int)
    ]


def _both_ways(comparison: Comparison) -> Iterator[tuple[Argument, str, Argument]]:
    yield comparison.left, comparison.operator, comparison.right
    yield comparison.right, comparison.operator.translate(str.maketrans("<>", "><")), comparison.left
