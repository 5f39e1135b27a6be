"""Descriptions that are read from a SPARQL endpoint as they are needed, and saturated here."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Any

from logic_lgg.context import Call
from logic_lgg.formats.labels import LABEL_PROPERTIES
from logic_lgg.formats.reading.iris import fault_of
from logic_lgg.formats.writing.escaping import sparql_safe
from logic_lgg.formats.writing.naming import local_name
from logic_lgg.generalize.rooted.links import Links, Reach
from logic_lgg.generalize.rooted.neighbourhoods import neighbourhoods
from logic_lgg.model import Description, Term, Triple, is_iri
from logic_lgg.model.progress import progress
from logic_lgg.model.spelling import RDF, literal_text
from logic_lgg.stores.endpoint.paging import Pager
from logic_lgg.stores.endpoint.protocol import Connection
from logic_lgg.tasks.common.data import Data
from logic_lgg.tasks.common.request import Request

__all__ = ["Endpoint"]

_BATCH = 100
_OFFERED = 3


class Endpoint(Data):
    """A term reaches a query only as canonical text, which has been checked and escaped."""

    def __init__(self, call: Call, request: Request, url: str) -> None:
        call.stay_in_memory("common --endpoint")
        connection = Connection(url)
        self._pager = Pager(connection, call)
        self._stated: dict[Triple, None] = {}
        self._described: set[Term] = set()
        super().__init__(call, request, Description((), None, connection.name))
        # With an ontology, a triple that is left out may imply one that is not.
        self._filter = "" if call.knowledge.ontology else self._relevance.sparql_filter()

    def _spelled(self, term: Term) -> str:
        return f"?v{-term}" if term < 0 else sparql_safe(self._call.terms.text(term))

    def _about(self, variable: str, nodes: Iterable[Term], columns: str, pattern: str) -> list[Any]:
        """The rows of a pattern, with each of the nodes as the value of a variable."""
        texts = sorted(map(self._spelled, nodes))
        rows: list[tuple[Term, ...]] = []
        with progress(f"reading {self.name}", len(texts)) as task:
            for start in range(0, len(texts), _BATCH):
                values = " ".join(texts[start : start + _BATCH])
                rows += self._pager.rows(columns, f"VALUES ?{variable} {{ {values} }} {pattern}")
                task.done = min(start + _BATCH, len(texts))
        return rows

    def _present(self, iris: Sequence[Term]) -> Collection[Term]:
        present: set[Term] = set()
        for pattern in ("?r ?p ?o", "?s ?p ?r", "?s ?r ?o"):
            rows = self._about("r", set(iris) - present, "r", f"FILTER EXISTS {{ {pattern} }}")
            present.update(term for (term,) in rows)
        return present

    def _near(self, name: str, readings: Sequence[Term]) -> list[str]:
        """Only what an index can answer: the usual slips in an IRI, and its last part as a label."""
        terms = self._call.terms
        iri = terms.text(readings[0])[1:-1] if readings else name
        local = local_name(iri)
        forms = sorted(
            {local, local.lower(), local.capitalize(), local.title(), local[:1].upper() + local[1:]}
        )
        guesses = [iri[: iri.rfind(local)] + form for form in forms] + [iri + "/", iri.removesuffix("/")]
        guesses += [iri.replace("https:", "http:", 1), iri.replace("http:", "https:", 1)]
        valid = [terms.iri(guess) for guess in guesses if readings and fault_of(guess) is None]
        found = set(self._present(valid))
        words = [form.replace("_", " ") for form in forms if form.isprintable()]
        labels = {terms.constant(literal_text(text, language=tag)) for text in words for tag in (None, "en")}
        found.update(s for (s,) in self._about("o", labels, "s", _LABELLED) if s >= 0)
        return sorted(terms.text(term)[1:-1] for term in found)[:_OFFERED]

    def links_around(self, roots: Sequence[Term], reach: Reach) -> Links:
        def describing(nodes: Collection[Term]) -> Links:
            self._read([node for node in nodes if node >= 0 and node not in self._described], roots)
            return self.links

        # What is read late may imply more about a node that was passed early.
        before = None
        while before is not self.links:
            before = self.links
            neighbourhoods(describing, roots, reach, self._call.budget)
        return self.links

    def _read(self, nodes: Sequence[Term], roots: Collection[Term]) -> None:
        pattern = "?s ?p ?o" + self._filter
        triples = self._about("s", filter(is_iri, nodes), "spo", pattern)
        if self._reach.incoming:
            members = "" if self._reach.any_property else f" FILTER(?p != <{RDF}type>)"
            triples += self._about("o", (node for node in nodes if node in roots), "spo", pattern)
            triples += self._about(
                "o", (node for node in nodes if node not in roots), "spo", pattern + members
            )
        self._described.update(nodes)
        if triples:
            self._stated.update(dict.fromkeys(triples))
            self._take(self._call.saturate(Description(list(self._stated), None, self.name)).triples)

    def labellings(self, terms: Collection[Term]) -> Sequence[Triple]:
        return [*self.triples, *self._about("s", filter(is_iri, terms), "spo", _LABELLED)]

    def answers(self, query: Description) -> Iterator[Term]:
        (root,) = query.head or ()
        body = " . ".join(" ".join(map(self._spelled, triple)) for triple in query.triples)
        return (term for (term,) in self._pager.rows([self._spelled(root)[1:]], body))


_LABELLED = f"VALUES ?p {{ {' '.join(f'<{iri}>' for iri in LABEL_PROPERTIES)} }} ?s ?p ?o"
