"""Graphs and queries from files, rdflib graphs and parsed queries."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, TypeAlias, Union

from logic_lgg.errors import InputError
from logic_lgg.formats.reading.detection import INPUT_FORMATS
from logic_lgg.formats.reading.imports import note_missing_imports
from logic_lgg.formats.reading.parsed import ParsedQuery
from logic_lgg.formats.reading.paths import read_path
from logic_lgg.model import Description, Terms
from logic_lgg.model.settings import ReadOptions

if TYPE_CHECKING:
    from rdflib import Graph

__all__ = ["INPUT_FORMATS", "Source", "read", "read_together"]

Source: TypeAlias = Union[str, os.PathLike[str], "Graph", ParsedQuery]

_DEFAULTS = ReadOptions()


def read(
    source: Source, terms: Terms, options: ReadOptions = _DEFAULTS, ontologies: Sequence[Description] = ()
) -> Description:
    """One input over `terms`. Its unknowns are fresh, and carry the names that the user wrote.

    An `owl:imports` gets a note unless it names one of `ontologies`.
    """
    return read_together([source], terms, options, ontologies)[0]


def read_together(
    sources: Iterable[Source], terms: Terms, options: ReadOptions, ontologies: Sequence[Description] = ()
) -> list[Description]:
    """Inputs that will be merged, and so may also import each other."""
    descriptions = [_read(source, terms, options) for source in sources]
    note_missing_imports(descriptions, ontologies, terms)
    return descriptions


def _read(source: Source, terms: Terms, options: ReadOptions) -> Description:
    if isinstance(source, str | os.PathLike):
        return read_path(source, terms, options)
    rdflib = sys.modules.get("rdflib")
    if isinstance(source, ParsedQuery):
        from logic_lgg.formats.reading.rdflib_input import read_query

        return read_query(source, terms)
    if rdflib and isinstance(source, rdflib.Graph):
        from logic_lgg.formats.reading.rdflib_input import read_graph

        return read_graph(source, terms, options)
    kind = f"{type(source).__module__}.{type(source).__name__}".removeprefix("builtins.")
    advice = "; pass its .graph or its .query" if hasattr(type(source), "graph") else ""
    raise InputError(f"an input is a path, an rdflib Graph or a query from parse_query, not a {kind}{advice}")
