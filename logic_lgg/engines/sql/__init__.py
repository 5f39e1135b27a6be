"""The rule files as SQL over integer-coded triples, on DuckDB, PostgreSQL or Spark.

A `Store` holds graphs in a `Database`. An `Evaluation` runs a program over them: `shapes` turns its clauses
into `flat` ones over integer columns, `joins` writes each as a SELECT, and `fixpoint` repeats those that
recur. The folders hold what differs between the engines: a few phrases of SQL, loading and writing.
"""
