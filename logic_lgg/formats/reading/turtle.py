"""Turtle, TriG, N-Triples and N-Quads, read strictly, and the faults of their terms that can be mended."""

from __future__ import annotations

import re

from logic_lgg.errors import InputError
from logic_lgg.files.decoding import place
from logic_lgg.formats.reading.damage import TRIPLE_TERM
from logic_lgg.formats.reading.iris import fault_of, is_absolute, mended
from logic_lgg.formats.reading.statements import Parsed, parse_strictly

__all__ = ["LONG_STRING", "SHORT_STRING", "mended_text", "parse_turtle"]

LONG_STRING = r"""(?:\"\"\"(?:"{0,2}(?:[^"\\]|\\.))*+\"\"\"|'''(?:'{0,2}(?:[^'\\]|\\.))*+''')"""
SHORT_STRING = r"""(?:(?!\"\"\")"(?:[^"\\\n]|\\[^\n])*+"|(?!''')'(?:[^'\\\n]|\\[^\n])*+')"""

# Only the tokens that can hide an IRI.
_TOKEN = re.compile(
    rf"""{LONG_STRING} | {SHORT_STRING} | \#[^\n]*+ | \\.
    | (?P<star><<|\{{\|) | <(?P<iri>[^<>\n]*+)> | ["'<][^\n]*+""",
    re.VERBOSE | re.DOTALL,
)
_CODE_POINT = re.compile(r"\\u(?![dD][89a-fA-F])([0-9A-Fa-f]{4})|\\U(000[1-9A-Fa-f][0-9A-Fa-f]{4})")
_SURROGATES = re.compile(r"\\\\|(\\u[dD][89abAB][0-9A-Fa-f]{2}\\u[dD][c-fC-F][0-9A-Fa-f]{2})")


def parse_turtle(text: str, syntax: str, base: str | None, name: str) -> Parsed:
    # Refused before the parser sees them, since deeply nested triple terms overflow its stack.
    if ("<<" in text or "{|" in text) and (
        star := next((m for m in _TOKEN.finditer(text) if m["star"]), None)
    ):
        line, column = place(text, star.start())
        if re.match("<{7} ", text[star.start() : star.start() + 8]):
            raise InputError("this is the mark of an unresolved merge conflict", file=name, line=line)
        raise InputError(TRIPLE_TERM, file=name, line=line, column=column)
    return parse_strictly(text, syntax, base, name)


def mended_text(text: str) -> tuple[str, int]:
    """With invalid IRIs percent-encoded, and how many those were."""
    count = 0

    def sound(token: re.Match[str]) -> str:
        nonlocal count
        if token["iri"]:
            iri = _CODE_POINT.sub(lambda escape: chr(int(escape[1] or escape[2], 16)), token["iri"])
            if fault_of(iri if is_absolute(iri) else f"file:///{iri}") and (better := mended(iri)) != iri:
                count += 1
                return f"<{better}>"
        return token[0]

    return _TOKEN.sub(sound, _SURROGATES.sub(_joined, text)), count


def _joined(escape: re.Match[str]) -> str:
    """Old dumps write a character beyond U+FFFF as two escapes."""
    return bytes.fromhex(escape[1].replace("\\u", "")).decode("utf-16-be") if escape[1] else escape[0]
