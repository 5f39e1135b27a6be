"""A comment before each line of clingo source says which rule it came from, in case the grounding fails."""

from __future__ import annotations

import re
from typing import NamedTuple

from logic_lgg.programs.arithmetic import may_trap
from logic_lgg.programs.rule import Rule

__all__ = ["TAGGED", "TRAP", "Origin", "origin", "tagged"]

TAGGED = re.compile(r"%\*(\d+)!?\*%(.*)")
TRAP = "!*%"
"""Ends the tag of a rule whose arithmetic may kill clingo."""


class Origin(NamedTuple):
    title: str
    file: str
    line: int
    may_trap: bool


_origins: list[Origin] = []
_tags: dict[tuple[str, str, int, str], str] = {}


def tagged(rule: Rule, line: str) -> str:
    key = rule.name, rule.file, rule.line, rule.code
    if key not in _tags:
        _origins.append(Origin(rule.title, rule.file, rule.line, may_trap(rule)))
        _tags[key] = f"%*{len(_origins) - 1}{TRAP if _origins[-1].may_trap else '*%'}"
    return _tags[key] + line


def origin(number: int | str) -> Origin:
    return _origins[int(number)]
