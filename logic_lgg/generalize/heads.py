"""The answer variables of several queries: how they line up, and whether they can be generalized."""

from __future__ import annotations

import logging
from collections.abc import Sequence
from dataclasses import replace

from logic_lgg.context import Call
from logic_lgg.errors import InputError, NoLggError, abridged
from logic_lgg.model import Description, Terms
from logic_lgg.model.unions import column_names, unbound_positions

__all__ = ["aligned", "no_lgg", "require_common_places"]

_log = logging.getLogger(__name__)

_PLACES = ("a subject", "a property", "an object")
_LISTED_VARIABLES = 20
_LISTED_QUERIES = 4


def _names(query: Description, terms: Terms) -> list[str]:
    return [f"?{name}" for name in column_names(query, terms)]


def _listed(names: Sequence[str]) -> str:
    return abridged(names, " ", _LISTED_VARIABLES) or "none"


def aligned(inputs: Sequence[Description], call: Call) -> list[Description]:
    """Check that all are graphs, or all queries of one arity, and order each head like the first."""
    first, terms = inputs[0], call.terms
    expected = _names(first, terms)
    result = [first]
    crossed: dict[str, list[str]] = {}
    for other in inputs[1:]:
        if other.is_query != first.is_query:
            this, that = ("query", "graph") if other.is_query else ("graph", "query")
            raise InputError(
                f"this is a {this}, but {first.name} is a {that}; give only graphs or only queries",
                file=other.name,
            )
        names = _names(other, terms)
        if len(names) != len(expected):
            raise InputError(
                f"the arities differ: this query has {len(names)} answer variables ({_listed(names)}), "
                f"but {first.name} has {len(expected)} ({_listed(expected)})",
                file=other.name,
            )
        if other.head and call.settings.align == "name":
            if set(names) != set(expected):
                raise InputError(
                    f"--align name needs the same answer variables, but this query has {_listed(names)} "
                    f"and {first.name} has {_listed(expected)}",
                    file=other.name,
                )
            order = [names.index(name) for name in expected]
            columns = tuple(other.columns[i] for i in order) if other.columns else ()
            other = replace(other, head=tuple(other.head[i] for i in order), columns=columns)
        elif any(name != own and name in names for name, own in zip(expected, names, strict=True)):
            crossed[other.name] = names
        result.append(other)
    if crossed:
        (name, names), *rest = crossed.items()
        _log.warning(
            f"answer variables are paired by position: {_listed(expected)} of {first.name} with "
            f"{_listed(names)} of {name}{f', and likewise in {len(rest):,} more' * bool(rest)}; "
            + (
                "use --align name to pair them by name"
                if set(names) == set(expected)
                else "check their order"
            )
        )
    return result


def no_lgg(position: int, queries: Sequence[Description], terms: Terms) -> NoLggError:
    users: dict[str, list[Description]] = {}
    for query in queries:
        places = " and ".join(_PLACES[place] for place in sorted(_places(query, position)))
        is_unbound = query.columns and position in unbound_positions(query)
        users.setdefault(places or ("unbound" if is_unbound else "unused"), []).append(query)
    uses = "; ".join(
        f"{_names(its[0], terms)[position]} is {use} in "
        + abridged((query.name for query in its), most=_LISTED_QUERIES)
        for use, its in users.items()
    )
    return NoLggError(
        f"the queries have no lgg: answer variable {position + 1} is in no pattern of the cover ({uses})"
        + "; --relax takes unbound variables out of the answer" * ("unbound" in users)
    )


def _places(query: Description, position: int) -> set[int]:
    variable = (query.head or ())[position]
    return {place for triple in query.triples for place in range(3) if triple[place] == variable}


def require_common_places(queries: Sequence[Description], terms: Terms) -> None:
    """An answer variable is in the standard cover just if all queries use theirs at one same place."""
    for position in range(len(queries[0].head or ())):
        first, *others = {(query.head or ())[position] for query in queries}
        is_one_constant = first >= 0 and not others
        if not is_one_constant and not set.intersection(*(_places(query, position) for query in queries)):
            raise no_lgg(position, queries, terms)
