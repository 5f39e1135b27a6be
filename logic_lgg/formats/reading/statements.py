"""pyoxigraph's parsers as triples of text, with errors that have a place."""

from __future__ import annotations

import io
import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from pyoxigraph import Quad, RdfFormat, parse

from logic_lgg.errors import InputError
from logic_lgg.formats.reading.damage import Damage, refusal
from logic_lgg.formats.reading.iris import mended

__all__ = ["FORMATS", "Parsed", "cause_of", "line_of", "parse_mending", "parse_strictly"]

FORMATS = {
    "turtle": RdfFormat.TURTLE,
    "trig": RdfFormat.TRIG,
    "ntriples": RdfFormat.N_TRIPLES,
    "nquads": RdfFormat.N_QUADS,
    "rdfxml": RdfFormat.RDF_XML,
    "jsonld": RdfFormat.JSON_LD,
}
_WITH_GRAPHS = ("trig", "nquads", "jsonld")
_PLACE = re.compile(r"Parser error (?:at|between) line [^:]*: ")


class Parsed(NamedTuple):
    triples: Sequence[Sequence[str]]
    prefixes: dict[str, str]


def parse_strictly(text: str, syntax: str, base: str | None, name: str) -> Parsed:
    """The fast path for a sound file. The first fault is an `InputError`."""
    try:
        parser = parse(text.encode("utf-8", "surrogatepass"), FORMATS[syntax], base_iri=base)
        # One string a triple crosses from Rust faster than three terms do.
        if syntax in _WITH_GRAPHS:
            triples = [str(quad.triple).split(" ", 2) for quad in parser]
        else:
            triples = [str(quad).split(" ", 2) for quad in parser]
    except SyntaxError as error:
        line = error.lineno or line_of(text, syntax, base)
        raise InputError(cause_of(error), file=name, line=line, column=error.offset) from None
    except MemoryError as error:
        raise InputError(f"a term is too long to read ({error})", file=name) from None
    if any(sign in text for sign in ("<<", "{|", "~", "--ltr", "--rtl", "rdf:version")):
        for _, _, value in triples:
            if cause := refusal(value):
                line = line_of(text, syntax, base, lambda quad: bool(refusal(str(quad.object))))
                raise InputError(cause, file=name, line=line)
    return Parsed(triples, dict(sorted(parser.prefixes.items())))


def parse_mending(text: str, syntax: str, base: str | None, damage: Damage) -> Parsed:
    """Turtle and its relatives with faults: mend invalid IRIs, and go on after each other bad statement."""
    parser = parse(text, FORMATS[syntax], base_iri=base)
    errors = [item for item in _recovering(parser) if isinstance(item, SyntaxError)]
    parser = parse(_mend_iris(text, errors, damage), FORMATS[syntax], base_iri=base)
    triples = []
    last_line = 0
    for item in _recovering(parser):
        if isinstance(item, SyntaxError):
            if item.lineno != last_line:
                damage.skip(cause_of(item), item.lineno)
            last_line = item.lineno or 0
        elif cause := refusal(str(item.object)):
            damage.skip(cause)
        else:
            triples.append(str(item.triple).split(" ", 2))
    return Parsed(triples, dict(sorted(parser.prefixes.items())))


def cause_of(error: SyntaxError) -> str:
    cause = _PLACE.sub("", error.msg, count=1)
    return cause[0].lower() + cause[1:] if cause[1:2].islower() else cause


def line_of(
    text: str,
    syntax: str,
    base: str | None,
    wanted: Callable[[Quad], bool] = lambda _: False,
    *,
    lenient: bool = False,
) -> int:
    """The line that the parser has reached at its first error, or at the first wanted triple."""
    feed = _LineFeed(text.encode())
    try:
        any(map(wanted, parse(feed, FORMATS[syntax], base_iri=base, lenient=lenient)))
    except SyntaxError:
        pass
    return feed.getvalue().count(b"\n", 0, max(feed.tell() - 1, 0)) + 1


class _LineFeed(io.BytesIO):
    def read(self, size: int | None = -1, /) -> bytes:
        return self.readline(size)


def _recovering(parser: Iterator[Quad]) -> Iterator[Quad | SyntaxError]:
    while True:
        try:
            yield next(parser)
        except StopIteration:
            return
        except SyntaxError as error:
            yield error


def _mend_iris(text: str, errors: list[SyntaxError], damage: Damage) -> str:
    lines = text.split("\n")
    for error in reversed(errors):
        if error.lineno and error.offset and error.lineno <= len(lines):
            line, start = lines[error.lineno - 1], error.offset - 1
            iri = re.compile(r"<([^<>]*)>").match(line, start)
            if iri and (better := mended(iri[1])) != iri[1]:
                lines[error.lineno - 1] = f"{line[:start]}<{better}>{line[iri.end() :]}"
                damage.mended += 1
    return "\n".join(lines)
