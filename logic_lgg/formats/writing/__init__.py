"""Graphs and queries as text: Turtle, SPARQL and the rest, and single terms for messages and tables."""

from logic_lgg.formats.writing.columns import aligned
from logic_lgg.formats.writing.display import Display
from logic_lgg.formats.writing.document import Document
from logic_lgg.formats.writing.escaping import printable
from logic_lgg.formats.writing.prefixes import WELL_KNOWN_PREFIXES
from logic_lgg.formats.writing.syntaxes import GRAPH_WRITERS, QUERY_WRITERS, write_lines

__all__ = [
    "GRAPH_WRITERS",
    "QUERY_WRITERS",
    "WELL_KNOWN_PREFIXES",
    "Display",
    "Document",
    "aligned",
    "printable",
    "write_lines",
]
