"""What a damaged Turtle or TriG file still states beyond doubt.

A parser that recovers by itself has already given out `ex:likes ex:AC` when it trips over the `/DC`. So the
text is cut into statements here, and only what the strict parser reads whole is kept.
"""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Sequence

from logic_lgg.errors import InputError
from logic_lgg.formats.reading.damage import Damage
from logic_lgg.formats.reading.statements import Parsed
from logic_lgg.formats.reading.turtle import LONG_STRING, SHORT_STRING, mended_text, parse_turtle
from logic_lgg.formats.reading.turtle_errors import likely_cause

__all__ = ["salvage"]

_TRIPLE_QUOTE = "(?:\"\"\"|''')"
_AFTER_STRING = r"(?:@[\w-]++|\^\^(?:<[^>\n]*+>|[\w:-]++))?\s*+[.;,\])]++(?!\S)"
_N3_RULE = r"\{[^{}]*+\}\s*+(?:=>|<=)\s*+\{[^{}]*+\}"  # it states none of its triples
# Quotes that look like the end of a string open none, or one fault would turn all later strings inside out.
_OPAQUE = rf"""
      {_TRIPLE_QUOTE}(?={_AFTER_STRING}) | {LONG_STRING} | {SHORT_STRING} | <[^<>\n]*+> | \#[^\n]*+ | \\.
    | {_N3_RULE}
"""
_UNCLOSED = rf"""
    {_TRIPLE_QUOTE}(?![^\n]*["']{_AFTER_STRING}).*+ | ["'<](?:[^\n.]++|\.(?![^\S\n]*+(?:\n|\Z)))*+
"""
_LINE_END = r"[^\S\n]*+(?:\#[^\n]*+)?(?:\n|\Z)"
_DIRECTIVE = r"[^\S\n]*+(?i:@?(?:prefix|base))[\s<]"
# A dot ends a statement for certain only at the end of a line, and not even there in `ex:Apple_Inc. ;`.
_END = rf"(?!{_N3_RULE})[.{{}}]{_LINE_END}(?!\s*+[.;,\])]) | \n(?={_DIRECTIVE})"
_ONE = rf"""
    (?:\s|\#[^\n]*+)*+
    (?: {_DIRECTIVE}[^\n>]*+>{_LINE_END}(?!\s*+\.)
      | (?:(?!{_END})(?:[^"'<\#\\.{{}}\n]++ | {_OPAQUE} | {_UNCLOSED} | .))*+ (?:{_END}|\Z) )
"""
_FLAGS = re.VERBOSE | re.DOTALL
_STATEMENT = re.compile(_ONE, _FLAGS)
_BATCH = re.compile(f"(?:{_ONE}){{1,64}}+", _FLAGS)
_TOKEN = re.compile(
    rf"""{_OPAQUE} | (?P<unclosed>{_UNCLOSED}) | (?P<bracket>[][()]) | (?P<brace>[{{}}])
    | (?P<cut> ;(?=\s) | ,(?={_LINE_END}) | (?<=["'>]),(?=\s) | (?<=[\s"'>])\.(?=\s) )""",
    _FLAGS,
)
_NEXT_LONG_QUOTE = re.compile(rf"(?P<quote>{_TRIPLE_QUOTE})(?P<closes>{_AFTER_STRING})?|\Z")
_DECLARATION = re.compile(
    r"(?i)(?:^|(?<=\s))(?:@\w*+|prefix)\s*+([^\s:<]*+):|(?:^|(?<=\s))(?:@base|base\s*<)"
)


def salvage(text: str, base: str | None, damage: Damage) -> Parsed:
    """Invalid IRIs are percent-encoded. Another fault costs its triple and the rest of its statement."""
    return _Salvage(text, base, damage).run()


class _Salvage:
    def __init__(self, text: str, base: str | None, damage: Damage) -> None:
        self._text = text
        self._base = base
        self._damage = damage
        self._prefixes: dict[str, str] = {}
        self._triples: list[Sequence[str]] = []
        self._long_quote: re.Match[str] | None = None

    def run(self) -> Parsed:
        position = 0
        while position < len(self._text):
            end = self._end(_BATCH, position)
            if parsed := self._sound(self._text[position:end]):
                self._keep(parsed)
                position = end
            while position < end:
                position = self._read_statement(position)
        return Parsed(self._triples, dict(sorted(self._prefixes.items())))

    def _read_statement(self, start: int) -> int:
        """Gives the place of the next one."""
        end = self._end(_STATEMENT, start)
        statement, mended = mended_text(self._text[start:end])
        try:
            self._keep(self._parse(statement))
            self._damage.mended += mended
            return end
        except InputError as error:
            fault = error
        statement = self._text[start:end]
        kept = self._keep_start(statement)
        unclosed = next((token for token in _TOKEN.finditer(statement) if token["unclosed"]), None)
        if unclosed and fault.cause.endswith(("never closed", "end of file")):
            fault.cause = f"{unclosed[0][0]} is never closed"
        if unclosed or '""' in statement or "''" in statement:
            end = self._past_long_string(end)
        self._skip(start, start + kept, end, fault)
        return end

    def _keep_start(self, statement: str) -> int:
        """Keep the triples that are complete before the fault. Gives the length of their text."""

        def head(cut: int) -> tuple[str, int]:
            return mended_text(statement[:cut] + " .")

        cuts = _cuts(statement)
        sound = bisect_left(cuts, True, key=lambda cut: not self._sound(head(cut)[0]))
        if not sound:
            return 0
        text, mended = head(cuts[sound - 1])
        self._keep(self._parse(text))
        self._damage.mended += mended
        return cuts[sound - 1]

    def _past_long_string(self, position: int) -> int:
        """If the next triple quote closes a string, then this is inside it, however like Turtle it looks."""
        text, found = self._text, self._long_quote
        if not found or found.start() < position:
            found = self._long_quote = _NEXT_LONG_QUOTE.search(text, position)
        if found and found["closes"]:
            line = text.rfind("\n", 0, found.start()) + 1
            if text.count(found["quote"][0], line, found.end()) % 2:  # not so in "a ""b""", as CSV has it
                return self._end(_STATEMENT, found.start())
        return position

    def _skip(self, start: int, lost_from: int, end: int, fault: InputError) -> None:
        lost = self._text[lost_from:end]
        line = None if self._damage.first else self._text.count("\n", 0, start) + (fault.line or 1)
        self._damage.skip(fault.cause, line)
        self._damage.skipped += len(re.findall(r"\.[^\S\n]*\n(?=\s*\S)", lost))
        # With an earlier declaration left in force, names would silently get another meaning.
        for declaration in _DECLARATION.finditer(
            lost if re.match(r"(?i)[\s.]*(@|prefix|base)", lost) else ""
        ):
            if declaration[1] is None:
                self._base = None
            else:
                self._prefixes.pop(declaration[1], None)

    def _end(self, pattern: re.Pattern[str], start: int) -> int:
        match = pattern.match(self._text, start)
        assert match
        return match.end()

    def _sound(self, text: str) -> Parsed | None:
        try:
            return self._parse(text)
        except InputError:
            return None

    def _parse(self, text: str) -> Parsed:
        """Graphs are united, so a part of one needs only its braces made good."""
        start = "".join(
            f"@prefix {name}: <{iri}> . " for name, iri in self._prefixes.items() if f"{name}:" in text
        )
        end = ""
        if ("{" in text or "}" in text) and (braces := [t[0] for t in _TOKEN.finditer(text) if t["brace"]]):
            start += "{ " * (braces[0] == "}")
            end = "\n}" * (braces[-1] == "{")
        try:
            return parse_turtle(start + text + end, "trig", self._base, self._damage.name)
        except InputError as error:
            error.cause = error.cause if self._damage.first else likely_cause(error, start + text)
            error.line = min(error.line or 1, text.rstrip().count("\n") + 1)
            raise

    def _keep(self, parsed: Parsed) -> None:
        self._triples += parsed.triples
        self._prefixes |= parsed.prefixes
        self._base = parsed.base


def _cuts(statement: str) -> list[int]:
    """The places of the separators that surely end a triple of the statement's own subject."""
    cuts: list[int] = []
    depth = 0
    before_brackets = None
    for token in _TOKEN.finditer(statement):
        if token["unclosed"]:  # no quote on its line can be trusted
            line = statement.rfind("\n", 0, token.start())
            cuts = [cut for cut in cuts if cut < line]
        elif token["bracket"]:
            before_brackets = len(cuts) if before_brackets is None else before_brackets
            depth += 1 if token[0] in "[(" else -1
        elif token["cut"] and not depth:
            cuts.append(token.start())
    return cuts[:before_brackets] if depth else cuts
