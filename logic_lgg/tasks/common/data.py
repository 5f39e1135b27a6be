"""Where descriptions come from, and the case of files."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from logic_lgg.context import Call
from logic_lgg.errors import InputError
from logic_lgg.formats.labels import labellings
from logic_lgg.formats.reading.names import Names, near_names
from logic_lgg.formats.writing import Display
from logic_lgg.generalize.rooted.links import Links, Reach
from logic_lgg.model import Description, Term, Triple, is_iri, is_legal, merged_prefixes
from logic_lgg.model.spelling import literal_parts
from logic_lgg.stores import database as large
from logic_lgg.stores.matching import fitting
from logic_lgg.stores.relevance import Relevance
from logic_lgg.tasks.common.request import Request

if TYPE_CHECKING:
    from logic_lgg.formats.reading import Source

__all__ = ["Data", "Files"]

_NAMED_RESOURCES = 5


class Data(ABC):
    """Saturated triples. Only the legal ones count, since the query has to run on a store."""

    def __init__(self, call: Call, request: Request, graph: Description) -> None:
        self.name = graph.name
        self.prefixes = merged_prefixes([graph, *call.knowledge.ontologies])
        self.display = Display(call.terms, self.prefixes)
        self._call = call
        self._reach = Reach(request.depth, request.incoming, request.any_property)
        self._names = Names(self.prefixes, call.settings.reading.base)
        self._relevance = Relevance(request.only, request.ignore, self._names)
        self._take(graph.triples)

    def _take(self, saturated: Sequence[Triple]) -> None:
        terms = self._call.terms
        self.triples = list(filter(is_legal, saturated))
        self.links = Links(self._relevance.among(self.triples, terms), self._reach, terms)

    def resources(self, names: Sequence[str]) -> list[Term]:
        """Distinct, and in the order of their IRIs, so that the given order cannot show."""
        terms = self._call.terms
        readings = {name: list(map(terms.iri, self._names.readings(name))) for name in names}
        present = self._present([term for own in readings.values() for term in own])
        found = {name: next(filter(present.__contains__, own), None) for name, own in readings.items()}
        if missing := [name for name, term in found.items() if term is None]:
            lines = [self._not_found(name, readings[name]) for name in missing[:_NAMED_RESOURCES]]
            if more := len(missing) - len(lines):
                lines.append(f"nor are {more:,} more of the resources")
            raise InputError("\n".join(lines))
        return sorted({term for term in found.values() if term is not None}, key=terms.text)

    def _not_found(self, name: str, readings: Sequence[Term]) -> str:
        ontology = self._call.knowledge.ontology
        if ontology and any(triple[0] in readings for triple in ontology.triples):
            return (
                f"{name} is in the ontology but not in {self.name}; give the ontology as data to describe it"
            )
        near = " or ".join(self.display.prefixes.constant(f"<{iri}>") for iri in self._near(name, readings))
        return f"{name} is not in {self.name}" + (
            f"; did you mean {near}?" if near else self._names.fault(name)
        )

    @abstractmethod
    def _present(self, iris: Sequence[Term]) -> Collection[Term]:
        """Holds those that some triple mentions."""

    @abstractmethod
    def _near(self, name: str, readings: Sequence[Term]) -> list[str]: ...

    @abstractmethod
    def links_around(self, roots: Sequence[Term], reach: Reach) -> Links:
        """Holds the relevant triples that are within reach."""

    @abstractmethod
    def labellings(self, terms: Collection[Term]) -> Sequence[Triple]:
        """Holds the triples that label these terms."""

    @abstractmethod
    def answers(self, query: Description) -> Iterator[Term]:
        """Of a query with one answer variable, over all triples, relevant or not."""


class Files(Data):
    def __init__(self, call: Call, request: Request, sources: Sequence[Source]) -> None:
        if large.chosen(call, sources):
            from logic_lgg.stores.database.workspace import Workspace

            with Workspace(call, [sources]) as workspace:
                graph = workspace.inputs[0].with_triples(workspace.decoder.rows(workspace.saturated(0)))
        else:
            graph = call.saturate(call.read_data(sources))
        super().__init__(call, request, graph)
        self._relevance.warn_of_idle_choices(self.triples, self.display)

    @cached_property
    def _mentioned(self) -> set[Term]:
        return set().union(*self.triples)

    @cached_property
    def _spellings(self) -> list[tuple[str, str]]:
        text = self._call.terms.text
        labelled = (triple for triple in labellings(self.triples, self._call.terms) if triple[0] >= 0)
        return [
            *((text(term)[1:-1], "") for term in self._mentioned if is_iri(term)),
            *((text(s)[1:-1], literal_parts(text(o))[0]) for s, _, o in labelled),
        ]

    def _present(self, iris: Sequence[Term]) -> Collection[Term]:
        return self._mentioned

    def _near(self, name: str, readings: Sequence[Term]) -> list[str]:
        return near_names(self._call.terms.text(readings[0])[1:-1] if readings else name, self._spellings)

    def links_around(self, roots: Sequence[Term], reach: Reach) -> Links:
        return self.links

    def labellings(self, terms: Collection[Term]) -> Sequence[Triple]:
        return self.triples

    def answers(self, query: Description) -> Iterator[Term]:
        return fitting(query, self.triples, self._call)
