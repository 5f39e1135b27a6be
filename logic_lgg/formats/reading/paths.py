"""Reading a file: decode it, find its format, and hand it to that format's reader."""

from __future__ import annotations

import logging
import os
from dataclasses import replace
from pathlib import Path

from logic_lgg.files.decoding import EncodingError, decode, marked_encoding, tidy
from logic_lgg.files.opening import STANDARD_INPUT, FilePath, display_name, read_bytes
from logic_lgg.formats.reading.detection import LINE_FORMATS, QUERY_FORMATS, chosen_format
from logic_lgg.formats.reading.graphs import read_graph_text
from logic_lgg.formats.reading.iris import checked_base
from logic_lgg.model import Description, Terms
from logic_lgg.model.settings import ReadOptions

__all__ = ["read_path"]

logger = logging.getLogger(__name__)


def read_path(path: FilePath, terms: Terms, options: ReadOptions) -> list[Description]:
    """A graph, or the branches of a query."""
    name = display_name(path)
    options = replace(options, base=checked_base(options.base) or _url(path))
    text = _text(read_bytes(path), name, options)
    syntax = chosen_format(text, name, options.input_format)
    if syntax in QUERY_FORMATS:
        from logic_lgg.formats.reading.queries import read_query

        reading = read_query(text, name, terms, options)
        reading.tell()
        return reading.branches
    graph = read_graph_text(text, name, syntax, terms, options)
    if not graph.triples:
        logger.info("%s: holds no triples", name)
    return [graph]


def _text(data: bytes, name: str, options: ReadOptions) -> str:
    try:
        return decode(data, name, options.encoding)
    except EncodingError:
        if options.lenient and not options.encoding and marked_encoding(data) in (None, "utf-8"):
            # The reader of lines skips and counts those that hold a stray byte.
            text = tidy(data.decode("utf-8", "surrogateescape"))
            if chosen_format(text, name, options.input_format) in LINE_FORMATS:
                return text
        raise


def _url(path: FilePath) -> str:
    if path == STANDARD_INPUT:
        return Path.cwd().as_uri().rstrip("/") + "/"
    return Path(os.path.abspath(path)).as_uri()
