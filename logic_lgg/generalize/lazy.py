"""The parts of a result that are worked out only as they are read. Pickled, they are plain."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import chain
from threading import Lock
from typing import Any, TypeVar

from logic_lgg.model import Term, Triple

__all__ = ["LazyMapping", "LazyTriples"]

V = TypeVar("V")


class LazyTriples(Sequence[Triple]):
    """Each of the `rows` is called once, and in order."""

    def __init__(self, rows: Sequence[Callable[[], list[Triple]]], size: int) -> None:
        self._rows = rows
        self._size = size
        self._built: list[list[Triple]] = []
        self._lock = Lock()

    def _row(self, number: int) -> list[Triple]:
        with self._lock:
            if number == len(self._built):
                self._built.append(self._rows[number]())
        return self._built[number]

    @cached_property
    def _all(self) -> list[Triple]:
        return list(self)

    def __iter__(self) -> Iterator[Triple]:
        return chain.from_iterable(map(self._row, range(len(self._rows))))

    def __len__(self) -> int:
        return self._size

    def __getitem__(self, index: Any) -> Any:
        return self._all[index]

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (self._all,)


class LazyMapping(Mapping[Term, V]):
    def __init__(self, compute: Callable[[], Mapping[Term, V]]) -> None:
        self._compute = compute

    @cached_property
    def _all(self) -> Mapping[Term, V]:
        return self._compute()

    def __getitem__(self, term: Term) -> V:
        return self._all[term]

    def __iter__(self) -> Iterator[Term]:
        return iter(self._all)

    def __len__(self) -> int:
        return len(self._all)

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (self._all,)
