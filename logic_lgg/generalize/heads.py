"""The answer variables of several queries: how they line up, and whether they can be generalized."""

from __future__ import annotations

import logging
from collections.abc import Sequence
from dataclasses import replace

from logic_lgg.context import Call
from logic_lgg.errors import InputError, NoLggError
from logic_lgg.model import Description, Terms

__all__ = ["aligned", "no_lgg", "require_common_places"]

_log = logging.getLogger(__name__)

_PLACES = ("a subject", "a property", "an object")


def _names(query: Description, terms: Terms) -> list[str]:
    return [f"?{terms.label(term)}" if term < 0 else terms.text(term) for term in query.head or ()]


def _listed(names: Sequence[str]) -> str:
    return " ".join(names) or "none"


def aligned(inputs: Sequence[Description], call: Call) -> list[Description]:
    """Check that all are graphs, or all queries of one arity, and order each head like the first."""
    first, terms = inputs[0], call.terms
    expected = _names(first, terms)
    result = [first]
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
            other = replace(other, head=tuple(other.head[names.index(name)] for name in expected))
        elif any(name != own and name in names for name, own in zip(expected, names, strict=True)):
            _log.warning(
                f"answer variables are paired by position: {_listed(expected)} of {first.name} with "
                f"{_listed(names)} of {other.name}; "
                + (
                    "use --align name to pair them by name"
                    if set(names) == set(expected)
                    else "check their order"
                )
            )
        result.append(other)
    return result


def no_lgg(position: int, queries: Sequence[Description], terms: Terms) -> NoLggError:
    uses = []
    for query in queries:
        places = " and ".join(_PLACES[place] for place in sorted(_places(query, position)))
        uses.append(f"{_names(query, terms)[position]} is {places or 'unused'} in {query.name}")
    return NoLggError(
        f"the queries have no lgg: answer variable {position + 1} is in no pattern of the cover "
        f"({'; '.join(uses)})"
    )


def _places(query: Description, position: int) -> set[int]:
    variable = (query.head or ())[position]
    return {place for triple in query.triples for place in range(3) if triple[place] == variable}


def require_common_places(queries: Sequence[Description], terms: Terms) -> None:
    """An answer variable is in the standard cover just if all queries use theirs at one same place."""
    for position in range(len(queries[0].head or ())):
        if not set.intersection(*(_places(query, position) for query in queries)):
            raise no_lgg(position, queries, terms)
