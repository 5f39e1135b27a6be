"""A graph or a query as the result of a command."""

from __future__ import annotations

import os
from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from functools import cache, cached_property, partial
from itertools import chain
from typing import TYPE_CHECKING, Any, BinaryIO

from logic_lgg.errors import LggError
from logic_lgg.formats.writing import GRAPH_WRITERS, QUERY_WRITERS, Document, write_lines
from logic_lgg.formats.writing.listing import listing
from logic_lgg.model import Description, Origins, Term, Terms, Triple, merged_prefixes
from logic_lgg.model.threads import ONE_CALL_AT_A_TIME
from logic_lgg.results.pictured import Backdrop, Pictured
from logic_lgg.results.table import Table

if TYPE_CHECKING:
    from rdflib import Graph
    from rdflib.term import Identifier

    from logic_lgg.formats.pictures import Scene, View
    from logic_lgg.formats.query import Query

__all__ = ["Result", "coded_description", "coded_inputs", "coded_origins"]

_FOR_PEOPLE = ("text", "dot", "svg", "html")


class Result(Pictured):
    """A graph or a query. `len()` is its number of triples.

    `inputs` are what it generalizes, and `origins` maps each of its unknowns to a term of each input.
    `derived` holds the triples to draw dashed; `input_derived`, if given, holds them for each input apart.
    Without `derived`, a triple is dashed if it stands for a derived triple of some input.
    `root` is the node that a common subsumer describes. `counts` tells how many nodes or triples of the data
    each node or triple of a summary stands for. `text` writes that format in place of the listing, given the
    document and the inputs' names. With `telling_first`, what constants say most about is written first;
    with `ranked`, the triples of each subject keep their order.

    The triples are not read before they are needed, so they may be a lazy sequence.
    """

    def __init__(
        self,
        description: Description,
        terms: Terms,
        *,
        status: str,
        minimal: bool = False,
        stats: Mapping[str, Any] | None = None,
        inputs: Sequence[Description] = (),
        origins: Origins | None = None,
        derived: Container[Triple] = frozenset(),
        input_derived: Sequence[Container[Triple]] | None = None,
        root: Term | None = None,
        counts: Mapping[Any, int] | None = None,
        text: Callable[[Document, Sequence[str]], Iterable[str]] | None = None,
        telling_first: bool = False,
        ranked: bool = False,
    ) -> None:
        self._description = description
        self._terms = terms
        self._inputs = tuple(inputs)
        self._origins = origins
        self._derived = derived
        self._input_derived = input_derived or ()
        self._backdrop = Backdrop()
        self._root = root
        self._counts = counts or {}
        self._text = text
        self._telling_first = telling_first
        self._ranked = ranked
        self._called = "a query" if description.is_query else "a graph"
        self.status = status
        self.minimal = minimal
        """Whether it was proved that no triple can go."""
        self.formats = (*(QUERY_WRITERS if description.is_query else GRAPH_WRITERS), *_FOR_PEOPLE)
        self.stats = {"triples": len(self), "minimal": minimal, **(stats or {})}

    def __len__(self) -> int:
        return len(self._description.triples)

    def __iter__(self) -> Iterator[tuple[Identifier, ...]]:
        """The triples or patterns as rdflib terms, in the order in which they are written."""
        node = cache(self._document.node)
        return (tuple(map(node, triple)) for triple in self._document.triples)

    def __getstate__(self) -> dict[str, Any]:
        """What is lazy is worked out, as it leans on clingo or on a database."""
        return super().__getstate__() | {
            "_description": self._description.with_triples(self._description.triples),
            "_origins": None if self._origins is None else dict(self._origins),
            "_text": self._text and partial(_as_written, self._outlined()),
        }

    def _outlined(self) -> list[str]:
        with ONE_CALL_AT_A_TIME:  # counting what fits may ask clingo
            return list(self._text(self._document, self._input_names)) if self._text else []

    def __bool__(self) -> bool:
        """An empty graph is a result too."""
        return True

    def __repr__(self) -> str:
        kind = "query" if self._description.is_query else "graph"
        size = f"{len(self):,} triple{'' if len(self) == 1 else 's'}"
        return f"<{type(self).__name__}: {'minimal ' if self.minimal else ''}{kind} of {size}>"

    @cached_property
    def graph(self) -> Graph:
        """The result as an rdflib graph."""
        if self._description.is_query:
            raise LggError("this result is a query, not a graph: use .query")
        from logic_lgg.formats.objects import rdflib_graph

        return rdflib_graph(self._document)

    @cached_property
    def query(self) -> Query:
        """The result as a parsed query."""
        if not self._description.is_query:
            raise LggError("this result is a graph, not a query: use .graph")
        from logic_lgg.formats.objects import parsed_query

        return parsed_query(self._document)

    @cached_property
    def origins(self) -> dict[Identifier, tuple[Identifier, ...]]:
        """For each blank node or variable, the term that it stands for in each input."""
        return {row[0]: row[1:] for row in self.explanation()} if self._origins is not None else {}

    def explanation(self) -> Table:
        """`origins` as a table: one row for each blank node or variable, one column for each input."""
        if self._origins is None:
            raise LggError(
                "this result does not record what its nodes stand for in the inputs; "
                "an lgg does, unless it is streamed from a database (--engine clingo avoids that)"
            )
        document, origins = self._document, self._origins
        mentioned = dict.fromkeys(document.leading)
        mentioned.update((term, None) for triple in document.triples for term in triple)
        rows = [(term, *origins[term]) for term in mentioned if term < 0 and term in origins]
        numbered = [f"input{number}" for number in range(1, len(self._inputs) + 1)]
        return Table(
            ["lgg", *numbered],
            rows,
            [document, *self._input_documents],
            headings=["lgg", *self._input_names],
            status=self.status,
            stats=self.stats,
        )

    def _explanation_beside(self, format: str) -> Table:
        """For people, with the names that the unknowns have in this format."""
        return self.explanation()

    @cached_property
    def _prefixes(self) -> dict[str, str]:
        return merged_prefixes([self._description, *self._inputs])

    @cached_property
    def _document(self) -> Document:
        return Document(
            self._description,
            self._terms,
            root=self._root,
            prefixes=self._prefixes,
            telling_first=self._telling_first,
            ranked=self._ranked,
        )

    @cached_property
    def _input_documents(self) -> list[Document]:
        return [Document(each, self._terms, prefixes=self._prefixes) for each in self._inputs]

    @cached_property
    def _input_names(self) -> list[str]:
        """Without the folders that all of them share."""
        names = [each.name or f"input{number}" for number, each in enumerate(self._inputs, 1)]
        while all(os.sep in name for name in names) and len({name.split(os.sep)[0] for name in names}) == 1:
            names = [name.partition(os.sep)[2] for name in names]
        return names

    def _labels_to_draw(self) -> dict[Term, str]:
        own = (one.triples for one in self._inputs or [self._description])
        return self._backdrop.all_labels(chain(*own), self._terms)

    def _scene(self, labels: Mapping[Term, str]) -> Scene:
        from logic_lgg.formats.pictures import Figure
        from logic_lgg.results.scenes import scene

        labels = {**self._backdrop.labels, **labels}
        derived = self._input_derived or [self._derived] * len(self._inputs)
        inputs = list(map(partial(Figure, labels=labels), self._input_documents, derived))
        result = Figure(self._document, self._derived, self._counts, labels=labels)
        return scene(result, inputs, self._input_names, self._origins, self.status, self._backdrop)

    def _views(self, labels: Mapping[Term, str]) -> list[View]:
        from logic_lgg.results.scenes import views

        return views(self._scene(labels), self._backdrop.top, self._outlined())

    def _picture(self, format: str) -> Iterable[str]:
        from logic_lgg.formats.pictures import dot, svg_file
        from logic_lgg.results.scenes import heading

        labels = self._labels_to_draw()
        figure = self._scene(labels).result
        if format == "html":
            return self._page(heading(figure), labels)
        return dot(figure) if format == "dot" else [svg_file(figure)]

    def _write(self, stream: BinaryIO, format: str) -> None:
        if format == "text" and self._text:
            write_lines(stream, self._outlined())
        elif format == "text":
            write_lines(stream, listing(self._document, self._counts))
        elif format in _FOR_PEOPLE:
            write_lines(stream, self._picture(format))
        else:
            write_lines(stream, (GRAPH_WRITERS | QUERY_WRITERS)[format](self._document))

    def _repr_html_(self) -> str:
        from logic_lgg.formats.pictures import notebook_cell

        return notebook_cell(self._scene(self._labels_to_draw()))


def _as_written(lines: Iterable[str], *_: object) -> Iterable[str]:
    return lines


def coded_description(result: Result) -> Description:
    """For a task that goes on from another's result. Codes are no part of the public class."""
    return result._description


def coded_inputs(result: Result) -> tuple[Sequence[Description], Sequence[Container[Triple]], list[str]]:
    """The saturated inputs, their derived triples if those are known, and their short names."""
    return result._inputs, result._input_derived, result._input_names


def coded_origins(result: Result) -> Origins:
    """Empty unless the result is a generalization."""
    return result._origins or {}
