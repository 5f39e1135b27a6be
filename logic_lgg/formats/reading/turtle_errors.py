"""The likely cause of an error in the Turtle family, where the parser only says what it expected."""

from __future__ import annotations

import re
from collections.abc import Sequence

from logic_lgg.errors import InputError
from logic_lgg.formats.reading.detection import LINE_FORMATS
from logic_lgg.formats.writing import WELL_KNOWN_PREFIXES
from logic_lgg.model.spelling import language_fault

__all__ = ["TYPOGRAPHIC_QUOTES", "explained", "likely_cause"]

TYPOGRAPHIC_QUOTES = "“”‘’„«»"  # noqa: RUF001

_TAG = re.compile(r"""["']@([^\s.,;<\])}]*)""")
_NAME_AND_MARK = re.compile(r":[\w%.:-]+([(),'/&+!*=?$@~;])(?<!, )[^\s\"<]")


def explained(error: InputError, text: str, syntax: str) -> InputError:
    cause = likely_cause(error, text)
    misplaced = "a dot is expected" in cause or cause == "a is not a valid RDF object"
    if misplaced and error.line and error.column:
        cause += _punctuation_hint(text.split("\n", error.line)[: error.line], error.column)
    if syntax in LINE_FORMATS or "invalid IRI" in cause:
        cause += "; --lenient reads past such faults"
    return InputError(cause, file=error.file, line=error.line, column=error.column)


def likely_cause(error: InputError, text: str) -> str:
    """From what stands at the place of the error."""
    line = text.split("\n", error.line)[: error.line][-1] if error.line and error.column else ""
    start = min((error.column or 1) - 1, len(line))
    line, start = line[max(start - 200, 0) : start + 200], min(start, 200)
    found = line[start : start + 1]
    if found in ('"', "'") and error.cause == "unexpected end of file":
        return "this string is never closed"
    if found and found in TYPOGRAPHIC_QUOTES:
        return f"{found} is a typographic quote; strings need \" or '"
    if found == "{" and re.search(r"\}\s*=>\s*\{", text):
        return "N3 rules are not read; write them as a rule file for --rules"
    if undeclared := re.fullmatch(r"the prefix (\S*): has not been declared", error.cause):
        namespace = WELL_KNOWN_PREFIXES.get(undeclared[1], "...")
        return f"{error.cause}; add @prefix {undeclared[1]}: <{namespace}> ."
    for tag in _TAG.finditer(line):
        if tag.start() < start <= tag.end() and (fault := language_fault(tag[1])):
            return fault
    for name in _NAME_AND_MARK.finditer(line):
        if name.start(1) <= start <= name.end(1) and not re.search(r"<\S*\Z", line[: name.start()]):
            return f"a prefixed name may hold {name[1]} only as \\{name[1]}; or write the whole <IRI>"
    return error.cause


def _punctuation_hint(lines: Sequence[str], column: int) -> str:
    """For a term that stands where a statement should end. The last of the lines has it."""
    earlier = (n for n in range(len(lines) - 1, 0, -1) if lines[n - 1].strip()[:1] not in ("", "#"))
    previous = next(earlier, 0)
    # After a ';' the parser takes the subject of the next statement for a property, and so on.
    terms = len(lines[-1][: column - 1].split())
    at_type = lines[-1][column - 1 :].split()[:1] == ["a"]
    for number in filter(None, (previous, next(earlier, 0))):
        words = re.sub(r"\s#.*", "", lines[number - 1]).split()
        if words[-1][-1] == ";" and terms + at_type == 2 and lines[number][:1] not in (" ", "\t"):
            return f"; should the ';' at the end of line {number} be a '.'?"
        terms += len(words)
    missing = not lines[-1][: column - 1].strip()
    return f"; is a '.', ';' or ',' missing at the end of line {previous or 1}?" * missing
