"""Answering queries over triples in memory, by joins that are planned from the rows themselves."""
