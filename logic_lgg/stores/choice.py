"""Whether a call runs on a SQL engine, and whether its result can go where it was told to."""

from __future__ import annotations

import logging
import math
import os
import sys
from collections.abc import Sequence
from contextlib import closing, suppress
from typing import TYPE_CHECKING

from logic_lgg.engines.sql.connecting import SQL_ENGINES, connect, memory_bytes, sql_engine
from logic_lgg.engines.sql.places import is_folder_name, table_name
from logic_lgg.errors import InputError
from logic_lgg.files.atomic import check_writable
from logic_lgg.files.opening import STANDARD_INPUT, compression_of
from logic_lgg.formats.query import Query
from logic_lgg.formats.reading.detection import LINE_FORMATS, QUERY_FORMATS
from logic_lgg.formats.reading.lines import Probe, probe
from logic_lgg.model.settings import Settings

if TYPE_CHECKING:
    from logic_lgg.context import Call
    from logic_lgg.formats.reading import Source

__all__ = ["check_destination", "chosen", "is_engine_place"]

_log = logging.getLogger(__name__)

LARGE = 50_000
"""From about so many triples, starting DuckDB takes less time than it saves."""

_LINE_BYTES, _OTHER_BYTES, _PACKING = 150, 60, 15


def chosen(call: Call, sources: Sequence[Source]) -> bool:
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
    named = settings.engine != "auto" or bool(settings.database or settings.master)
    if not named and sum(map(_unpacked_bytes, sources)) < LARGE * _OTHER_BYTES:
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
    return sum(map(_estimated_triples, sources, probes)) >= LARGE and _compiles(call)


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


def _compiles(call: Call) -> bool:
    from logic_lgg.stores.database.programs import compiles, stages_of

    return compiles(stages_of(call.knowledge, ("background", "stand_ins", "cover_graph")), insist=False)


def is_engine_place(settings: Settings, place: str | os.PathLike[str]) -> bool:
    """Whether an output is a table or a folder of part files."""
    is_spark = settings.engine in ("spark", "auto") and sql_engine(settings) == "spark"
    return table_name(place) is not None or (is_spark and is_folder_name(place))


def check_destination(settings: Settings, place: str) -> None:
    """Raise before the work what writing a graph to this file, table or folder would raise after it."""
    if not is_engine_place(settings, place):
        check_writable(place)
    elif table_name(place) is not None and (
        settings.engine not in ("postgres", "auto") or not settings.database
    ):
        raise InputError("a table can only be written with --engine postgres and --database URL", file=place)
    else:
        with closing(connect(settings)) as database:
            database.check_destination(place)
