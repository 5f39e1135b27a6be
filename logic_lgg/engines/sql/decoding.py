"""Brings rows from a database into memory, over the dictionary of a call."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from itertools import chain
from typing import Any

from logic_lgg.engines.sql.blocks import label_of
from logic_lgg.engines.sql.store import Store
from logic_lgg.engines.sql.tables import Relation, column_names, source, union
from logic_lgg.model import Term, Terms

__all__ = ["Decoder"]


class Decoder:
    """A code gives the same term each time."""

    def __init__(self, store: Store, terms: Terms) -> None:
        self._store = store
        self._terms = terms
        self._decoded: dict[int, Term] = {}

    def rows(self, relation: Relation, arity: int = 3) -> list[Any]:
        """In the order of their codes."""
        if not relation:
            return []
        columns, table = column_names(arity), source(relation)
        self._learn(f"SELECT {column} AS id FROM {table} t" for column in columns)
        select = f"SELECT {', '.join(columns)} FROM {table} t ORDER BY {', '.join(columns)}"
        term = self._decoded.__getitem__
        cells = map(term, chain.from_iterable(self._store.database.rows(select)))
        return list(zip(*[cells] * arity, strict=True))

    def terms(self, codes: Collection[int]) -> dict[int, Term]:
        """For a few codes of constants."""
        listed = ", ".join(map(str, codes)) or "0"
        self._learn([f"SELECT id FROM {self._store.dictionary.source} d WHERE id IN ({listed})"])
        return {code: self._decoded[code] for code in codes}

    def _learn(self, selects: Iterable[str]) -> None:
        used = f"(SELECT DISTINCT id FROM {union(selects)} u)"
        select = f"SELECT u.id, text FROM {used} u LEFT JOIN {self._store.dictionary.source} d ON d.id = u.id"
        for code, text in self._store.database.rows(f"{select} ORDER BY abs(u.id), u.id"):
            if code >= 0:
                self._decoded[code] = self._terms.constant(text)
            elif code not in self._decoded:
                self._decoded[code] = self._terms.unknown(label_of(text) if text else "")
