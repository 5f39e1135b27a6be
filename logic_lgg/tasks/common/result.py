"""What `common` returns."""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING, Any, BinaryIO

from logic_lgg.errors import InputError, NoLggError
from logic_lgg.formats.writing import GRAPH_WRITERS, QUERY_WRITERS, Display, Document, write_lines
from logic_lgg.formats.writing.outline import captions
from logic_lgg.model import Description, Origins, Term, Terms
from logic_lgg.model.threads import ONE_CALL_AT_A_TIME
from logic_lgg.results import Result, Table
from logic_lgg.results.pictured import Backdrop
from logic_lgg.results.resources import MATCHES_ALONE
from logic_lgg.tasks.common.text import Listed, lacks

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
        resources: Sequence[Term],
        listed: Listed,
        labels: Mapping[Term, str],
        origins: Origins,
        labels_of_origins: Mapping[Term, str],
        outline: Callable[[Document, Sequence[str]], Iterable[str]],
        note: str,
        status: str,
        minimal: bool,
        stats: Mapping[str, Any],
    ) -> None:
        (root,) = description.head or ()
        self._has_variable_property = any(p < 0 for _, p, _ in description.triples)
        drawn = description if self._has_variable_property else replace(description, head=None)
        super().__init__(
            drawn,
            terms,
            status=status,
            minimal=minimal,
            stats=stats,
            root=root,
            origins=origins,
            text=outline,
            ranked=True,
        )
        self.depth = depth
        self._subject = root
        self._query = query
        self._resources = resources
        """Those that it is true of, in the order of the columns of `origins`."""
        self._listed = listed
        self._matches = matches = listed.matches
        self._labels = labels
        self._labels_of_origins = labels_of_origins
        self._backdrop = Backdrop(labels, labels_of_origins, compared=resources)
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
    def near_matches(self) -> list[tuple[Identifier, list[str]]] | None:
        """If matches were asked for and there is none, the nearest resources, each with what it lacks."""
        display, near = self._display, self._listed.near
        found = [(display.node(one.resource), lacks(one, display, self._labels)) for one in near]
        return None if self._matches is None else found

    @cached_property
    def resources(self) -> list[Identifier]:
        """The given resources that the result is true of, in the order of their IRIs, as in `origins`."""
        return list(map(self._display.node, self._resources))

    @cached_property
    def outliers(self) -> list[Identifier]:
        """The other given resources, which `at_least` left out."""
        return list(map(self._display.node, self._listed.outliers.terms))

    def explanation(self) -> Table:
        """`origins` as a table: one row for each unknown, one column for each resource."""
        return self._explained(self._document, {})

    def _explanation_beside(self, format: str) -> Table:
        document = self._document if format in GRAPH_WRITERS else self._with_variables
        return self._explained(document, {**self._labels_of_origins, **self._labels})

    def _explained(self, document: Document, labels: Mapping[Term, str]) -> Table:
        origins = self._origins or {}
        mentioned = dict.fromkeys(chain(document.leading, *document.triples))
        names = captions([(one, one, one) for one in self._resources], self._labels, self._display)
        return Table(
            ["common", *(f"resource{number}" for number in range(1, len(self._resources) + 1))],
            [
                (term, *(labels.get(one, one) for one in origins[term]))
                for term in mentioned
                if term in origins
            ],
            [document, *[self._display] * len(self._resources)],
            headings=["common", *(names.get(one) or self._display.term(one) for one in self._resources)],
            status=self.status,
            stats=self.stats,
        )

    @cached_property
    def _with_variables(self) -> Document:
        return Document(replace(self._description, head=(self._subject,)), self._terms, ranked=True)

    def _outlined(self) -> list[str]:
        with ONE_CALL_AT_A_TIME:  # counting what fits may ask clingo
            return list(self._text(self._with_variables, ())) if self._text else []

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
            if self._listed.near:
                _log.info("nothing else matches; --format text says what comes nearest")
            return
        if format == "text":
            write_lines(stream, chain(self._outlined(), self._listed.outline(self._display, self._labels)))
            return
        if format in QUERY_WRITERS:
            self._as_query.write(stream, format)
            if self._note:
                _log.info(self._note)
        else:
            if format in GRAPH_WRITERS:
                self._require_graph()
            super()._write(stream, format)
        if format in _WITH_COMMENTS:
            write_lines(stream, self._listed.comments(self._display, self._labels))
        elif self._matches and self._matches.terms:
            _log.warning("%s has no place for the matches: write them with --format tsv", format)
