"""Inputs as blocks of N-Triples lines, which the engines split without a Python loop for each triple."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import IO

import numpy as np

from logic_lgg.engines.sql.patterns import IMPLIED_DATATYPES, LINE, possessive
from logic_lgg.errors import InputError
from logic_lgg.files.opening import FilePath, open_bytes
from logic_lgg.formats.reading.damage import Damage, TextTriple
from logic_lgg.formats.reading.lines import parse_lines
from logic_lgg.formats.reading.turtle import parse_turtle
from logic_lgg.model import Term, Terms, Triple
from logic_lgg.model.settings import ReadOptions

__all__ = ["Block", "LineFile", "NotLines", "blocks_of_triples", "canonical_lines", "label_of"]

BLOCK_BYTES = 8 << 20
_READ_BYTES = 1 << 19
_LONGEST_LINE = 64 << 20
"""Four terms at their limit. A longer line is left to the ordinary reader, which guards its memory."""
_BLOCK_TRIPLES = 100_000
_LABEL = re.compile(r"[\w.-]+")


class NotLines(Exception):
    """A file that began as N-Triples goes on as Turtle, so the ordinary reader must have it."""


@dataclass(frozen=True)
class Block:
    """Whole lines, each with a line feed. Without a `file` they are known to be canonical."""

    data: bytes | bytearray
    file: LineFile | None = None
    first_line: int = 1

    def canonical(self) -> bytes:
        """The same triples in canonical lines."""
        if self.file is None:
            return bytes(self.data)
        text = self.data.decode("utf-8", "surrogateescape")
        plain, odd, number = [], [], self.first_line
        for run, line in _runs().findall(text):
            plain.append(run)
            number += run.count("\n")
            if line:
                odd.append((number, line[:-1]))
                number += 1
        return "".join(plain).encode() + self.file.parse(odd)


@cache
def _runs() -> re.Pattern[str]:
    """Some canonical lines, and then one that is not."""
    ending = "".join(f"(?<!{re.escape(datatype)} [.])" for datatype in IMPLIED_DATATYPES)
    return re.compile(f"((?:{possessive(LINE)}{ending}\n)*+)([^\n]*\n)?")


class LineFile:
    """A file of N-Triples or N-Quads in UTF-8. Its odd lines may be parsed in any order, on any thread."""

    def __init__(self, name: str, options: ReadOptions, *, quads: bool) -> None:
        self.name = name
        self._options = options
        self._quads = quads or not options.input_format
        self._damage: dict[int, Damage] = {}

    def blocks(self, path: FilePath) -> Iterator[Block]:
        first_line = 1
        with open_bytes(path) as stream:
            while data := _whole_lines(stream):
                yield Block(data, self, first_line)
                first_line += int(np.count_nonzero(np.frombuffer(data, np.uint8) == ord("\n")))

    def parse(self, lines: Sequence[tuple[int, str]]) -> bytes:
        """Numbered lines through the strict parser."""
        try:
            return canonical_lines(parse_lines(lines, Damage(self.name, False), quads=self._quads))
        except InputError as error:
            bad = [number for number, _ in lines].index(error.line or lines[0][0])
            if not self._options.input_format and self._is_turtle([line for _, line in lines[bad:]]):
                raise NotLines from None
            if not self._options.lenient:
                error.cause += "; --lenient reads past such faults"
                raise
        damage = self._damage[lines[0][0]] = Damage(self.name, lenient=True)
        return canonical_lines(parse_lines(lines, damage, quads=self._quads))

    def _is_turtle(self, lines: Sequence[str]) -> bool:
        """Whether Turtle gets past the first line. A missing dot shows only on the next that has a token."""
        lines = [lines[0], *(line for line in lines[1:] if line.strip()[:1] not in ("", "#"))]
        return self._turtle_reaches(lines[:1]) > 2 or self._turtle_reaches(lines) > 2

    def _turtle_reaches(self, lines: Sequence[str]) -> float:
        """The number of the line at which Turtle fails, if it does."""
        try:
            parse_turtle("\n".join(lines).encode().decode(), "trig", "file:///", self.name)
        except UnicodeError:
            return 1
        except InputError as error:
            return error.line or 1
        return math.inf

    def report(self) -> None:
        """The one warning about what a lenient read skipped or mended."""
        found = [self._damage[line] for line in sorted(self._damage)]
        if found:
            first = next((damage for damage in found if damage.skipped), found[0])
            skipped, mended = sum(each.skipped for each in found), sum(each.mended for each in found)
            replace(first, skipped=skipped, mended=mended).report()


def _whole_lines(stream: IO[bytes]) -> bytearray:
    data = bytearray()
    # Small reads stay in the processor's cache, and a decompressor is quicker with them.
    while len(data) < BLOCK_BYTES and (piece := stream.read(min(BLOCK_BYTES, _READ_BYTES))):
        data += piece
    data += (rest := stream.readline(_LONGEST_LINE))
    if len(rest) == _LONGEST_LINE:
        raise NotLines
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if data and not data.endswith(b"\n"):
        data += b"\n"
    return data


def canonical_lines(triples: Iterable[TextTriple]) -> bytes:
    return "".join([f"{s} {p} {o} .\n" for s, p, o in triples]).encode()


def blocks_of_triples(triples: Sequence[Triple], terms: Terms) -> Iterator[Block]:
    """A graph that is in memory. Its labels need not be unique, so each gets a number after it."""
    texts: dict[Term, str] = {}

    def text(term: Term) -> str:
        if term >= 0:
            spelt = terms.text(term)
        else:
            label = terms.label(term)
            spelt = f"_:{label if _LABEL.fullmatch(label) else ''}/{len(texts)}"
        texts[term] = spelt
        return spelt

    for start in range(0, len(triples), _BLOCK_TRIPLES):
        batch = triples[start : start + _BLOCK_TRIPLES]
        known = texts.get
        yield Block(
            canonical_lines(
                (known(s) or text(s), known(p) or text(p), known(o) or text(o)) for s, p, o in batch
            )
        )


def label_of(text: str) -> str:
    """The name that the user gave to a blank node, from its text in a dictionary.

    >>> label_of("_:0/b1"), label_of("_:2//7")
    ('b1', '')
    """
    return text.split("/")[1]
