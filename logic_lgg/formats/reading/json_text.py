"""JSON, with errors that have a place."""

from __future__ import annotations

import json
import re
from bisect import bisect_left
from collections.abc import Callable, Sequence
from typing import Any

from logic_lgg.errors import InputError

__all__ = ["MAX_DEPTH", "STRING", "first_line_where", "line_of_key", "load_json", "too_deep"]

MAX_DEPTH = 500
STRING = r'"(?:[^"\\]++|\\.)*+"'

_LONGEST_SEARCHED = 20_000_000
_PUNCTUATION = re.compile(rf"{STRING}|[][{{}},]")


def load_json(text: str, name: str, objects: Callable[[list[tuple[str, Any]]], Any] | None = None) -> Any:
    try:
        return json.loads(text, parse_int=float, object_pairs_hook=objects)  # int() refuses very long numbers
    except json.JSONDecodeError as error:
        cause = "bad JSON: " + re.sub("( starting)? at$", "", error.msg[0].lower() + error.msg[1:])
        raise InputError(cause, file=name, line=error.lineno, column=error.colno) from None
    except RecursionError:
        raise too_deep(name) from None


def too_deep(name: str) -> InputError:
    return InputError(f"the JSON is nested more than {MAX_DEPTH} deep", file=name)


def first_line_where(text: str, holds: Callable[[str], bool]) -> int | None:
    """The last line of the shortest start of the text that passes a test, once its brackets are closed."""
    if len(text) > _LONGEST_SEARCHED:
        return None
    cuts = []
    closers = ""
    for token in _PUNCTUATION.finditer(text):
        if token[0] in "[{":
            closers = ("]" if token[0] == "[" else "}") + closers
        elif token[0] in ",]}":
            cuts.append((token.start(), closers))
            closers = closers.removeprefix(token[0])
    first = bisect_left(cuts, True, key=lambda cut: holds(text[: cut[0]] + cut[1]))
    return text[: cuts[first][0]].rstrip().count("\n") + 1 if first < len(cuts) else None


def line_of_key(text: str, path: Sequence[str]) -> int | None:
    """Where a key of the outermost object is, or a key inside that one, and so on."""
    depth = found = 0
    for token in _PUNCTUATION.finditer(text):
        if token[0][0] != '"':
            depth += (token[0] in "[{") - (token[0] in "]}")
        elif depth == found + 1 and json.loads(token[0]) == path[found]:
            found += 1
            if found == len(path):
                return text.count("\n", 0, token.start()) + 1
    return None
