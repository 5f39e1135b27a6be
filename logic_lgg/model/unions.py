"""A union of conjunctive queries, as a list of descriptions: its branches.

They have one arity and unknowns of their own. A term of a head is a variable of the branch's triples, a
constant that VALUES gave to the column, or an unknown that is in no triple, where the column is unbound.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from logic_lgg.errors import InputError
from logic_lgg.model.description import Description, unknowns_of
from logic_lgg.model.terms import Terms

__all__ = [
    "as_union",
    "column_names",
    "is_conjunctive",
    "named_by_columns",
    "only_branch",
    "unbound_positions",
    "with_bound_variables",
    "without_unbound",
]


def unbound_positions(branch: Description) -> list[int]:
    if not branch.head:
        return []
    used = set(unknowns_of(branch.triples))
    return [position for position, term in enumerate(branch.head) if term < 0 and term not in used]


def is_conjunctive(branches: Sequence[Description]) -> bool:
    """Whether this is a graph, or one basic graph pattern that has all its answer variables."""
    first = branches[0]
    return len(branches) == 1 and all(term < 0 for term in first.head or ()) and not unbound_positions(first)


def as_union(branches: list[Description], columns: Sequence[str]) -> list[Description]:
    """With distinct names for the columns, unless the query is conjunctive and its variables name them."""
    if is_conjunctive(branches):
        return branches
    names: list[str] = []
    for stem in columns:
        name, number = stem, 1
        while name in names or (number > 1 and name in columns):
            number += 1
            name = f"{stem}{number}"
        names.append(name)
    return [replace(branch, columns=tuple(names)) for branch in branches]


def column_names(query: Description, terms: Terms) -> list[str]:
    """Without `?`."""
    return list(query.columns) or [terms.label(term) if term < 0 else "" for term in query.head or ()]


def named_by_columns(branch: Description, terms: Terms) -> Description:
    """For a branch that now stands alone. If it is conjunctive, its variables name its columns again."""
    if not branch.columns or not is_conjunctive([branch]):
        return branch
    for term, name in reversed(list(zip(branch.head or (), branch.columns, strict=True))):
        terms.relabel(term, name)
    return replace(branch, columns=())


def only_branch(branches: Sequence[Description]) -> Description:
    """For a task that takes no union."""
    if is_conjunctive(branches):
        return branches[0]
    what = (
        f"is a union of {len(branches):,} branches"
        if len(branches) > 1
        else "has VALUES for an answer variable"
    )
    raise InputError(
        f"this query {what}, but one basic graph pattern is needed here"
        + "; give one branch, or the lgg of them all" * (len(branches) > 1),
        file=branches[0].name,
    )


def without_unbound(branches: Sequence[Description]) -> tuple[list[Description], list[str]]:
    """With only the columns that every branch binds, and the names of the others. All stay if none would."""
    columns = branches[0].columns
    unbound = {position for branch in branches for position in unbound_positions(branch)}
    kept = [position for position in range(len(columns)) if position not in unbound]
    if not unbound or not kept:
        return list(branches), []
    names = tuple(columns[position] for position in kept)
    narrowed = [replace(b, head=tuple((b.head or ())[i] for i in kept), columns=names) for b in branches]
    return narrowed, [columns[position] for position in sorted(unbound)]


def with_bound_variables(branch: Description) -> Description:
    """With a head of just the distinct variables that its triples bind, so that it is conjunctive."""
    if not branch.columns:
        return branch
    used = set(unknowns_of(branch.triples))
    return replace(
        branch, head=tuple(term for term in dict.fromkeys(branch.head or ()) if term in used), columns=()
    )
