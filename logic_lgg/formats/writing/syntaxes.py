"""The writers by format name. Each turns a `Document` into pieces of text."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import islice
from typing import BinaryIO

from logic_lgg.formats.writing.document import Document
from logic_lgg.formats.writing.graphs import ntriples, turtle
from logic_lgg.formats.writing.jsonld import jsonld
from logic_lgg.formats.writing.queries import rule, sparql
from logic_lgg.formats.writing.rdfxml import rdfxml

__all__ = ["GRAPH_WRITERS", "QUERY_WRITERS", "write_lines"]

Writer = Callable[[Document], Iterable[str]]

GRAPH_WRITERS: dict[str, Writer] = {
    "turtle": turtle,
    "ntriples": ntriples,
    "rdfxml": rdfxml,
    "jsonld": jsonld,
}
QUERY_WRITERS: dict[str, Writer] = {"sparql": sparql, "rule": rule}


def write_lines(stream: BinaryIO, pieces: Iterable[str]) -> None:
    """Write pieces of text as UTF-8, in batches. Nothing is put between them."""
    remaining = iter(pieces)
    while batch := list(islice(remaining, 4096)):
        stream.write("".join(batch).encode())
