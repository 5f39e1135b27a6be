"""The subqueries through which a store should join the unions of a query.

A store cannot estimate a union of tables, and keeps every variable to the end. A flat join of them repeats
each answer once for every proof. So variables are dropped, in a subquery, as soon as nothing else needs
them.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import NamedTuple

from logic_lgg.rewriting.order import has_variable_property, ordered
from logic_lgg.rewriting.unions import Union

__all__ = ["Subquery", "planned"]

# Stores parse subqueries by recursion.
_DEEPEST = 24


class Subquery(NamedTuple):
    variables: tuple[str, ...]
    parts: Sequence[Union | Subquery]


def planned(unions: Sequence[Union], wanted: Collection[str], depth: int = 0) -> list[Union | Subquery]:
    """Parts whose join has the same values of the wanted variables."""
    if depth >= _DEEPEST:
        return list(unions)
    rest = ordered(unions, wanted)
    group: list[Union | Subquery] = []
    bound: dict[str, None] = {}
    is_wide = False
    while rest:
        union = rest[0]
        needed = {variable for each in rest for variable in each.variables}.union(wanted)
        live = tuple(variable for variable in bound if variable in needed)
        adds_rows = not bound.keys() >= set(union.variables)
        # A store orders the parts of a group as it likes, and two wide ones must not meet first.
        is_due = (adds_rows and len(live) < len(bound)) or (is_wide and _is_wide(union) and len(group) > 1)
        if is_due and depth < _DEEPEST:
            group, bound, is_wide, depth = [Subquery(live, group)], dict.fromkeys(live), False, depth + 1
        rest = rest[1:]
        group.append(union)
        bound |= dict.fromkeys(union.variables)
        is_wide |= _is_wide(union)
        for component in _components(rest, bound):
            variables = {variable for each in component for variable in each.variables}
            shared = tuple(variables & bound.keys())
            # What hangs from one variable only tests that variable.
            if len(component) > 1 and len(shared) <= 1 and (variables - bound.keys()).isdisjoint(wanted):
                group.append(Subquery(shared, planned(component, shared, depth + 1)))
                taken = set(map(id, component))
                rest = [other for other in rest if id(other) not in taken]
    return group


def _is_wide(union: Union) -> bool:
    """Whether it may pair many terms with many."""
    has_table = any(option.columns for option in union.options)
    return len(union.variables) > 1 and (has_table or has_variable_property(union))


def _components(unions: Sequence[Union], bound: Collection[str]) -> list[list[Union]]:
    """The sets of unions that unbound variables link."""
    using: dict[str, list[int]] = {}
    for number, union in enumerate(unions):
        for variable in union.variables:
            if variable not in bound:
                using.setdefault(variable, []).append(number)
    components = []
    while using:
        members = set(using.pop(next(iter(using))))
        waiting = list(members)
        while waiting:
            for variable in unions[waiting.pop()].variables:
                new = set(using.pop(variable, ())) - members
                members |= new
                waiting += new
        components.append([unions[number] for number in sorted(members)])
    return components
