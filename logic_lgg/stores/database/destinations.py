"""Outputs that only an engine can write: a table, or a folder of part files."""

from __future__ import annotations

import os
from contextlib import closing

from logic_lgg.engines.sql.connecting import connect, sql_engine
from logic_lgg.engines.sql.places import is_folder_name, table_name
from logic_lgg.errors import InputError
from logic_lgg.files.atomic import check_writable
from logic_lgg.model.settings import Settings

__all__ = ["check_destination", "is_engine_place"]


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
