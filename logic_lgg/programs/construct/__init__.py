"""Reads SPARQL CONSTRUCT queries as rules, by translating them into the language of rule files."""
