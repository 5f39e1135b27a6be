"""Apache Spark, through pyspark. Only SQL runs on the executors, so they need no Python."""
