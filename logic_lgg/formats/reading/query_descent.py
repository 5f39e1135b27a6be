"""Parsing straight from the text of the grammar, for runs that read only a few queries.

Lark takes longer to build its tables than an lgg of two queries takes. The grammar has no LALR conflict, so
a query has one tree, and trying the alternatives finds the one that Lark would. This knows only as much of
Lark's notation as the shipped grammar uses, and leaves it to Lark to say what is wrong with a query.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from logic_lgg.formats.reading.query_trees import Leaf, Mismatch, Node, Terminal, closing

__all__ = ["CHECKSUMS", "Descent"]

CHECKSUMS = {0x14233C51}
"""The CRC-32 of each version of the grammar on which this was tested against Lark."""

_DEFINITION = re.compile(r"^(?:(!?)(\w+)(?:\.(\d))?:|%ignore)(.*(?:\n +\|.*)*)", re.MULTILINE)
_WORD = re.compile(r'"[^"]*"i?|/(?:\\.|[^/\\])+/i?|\w+|\S')
_PUNCTUATION = {
    ",": "COMMA",
    ".": "DOT",
    "(": "LPAR",
    ")": "RPAR",
    ";": "SEMICOLON",
    "/": "SLASH",
    "^": "CIRCUMFLEX",
    "[": "LSQB",
    "]": "RSQB",
    "^^": "__ANON_0",
}

_Expression = Any
"""A word of the grammar, or a tuple of an operator and its parts. The operator of a sequence is empty."""
_Ends = dict[int, tuple[Node | Leaf, ...]]
"""Each position where a match can end, with the children up to there."""


class Descent:
    def __init__(self, grammar: str) -> None:
        self._definitions: dict[str, _Expression] = {}
        self._keeping: set[str] = set()
        self._regexes: dict[str, str] = {}
        priorities, ignored, used = {}, [], set()
        for keeps, name, priority, text in _DEFINITION.findall(grammar):
            words = _WORD.findall(text)
            expression = _alternatives(iter(words))
            if not name:
                ignored.append(expression)
            elif name.isupper():
                self._definitions[name], priorities[name] = expression, int(priority or 0)
            else:
                self._definitions[name] = _without_left_recursion(name, expression)
                self._keeping.update([name] * bool(keeps))
                used.update(words)
        self.terminals = [
            Terminal(name, self._regex(name), priority, _spelling(self._definitions[name]), False)
            for name, priority in priorities.items()
            if name in used
        ]
        self.terminals += [Terminal("", self._regex(gap), 0, "", True) for gap in ignored]
        self.terminals += [
            Terminal(name, re.escape(text), 0, text, False) for text, name in _PUNCTUATION.items()
        ]
        self._kinds = {f'"{terminal.spelling}"': terminal.name for terminal in self.terminals}

    def _regex(self, expression: _Expression) -> str:
        if isinstance(expression, tuple):
            operator, *parts = expression
            if operator in "|":
                return f"(?:{operator.join(map(self._regex, parts))})"
            return f"(?:{self._regex(parts[0])}){operator}"
        if expression in self._definitions:
            return self._regex(self._definitions[expression])
        text = re.escape(_spelling(expression)) or expression.removesuffix("i")[1:-1]
        return f"(?{'i' * expression.endswith('i')}:{text})"

    def tree(self, kinds: Sequence[str]) -> Node | None:
        """None if it is no query, or too deep to be parsed this way."""
        matches: dict[tuple[str, int], _Ends] = {}

        def rule(name: str, at: int) -> _Ends:
            if (name, at) not in matches:
                ends = match(self._definitions[name], {at: ()}, name in self._keeping)
                if name[0] != "_":
                    ends = {end: (Node(name, list(children)),) for end, children in ends.items()}
                matches[name, at] = ends
            return matches[name, at]

        def match(expression: _Expression, starts: _Ends, keeps: bool) -> _Ends:
            ends: _Ends = {}
            if isinstance(expression, tuple):
                operator, *parts = expression
                if not operator:
                    for part in parts:
                        starts = starts and match(part, starts, keeps)
                    return starts
                ends.update(starts if operator in "?*" else {})
                for part in parts:
                    ends.update(more := match(part, starts, keeps))
                    while more and operator in "*+":
                        ends.update(more := match(part, more, keeps))
            elif expression == "ANYTHING":
                for at, before in starts.items():
                    with suppress(Mismatch):
                        ends[closing(kinds, at - 1)] = before
            elif expression.islower():
                for at, before in starts.items():
                    ends.update((end, before + more) for end, more in rule(expression, at).items())
            else:
                kind, is_kept = self._kinds.get(expression, expression), keeps or expression[0].isalpha()
                for at, before in starts.items():
                    if at < len(kinds) and kinds[at] == kind:
                        ends[at + 1] = (*before, Leaf(kind, at)) if is_kept else before
            return ends

        with suppress(RecursionError):
            for tree in rule("start", 0).get(len(kinds), ()):
                assert isinstance(tree, Node)
                return tree
        return None


def _alternatives(words: Iterator[str]) -> _Expression:
    """Up to the closing bracket."""
    sequences: list[list[_Expression]] = [[]]
    for word in words:
        if word == ")":
            break
        if word == "|":
            sequences.append([])
        elif word in ("?", "*", "+"):
            sequences[-1].append((word, sequences[-1].pop()))
        else:
            sequences[-1].append(_alternatives(words) if word == "(" else word)
    options = [parts[0] if len(parts) == 1 else ("", *parts) for parts in sequences]
    return options[0] if len(options) == 1 else ("|", *options)


def _without_left_recursion(name: str, expression: _Expression) -> _Expression:
    match expression:
        case ("|", first, ("", itself, *more)) if itself == name:
            return "", first, ("*", ("", *more))
    return expression


def _spelling(expression: _Expression) -> str:
    return expression.removesuffix("i")[1:-1] if expression[0] == '"' else ""
