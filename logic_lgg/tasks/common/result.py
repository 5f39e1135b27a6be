"""What `common` returns."""

from __future__ import annotations

import logging
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, BinaryIO

from logic_lgg.errors import InputError, NoLggError
from logic_lgg.formats.writing import GRAPH_WRITERS, QUERY_WRITERS, Display, Document, write_lines
from logic_lgg.formats.writing.outline import outline
from logic_lgg.model import Description, Term, Terms
from logic_lgg.results import Result, Table
from logic_lgg.results.resources import MATCHES_ALONE, Resources

if TYPE_CHECKING:
    from rdflib import Graph
    from rdflib.term import Identifier

    from logic_lgg.formats.query import Query

__all__ = ["CommonSubsumer"]

_log = logging.getLogger(__name__)

_WITH_COMMENTS = ("turtle", "ntriples", "sparql", "rule")
_NO_QUERY = "the resources have nothing in common, so there is no query that finds them all"


class CommonSubsumer(Result):
    """What resources have in common: `graph` describes the blank node `root`, and `query` finds what fits it.

    `depth` is the depth that was finished, which is less than the one asked for if a limit was reached.
    `note` is given when the query is written.
    """

    def __init__(
        self,
        description: Description,
        query: Result | None,
        terms: Terms,
        *,
        depth: int,
        any_property: bool,
        matches: Resources | None,
        labels: Mapping[Term, str],
        note: str,
        status: str,
        minimal: bool,
        stats: Mapping[str, Any],
    ) -> None:
        (root,) = description.head or ()
        self._has_variable_property = any(p < 0 for _, p, _ in description.triples)
        drawn = description if self._has_variable_property else replace(description, head=None)
        super().__init__(drawn, terms, status=status, minimal=minimal, stats=stats, root=root)
        self.depth = depth
        self._subject = root
        self._query = query
        self._matches = matches
        self._labels = labels
        self._note = note
        syntaxes = (*QUERY_WRITERS, *GRAPH_WRITERS) if any_property else (*GRAPH_WRITERS, *QUERY_WRITERS)
        # Without matches, json means JSON-LD, as it does for any graph.
        tables = [format for format in MATCHES_ALONE if format != "json" or matches is not None]
        self.formats = tuple(dict.fromkeys([*syntaxes, *self.formats, *tables]))
        if query and "rewriting" in query.stats:
            self._called, self.formats = "a rewritten query", (*query.formats, *tables)

    @cached_property
    def graph(self) -> Graph:
        """The result as an rdflib graph."""
        self._require_graph()
        return super().graph

    @cached_property
    def query(self) -> Query:
        """The result as a SELECT query, of which each given resource is an answer."""
        return self._as_query.query

    @cached_property
    def root(self) -> Identifier:
        """The blank node of `graph` that stands for the resources."""
        return self._document.node(self._subject)

    @cached_property
    def matches(self) -> list[Identifier] | None:
        """The other resources that fit, if they were asked for."""
        return None if self._matches is None else list(map(self._display.node, self._matches.terms))

    @cached_property
    def _display(self) -> Display:
        return Display(self._terms, self._prefixes)

    @property
    def _as_query(self) -> Result:
        if self._query is None:
            raise NoLggError(_NO_QUERY)
        return self._query

    def _require_graph(self) -> None:
        if self._has_variable_property:
            raise InputError(
                "with --any-property this result has a variable as a property, which RDF cannot write: "
                "use the query (sparql, rule) or the outline (text)"
            )

    def _write(self, stream: BinaryIO, format: str) -> None:
        if format in MATCHES_ALONE:
            if self._matches is None:
                raise InputError(f"the format {format} is for the list of matches: add --matches")
            rows = [(match,) for match in self._matches.terms]
            Table([self._document.name(self._subject)], rows, self._display, status="").write(stream, format)
            return
        if format == "text":
            write_lines(stream, self._outline())
            return
        if format in QUERY_WRITERS:
            self._as_query.write(stream, format)
            if self._note:
                _log.info(self._note)
        else:
            if format in GRAPH_WRITERS:
                self._require_graph()
            super()._write(stream, format)
        if self._matches is not None and format in _WITH_COMMENTS:
            write_lines(stream, self._matches.comments(self._display))
        elif self._matches and self._matches.terms:
            _log.warning("%s has no place for the matches: write them with --format tsv", format)

    def _outline(self) -> Iterator[str]:
        document = Document(replace(self._description, head=(self._subject,)), self._terms)
        yield from outline(document.triples, self._subject, self._labels, document)
        if self._matches is not None:
            yield from self._matches.outline(self._display, self._labels)
