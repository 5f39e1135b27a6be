"""The likely cause of an error in the Turtle family, where the parser only says what it expected."""

from __future__ import annotations

import re

from logic_lgg.errors import InputError
from logic_lgg.formats.reading.detection import LINE_FORMATS
from logic_lgg.formats.writing import WELL_KNOWN_PREFIXES

__all__ = ["TYPOGRAPHIC_QUOTES", "explained"]

TYPOGRAPHIC_QUOTES = "“”‘’„«»"  # noqa: RUF001


def explained(error: InputError, text: str, syntax: str) -> InputError:
    lines = text.split("\n", error.line)[: error.line] if error.line and error.column else [""]
    start = (error.column or 1) - 1
    before, found = lines[-1][:start], lines[-1][start : start + 1]
    misses_dot = "a dot is expected" in error.cause
    undeclared = re.fullmatch(r"the prefix (\S*): has not been declared", error.cause)
    cause = error.cause
    if found in ('"', "'") and cause == "unexpected end of file":
        cause = "this string is never closed"
    elif found and found in TYPOGRAPHIC_QUOTES:
        cause = f"{found} is a typographic quote; strings need \" or '"
    elif found == "{" and re.search(r"\}\s*=>\s*\{", text):
        cause = "N3 rules are not read; write them as a rule file for --rules"
    elif undeclared:
        cause += f"; add @prefix {undeclared[1]}: <{WELL_KNOWN_PREFIXES.get(undeclared[1], '...')}> ."
    elif found in ("(", "'") and re.search(r":[\w%.-]+\Z", before[-200:]):
        cause = f"a prefixed name may hold {found} only as \\{found}; or write the whole <IRI>"
    elif misses_dot and not before.strip():
        earlier = (n for n in range(len(lines) - 1, 0, -1) if lines[n - 1].strip()[:1] not in ("", "#"))
        cause += f"; is a '.', ';' or ',' missing at the end of line {next(earlier, 1)}?"
    if syntax in LINE_FORMATS or "invalid IRI" in cause:
        cause += "; --lenient reads past such faults"
    return InputError(cause, file=error.file, line=error.line, column=error.column)
