"""The entries of a log, whichever way it is kept."""

from __future__ import annotations

import logging
import os
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import TextIO

from logic_lgg.errors import InputError, LimitError
from logic_lgg.files.opening import FilePath, display_name
from logic_lgg.files.streaming import open_text
from logic_lgg.formats.logs.entries import (
    Entry,
    Unusable,
    in_field,
    in_paragraphs,
    is_request,
    is_whole_query,
    starts_query,
)
from logic_lgg.formats.logs.records import in_document, in_json_line, is_json_lines
from logic_lgg.formats.logs.tables import in_table, layout_of
from logic_lgg.formats.reading.query_syntax import parsed
from logic_lgg.formats.reading.query_text import QueryError
from logic_lgg.model.memory import available_memory, size_text
from logic_lgg.model.progress import progress

__all__ = ["entries_of", "log_files"]

_log = logging.getLogger(__name__)

_QUERY_FILE = re.compile(r"(?i)\.(?:rq|sparql)(?:\.(?:gz|bz2|xz))?\Z")
_JSON_START = re.compile(r'((?:\s|(?:#|//).*)*+)(?:\{\s*["}]|\[\s*[\[\]{"])')
_SAMPLE_CHARACTERS = 1 << 16
_SAMPLE_LINES = 50
_LONGEST_LINE = 1 << 22
_LINES_A_REPORT = 1 << 10
_DOCUMENT_COPIES = 4
_OVERLONG = "\0\n"


def log_files(path: FilePath) -> list[FilePath]:
    """A file itself. Of a folder and those below it, the query files, or all files if there are none."""
    if not os.path.isdir(path):
        return [path]
    files: list[str] = []
    for folder, folders, names in os.walk(path):
        folders[:] = sorted(name for name in folders if name[0] != ".")
        files += [os.path.join(folder, name) for name in sorted(names) if name[0] != "."]
    if not files:
        raise InputError("this folder holds no files", file=display_name(path))
    queries = list(filter(_QUERY_FILE.search, files))
    if 0 < len(queries) < len(files):
        others = len(files) - len(queries)
        _log.info("%s: read its .rq and .sparql files, and not the %d others", display_name(path), others)
    return [*(queries or files)]


def entries_of(path: FilePath, encoding: str | None = None) -> Iterator[Entry]:
    """Only a JSON document is held whole. Blank lines, comments and headings are no entries."""
    name = display_name(path)
    size = os.path.getsize(path) if os.path.isfile(path) else None
    with open_text(path, encoding) as stream, progress(f"reading {name}", size) as task:
        line = 0
        for number, entry in enumerate(_entries(stream.text, name)):
            line = entry[0]
            yield entry
            if not number % _LINES_A_REPORT:
                task.done = stream.position
        if stream.is_damaged:
            _log.warning("%s: the compressed data is damaged or cut short after line %d", name, line)
            yield line + 1, Unusable.DAMAGED


def _entries(text: TextIO, name: str) -> Iterator[Entry]:
    start = text.read(_SAMPLE_CHARACTERS).lstrip("\ufeff")
    start += text.readline(_LONGEST_LINE)
    following = text.readline(_LONGEST_LINE)
    first = re.findall(r".*\n|.+", start + following)
    sample = [line for line in first if line.strip() and line[0] != "#"][:_SAMPLE_LINES]
    lines = _whole_lines(chain(first, iter(lambda: text.readline(_LONGEST_LINE), "")))
    if not sample:
        return _each(lines, in_field)
    if is_json_lines(sample):
        return _each(lines, in_json_line)
    if opening := _JSON_START.match(start):
        comments = "\n" * opening[1].count("\n")
        return in_document(_document(comments + start[opening.end(1) :] + following, text, name))
    if _QUERY_FILE.search(name) and sum(map(is_whole_query, sample)) < len(sample):
        whole = "".join(lines)
        if 2 * sum(map(is_whole_query, sample)) > len(sample) and not _is_one_query(whole):
            return _each(whole.split("\n"), in_field)
        several = list(in_paragraphs(re.findall(r".*\n|.+", whole)))
        return iter(several if several[1:] and not _is_one_query(whole) else [(1, whole)])
    if not following and len(sample) > 1 and _is_one_query(start):
        return iter([(1, start)])
    layout = layout_of(first)
    if layout and (layout.header or not any(map(is_request, sample))):
        return in_table(lines, layout)
    if starts_query(sample[0]) and _are_paragraphs(first, sample):
        return in_paragraphs(lines)
    return _each(lines, in_field)


def _are_paragraphs(lines: Sequence[str], sample: Sequence[str]) -> bool:
    """Whether few lines are whole queries, but most runs of lines are."""
    if 2 * sum(map(is_whole_query, sample)) > len(sample):
        return False
    found = [query for _, query in islice(in_paragraphs(lines), _SAMPLE_LINES) if isinstance(query, str)]
    return 2 * sum(map(_is_one_query, found)) >= len(found)


def _is_one_query(text: str) -> bool:
    try:
        parsed(text, "")
    except QueryError:
        return False
    return True


def _whole_lines(pieces: Iterator[str]) -> Iterator[str]:
    for piece in pieces:
        if len(piece) < _LONGEST_LINE:
            yield piece
            continue
        while piece and not piece.endswith("\n"):
            piece = next(pieces, "")
        yield _OVERLONG


def _each(lines: Iterable[str], find: Callable[[str], str | Unusable]) -> Iterator[Entry]:
    for number, line in enumerate(lines, 1):
        if line is _OVERLONG:
            yield number, Unusable.TOO_LONG
        elif line.strip("\x1a\ufeff \t\r\n") and line[0] != "#":
            yield number, find(line)


def _document(start: str, rest: TextIO, name: str) -> str:
    memory = available_memory()
    most = int(memory // _DOCUMENT_COPIES) if memory else None
    pieces, size = [start], len(start)
    while piece := rest.read(_LONGEST_LINE):
        pieces.append(piece)
        size += len(piece)
        if most and size > most:
            cause = f"this JSON document holds more than {size_text(most)}; JSON Lines can be of any size"
            raise LimitError(cause, file=name)
    return "".join(pieces)
