"""The engines and the file writer of the tests on large graphs."""

from tests.engines.conftest import database_url, duckdb, engine, postgres, spark, write

__all__ = ["database_url", "duckdb", "engine", "postgres", "spark", "write"]
