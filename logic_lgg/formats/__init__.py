"""Graphs and queries from and to text."""
