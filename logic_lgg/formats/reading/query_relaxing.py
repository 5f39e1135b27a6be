"""The parts of a query that are not read: refused, or with `--relax` dropped and listed."""

from __future__ import annotations

from logic_lgg.formats.reading.query_text import QueryText, unsupported

__all__ = ["Dropped"]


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
