r"""Keeping text from the input from acting on a terminal or a parser.

>>> print(printable("red\x1b[31m\u202e"))
red\u001B[31m\u202E
"""

from __future__ import annotations

import json
import re

__all__ = ["json_line", "printable", "sparql_safe"]

# Controls, line separators, overrides of the writing direction, and what UTF-8 or XML cannot hold.
_UNPRINTABLE = re.compile("[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_BACKSLASHES = re.compile(r"\\\\([uU](?=[0-9A-Fa-f]{4}))?|\\u([0-9A-F]{4})(?=[0-9A-Fa-f]{4})")


def printable(text: str) -> str:
    r"""The text on one line, with `\uXXXX` for every character that a terminal would act on."""
    if text.isprintable():
        return text
    return _UNPRINTABLE.sub(lambda match: f"\\u{ord(match[0]):04X}", text)


def json_line(value: object) -> str:
    """JSON on one line, which keeps the letters of other scripts and escapes what `printable` does."""
    return printable(json.dumps(value, ensure_ascii=False))


def sparql_safe(spelled: str) -> str:
    r"""A term in Turtle syntax, made safe for parsers that expand `\u` before they read anything else.

    SPARQL 1.1 asks for that order, so an escaped backslash before `u0022` would turn into a quotation mark.

    >>> print(sparql_safe(r'"\\u0022"'))
    "\\\U000000750022"
    """
    return _BACKSLASHES.sub(_unambiguous, spelled) if "\\" in spelled else spelled


def _unambiguous(match: re.Match[str]) -> str:
    letter, code = match.groups()
    if letter:
        return f"\\\\\\U{ord(letter):08X}"
    # rdflib takes eight digits after a lower-case u if it finds them.
    return f"\\U0000{code}" if code else match[0]
