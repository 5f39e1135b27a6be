"""For a bulk loader of N-Triples and N-Quads: what a file is, and the lines that it cannot split itself."""

from __future__ import annotations

import codecs
import os
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

from logic_lgg.errors import InputError
from logic_lgg.files.decoding import decode, marked_encoding, not_utf8
from logic_lgg.files.opening import (
    STANDARD_INPUT,
    FilePath,
    compression_of,
    display_name,
    open_bytes,
    open_raw,
)
from logic_lgg.formats.reading.damage import Damage, TextTriple
from logic_lgg.formats.reading.detection import chosen_format
from logic_lgg.formats.reading.turtle import mended_text, parse_turtle
from logic_lgg.formats.reading.turtle_errors import likely_cause
from logic_lgg.model.settings import ReadOptions

__all__ = ["Probe", "parse_lines", "probe"]

_SAMPLE_BYTES = 65536
_BATCH_LINES = 256


@dataclass(frozen=True)
class Probe:
    format: str
    """One of `INPUT_FORMATS`. Unless the user stated it, this is a guess from the start of the file."""
    compression: str | None
    """`gzip`, `bzip2`, `xz` or `None`."""
    plain_utf8: bool
    """Whether the start is UTF-8 with no byte-order mark, and with no lone carriage return as line end."""
    size: int
    """Bytes as stored."""


def probe(source: object, options: ReadOptions) -> Probe | None:
    """A look at the first 64 kB of a file or of standard input. A named pipe cannot be read twice: `None`."""
    if not isinstance(source, str | os.PathLike) or not (source == STANDARD_INPUT or os.path.isfile(source)):
        return None
    path: FilePath = source
    name = display_name(path)
    with open_bytes(path) as stream:
        start = stream.read(_SAMPLE_BYTES)
    with open_raw(path) as raw:
        compression = compression_of(raw.read(10))
        size = raw.seek(0, os.SEEK_END)
    marked = marked_encoding(start)
    text = codecs.getincrementaldecoder(marked or "utf-8")("replace").decode(start)
    plain = not (marked or options.encoding) and b"\r" not in start.replace(b"\r\n", b"")[:-1]
    plain = plain and text.count("\ufffd") == start.count("\ufffd".encode())
    try:
        syntax = chosen_format(decode(text.encode(), name), name, options.input_format)
    except InputError:
        return None  # reading the file in full says what is wrong with it
    return Probe(syntax, compression, plain, size)


def parse_lines(
    lines: Iterable[tuple[int, str]], damage: Damage, *, quads: bool = False
) -> Iterator[TextTriple]:
    """The triples of numbered lines. A stray byte may come as a lone surrogate (`surrogateescape`).

    A bad line raises, or with `damage.lenient` is counted: call `damage.report()` at the end.
    """
    syntax = "nquads" if quads else "ntriples"
    damage.unit = "line"
    remaining = iter(lines)
    while batch := list(islice(remaining, _BATCH_LINES)):
        try:
            triples = parse_turtle("\n".join(line for _, line in batch), syntax, None, damage.name).triples
        except InputError:
            triples = [
                triple for number, line in batch for triple in _parse_line(number, line, syntax, damage)
            ]
        yield from ((s, p, o) for s, p, o in triples)


def _parse_line(number: int, line: str, syntax: str, damage: Damage) -> list[TextTriple]:
    line = line.lstrip("\ufeff").rstrip("\r\n\x1a")
    data = line.encode("utf-8", "surrogateescape")
    try:
        data.decode()
        return [(s, p, o) for s, p, o in parse_turtle(line, syntax, None, damage.name).triples]
    except UnicodeDecodeError as error:
        fault = not_utf8(data, error.start, damage.name)
    except InputError as error:
        fault = error
        fault.cause = re.sub(r"(?<=^the )file(?= ends)|(?<=end of )file$", "line", error.cause)
        if "end of line" not in fault.cause:
            fault.cause = likely_cause(fault, line)
        if damage.lenient:
            with suppress(InputError):
                better, mended = mended_text(line)
                triples = parse_turtle(better, syntax, None, damage.name).triples
                damage.mended += mended
                return [(s, p, o) for s, p, o in triples]
    damage.skip(fault.cause, number, fault.column)
    return []
