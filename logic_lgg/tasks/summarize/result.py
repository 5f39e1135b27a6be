"""A summary as the result of a command, with its counts and its mapping."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, BinaryIO

from logic_lgg.context import Call
from logic_lgg.formats.writing import GRAPH_WRITERS
from logic_lgg.model import Description, Term, Terms, Triple, is_legal, merged_prefixes
from logic_lgg.model.progress import progress
from logic_lgg.model.spelling import RDF, XSD, literal_text
from logic_lgg.results import Result, Table
from logic_lgg.stores.database.result import EngineResult
from logic_lgg.stores.quotients.grouping import Grouping
from logic_lgg.stores.quotients.kinds import Kind
from logic_lgg.tasks.summarize.mapping import mapping_table
from logic_lgg.tasks.summarize.naming import NODE, names

if TYPE_CHECKING:
    from rdflib import Graph

__all__ = ["Summary"]

_COUNT = "urn:logic-lgg:count:"
_PREFIXES = Description((), prefixes={"node": NODE, "count": _COUNT})


class Summary(EngineResult):
    """A quotient summary. `len()` is its number of triples, without those that state counts."""

    def __init__(self, call: Call, grouping: Grouping, kind: Kind, *, counts: bool) -> None:
        with progress("naming the nodes"):
            texts = names(grouping.triples, grouping.sizes, call.terms)
        # A dictionary of its own, filled in the order of the names, makes every engine write the same bytes.
        terms = Terms()
        image = {
            term: terms.unknown(texts[term][2:]) if texts[term][0] == "_" else terms.constant(texts[term])
            for term in sorted(texts, key=lambda term: (term not in grouping.sizes, texts[term]))
        }
        edges = {(image[s], image[p], image[o]): count for (s, p, o), count in grouping.triples.items()}
        triples = sorted(filter(is_legal, edges), key=lambda triple: (triple[0] < 0, triple))
        sizes = {image[node]: size for node, size in grouping.sizes.items()}
        data = Description((), prefixes=grouping.prefixes)
        ontology = [call.knowledge.ontology] if call.knowledge.ontology else []

        merged = sum(sizes.values())
        status = (
            f"input {grouping.stated:,} triples, {kind.name} summary {len(triples):,}"
            + f" (and {len(edges) - len(triples):,} that RDF cannot write)" * (len(edges) > len(triples))
            + f"; {merged:,} data node{'s' * (merged != 1)} became {len(sizes):,}"
        )
        numbers: dict[Any, int] = dict(sorted(sizes.items()))
        if not grouping.shortcut:
            numbers.update((triple, edges[triple]) for triple in triples)
        super().__init__(
            Description(triples, prefixes=merged_prefixes([data, *ontology, _PREFIXES])),
            terms,
            status=status,
            stats={"kind": kind.name, "nodes": len(sizes), "shortcut": grouping.shortcut},
            counts=numbers,
        )
        self._settings = call.settings
        self._with_counts = counts
        self._source = grouping, call.terms, image

    @cached_property
    def mapping(self) -> Table:
        """Each subject and object of the saturated data, with the node of the summary that stands for it."""
        table = mapping_table(*self._source, self._document)
        table.formats = ("tsv", "csv", "json", "text")
        return table

    @cached_property
    def _as_rdf(self) -> EngineResult:
        """With the counts as triples, if they were asked for."""
        counts = _count_triples(self._counts, self._terms) if self._with_counts else ()
        triples = [*self._description.triples, *counts]
        result = Result(self._description.with_triples(triples), self._terms, status=self.status)
        return EngineResult.of(result, self._settings)

    @cached_property
    def graph(self) -> Graph:
        """The summary as an rdflib graph, with the counts if they were asked for."""
        return self._as_rdf.graph

    def _write(self, stream: BinaryIO, format: str) -> None:
        # Pictures show the counts that are known, asked for or not.
        if format in GRAPH_WRITERS or (format == "text" and not self._with_counts):
            self._as_rdf.write(stream, format)
        else:
            super()._write(stream, format)

    def _export(self, place: str) -> None:
        self._as_rdf.write(place)


def _count_triples(counts: Mapping[Any, int], terms: Terms) -> Iterator[Triple]:
    def integer(number: int) -> Term:
        return terms.constant(literal_text(str(number), datatype=XSD + "integer"))

    places = [terms.iri(RDF + place) for place in ("subject", "predicate", "object")]
    nodes, triples, edges = terms.iri(_COUNT + "nodes"), terms.iri(_COUNT + "triples"), 0
    for counted, number in counts.items():
        if isinstance(counted, int):
            yield counted, nodes, integer(number)
            continue
        edges += 1
        statement = terms.unknown(f"edge{edges}")
        yield from ((statement, place, term) for place, term in zip(places, counted, strict=True))
        yield statement, triples, integer(number)
