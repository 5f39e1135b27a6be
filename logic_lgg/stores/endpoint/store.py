"""Descriptions that are read from a SPARQL endpoint as they are needed, and saturated here."""

from __future__ import annotations

import logging
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import partial
from typing import Any

from logic_lgg.context import Call
from logic_lgg.errors import LggError, LimitError, RuleError
from logic_lgg.formats.labels import LABEL_PROPERTIES
from logic_lgg.formats.reading.iris import fault_of
from logic_lgg.formats.writing.escaping import sparql_safe
from logic_lgg.formats.writing.naming import local_name
from logic_lgg.generalize.rooted.links import Links, Reach
from logic_lgg.generalize.rooted.neighbourhoods import neighbourhoods
from logic_lgg.model import Description, Term, Triple, is_iri
from logic_lgg.model.progress import progress
from logic_lgg.model.spelling import RDF, literal_text
from logic_lgg.rewriting.need import needs_reasoning
from logic_lgg.rewriting.query import Rewriting
from logic_lgg.stores.endpoint.paging import Pager
from logic_lgg.stores.endpoint.protocol import Connection
from logic_lgg.stores.relevance import Relevance
from logic_lgg.stores.store import Store

__all__ = ["EndpointStore"]

_BATCH = 100
_OFFERED = 3
_MOST_NEARBY = 10_000
"""How many resources one step from each of some others may have to describe."""
_PEER_KINDS, _PEERS = 2, 250


class EndpointStore(Store):
    """A term reaches a query only as canonical text, which has been checked and escaped."""

    is_remote = True

    def __init__(self, call: Call, url: str) -> None:
        call.stay_in_memory("--endpoint")
        connection = Connection(url, call.settings)
        super().__init__(call, Description((), None, connection.name))
        self._pager = Pager(connection, call)
        self._stated: dict[Triple, None] = {}
        self._described: set[Term] = set()
        self._answerer = self

    @property
    def has_gaps(self) -> bool:
        """A query cannot ask about a blank node."""
        return bool(self._pager.partial_pages) or any(min(triple) < 0 for triple in self._stated)

    def restrict(self, only: Sequence[str], ignore: Sequence[str]) -> None:
        self._relevance = Relevance(only, ignore, self._names)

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

    def describing(self, nodes: Collection[Term], roots: Sequence[Term], reach: Reach) -> Links:
        self._read([node for node in nodes if node >= 0 and node not in self._described], roots, reach)
        return super().describing(nodes, roots, reach)

    def around(self, roots: Sequence[Term], reach: Reach) -> Links:
        read_so_far = partial(super().around, roots, reach)
        describing = partial(self.describing, roots=roots, reach=reach)
        # What is read late may imply more about a node that was passed early.
        before = None
        while before is not (links := read_so_far()):
            before = links
            neighbourhoods(describing, roots, reach, self._call.budget)
        return links

    def nearby(self, roots: Sequence[Term], depth: int, *, past_literals: bool = False) -> Sequence[Triple]:
        reach, given = Reach(depth, incoming=True), set(roots)
        while True:
            links, nodes = super().around(roots, reach), given
            for level in range(depth - 1):
                steps = (step for node in nodes for step in links.leaving(node, at_root=not level))
                ends = {triple[end] for triple, end in steps if triple[end] >= 0}
                nodes = nodes.union(ends if past_literals else filter(is_iri, ends))
            if not (unread := nodes - self._described):
                return super().nearby(roots, depth)
            if len(unread - given) > _MOST_NEARBY:
                raise LimitError(f"depth {depth} would read {len(unread):,} more resources from {self.name}")
            self._read(list(unread), given, reach)

    def peers(self, resources: Sequence[Term]) -> Collection[Term]:
        """Some of any kind, some of their commonest classes, and some with their commonest properties."""
        given, typing = set(resources), self._call.terms.iri(RDF + "type")
        self.nearby(resources, 1)
        own = [triple for triple in self._stated if triple[0] in given]
        classes = Counter(f"?s a {self._spelled(o)}" for _, p, o in own if p == typing and is_iri(o))
        properties = Counter(f"?s {self._spelled(p)} ?o" for _, p in {t[:2] for t in own if t[1] != typing})
        patterns = ["?s ?p ?o"]
        for uses in (classes, properties):
            patterns += sorted(uses, key=lambda pattern: (-uses[pattern], pattern))[:_PEER_KINDS]
        samples = (f"{{ SELECT DISTINCT ?s WHERE {{ {each} }} LIMIT {_PEERS} }}" for each in patterns)
        return {term for sample in samples for (term,) in self._pager.rows("s", sample) if is_iri(term)}

    def _read(self, nodes: Sequence[Term], roots: Collection[Term], reach: Reach) -> None:
        # With an ontology, a triple that is left out may imply one that is not.
        pattern = "?s ?p ?o" + ("" if self._call.knowledge.ontology else self._relevance.sparql_filter())
        triples = self._about("s", filter(is_iri, nodes), "spo", pattern)
        if reach.incoming:
            members = "" if reach.any_property else f" FILTER(?p != <{RDF}type>)"
            triples += self._about("o", (node for node in nodes if node in roots), "spo", pattern)
            triples += self._about(
                "o", (node for node in nodes if node not in roots), "spo", pattern + members
            )
        self._described.update(nodes)
        if triples:
            self._stated.update(dict.fromkeys(triples))
            self._triples = self._call.saturate(Description(list(self._stated), None, self.name)).triples
            self._links.clear()
            self._relevant = None
            vars(self).pop("legal", None)

    def _labellings(self, terms: Collection[Term]) -> Sequence[Triple]:
        try:
            return [*self.legal, *self._about("s", filter(is_iri, terms), "spo", _LABELLED)]
        except LggError as error:
            logging.getLogger(__name__).info("some labels are missing: %s", error)
            return self.legal

    def _solutions(
        self, query: Description, comparisons: Sequence[tuple[Term, str, Term]] = ()
    ) -> Iterator[tuple[Term, ...]]:
        """The server may do no reasoning, so it is sent the rewriting."""
        columns = [self._spelled(variable)[1:] for variable in query.head or ()]
        body = " . ".join(" ".join(map(self._spelled, triple)) for triple in query.triples)
        for variable, operator, limit in comparisons:
            body += f" FILTER({self._spelled(variable)} {operator} {self._spelled(limit)})"
        refusal = None
        if needs_reasoning(self._call, [query], self._stated):
            try:
                rewriting = Rewriting(self._call, [query], self._stated, [comparisons], prefixed=False)
                columns, body = rewriting.columns, " ".join(map(str.strip, rewriting.lines))
            except RuleError as error:
                refusal = error
        before = self._pager.partial_pages
        yield from self._pager.rows(columns, body)
        if refusal:
            raise refusal
        if self._pager.partial_pages > before:
            raise LimitError("the server gave only a part of the answers", file=self.name)

    def matches(self, query: Description) -> Iterator[Term]:
        return (term for (term,) in self._solutions(query))

    def unread_matches(
        self, query: Description, comparisons: Sequence[tuple[Term, str, Term]]
    ) -> Iterator[Term]:
        return (term for (term,) in self._solutions(query, comparisons))

    def rows(self, query: Description) -> Sequence[Sequence[Term]]:
        return sorted(self._solutions(query), key=lambda row: list(map(self._call.terms.sort_key, row)))

    def count(self, query: Description) -> int:
        return sum(1 for _ in self._solutions(query))


_LABELLED = f"VALUES ?p {{ {' '.join(f'<{iri}>' for iri in LABEL_PROPERTIES)} }} ?s ?p ?o"
