"""Tables as aligned text, and in the SPARQL 1.1 results formats: TSV, CSV and JSON."""

from __future__ import annotations

import logging
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import TypeVar

from logic_lgg.formats.writing.columns import aligned
from logic_lgg.formats.writing.display import Display
from logic_lgg.formats.writing.escaping import json_line, printable
from logic_lgg.model import Term, is_iri, is_literal
from logic_lgg.model.spelling import XSD, literal_parts, literal_text

__all__ = ["TABLE_WRITERS", "Cell", "Grid", "printable_lines"]

Cell = Term | str | None
"""`None` is unbound."""
T = TypeVar("T")

_NEEDS_QUOTES = re.compile(r'[",\r\n]')
# A spreadsheet computes whatever starts with one of = + - @, unless there is nothing to compute.
_FORMULA = re.compile(
    r"""\s*+(?=[-=+@])(?!(?:
        [-+](?:[0-9 ().,]*+(?:(?<=[0-9.])[eE][-+]?[0-9]+)?|INF)  # -5, -1.5E-3, +49 (30) 123
      | -++ | @(?![A-Za-z]{1,3}[0-9]+\Z)\w*+  # a dash, a handle that is no cell
    )\Z)""",
    re.VERBOSE,
)


@dataclass(frozen=True)
class Grid:
    columns: Sequence[str]
    headings: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    displays: Sequence[Display]

    @property
    def verdict(self) -> str:
        """What a table without columns says."""
        return "true" if self.rows else "false"

    def converted(
        self, term: Callable[[Display, Term], T], text: Callable[[str], T], unbound: T
    ) -> Iterator[list[T]]:
        """The rows, with one function applied to coded terms and another to plain text."""

        def convert(display: Display, cell: Cell) -> T:
            if cell is None:
                return unbound
            return text(cell) if isinstance(cell, str) else term(display, cell)

        converters = [lru_cache(1 << 16)(partial(convert, display)) for display in self.displays]
        for row in self.rows:
            yield [converter(cell) for converter, cell in zip(converters, row, strict=True)]


def printable_lines(lines: Iterable[str]) -> Iterator[str]:
    return (printable(line.removesuffix("\r\n")) + "\n" for line in lines)


def _text(grid: Grid) -> Iterator[str]:
    if not grid.columns:
        return iter([grid.verdict + "\n"])
    return aligned([list(map(printable, grid.headings)), *grid.converted(Display.term, printable, "")])


def _tsv(grid: Grid) -> Iterator[str]:
    def term(display: Display, term: Term) -> str:
        if term >= 0:
            return printable(display.terms.text(term))
        return f'"{display.term(term)}"' if display.variables else display.term(term)

    if not grid.columns:
        yield grid.verdict + "\n"
        return
    yield "\t".join(f"?{printable(name)}" for name in grid.columns) + "\n"
    for row in grid.converted(term, lambda text: printable(literal_text(text)), ""):
        yield "\t".join(row) + "\n"


def _csv(grid: Grid) -> Iterator[str]:
    guarded: set[str] = set()

    def field(text: str) -> str:
        if _FORMULA.match(text):
            guarded.add(text)
            text = "'" + text
        return '"' + text.replace('"', '""') + '"' if not text or _NEEDS_QUOTES.search(text) else text

    def term(display: Display, term: Term) -> str:
        if term < 0:
            return display.term(term)
        text = display.terms.text(term)
        return field(literal_parts(text)[0] if is_literal(term) else text[1:-1])

    if not grid.columns:
        yield grid.verdict + "\r\n"
        return
    yield ",".join(map(field, grid.columns)) + "\r\n"
    for row in grid.converted(term, field, ""):
        yield ",".join(row) + "\r\n"
    if guarded:
        logging.getLogger(__name__).warning(
            "a ' was put before values that a spreadsheet would run as formulas (%d); tsv and json are exact",
            len(guarded),
        )


def _json_term(display: Display, term: Term) -> str:
    if term < 0:
        if display.variables:  # the format has no variables
            return _json_text(display.term(term))
        return json_line({"type": "bnode", "value": display.name(term)})
    text = display.terms.text(term)
    if is_iri(term):
        return json_line({"type": "uri", "value": text[1:-1]})
    lexical, datatype, language = literal_parts(text)
    value = {"type": "literal", "value": lexical}
    if language:
        value["xml:lang"] = language
    elif datatype != XSD + "string":
        value["datatype"] = datatype
    return json_line(value)


def _json_text(text: str) -> str:
    return json_line({"type": "literal", "value": text})


def _json(grid: Grid) -> Iterator[str]:
    if not grid.columns:
        yield f'{{"head": {{}}, "boolean": {grid.verdict}}}\n'
        return
    yield f'{{\n  "head": {{"vars": {json_line(list(grid.columns))}}},\n  "results": {{"bindings": ['
    keys = [json_line(name) + ": " for name in grid.columns]
    separator = "\n"
    for row in grid.converted(_json_term, _json_text, ""):
        bound = (key + cell for key, cell in zip(keys, row, strict=True) if cell)
        yield f"{separator}    {{{', '.join(bound)}}}"
        separator = ",\n"
    yield "\n  ]}\n}\n"


TABLE_WRITERS: dict[str, Callable[[Grid], Iterator[str]]] = {
    "text": _text,
    "tsv": _tsv,
    "csv": _csv,
    "json": _json,
}
