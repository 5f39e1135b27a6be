"""The parts of a query that are not read: refused, or with `--relax` dropped and listed."""

from __future__ import annotations

import re
from contextlib import suppress

from logic_lgg.formats.reading.query_syntax import query_parser
from logic_lgg.formats.reading.query_text import QueryText, unsupported
from logic_lgg.formats.reading.query_trees import Mismatch, closing

__all__ = ["Dropped", "without_rows"]


class Dropped:
    def __init__(self, source: QueryText, relax: bool) -> None:
        self.relax = relax
        self.parts: dict[int, str] = {}
        """What the construct at each position is called."""
        self._source = source
        self._binders: list[tuple[list[str], list[str]]] = []

    def add(self, at: int, construct: str, *, keeps: str = "") -> None:
        """`keeps` says what --relax leaves of it."""
        if not self.relax:
            advice = f"--relax keeps {keeps}" if keeps else "--relax drops it"
            raise self._source.error(at, f"{unsupported(construct)}; {advice}", construct)
        self.parts[at] = construct

    def may_bind(self, variables: list[str], sources: list[str] | None = None) -> None:
        """A dropped part may give values to these variables, from those of `sources` or of each other."""
        self._binders.append((variables, variables if sources is None else sources))

    def bound(self) -> set[str]:
        return {variable for variables, _ in self._binders for variable in variables}

    def sources(self, variable: str) -> list[str]:
        return [source for variables, sources in self._binders if variable in variables for source in sources]


def without_rows(text: str, name: str) -> str:
    """With each VALUES emptied, as only the brackets of a dropped part count. All else keeps its place.

    >>> without_rows("VALUES (?a, ?b) { (1, 2) }", "")
    'VALUES (?a  ?b) {        }'
    """
    source = QueryText(text, name, query_parser())
    kinds, blanked = source.kinds, set[int]()
    for start in (at for at, kind in enumerate(kinds[:-2]) if kind == "VALUES"):
        with suppress(Mismatch):
            last = closing(kinds, start + 1) if kinds[start + 1] == "LPAR" else start + 1
            if kinds[last + 1 : last + 2] == ("LBRACE",):
                blanked.update(range(last + 2, closing(kinds, last + 1)))
                blanked.update(at for at in range(start + 2, last) if kinds[at] != "VARIABLE")
    letters = list(text)
    for at in blanked:
        word, offset = source.words[at], source.offsets[at]
        letters[offset : offset + len(word)] = re.sub(".", " ", word)
    return "".join(letters)
