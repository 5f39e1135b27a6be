"""Opens the database that the settings name, and chooses how to load it."""

from __future__ import annotations

import re
from collections.abc import Callable
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

from logic_lgg.errors import InputError
from logic_lgg.model.interruptions import holding_interruption
from logic_lgg.model.settings import Settings

if TYPE_CHECKING:
    from logic_lgg.engines.sql.database import Database
    from logic_lgg.engines.sql.loading import Staging

__all__ = ["SQL_ENGINES", "connect", "memory_bytes", "sql_engine", "staging_for"]

SQL_ENGINES = ("duckdb", "postgres", "spark")

_LEAST_MEMORY, _MOST_MEMORY = 10**8, 10**15


def sql_engine(settings: Settings) -> str:
    """The SQL engine to use, if one is used at all."""
    if settings.engine in SQL_ENGINES:
        return settings.engine
    return "postgres" if settings.database else "spark" if settings.master else "duckdb"


def memory_bytes(limit: str | None) -> int | None:
    """
    >>> memory_bytes("1.5GB"), memory_bytes("512 MiB"), memory_bytes(None)
    (1500000000, 536870912, None)
    """
    if limit is None:
        return None
    match = re.fullmatch(r"(\d+(?:\.\d+)?)\s*([kmgt])(i?)b?", str(limit).strip().lower())
    if not match:
        raise InputError(f"--memory-limit takes a size such as 500MB or 4GB, not {limit!r}")
    amount = float(match[1]) * (1024 if match[3] else 1000) ** ("kmgt".index(match[2]) + 1)
    if amount < _LEAST_MEMORY:
        raise InputError(f"--memory-limit must be at least 100MB, not {limit}")
    if amount > _MOST_MEMORY:
        raise InputError(f"--memory-limit must be at most 1000TB, not {limit}")
    return int(amount)


def connect(settings: Settings) -> Database:
    engine, memory = sql_engine(settings), memory_bytes(settings.memory_limit)
    if engine == "duckdb":
        with holding_interruption():  # inside the loading of its extension, Ctrl-C can abort the process
            from logic_lgg.engines.sql.duck.database import DuckDB

        return DuckDB(memory)
    package = "psycopg" if engine == "postgres" else "pyspark"
    if not find_spec(package):
        raise InputError(f"--engine {engine} needs the package {package}: pip install 'logic-lgg[{engine}]'")
    if engine == "spark":
        from logic_lgg.engines.sql.spark.database import Spark

        return Spark(settings.master, memory)
    if not settings.database:
        raise InputError("--engine postgres needs --database URL, such as postgresql://user@host/name")
    from logic_lgg.engines.sql.postgres.database import Postgres

    return Postgres(settings.database)


def staging_for(database: Database) -> Staging:
    staging: Callable[[Any], Staging]
    if database.name == "duckdb":
        from logic_lgg.engines.sql.duck.loading import BlockStaging as staging
    elif database.name == "spark":
        from logic_lgg.engines.sql.spark.loading import PathStaging as staging
    else:
        from logic_lgg.engines.sql.postgres.loading import TableStaging as staging
    return staging(database)
