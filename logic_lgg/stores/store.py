"""One saturated graph, and all that a task may ask of it."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from functools import cached_property
from operator import itemgetter
from typing import Protocol

from logic_lgg.context import Call
from logic_lgg.errors import InputError
from logic_lgg.formats.labels import best_labels, labellings
from logic_lgg.formats.reading.names import Names, near_names
from logic_lgg.formats.writing import Display, Document
from logic_lgg.generalize.rooted.links import Links, Reach
from logic_lgg.model import Description, Term, Triple, is_iri, is_legal, is_literal, merged_prefixes
from logic_lgg.model.spelling import literal_parts
from logic_lgg.results import Table
from logic_lgg.stores.answering.matching import fitting
from logic_lgg.stores.relevance import Relevance

__all__ = ["Answerer", "Store"]

_NAMED_RESOURCES = 5


class Answerer(Protocol):
    def count(self, query: Description) -> int: ...

    def rows(self, query: Description) -> Sequence[Sequence[Term]]:
        """Distinct, and sorted by the terms' text, with blank nodes last."""


class Store:
    """A graph in memory. Subclasses keep theirs elsewhere, and are given its name and prefixes alone.

    Queries match generalized triples too, but an answer must make legal RDF of the places where it stands.
    """

    is_remote = False
    """Whether triples are read as they are asked for, so that `scan` may lack some."""

    def __init__(self, call: Call, graph: Description) -> None:
        self.name = graph.name
        self.prefixes = merged_prefixes([graph, *call.knowledge.ontologies])
        self.display = Display(call.terms, self.prefixes)
        self._call = call
        self._triples = graph.triples
        self._names = Names(self.prefixes, call.settings.reading.base)
        self._relevance = Relevance((), (), self._names)
        self._links: dict[tuple[bool, bool], Links] = {}
        self._relevant: Sequence[Triple] | None = None

    def scan(self) -> Sequence[Triple]:
        """All generalized triples, in memory. At an endpoint, those that have been read so far."""
        return self._triples

    @cached_property
    def legal(self) -> Sequence[Triple]:
        """The triples of `scan` that another store could hold."""
        triples = self.scan()
        subjects, properties = (set(map(itemgetter(place), triples)) for place in (0, 1))
        if any(map(is_literal, subjects)) or not all(map(is_iri, properties)):
            return list(filter(is_legal, triples))
        return triples

    @property
    def has_gaps(self) -> bool:
        """Whether it may have failed to give triples that it was asked for."""
        return False

    @cached_property
    def _answerer(self) -> Answerer:
        from logic_lgg.stores.answering.evaluation import Joins

        return Joins(self.scan(), self._call)

    def count(self, query: Description) -> int:
        """The number of distinct answers."""
        return self._answerer.count(query)

    def rows(self, query: Description) -> Sequence[Sequence[Term]]:
        return self._answerer.rows(query)

    def answers(self, query: Description) -> Table:
        terms = self._call.terms
        display = Display(terms, {**self.prefixes, **query.prefixes})
        return Table(Document(query, terms).columns, self.rows(query), display, status="")

    def matches(self, query: Description) -> Iterator[Term]:
        """The values of a query's one answer variable, each as soon as it is found."""
        return fitting(query, self.scan(), self._call)

    def unread_matches(
        self, query: Description, comparisons: Sequence[tuple[Term, str, Term]]
    ) -> Iterator[Term]:
        """Holds the matches that `scan` cannot show. A comparison is a variable, an operator and a value."""
        return iter(())

    def restrict(self, only: Sequence[str], ignore: Sequence[str]) -> None:
        """Choose the properties that `around` and `nearby` follow. Queries still see all."""
        self._relevance = Relevance(only, ignore, self._names)
        self._relevance.warn_of_idle_choices(self.legal, self.display)

    def around(self, roots: Sequence[Term], reach: Reach) -> Links:
        """Holds the legal, relevant triples that are within reach of the roots."""
        key, terms = (reach.incoming, reach.any_property), self._call.terms
        if key not in self._links:
            self._links[key] = Links(self._relevance.among(self.legal, terms), reach, terms)
        return self._links[key]

    def describing(self, nodes: Collection[Term], roots: Sequence[Term], reach: Reach) -> Links:
        """Holds the legal, relevant triples that are one step from the nodes, on the way from the roots."""
        return Store.around(self, roots, reach)

    def nearby(self, roots: Sequence[Term], depth: int, *, past_literals: bool = False) -> Sequence[Triple]:
        """Holds the legal, relevant triples within so many steps, in either direction, of any one root.

        It is the same object for as long as it has the same triples.
        """
        if self._relevant is None:
            self._relevant = list(self._relevance.among(self.legal, self._call.terms))
        return self._relevant

    def peers(self, resources: Sequence[Term]) -> Collection[Term]:
        """The IRIs to compare these with: all, or a sample if they are not at hand."""
        return list(filter(is_iri, self._mentioned))

    def labels(self, terms: Collection[Term]) -> dict[Term, str]:
        """The name that the data or the ontology gives to each term that has one."""
        ontology = self._call.knowledge.ontology
        triples = [*self._labellings(terms), *(ontology.triples if ontology else ())]
        return best_labels(triples, terms, self._call.terms)

    def _labellings(self, terms: Collection[Term]) -> Sequence[Triple]:
        return self.legal

    def resources(self, names: Sequence[str]) -> list[Term]:
        """What the names mean: distinct, and in the order of their IRIs, not as given."""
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

    def _present(self, iris: Sequence[Term]) -> Collection[Term]:
        """Holds those that some triple mentions."""
        return self._mentioned

    def _near(self, name: str, readings: Sequence[Term]) -> list[str]:
        return near_names(self._call.terms.text(readings[0])[1:-1] if readings else name, self._spellings)

    @cached_property
    def _mentioned(self) -> set[Term]:
        return set().union(*self.legal)

    @cached_property
    def _spellings(self) -> list[tuple[str, str]]:
        text = self._call.terms.text
        labelled = (triple for triple in labellings(self.legal, self._call.terms) if triple[0] >= 0)
        return [
            *((text(term)[1:-1], "") for term in self._mentioned if is_iri(term)),
            *((text(s)[1:-1], literal_parts(text(o))[0]) for s, _, o in labelled),
        ]
