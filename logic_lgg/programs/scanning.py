"""Splits a rule file into statements, and stops what clingo must never see.

clingo runs scripts and opens included files as it parses, cuts non-ASCII characters in half in its messages,
wraps large numbers and overflows its stack on deep terms. So it only gets the masked text made here.

>>> [statement] = scan('% one: the first rule.\\np("é", X) :-  % why\\n  q(X).', "a.lp")
>>> statement.name, statement.line, statement.masked
('one', 2, 'p("?", X) :-       \\n  q(X).')
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field

from logic_lgg.errors import RuleError
from logic_lgg.model.values import shorthand

__all__ = ["LARGEST_NUMBER", "PREFIX_ADVICE", "STRING", "Statement", "is_compared", "name_among", "scan"]

LARGEST_NUMBER = 2**31 - 1
MAX_DEPTH = 100
"""Brackets around one term plus the operators in it."""
MAX_ALTERNATIVES = 100_000
"""Rules that the pools of one statement may stand for."""

PREFIX_ADVICE = 'declare a prefix as  prefix("ex", "http://example.org/").'
STRING = re.compile(r'"(?:[^"\\\n]|\\.)*"')
_TOKEN = re.compile(
    rf"""(?P<plain>(?:[A-Za-z_][A-Za-z0-9_']*|[ \t\n:=<>!\[\]]|,)+)
    |(?P<string>{STRING.pattern})|(?P<block>%\*)|(?P<comment>%[^\n]*)
    |(?P<number>0x[0-9A-Fa-f]+|0o[0-7]+|0b[01]+|[0-9]+)|(?P<directive>\#[a-z]*)
    |(?P<operator>\.\.|[-+*/\\^?&~|@])|(?P<mark>[.;(){{}}])|(?P<other>.)""",
    re.VERBOSE | re.DOTALL,
)
_IN_COMPARISON = re.compile(r"(?<![\w'])value_(?:less|equal)\s*\((?:[^(),]*,)?\s*$")
_BARE_VALUE = re.compile(r"-?[0-9][\w.:+-]{2,}(?=\s*[,)])")
_ANNOTATION = re.compile(r"(?:\s|%[^\n]*\n)*+\[")
_BLOCK_MARK = re.compile(r"%\*|\*%")
_NAME = re.compile(r"%+\s*(\w[\w.-]*(?<!\.))\s*(?::(?!\S)|$)")
_WEIGHTED = re.compile(r"\s*(?::~|#m(?:in|ax)imi[sz]e|#heuristic).*(?<!\bnot)(?<=[\w)'])\s*", re.DOTALL)
_INVISIBLE = "\u200b\ufeff"
_REFUSED = {
    "#script": "#script is not allowed: a rule file cannot run code",
    "#theory": "#theory is not supported",
}


@dataclass(frozen=True)
class Statement:
    name: str | None
    """From the comment above it, or above its paragraph."""
    line: int
    column: int
    source: str
    masked: str
    """The source in ASCII and without comments, with everything in its place."""
    strings: tuple[tuple[str, int], ...]
    """Each string as written, with its line."""


@dataclass
class _Group:
    """An open bracket, and what the term being read in it amounts to."""

    is_pool: bool
    depth: int
    operators: int = 0
    earlier: int = 0
    alternatives: int = 1


@dataclass
class _Scanner:
    text: str
    file: str
    line: int = 1
    statements: list[Statement] = field(default_factory=list)
    name: str | None = None
    comments: list[str] = field(default_factory=list)
    last_line: int = 0
    """Of the last statement or comment."""
    start: int | None = None
    pieces: list[str] = field(default_factory=list)
    strings: list[tuple[str, int]] = field(default_factory=list)
    groups: list[_Group] = field(default_factory=list)
    annotated: bool = False
    """Whether the full stop has passed and a `[...]` is still to come, as in a weak constraint."""

    def run(self) -> list[Statement]:
        position = 0
        while match := _TOKEN.match(self.text, position):
            kind, token = match.lastgroup, match[0]
            if kind == "other" and (token.isspace() or token in _INVISIBLE):
                kind, token = "plain", " "  # pasted from a web page or a PDF
            if kind == "block":
                token = self.text[position : self._block_end(position)]
            elif kind == "plain" and self.start is None and token[0].isspace():
                kind, token = "space", token[: len(token) - len(token.lstrip())]
            elif kind == "plain" and self.annotated and "]" in token:
                token = token[: token.index("]") + 1]
            elif kind in ("number", "operator") and (value := self._bare_value(position)):
                kind, token = "value", value
            if kind in ("block", "comment"):
                self._comment(token, kind == "comment")
            elif kind != "space":
                self._code(kind, token, position)
            self.line += token.count("\n")
            position += len(token)
        if self.start is not None:
            self._finish(len(self.text))
        return self.statements

    def _bare_value(self, position: int) -> str | None:
        """What a comparison of values takes, though clingo has no such term: 1.5, 2**40 in full, a date."""
        value = _BARE_VALUE.match(self.text, position)
        if not (value and is_compared("".join(self.pieces[-9:])) and shorthand(value[0])):
            return None
        return (
            None if re.fullmatch(r"-?\d+", value[0]) and abs(float(value[0])) <= LARGEST_NUMBER else value[0]
        )

    def _error(self, cause: str, position: int) -> RuleError:
        return RuleError(cause, file=self.file, line=self.line, column=self._column(position))

    def _column(self, position: int) -> int:
        return position - self.text.rfind("\n", 0, position)

    def _block_end(self, position: int) -> int:
        depth = 0
        for mark in _BLOCK_MARK.finditer(self.text, position):
            depth += 1 if mark[0] == "%*" else -1
            if not depth:
                return mark.end()
        raise self._error("this comment opens with %* and is never closed with *%", position)

    def _comment(self, token: str, may_name: bool) -> None:
        if self.start is not None:
            self.pieces.append(re.sub(r"[^\n]", " ", token))
        elif may_name and self.line > self.last_line:
            if self.line > self.last_line + 1:
                self.comments.clear()
            self.comments.append(token)
            self.last_line = self.line

    def _begin(self, position: int) -> None:
        if self.line > self.last_line + 1:
            self.name = None
        elif self.comments:
            self.name = name_among(self.comments)
        self.start, self.groups = position, [_Group(is_pool=False, depth=0)]

    def _finish(self, end: int) -> None:
        assert self.start is not None
        source = self.text[self.start : end]
        line, column = self.line - source.count("\n"), self._column(self.start)
        masked = "".join(self.pieces).rstrip()
        self.statements.append(Statement(self.name, line, column, source, masked, tuple(self.strings)))
        self.start, self.annotated, self.last_line = None, False, self.line
        self.pieces, self.strings, self.comments = [], [], []

    def _code(self, kind: str | None, token: str, position: int) -> None:
        if self.start is None:
            self._begin(position)
        if token == "@" and self.text.startswith(("prefix ", "base "), position + 1):
            raise self._error(
                f"this looks like Turtle or N3, not a clingo program; {PREFIX_ADVICE}", position
            )
        if cause := self._objection(kind, token):
            raise self._error(cause, position)
        if kind in ("string", "value"):
            self.strings.append((token if kind == "string" else f'"{token}"', self.line))
            token = '"' + "?" * (len(token) - 2) + '"'
        self.pieces.append(token)
        if cause := self._measure(kind, token):
            raise self._error(cause, position)
        end = position + len(token)
        if token == "." and not self.annotated and _ANNOTATION.match(self.text, end):
            self.annotated = True
        elif token == "." or (self.annotated and token[-1] == "]"):
            self.line += token.count("\n")
            self._finish(end)
            self.line -= token.count("\n")

    def _objection(self, kind: str | None, token: str) -> str | None:
        if kind == "directive":
            return _REFUSED.get(token)
        if kind == "number" and (
            len(token) > 40 or int(token, 10 if token.isdigit() else 0) > LARGEST_NUMBER
        ):
            return f"this number is too large: clingo counts to {LARGEST_NUMBER}"
        if token == "@" and not _WEIGHTED.fullmatch("".join(self.pieces).rstrip()):
            return "@-calls are not allowed: a rule file cannot run code"
        if kind != "other":
            return None
        if token == '"':
            return "this string is not closed on its line"
        if token in "'\u2018\u2019\u201c\u201d\u201e\u00ab":
            return f'unexpected {token}; write a string between straight double quotes, as in "rdf:type"'
        if token.isascii() and token.isprintable():
            return f"syntax error: unexpected {token}"
        name = unicodedata.name(token, "").lower()
        return (
            f"the character U+{ord(token):04X}{name and f' ({name})'} may stand only in a string or a comment"
        )

    def _measure(self, kind: str | None, token: str) -> str | None:
        group = self.groups[-1]
        if kind == "operator":
            group.operators += 1
        elif kind == "plain" and "," in token:
            group.operators = 0
        elif token in ("(", "{"):
            self.groups.append(_Group(token == "(", group.depth + group.operators + 1))
        elif token == ";":
            group.operators = 0
            if len(self.groups) > 1:
                group.earlier, group.alternatives = group.earlier + group.alternatives, 1
        elif token in (")", "}") and len(self.groups) > 1:
            self.groups.pop()
            if group.is_pool:
                self.groups[-1].alternatives *= group.earlier + group.alternatives
        group = self.groups[-1]
        if group.depth + group.operators > MAX_DEPTH:
            return f"this term is nested more than {MAX_DEPTH} deep"
        if group.earlier + group.alternatives > MAX_ALTERNATIVES:
            return f"the pools (;) of this statement stand for more than {MAX_ALTERNATIVES:,} rules"
        return None


def name_among(comments: Iterable[str]) -> str | None:
    names = [match[1] for comment in comments if (match := _NAME.match(comment.rstrip()))]
    # "Note:" and "Author:" are prose, where a line with a lower-case name stands beside them.
    return min(names, key=lambda name: name[0].isupper(), default=None)


def is_compared(before: str) -> bool:
    """Whether an argument of value_less/2 or value_equal/2 begins where this masked text ends."""
    return _IN_COMPARISON.search(before) is not None


def scan(text: str, file: str) -> list[Statement]:
    return _Scanner(text, file).run()
