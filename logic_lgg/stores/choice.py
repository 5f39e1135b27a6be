"""Where the data of a call is kept. An engine is loaded only once it has been chosen."""

from __future__ import annotations

import logging
import math
import os
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

from logic_lgg.context import Call
from logic_lgg.engines.fast_paths import is_standard
from logic_lgg.engines.sql.connecting import SQL_ENGINES, memory_bytes, sql_engine
from logic_lgg.engines.sql.places import table_name
from logic_lgg.errors import InputError
from logic_lgg.files.opening import STANDARD_INPUT, compression_of
from logic_lgg.formats.query import Query
from logic_lgg.formats.reading import Source
from logic_lgg.formats.reading.detection import LINE_FORMATS, QUERY_FORMATS
from logic_lgg.formats.reading.lines import Probe, probe
from logic_lgg.generalize.lgg import legal_inputs
from logic_lgg.model import Description
from logic_lgg.model.progress import progress
from logic_lgg.results import Result
from logic_lgg.stores.inputs import Fetched, Inputs
from logic_lgg.stores.store import Store

__all__ = ["open_inputs", "open_store"]

_log = logging.getLogger(__name__)

LARGE = 50_000
"""From about so many triples, starting DuckDB takes less time than it saves."""

_STREAMED_COVER = 50_000
"""Beyond this an unpruned cover is written sooner through DuckDB, its start-up included."""

_LINE_BYTES, _OTHER_BYTES, _PACKING = 150, 60, 15


def open_inputs(call: Call, sources: Sequence[Source]) -> Inputs:
    """Nothing is read before it is asked for."""
    if not _needs_database(call, sources, ("background", "stand_ins", "cover_graph")):
        return _SmallInputs(call, sources)
    from logic_lgg.stores.database.inputs import DatabaseInputs

    return DatabaseInputs(call, sources)


@contextmanager
def open_store(
    call: Call,
    sources: Sequence[Source],
    *,
    endpoint: str | None = None,
    queries: Sequence[Description] | None = None,
) -> Iterator[Store]:
    """The merge of the graphs, or the data at the endpoint, saturated with the ontology as background.

    A store that is opened for `queries` holds the ontology too, and what the rules say of their constants.
    """
    if endpoint is not None:
        if sources:
            raise InputError(
                "give graphs or --endpoint, not both; a schema or prefixes can come with --ontology"
            )
        from logic_lgg.stores.endpoint.store import EndpointStore

        yield EndpointStore(call, endpoint)
        return
    needs = ["background"] * (queries is None)
    in_database = bool(sources) and _needs_database(call, sources, needs)
    if in_database and queries is not None and not is_standard(call.knowledge.library, "homomorphism"):
        call.stay_in_memory("homomorphism.lp", needs_grounder=True)
        in_database = False
    if not in_database:
        yield Store(call, (call.saturate if queries is None else call.close)(call.read_data(sources)))
        return
    from logic_lgg.stores.database.store import DatabaseStore
    from logic_lgg.stores.database.workspace import Workspace

    used = {term for query in queries or () for triple in query.triples for term in triple if term >= 0}
    with Workspace(call, [sources], needs, constants=map(call.terms.text, used)) as workspace:
        if queries is None:
            triples = workspace.saturated(0)
        else:
            with progress(f"saturating {workspace.inputs[0].name}"):
                triples = workspace.with_ontology(0)
        yield DatabaseStore(workspace, triples)


class _SmallInputs(Inputs):
    """Inputs in memory, whose cover may yet be large."""

    def _cover(self, fetched: Fetched) -> Result:
        call, graphs = self._call, fetched.saturated
        may_stream = call.settings.engine == "auto" and not (call.settings.declared or graphs[0].is_query)
        if may_stream and call.knowledge.library.program("cover_graph").clauses is not None:
            counts = [Counter(triple[1] for triple in graph.triples) for graph in graphs]
            if sum(math.prod(count[p] for count in counts) for p in counts[0]) > _STREAMED_COVER:
                from logic_lgg.stores.database.covers import cover_of

                return cover_of(call, legal_inputs(graphs, call)[0], fetched.sizes)
        return super()._cover(fetched)


def _needs_database(call: Call, sources: Sequence[Source], programs: Sequence[str]) -> bool:
    """`programs` are those that the database may have to run."""
    settings = call.settings
    memory_bytes(settings.memory_limit)
    tables = [source for source in sources if table_name(source) is not None]
    on_sql = settings.engine in (*SQL_ENGINES, "auto")
    if tables and not (on_sql and sql_engine(settings) == "postgres"):
        raise InputError(
            "a table can only be read with --engine postgres and --database URL", file=str(tables[0])
        )
    if not on_sql:
        return False
    named = settings.names_engine
    if not named and (settings.declared or sum(map(_unpacked_bytes, sources)) < LARGE * _OTHER_BYTES):
        return False  # the usual case, told without reading anything
    probes = [probe(source, settings.reading) for source in sources]
    if any(isinstance(source, Query) for source in sources) or any(
        p and p.format in QUERY_FORMATS for p in probes
    ):
        if named:
            _log.info("queries are small, so clingo does this instead of %s", sql_engine(settings))
        return False
    if named:
        return True
    return sum(map(_estimated_triples, sources, probes)) >= LARGE and _compiles(call, programs)


def _unpacked_bytes(source: Source) -> float:
    """Infinite if the size of a file does not tell."""
    if isinstance(source, str | os.PathLike) and source != STANDARD_INPUT and os.path.isfile(source):
        with suppress(OSError), open(source, "rb") as raw:
            return math.inf if compression_of(raw.read(10)) else os.path.getsize(source)
    return math.inf


def _estimated_triples(source: Source, found: Probe | None) -> float:
    if found is None:
        rdflib = sys.modules.get("rdflib")
        return len(source) if rdflib and isinstance(source, rdflib.Graph) else 0
    unpacked = found.size * (_PACKING if found.compression else 1)
    return unpacked / (_LINE_BYTES if found.format in LINE_FORMATS else _OTHER_BYTES)


def _compiles(call: Call, programs: Sequence[str]) -> bool:
    from logic_lgg.stores.database.programs import compiles, stages_of

    with call.knowledge.library.browsing():
        return compiles(stages_of(call.knowledge, programs), insist=False)
