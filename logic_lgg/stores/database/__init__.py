"""Saturated graphs in DuckDB, PostgreSQL or Spark, for those that are too large for clingo."""
