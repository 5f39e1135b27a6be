"""Quotient summaries."""
