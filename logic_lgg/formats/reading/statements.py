"""pyoxigraph's parsers as triples of text, with errors that have a place."""

from __future__ import annotations

import io
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from pyoxigraph import Quad, RdfFormat, parse

from logic_lgg.errors import InputError
from logic_lgg.formats.reading.damage import Damage, refusal

__all__ = ["Parsed", "parse_strictly", "parse_tolerantly"]

_FORMATS = {
    "turtle": RdfFormat.TURTLE,
    "trig": RdfFormat.TRIG,
    "ntriples": RdfFormat.N_TRIPLES,
    "nquads": RdfFormat.N_QUADS,
    "rdfxml": RdfFormat.RDF_XML,
    "jsonld": RdfFormat.JSON_LD,
}
_WITH_GRAPHS = ("trig", "nquads", "jsonld")
_PLACE = re.compile(r"Parser error (?:at|between) line [^:]*: ")
_TOO_LONG = "a term is longer than the limit of 16 MB"


class Parsed(NamedTuple):
    triples: Sequence[Sequence[str]]
    prefixes: dict[str, str]


def parse_strictly(text: str, syntax: str, base: str | None, name: str) -> Parsed:
    """The fast path for a sound file. The first fault is an `InputError`."""
    data = text.encode("utf-8", "surrogatepass")
    try:
        parser = parse(data, _FORMATS[syntax], base_iri=base)
        # One string a triple crosses from Rust faster than three terms do.
        if syntax in _WITH_GRAPHS:
            triples = [str(quad.triple).split(" ", 2) for quad in parser]
        else:
            triples = [str(quad).split(" ", 2) for quad in parser]
    except SyntaxError as error:
        line = error.lineno or _line_of(data, syntax, base, lambda _: False)
        raise InputError(_cause_of(error), file=name, line=line, column=error.offset) from None
    except MemoryError:
        raise InputError(_TOO_LONG, file=name, line=_line_of(data, syntax, base, lambda _: False)) from None
    for _, _, value in triples:
        if (value[1] == "<" or value[-1] in "rl") and (cause := refusal(value)):
            line = _line_of(data, syntax, base, lambda quad: bool(refusal(str(quad.object))))
            raise InputError(cause, file=name, line=line)
    return Parsed(triples, dict(sorted(parser.prefixes.items())))


def parse_tolerantly(text: str, syntax: str, base: str | None, damage: Damage, *, raw: bool) -> Parsed:
    """Every triple that can be had; each fault goes to `damage`. `raw` terms are not validated.

    The Turtle family resumes at the next statement. A `raw` parse has no such points, and raises its errors.
    """
    parser = parse(text, _FORMATS[syntax], base_iri=base, lenient=raw)
    triples = []
    last_line = None
    for item in _recovering(parser, damage.name):
        if not isinstance(item, SyntaxError):
            if cause := refusal(str(item.object)):
                damage.skip(cause)
            else:
                triples.append((str(item.subject), str(item.predicate), str(item.object)))
        elif raw:
            line = item.lineno or _line_of(text.encode(), syntax, base, lambda _: False, raw=True)
            raise InputError(_cause_of(item), file=damage.name, line=line, column=item.offset)
        elif item.lineno != last_line:  # one fault can upset the parser several times
            damage.skip(_cause_of(item), last_line := item.lineno)
    return Parsed(triples, dict(sorted(parser.prefixes.items())))


def _cause_of(error: SyntaxError) -> str:
    cause = _PLACE.sub("", error.msg, count=1)
    if cause == "Unexpected end":
        return "the file ends in the middle of a statement"
    if len(cause) > 300:
        cause = f"{cause[:150]}...{cause[-150:]}"
    return cause[0].lower() + cause[1:] if re.match("[A-Z][a-z]|A ", cause) else cause


def _recovering(parser: Iterator[Quad], name: str) -> Iterator[Quad | SyntaxError]:
    while True:
        try:
            yield next(parser)
        except StopIteration:
            return
        except SyntaxError as error:
            yield error
        except MemoryError:
            raise InputError(_TOO_LONG, file=name) from None


def _line_of(
    data: bytes, syntax: str, base: str | None, wanted: Callable[[Quad], bool], *, raw: bool = False
) -> int | None:
    """The line that the parser has reached at its first error, or at the first wanted triple."""
    if syntax == "jsonld":  # its parser reads far ahead
        return None
    feed = _LineFeed(data)
    with suppress(SyntaxError, MemoryError):
        any(map(wanted, parse(feed, _FORMATS[syntax], base_iri=base, lenient=raw)))
    return data.count(b"\n", 0, max(feed.tell() - 1, 0)) + 1


class _LineFeed(io.BytesIO):
    def read(self, size: int | None = -1, /) -> bytes:
        return self.readline(size)
