"""Checks, before any data is loaded, that the programs of a call can be compiled."""

from __future__ import annotations

import logging
from collections.abc import Iterable

from logic_lgg.context import Knowledge
from logic_lgg.engines.sql.flat import Key, plain
from logic_lgg.engines.sql.flattening import Untranslatable
from logic_lgg.engines.sql.shapes import Translation
from logic_lgg.programs import Program

__all__ = ["compiles", "stages_of"]

_log = logging.getLogger(__name__)

_ORDER_DIFFERS = "compares RDF terms by order, and the SQL engines order them by their text, unlike clingo"

_GIVEN = {
    "background": ("stated", "alone", "together", "background"),
    "stand_ins": ("saturated",),
    "cover_graph": ("left", "right"),
}


Stage = tuple[Program, Iterable[Key]]
"""A program and the tables that it is given."""


def stages_of(knowledge: Knowledge, names: Iterable[str]) -> list[Stage]:
    """The entailment rules, and the shipped programs of these names."""
    named = ((knowledge.library.program(name), list(map(plain, _GIVEN[name]))) for name in names)
    return [(knowledge.rules, [plain("triple")]), *named]


def compiles(stages: Iterable[Stage], *, insist: bool) -> bool:
    """Whether SQL does what clingo would. If not, a note says why; with `insist`, an error or a warning."""
    try:
        orderings = [
            Translation(program, given, program.constants.index).ordering for program, given in stages
        ]
    except Untranslatable as error:
        if insist:
            raise
        _log.info(
            "%s:%s: %s; clingo does this, which is slow on large input", error.file, error.line, error.reason
        )
        return False
    rule = next(filter(None, orderings), None)
    if rule and insist:
        _log.warning("%s:%s: %s %s", rule.file, rule.line, rule.title, _ORDER_DIFFERS)
    elif rule:
        _log.info("%s:%s: %s %s; clingo does this", rule.file, rule.line, rule.title, _ORDER_DIFFERS)
    return insist or not rule
