"""Checks, before any data is loaded, that the programs of a call can be compiled."""

from __future__ import annotations

from collections.abc import Iterable

from logic_lgg.context import Knowledge
from logic_lgg.engines.sql.flat import plain
from logic_lgg.engines.sql.shapes import Translation
from logic_lgg.programs import Program, Rule

__all__ = ["ORDER_DIFFERS", "ordering_rule"]

ORDER_DIFFERS = "compares RDF terms by order, and the SQL engines order them by their text, unlike clingo"

_GIVEN = {
    "background": ("stated", "alone", "together", "background"),
    "stand_ins": ("saturated",),
    "cover_graph": ("left", "right"),
}


def ordering_rule(knowledge: Knowledge, names: Iterable[str]) -> Rule | None:
    """A rule that uses < or the like on terms, if there is one. Raises `Untranslatable`."""
    found = [_translated(knowledge.rules, ["triple"])]
    found += (_translated(knowledge.library.program(name), _GIVEN[name]) for name in names)
    return next(filter(None, found), None)


def _translated(program: Program, given: Iterable[str]) -> Rule | None:
    return Translation(program, map(plain, given), program.constants.index).ordering
