"""The engines and the file writer of the tests on databases."""

from tests.engines.conftest import database_url, duckdb, engine, postgres, spark, streamed, write

__all__ = ["database_url", "duckdb", "engine", "postgres", "spark", "streamed", "write"]
