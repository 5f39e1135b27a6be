"""The parse tree of a query, by `grammars/bgpq.lark`.

Logs hold many queries, and few shapes of query. So a text is cut into words by one regular expression, made
of the grammar's terminals, and Lark sees only their kinds: all queries of one shape share one tree, whose
leaves are positions.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple, TypeAlias, cast

from lark import Lark, Token, Tree
from lark.exceptions import LarkError, UnexpectedToken

from logic_lgg.errors import InputError
from logic_lgg.files.decoding import read_text

__all__ = ["MAX_DEPTH", "Leaf", "Mismatch", "Node", "Parser", "TooDeep", "parser_for", "subtrees"]

MAX_DEPTH = 200

_CLOSERS = {"LPAR": "RPAR", "LBRACE": "RBRACE"}
_DEPTHS = {"LPAR": 1, "LBRACE": 1, "LSQB": 1, "RPAR": -1, "RBRACE": -1, "RSQB": -1}
_REMEMBERED_WORDS = 50_000
_REMEMBERED_SHAPES = 4_000
_LONGEST_REMEMBERED_SHAPE = 300


class Leaf(NamedTuple):
    type: str
    at: int
    """Its position among the words of the query."""


Node: TypeAlias = Tree[Leaf]


class Mismatch(Exception):
    """No query has a word of this kind at this position, which may be the end."""

    def __init__(self, at: int, expected: set[str]) -> None:
        self.at = at
        self.expected = expected


class TooDeep(Mismatch):
    """This bracket opens inside `MAX_DEPTH` others."""


def subtrees(tree: Node) -> list[Node]:
    return [child for child in tree.children if isinstance(child, Tree)]


def _node(rule: str, children: list[Node | Leaf]) -> Node:
    """Lark names a rule by a `Token`, which is slow to compare."""
    return Tree(str(rule), children)


class Parser:
    def __init__(self, grammar: str) -> None:
        self._lark = Lark(grammar, parser="lalr", lexer="basic", maybe_placeholders=False, tree_class=_node)
        ignored = [t for t in self._lark.terminals if t.name in self._lark.ignore_tokens]
        terminals = [t for t in self._lark.terminals if t not in ignored]
        self.spellings = {t.name: t.pattern.value for t in terminals if t.pattern.type == "str"}
        """The keywords and the punctuation."""
        # A keyword is cut out as a WORD, and any character that starts no terminal as a word of no kind.
        cut = [t for t in terminals if not re.fullmatch("[A-Za-z]+", self.spellings.get(t.name, ""))]
        cut.sort(key=lambda t: (-t.priority, -len(self.spellings.get(t.name, ""))))
        gap = "|".join(t.pattern.to_regexp() for t in ignored)
        word = "|".join(t.pattern.to_regexp() for t in cut)
        self.words = re.compile(rf"(?:{gap})*+({word}|[\s\S]|\Z)")
        keywords = [t for t in terminals if t not in cut]
        kinds = re.compile("|".join(f"(?P<{t.name}>{t.pattern.to_regexp()})" for t in (*keywords, *cut)))

        def kind(word: str) -> str:
            match = kinds.fullmatch(word)
            return (match and match.lastgroup) or ""

        self.kind: Callable[[str], str] = lru_cache(_REMEMBERED_WORDS)(kind)
        self._remembered = lru_cache(_REMEMBERED_SHAPES)(self._tree)

    def tree(self, kinds: tuple[str, ...]) -> Node:
        """Shared between queries, so it must not be changed."""
        return self._remembered(kinds) if len(kinds) <= _LONGEST_REMEMBERED_SHAPE else self._tree(kinds)

    def _tree(self, kinds: Sequence[str]) -> Node:
        state = self._lark.parse_interactive("")
        at = depth = 0
        try:
            while at < len(kinds):
                kind = kinds[at]
                state.feed_token(cast(Token, Leaf(kind, at)))
                depth += _DEPTHS.get(kind, 0)
                if depth > MAX_DEPTH:
                    raise TooDeep(at, set())
                is_opaque = kind in _CLOSERS and "ANYTHING" in state.choices()  # type: ignore[no-untyped-call]
                at = _closing(kinds, at) if is_opaque else at + 1
            return cast(Node, state.feed_eof())  # type: ignore[no-untyped-call]
        except UnexpectedToken:
            raise Mismatch(at, state.accepts()) from None  # type: ignore[no-untyped-call]


def _closing(kinds: Sequence[str], start: int) -> int:
    """The position of the bracket that closes the one at `start`."""
    awaited = []
    for at in range(start, len(kinds)):
        kind = kinds[at]
        if kind in _CLOSERS:
            awaited.append(_CLOSERS[kind])
        elif kind == awaited[-1]:
            awaited.pop()
            if not awaited:
                return at
        elif not kind or kind in ("RPAR", "RBRACE"):
            raise Mismatch(at, set())
    raise Mismatch(len(kinds), set())


def parser_for(grammar: Path) -> Parser:
    """An edit to the file counts at once."""
    status = grammar.stat()
    return _parser(grammar, status.st_mtime_ns, status.st_size)


@lru_cache(maxsize=1)
def _parser(grammar: Path, *version: int) -> Parser:
    try:
        return Parser(read_text(grammar))
    except (LarkError, re.error) as error:
        raise InputError(f"the grammar cannot be used: {error}", file=str(grammar)) from None
