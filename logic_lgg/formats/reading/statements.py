"""pyoxigraph's parsers as triples of text, with errors that have a place."""

from __future__ import annotations

import io
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from pyoxigraph import Literal, Quad, RdfFormat, parse

from logic_lgg.errors import InputError
from logic_lgg.formats.reading.damage import Damage, refusal
from logic_lgg.model.spelling import language_fault

__all__ = ["Parsed", "is_unusual_tag", "parse_strictly", "parse_unchecked"]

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
_TAG = re.compile(r"""(["']\s*@| xml:lang=")([A-Za-z]++(?:-[A-Za-z0-9]++)*+)""")
_TOO_LONG = "a term is longer than the limit of 16 MB"


class Parsed(NamedTuple):
    triples: Sequence[Sequence[str]]
    prefixes: dict[str, str]
    base: str | None = None
    """The one in force at the end."""


def parse_strictly(text: str, syntax: str, base: str | None, name: str) -> Parsed:
    """The fast path for a sound file. The first fault is an `InputError`."""
    try:
        return _parse(text, syntax, base, name)
    except InputError as error:
        if not re.search("subtag|language", error.cause) or (usual := _TAG.sub(_usual_tag, text)) == text:
            raise
    # The parser cannot be told to check everything but the tags. So it checks a copy with other tags.
    _parse(usual, syntax, base, name)
    return _parse(text, syntax, base, name, checked=False)


def _parse(text: str, syntax: str, base: str | None, name: str, *, checked: bool = True) -> Parsed:
    data = text.encode("utf-8", "surrogatepass")
    try:
        parser = parse(data, _FORMATS[syntax], base_iri=base, lenient=not checked)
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
    return Parsed(triples, dict(sorted(parser.prefixes.items())), parser.base_iri)


def parse_unchecked(text: str, syntax: str, base: str | None, damage: Damage) -> Parsed:
    """The terms are not validated. A triple that cannot be used goes to `damage`; bad syntax is raised."""
    triples = []
    try:
        for quad in parse(text, _FORMATS[syntax], base_iri=base, lenient=True):
            if cause := refusal(str(quad.object)):
                damage.skip(cause)
            else:
                triples.append((str(quad.subject), str(quad.predicate), str(quad.object)))
    except SyntaxError as error:
        line = error.lineno or _line_of(text.encode(), syntax, base, lambda _: False, raw=True)
        raise InputError(_cause_of(error), file=damage.name, line=line, column=error.offset) from None
    except MemoryError:
        raise InputError(_TOO_LONG, file=damage.name) from None
    return Parsed(triples, {})


@lru_cache(maxsize=1024)
def is_unusual_tag(tag: str) -> bool:
    """Whether pyoxigraph refuses a language tag that Turtle allows."""
    try:
        Literal("", language=tag)
    except ValueError:
        return not language_fault(tag)
    return False


def _usual_tag(found: re.Match[str]) -> str:
    """A private tag of the same length, so that errors keep their columns."""
    tag = found[2]
    if not is_unusual_tag(tag):
        return found[0]
    return found[1] + ("x" + "-a" * ((len(tag) - 1) // 2) if len(tag) > 2 else "en").ljust(len(tag), "a")


def _cause_of(error: SyntaxError) -> str:
    cause = _PLACE.sub("", error.msg, count=1)
    if cause == "Unexpected end":
        return "the file ends in the middle of a statement"
    if len(cause) > 300:
        cause = f"{cause[:150]}...{cause[-150:]}"
    return cause[0].lower() + cause[1:] if re.match("[A-Z][a-z]|A ", cause) else cause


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
