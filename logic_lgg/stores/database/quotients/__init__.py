"""Summaries of graphs that stay in a database, in SQL that DuckDB, PostgreSQL and Spark all run."""

from logic_lgg.stores.database.quotients.declarations import compiles
from logic_lgg.stores.database.quotients.quotients import grouped_in_database

__all__ = ["compiles", "grouped_in_database"]
