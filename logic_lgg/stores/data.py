"""Data as questions see it: merged with the ontology, and closed under the rules."""

from __future__ import annotations

import logging
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Protocol

from logic_lgg.context import Call
from logic_lgg.engines.fast_paths import is_standard
from logic_lgg.errors import InputError
from logic_lgg.model import Description, merged
from logic_lgg.model.progress import progress
from logic_lgg.results import Table
from logic_lgg.stores import database as large

if TYPE_CHECKING:
    from logic_lgg.formats.reading import Source

__all__ = ["Answerer", "answerer", "closed", "read_query"]


class Answerer(Protocol):
    def count(self, query: Description) -> int: ...

    def answers(self, query: Description) -> Table: ...


def read_query(call: Call, source: Source, advice: str) -> Description:
    query = call.read(source)
    if not query.is_query:
        raise InputError(f"this is a graph, but a query is needed here; {advice}", file=query.name)
    return query


def closed(call: Call, graph: Description) -> Description:
    """All generalized triples that follow from a graph and the ontology together."""
    ontology = call.knowledge.ontology
    whole = graph if ontology is None else merged([graph, ontology])
    with progress(f"saturating {graph.name}"):
        return whole.with_triples(call.knowledge.saturator.closure(whole.triples, call.terms))


@contextmanager
def answerer(call: Call, sources: Sequence[Source], queries: Sequence[Description]) -> Iterator[Answerer]:
    """The closed data, on the engine that suits it."""
    # numpy is imported only now, as `entails` and `explain` do without it.
    from logic_lgg.stores.database.fetching import fetched
    from logic_lgg.stores.joins.evaluation import Store

    on_sql = bool(sources) and large.chosen(call, sources)
    if on_sql and not is_standard(call.knowledge.library, "homomorphism"):
        logging.getLogger(__name__).info("homomorphism.lp was edited, and only clingo runs it")
        on_sql = False
    if on_sql:
        with large.saturated_data(call, sources, queries=queries) as data:
            store = fetched(data, call) or data
            call.restart_clock()
            yield store
    else:
        graph = closed(call, call.read_data(sources))
        store = Store(graph.triples, graph.prefixes, call)
        call.restart_clock()
        yield store
