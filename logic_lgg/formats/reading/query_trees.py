"""Parse trees whose leaves are positions, and the ways in which words can fail to make one."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

__all__ = ["CLOSERS", "Leaf", "Mismatch", "Node", "Terminal", "closing", "subtrees"]

CLOSERS = {"LPAR": "RPAR", "LBRACE": "RBRACE"}


class Terminal(NamedTuple):
    name: str
    regex: str
    priority: int
    spelling: str
    """Of a keyword or of punctuation; else empty."""
    is_ignored: bool


class Leaf(NamedTuple):
    type: str
    at: int
    """Its position among the words of the query."""


class Node:
    __slots__ = ("children", "data")

    def __init__(self, rule: str, children: list[Node | Leaf]) -> None:
        self.data = str(rule)  # Lark names a rule by a Token, which is slow to compare
        self.children = children

    def has(self, rule: str) -> bool:
        return self.data == rule or any(child.has(rule) for child in subtrees(self))


class Mismatch(Exception):
    """No query has a word of this kind at this position, which may be the end."""

    def __init__(self, at: int, expected: set[str]) -> None:
        self.at = at
        self.expected = expected


def subtrees(tree: Node) -> list[Node]:
    return [child for child in tree.children if isinstance(child, Node)]


def closing(kinds: Sequence[str], start: int) -> int:
    """The position of the bracket that closes the one at `start`."""
    awaited = []
    for at in range(start, len(kinds)):
        kind = kinds[at]
        if kind in CLOSERS:
            awaited.append(CLOSERS[kind])
        elif kind == awaited[-1]:
            awaited.pop()
            if not awaited:
                return at
        elif not kind or kind in ("RPAR", "RBRACE"):
            raise Mismatch(at, set())
    raise Mismatch(len(kinds), set())
