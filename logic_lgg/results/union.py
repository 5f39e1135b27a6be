"""A query that is not one basic graph pattern, as the result of a command."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, BinaryIO

from logic_lgg.formats.writing import Document, write_lines
from logic_lgg.formats.writing.listing import listing
from logic_lgg.formats.writing.unions import sparql_union
from logic_lgg.model import Description, Terms
from logic_lgg.model.unions import is_conjunctive, named_by_columns
from logic_lgg.results.report import Report
from logic_lgg.results.result import Result, coded_description

if TYPE_CHECKING:
    from rdflib.term import Identifier

    from logic_lgg.formats.query import Query

__all__ = ["UnionResult", "coded_branches", "result_of", "size_text"]


class UnionResult(Result):
    """`len()` is the number of patterns in all its branches."""

    def __init__(self, branches: Sequence[Description], terms: Terms, **details: Any) -> None:
        self._branches = branches
        super().__init__(branches[0], terms, **details)
        self._called = "a query with UNION or VALUES"
        others = [name for name in self.formats if name != "rule"]
        self.formats = ("sparql", "text") if len(branches) > 1 else tuple(others)
        self.stats["branches"] = len(branches)

    def __len__(self) -> int:
        return sum(len(branch.triples) for branch in self._branches)

    def __iter__(self) -> Iterator[tuple[Identifier, ...]]:
        """The patterns of one branch after another."""
        return (pattern for branch in self._branches for pattern in Result(branch, self._terms, status=""))

    @cached_property
    def query(self) -> Query:
        from logic_lgg.formats.query import Query

        return Query.from_branches(self._branches, self._terms)

    def _write(self, stream: BinaryIO, format: str) -> None:
        if format == "sparql":
            write_lines(stream, sparql_union(self._branches, self._terms))
            return
        if len(self._branches) == 1:
            super()._write(stream, format)
            return
        for number, branch in enumerate(self._branches):
            write_lines(stream, ["or\n"] * bool(number))
            write_lines(stream, listing(Document(branch, self._terms), {}))

    def _repr_html_(self) -> str:
        return Report._repr_html_(self)


def result_of(branches: Sequence[Description], terms: Terms, **details: Any) -> Result:
    """`details` are those of `Result`."""
    if len(branches) == 1:
        branches = [named_by_columns(branches[0], terms)]
    return (
        Result(branches[0], terms, **details)
        if is_conjunctive(branches)
        else UnionResult(branches, terms, **details)
    )


def size_text(branches: Sequence[Description], unit: str = "") -> str:
    """For a status line."""
    size = f"{sum(len(branch.triples) for branch in branches):,} {unit}".rstrip()
    return size + f" in {len(branches):,} branches" * (len(branches) > 1)


def coded_branches(result: Result) -> Sequence[Description]:
    return result._branches if isinstance(result, UnionResult) else [coded_description(result)]
