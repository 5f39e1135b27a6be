"""The parse tree of a query, by `grammars/bgpq.lark`.

Logs hold many queries, and few shapes of query. So a text is cut into words by one regular expression, made
of the grammar's terminals, and the parser sees only their kinds: all queries of one shape share one tree,
whose leaves are positions.
"""

from __future__ import annotations

import re
import zlib
from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, cast

from logic_lgg.errors import InputError
from logic_lgg.files.decoding import read_text
from logic_lgg.formats.reading.query_descent import CHECKSUMS, Descent
from logic_lgg.formats.reading.query_trees import CLOSERS, Leaf, Mismatch, Node, Terminal, closing, subtrees

if TYPE_CHECKING:
    from lark import Lark, Token

__all__ = ["MAX_DEPTH", "Leaf", "Mismatch", "Node", "Parser", "TooDeep", "parser_for", "subtrees"]

MAX_DEPTH = 200

_DEPTHS = {"LPAR": 1, "LBRACE": 1, "LSQB": 1, "RPAR": -1, "RBRACE": -1, "RSQB": -1}
_REMEMBERED_WORDS = 50_000
_REMEMBERED_SHAPES = 4_000
_LONGEST_REMEMBERED_SHAPE = 300
_WORDS_BY_DESCENT = 2_000
"""Beyond so many in all, Lark's tables pay for themselves."""


class _BadGrammar(Exception):
    pass


class TooDeep(Mismatch):
    """This bracket opens inside `MAX_DEPTH` others."""


class Parser:
    def __init__(self, grammar: str) -> None:
        self._grammar = grammar
        self._descent = Descent(grammar) if zlib.crc32(grammar.encode()) in CHECKSUMS else None
        self._words_left = _WORDS_BY_DESCENT
        defined = self._descent.terminals if self._descent else self._terminals_of_lark()
        terminals = [t for t in defined if not t.is_ignored]
        self.spellings = {t.name: t.spelling for t in terminals if t.spelling}
        """The keywords and the punctuation."""
        # A keyword is cut out as a WORD, and any character that starts no terminal as a word of no kind.
        cut = [t for t in terminals if not re.fullmatch("[A-Za-z]+", t.spelling)]
        cut.sort(key=lambda t: (-t.priority, -len(t.spelling)))
        gap = "|".join(t.regex for t in defined if t.is_ignored)
        word = "|".join(t.regex for t in cut)
        self.words = re.compile(rf"(?:{gap})*+({word}|[\s\S]|\Z)")
        keywords = [t for t in terminals if t not in cut]
        kinds = re.compile("|".join(f"(?P<{t.name}>{t.regex})" for t in (*keywords, *cut)))

        def kind(word: str) -> str:
            match = kinds.fullmatch(word)
            return (match and match.lastgroup) or ""

        self.kind: Callable[[str], str] = lru_cache(_REMEMBERED_WORDS)(kind)
        self._remembered = lru_cache(_REMEMBERED_SHAPES)(self._tree)

    @cached_property
    def _lark(self) -> Lark:
        from lark import Lark
        from lark.exceptions import LarkError

        try:
            return Lark(
                self._grammar, parser="lalr", lexer="basic", maybe_placeholders=False, tree_class=Node
            )
        except LarkError as error:
            raise _BadGrammar(error) from None

    def _terminals_of_lark(self) -> list[Terminal]:
        return [
            Terminal(
                t.name,
                t.pattern.to_regexp(),
                t.priority,
                t.pattern.value * (t.pattern.type == "str"),
                t.name in self._lark.ignore_tokens,
            )
            for t in self._lark.terminals
        ]

    def tree(self, kinds: tuple[str, ...]) -> Node:
        """Shared between queries, so it must not be changed."""
        return self._remembered(kinds) if len(kinds) <= _LONGEST_REMEMBERED_SHAPE else self._tree(kinds)

    def _tree(self, kinds: Sequence[str]) -> Node:
        self._words_left -= len(kinds)
        is_quicker = self._words_left > 0 and len(kinds) < 2 * MAX_DEPTH
        return (self._descent.tree(kinds) if self._descent and is_quicker else None) or self._by_lark(kinds)

    def _by_lark(self, kinds: Sequence[str]) -> Node:
        from lark.exceptions import UnexpectedToken

        state = self._lark.parse_interactive("")
        at = depth = 0
        try:
            while at < len(kinds):
                kind = kinds[at]
                state.feed_token(cast("Token", Leaf(kind, at)))
                depth += _DEPTHS.get(kind, 0)
                if depth > MAX_DEPTH:
                    raise TooDeep(at, set())
                is_opaque = kind in CLOSERS and "ANYTHING" in state.choices()  # type: ignore[no-untyped-call]
                at = closing(kinds, at) if is_opaque else at + 1
            return cast(Node, state.feed_eof())  # type: ignore[no-untyped-call]
        except UnexpectedToken:
            raise Mismatch(at, state.accepts()) from None  # type: ignore[no-untyped-call]


def parser_for(grammar: Path) -> Parser:
    """An edit to the file counts at once."""
    status = grammar.stat()
    return _parser(grammar, status.st_mtime_ns, status.st_size)


@lru_cache(maxsize=1)
def _parser(grammar: Path, *version: int) -> Parser:
    try:
        return Parser(read_text(grammar))
    except (_BadGrammar, re.error) as error:
        raise InputError(f"the grammar cannot be used: {error}", file=str(grammar)) from None
