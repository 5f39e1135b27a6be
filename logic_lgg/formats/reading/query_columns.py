"""The columns that a query asks for."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from logic_lgg.formats.reading.query_parser import Leaf, Node
from logic_lgg.formats.reading.query_patterns import Patterns, first_leaf, span

__all__ = ["Column", "selected"]

_AGGREGATES = frozenset({"COUNT", "SUM", "MIN", "MAX", "AVG", "SAMPLE", "GROUP_CONCAT"})


class Column(NamedTuple):
    variable: str
    """Or a constant. Empty for any other expression."""
    name: str
    at: int
    sources: tuple[str, ...] = ()
    """The variables of an expression. `*` stands for all."""


def selected(query: Node, parts: Mapping[str, Node], patterns: Patterns) -> list[Column] | None:
    """`None` for all variables in scope. Those of a CONSTRUCT are the variables of its template."""
    source, start = patterns.source, first_leaf(query).at
    if "order" in parts and (at := _aggregate(*span(parts["order"]), patterns)) is not None:
        patterns.dropped.add(at, f"the aggregate {source.words[at].upper()}")
    if query.data in ("construct", "describe"):
        patterns.dropped.add(start, query.data.upper(), keeps="its WHERE clause")
    if query.data == "construct":
        if "braces" not in parts:
            return None
        return [Column(name, name, start) for name in dict.fromkeys(source.variables(*span(parts["braces"])))]
    listed = parts.get("projection") or parts.get("head") or parts.get("described")
    items = listed.children if listed else []
    if items and first_leaf(items[0]).type == "STAR":
        return None
    return [_column(item, patterns) for item in items]


def _column(item: Node | Leaf, patterns: Patterns) -> Column:
    source, variable = patterns.source, patterns.constants.variable
    start, end = span(item)
    if isinstance(item, Leaf):
        name = variable(start) if item.type == "VARIABLE" else ""
        return Column(name, name or source.words[start], start)
    inside = [at for at in range(start, end) if source.kinds[at] not in ("LPAR", "RPAR")]
    kinds = [source.kinds[at] for at in inside]
    is_named = kinds[-2:] == ["_AS", "VARIABLE"]
    if kinds in (["VARIABLE"], ["VARIABLE", "_AS", "VARIABLE"]):
        return Column(variable(inside[0]), variable(inside[-1]), inside[0])
    if is_named and not patterns.dropped.relax and (constant := _constant(inside[:-2], patterns)):
        return Column(constant, variable(inside[-1]), inside[0])
    if (at := _aggregate(start, end, patterns)) is not None:
        patterns.dropped.add(at, f"the aggregate {source.words[at].upper()}")
    else:
        patterns.dropped.add(start, "an expression in SELECT")
    sources = source.variables(start, inside[-1] if is_named else end) or ["*"] * (at is not None)
    name = variable(inside[-1]) if is_named else f"{source.words[start].strip('(')}(...)"
    return Column("", name, start, tuple(sources))


def _constant(words: Sequence[int], patterns: Patterns) -> str | None:
    """What an expression of these words stands for, if it is only a constant."""
    source = patterns.source
    match ["^^" if source.words[at] == "^^" else source.kinds[at] for at in words]:
        case ["IRI" | "PREFIXED_NAME" | "INTEGER" | "DECIMAL" | "DOUBLE" | "BOOLEAN"]:
            return patterns.constants.constant(words[0])
        case ["STRING"]:
            return patterns.constants.literal(words[0])
        case ["STRING", "LANGUAGE"] | ["STRING", "^^", "IRI" | "PREFIXED_NAME"]:
            return patterns.constants.literal(words[0], words[-1])
    return None


def _aggregate(start: int, end: int, patterns: Patterns) -> int | None:
    return next((at for at in range(start, end) if patterns.source.words[at].upper() in _AGGREGATES), None)
