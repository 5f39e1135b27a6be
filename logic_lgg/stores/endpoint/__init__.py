"""Data at a SPARQL endpoint."""
