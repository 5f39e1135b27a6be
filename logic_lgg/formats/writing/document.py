"""A graph or a query made ready to write: its triples in order, and one name for each unknown."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property, partial

from logic_lgg.formats.writing.display import Display
from logic_lgg.formats.writing.ordering import reading_order, telling_order
from logic_lgg.model import Description, Term, Terms, Triple

__all__ = ["Document"]


class Document(Display):
    """All formats write from one of these, so they agree on names. Nothing is worked out until it is needed.

    `root` is written first, as answer variables are. `prefixes` replace those of the description.
    """

    def __init__(
        self,
        description: Description,
        terms: Terms,
        *,
        root: Term | None = None,
        prefixes: Mapping[str, str] | None = None,
        telling_first: bool = False,
        ranked: bool = False,
    ) -> None:
        super().__init__(terms, prefixes or description.prefixes, variables=description.is_query)
        self.description = description
        self.leading: tuple[Term, ...] = (*(description.head or ()), *(() if root is None else (root,)))
        self._named = False
        self._order = telling_order if telling_first else partial(reading_order, ranked=ranked)

    @cached_property
    def triples(self) -> list[Triple]:
        return self._order(self.description.triples, self.terms, self.leading)

    @property
    def names(self) -> Mapping[Term, str]:
        if not self._named:
            self._namer.name_all(self.triples, self.leading)
            self._named = True
        return self._namer.names

    def name(self, unknown: Term) -> str:
        return self.names.get(unknown) or super().name(unknown)

    @cached_property
    def columns(self) -> list[str]:
        """A name for each place of the head. A repeated variable gets a new one."""
        columns: list[str] = []
        for name in map(self.name, self.description.head or ()):
            columns.append(self._namer.numbered(name) if name in columns else name)
        return columns
