"""Queries in JSON and JSON Lines. A record is a string, or an object that holds a query at any depth.

>>> list(in_document('{"log": [\\n{"id": 1, "query": {"sparql": "ASK {}"}},\\n"ASK { ?s ?p ?o }"]}'))
[(2, 'ASK {}'), (3, 'ASK { ?s ?p ?o }')]
"""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from logic_lgg.formats.logs.entries import QUERY_FIELD, Entry, Unusable, holds_query, in_field, is_request

__all__ = ["in_document", "in_json_line", "is_json_lines"]

_DECODER = json.JSONDecoder(strict=False)
_GAP = re.compile(r"[\s,:\ufeff]*")
_REFERRER = re.compile(r"(?i)referr?er")
_BAD = (ValueError, RecursionError)


def is_json_lines(lines: list[str]) -> bool:
    """Given the first lines that are not blank. One object alone is a document, as it may hold a list."""
    whole = [line for line in lines if line[0] in '{"' and in_json_line(line) is not Unusable.BAD_JSON]
    return 2 * len(whole) >= len(lines) and lines[0].strip() != "[" and (len(lines) > 1 or lines[0][0] == '"')


def in_json_line(line: str) -> str | Unusable:
    try:
        return _in_record(_DECODER.decode(line.lstrip("\ufeff")))
    except _BAD:
        return Unusable.BAD_JSON


def in_document(text: str) -> Iterator[Entry]:
    """What comes before a fault is kept. So is the rest of its list, if each record there starts a line."""
    line, counted = 1, 0
    try:
        position = _skip(text, 0)
        while position < len(text):
            for start, record in _records(text, position, end := [position]):
                line, counted = line + text.count("\n", counted, start), start
                yield line, record if record is Unusable.BAD_JSON else _in_record(record)
            position = _skip(text, end[0])
    except _BAD as error:
        yield getattr(error, "lineno", line), Unusable.BAD_JSON


def _skip(text: str, position: int) -> int:
    gap = _GAP.match(text, position)
    return gap.end() if gap else position


def _records(text: str, start: int, end: list[int]) -> Iterator[tuple[int, Any]]:
    """Those in the value at `start`, with their positions. `end` is given the position after that value."""
    if text.startswith("[", start):
        position = _skip(text, start + 1)
        while not text.startswith("]", position):
            try:
                record, after = _DECODER.raw_decode(text, position)
            except _BAD:
                yield from _by_layout(text, position)
                end[0] = len(text)
                return
            yield position, record
            position = _skip(text, after)
        end[0] = position + 1
        return
    try:
        value, end[0] = _DECODER.raw_decode(text, start)
    except json.JSONDecodeError:
        if not text.startswith("{", start):
            raise
    else:
        if not isinstance(value, dict) or not _is_collection(value):
            yield start, value
            return
    position = _skip(text, start + 1)
    while not text.startswith("}", position):
        position = _skip(text, _DECODER.raw_decode(text, position)[1])
        try:
            member, after = _DECODER.raw_decode(text, position)
        except json.JSONDecodeError:
            yield from _records(text, position, end)
            return
        if any(holds_query(field) for _, field in _strings(member)):
            yield from _records(text, position, [position])
        position = _skip(text, after)
    end[0] = position + 1


def _by_layout(text: str, start: int) -> Iterator[tuple[int, Any]]:
    """From a damaged record on, each line that starts as it does is taken to start another."""
    indent = text[text.rfind("\n", 0, start) + 1 : start]
    openings = re.compile(f'\n{re.escape(indent)}(?=[{{"])').finditer(text, start)
    starts = [start, *(found.end() for found in openings if not indent.strip())]
    for here, there in pairwise([*starts, len(text)]):
        try:
            record, size = _DECODER.raw_decode(text[here:there])
        except _BAD:
            yield here, Unusable.BAD_JSON
            continue
        yield here, record
        if text[here + size : there].strip(",]} \t\n"):
            yield here + size, Unusable.BAD_JSON


def _is_collection(value: dict[str, Any]) -> bool:
    """Whether it holds a list of queries, or queries by their names, and is not the record of one."""
    named = (member for key, member in value.items() if QUERY_FIELD.fullmatch(key))
    if any(isinstance(member, str) and isinstance(in_field(member), str) for member in named):
        return False
    return any(holds_query(field) for _, field in _strings(value))


def _strings(value: Any, is_named: bool = False) -> Iterator[tuple[bool, str]]:
    """Each, and whether a key above it names a query."""
    if isinstance(value, str):
        yield is_named, value
    elif isinstance(value, list):
        for item in value:
            yield from _strings(item, is_named)
    elif isinstance(value, dict):
        for key, member in value.items():
            if not _REFERRER.search(key):
                yield from _strings(member, is_named or QUERY_FIELD.fullmatch(key) is not None)


def _in_record(record: Any) -> str | Unusable:
    if isinstance(record, str):
        return in_field(record)
    fields = sorted(_strings(record), key=lambda field: not field[0])
    if fields[1:] and fields[1][0]:  # one may be a question, such as "Describe the films"
        fields.sort(key=lambda field: not (field[0] and holds_query(field[1])))
    for is_named, field in fields:
        found = in_field(field)
        if isinstance(found, str) and (is_named or holds_query(field)):
            return found
    return Unusable.NO_PARAMETER if any(is_request(field) for _, field in fields) else Unusable.NO_QUERY
