"""Facts as tries: nested dictionaries that end in sets, one for each order of the columns that is asked for.

>>> table = Table((0, 1), trie_of([(2, 4), (6, 4)], 2))
>>> table[1, 0] == {4: {2, 6}}
True
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from operator import itemgetter
from typing import Any

from logic_lgg.model import Term

__all__ = ["Order", "Row", "Table", "Trie", "less", "rows_of", "trie_of"]

Order = tuple[int, ...]
Row = tuple[Term, ...]
Trie = Any
"""No part of it is empty."""


class Table(dict[Order, Trie]):
    """The same rows in several orders. One that is not there yet is made when it is looked up."""

    def __init__(self, order: Order, trie: Trie) -> None:
        self[order] = trie
        self.order = order
        self._base: Table | None = None
        self._added: list[Table] = []

    def __missing__(self, order: Order) -> Trie:
        if self._base is None:
            trie = _turned(self[self.order], tuple(map(self.order.index, order)))
        else:
            trie = self._base[order].copy()
            for more in self._added:
                _merge(trie, more[order], self._base[order])
        self[order] = trie
        return trie

    def extension(self) -> Table:
        """A table that can grow without changing this one, and shares what it has not changed."""
        other = Table(self.order, self[self.order].copy())
        other._base = self
        return other

    def include(self, more: Table) -> None:
        for order, trie in self.items():
            _merge(trie, more[order], self._base and self._base[order])
        if self._base:
            self._added.append(more)

    def rows(self) -> list[Row]:
        order = tuple(sorted(self.order))
        return rows_of(self[order], len(order))

    def has(self, row: Sequence[Term]) -> bool:
        trie = self[self.order]
        for place in self.order[:-1]:
            if (trie := trie.get(row[place])) is None:
                return False
        return row[self.order[-1]] in trie


def trie_of(rows: Iterable[Sequence[Term]], arity: int) -> Trie:
    if arity == 1:
        return {row[0] for row in rows}
    trie: Trie = {}
    for *path, key, value in rows:
        node = trie
        for step in path:
            node = node.setdefault(step, {})
        node.setdefault(key, set()).add(value)
    return trie


def rows_of(trie: Trie, arity: int) -> list[Row]:
    if arity == 1:
        return [(value,) for value in trie]
    if arity == 2:
        return [(key, value) for key, values in trie.items() for value in values]
    return [(key, *rest) for key, below in trie.items() for rest in rows_of(below, arity - 1)]


def less(trie: Trie, known: Trie, arity: int) -> Trie:
    if arity == 1:
        return trie - known
    if arity == 2:
        old, none = known.get, frozenset[Term]()
        return {key: rest for key, values in trie.items() if (rest := values - old(key, none))}
    return {
        key: rest
        for key, below in trie.items()
        if (rest := less(below, known[key], arity - 1) if key in known else below)
    }


def _turned(trie: Trie, order: Order) -> Trie:
    if order != (1, 0):
        return trie_of(map(itemgetter(*order), rows_of(trie, len(order))), len(order))
    turned: Trie = {}
    for key, values in trie.items():
        for value in values:
            if value in turned:
                turned[value].add(key)
            else:
                turned[value] = {key}
    return turned


def _merge(trie: Trie, more: Trie, shared: Trie | None) -> None:
    """The parts that it has in common with `shared` are copied before they change."""
    if isinstance(trie, set):
        trie |= more
        return
    for key, below in more.items():
        own, theirs = trie.get(key), shared.get(key) if shared else None
        if own is theirs:
            own = trie[key] = type(below)() if own is None else own.copy()
        if type(own) is set:
            own |= below
        else:
            _merge(own, below, theirs)
