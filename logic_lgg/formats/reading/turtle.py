"""Turtle, TriG, N-Triples and N-Quads, read strictly or with their faults mended and skipped."""

from __future__ import annotations

import re

from logic_lgg.errors import InputError
from logic_lgg.files.decoding import place
from logic_lgg.formats.reading.damage import TRIPLE_TERM, Damage
from logic_lgg.formats.reading.iris import fault_of, is_absolute, mended
from logic_lgg.formats.reading.statements import Parsed, parse_strictly, parse_tolerantly

__all__ = ["parse_mending", "parse_turtle"]

# Only the tokens that can hide the end of a statement.
_TOKEN = re.compile(
    r"""
      \"\"\"(?:"{0,2}(?:[^"\\]|\\.))*+\"\"\" | '''(?:'{0,2}(?:[^'\\]|\\.))*+'''
    | (?!\"\"\")"(?:[^"\\\n]|\\[^\n])*+" | (?!''')'(?:[^'\\\n]|\\[^\n])*+'
    | \#[^\n]*+ | \\.
    | (?P<star><<|\{\|)
    | <(?P<iri>[^<>\n]*+)>
    | (?P<unclosed>["'<][^\n]*+)
    """,
    re.VERBOSE | re.DOTALL,
)
_CODE_POINT = re.compile(r"\\u(?![dD][89a-fA-F])([0-9A-Fa-f]{4})|\\U(000[1-9A-Fa-f][0-9A-Fa-f]{4})")
_SURROGATES = re.compile(r"\\\\|(\\u[dD][89abAB][0-9A-Fa-f]{2}\\u[dD][c-fC-F][0-9A-Fa-f]{2})")
_MISPLACED = " ^^ ^^ "
"""Stands for an unreadable token. It is an error anywhere, after which the parser seeks the next '.'."""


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


def parse_mending(text: str, syntax: str, base: str | None, damage: Damage) -> Parsed:
    """Invalid IRIs are percent-encoded. After any other fault, the rest of its statement is skipped."""
    text = _SURROGATES.sub(_joined, text)
    unreadable: list[tuple[int, str]] = []

    def sound(token: re.Match[str]) -> str:
        if token["star"] or token["unclosed"]:
            # Left alone, a stray quote would turn all later strings inside out.
            unreadable.append(
                (token.start(), TRIPLE_TERM if token["star"] else f"{token[0][0]} is never closed")
            )
            return _MISPLACED + ("." if token[0].rstrip().endswith(".") else "")
        if token["iri"]:
            iri = _CODE_POINT.sub(lambda escape: chr(int(escape[1] or escape[2], 16)), token["iri"])
            if fault_of(iri if is_absolute(iri) else f"file:///{iri}") and (better := mended(iri)) != iri:
                damage.mended += 1
                return f"<{better}>"
        return token[0]

    parsed = parse_tolerantly(_TOKEN.sub(sound, text), syntax, base, damage, raw=False)
    if unreadable and damage.first and damage.first[1] == place(text, unreadable[0][0])[0]:
        damage.first = unreadable[0][1], damage.first[1]
    return parsed


def _joined(escape: re.Match[str]) -> str:
    """Old dumps write a character beyond U+FFFF as two escapes."""
    return bytes.fromhex(escape[1].replace("\\u", "")).decode("utf-16-be") if escape[1] else escape[0]
