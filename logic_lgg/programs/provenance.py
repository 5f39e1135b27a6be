"""Whether a rule of a set is one that we ship, in whatever style a user's copy has it."""

from __future__ import annotations

import re
from functools import cache, lru_cache
from pathlib import Path

from logic_lgg.files.shipped import shipped
from logic_lgg.programs.canonical import canonical
from logic_lgg.programs.datalog import BUILTINS, TRIPLE
from logic_lgg.programs.library import SETS, RuleLibrary
from logic_lgg.programs.rule import Rule
from logic_lgg.programs.scanning import STRING

__all__ = ["is_shipped", "replaced_set"]

_STRING_OR_NAME = re.compile(rf"{STRING.pattern}|(?<![\w'])_*[a-z][\w']*")
_KEPT = {"not", TRIPLE[0], *(name for name, _ in BUILTINS)}


def replaced_set(rule: Rule) -> str | None:
    """The shipped set that its file is named after, as in "entailment/rdfs-core"."""
    name = f"{SETS}/{Path(rule.file).stem}"
    return name if name in _texts() else None


def is_shipped(rule: Rule) -> bool:
    """Helpers are not told apart: enough to choose a way to run a rule, but not to stand in for it."""
    if any(rule.source in text for text in _texts().values()):
        return True
    return (name := replaced_set(rule)) is not None and _shape(rule.code) in _shapes(name)


@cache
def _texts() -> dict[str, str]:
    paths = (shipped("rules") / SETS).glob("*.lp")
    return {f"{SETS}/{path.stem}": path.read_text("utf-8", "replace") for path in paths}


@cache
def _shapes(name: str) -> set[str]:
    library = RuleLibrary()
    return {_shape(rule.code) for rule in library.source(library.path(name)).statements}


@lru_cache(maxsize=1024)
def _shape(code: str) -> str:
    masked = _STRING_OR_NAME.sub(lambda word: word[0] if word[0][0] == '"' or word[0] in _KEPT else "h", code)
    return canonical([masked], None)
