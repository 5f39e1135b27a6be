"""Graphs and queries from files, rdflib graphs and parsed queries."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, TypeAlias, Union

from logic_lgg.errors import InputError
from logic_lgg.formats.reading.detection import INPUT_FORMATS
from logic_lgg.formats.reading.imports import note_missing_imports
from logic_lgg.formats.reading.namespaces import note_near_namespaces
from logic_lgg.formats.reading.parsed import ParsedQuery
from logic_lgg.formats.reading.paths import read_path
from logic_lgg.model import Description, Terms
from logic_lgg.model.settings import ReadOptions
from logic_lgg.model.unions import only_branch

if TYPE_CHECKING:
    from rdflib import Graph

__all__ = ["INPUT_FORMATS", "Source", "read", "read_branches", "read_together"]

Source: TypeAlias = Union[str, os.PathLike[str], "Graph", ParsedQuery]

_DEFAULTS = ReadOptions()


def read(
    source: Source, terms: Terms, options: ReadOptions = _DEFAULTS, ontologies: Sequence[Description] = ()
) -> Description:
    """One input over `terms`. Its unknowns are fresh, and carry the names that the user wrote.

    An `owl:imports` gets a note unless it names one of `ontologies`.
    """
    return only_branch(read_branches(source, terms, options, ontologies))


def read_branches(
    source: Source,
    terms: Terms,
    options: ReadOptions = _DEFAULTS,
    ontologies: Sequence[Description] = (),
    number: int | None = None,
) -> list[Description]:
    """As `read`, but a query may be a union. `number` tells an input that has no file name from others."""
    branches = _read(source, terms, options, number)
    note_missing_imports(branches, ontologies, terms)
    note_near_namespaces(branches, ontologies, terms)
    return branches


def read_together(
    sources: Iterable[Source], terms: Terms, options: ReadOptions, ontologies: Sequence[Description] = ()
) -> list[Description]:
    """Inputs that will be merged, and so may also import each other."""
    sources = list(sources)
    descriptions = [
        only_branch(_read(source, terms, options, number if len(sources) > 1 else None))
        for number, source in enumerate(sources, 1)
    ]
    note_missing_imports(descriptions, ontologies, terms)
    note_near_namespaces(descriptions, ontologies, terms)
    return descriptions


def _read(source: Source, terms: Terms, options: ReadOptions, number: int | None) -> list[Description]:
    if isinstance(source, str | os.PathLike):
        return read_path(source, terms, options)
    rdflib = sys.modules.get("rdflib")
    suffix = f" {number}" if number else ""
    if isinstance(source, ParsedQuery):
        from logic_lgg.formats.reading.rdflib_input import read_query

        return read_query(source, f"<query{suffix}>", terms)
    if rdflib and isinstance(source, rdflib.Graph):
        from logic_lgg.formats.reading.rdflib_input import read_graph

        return [read_graph(source, f"<graph{suffix}>", terms, options)]
    kind = f"{type(source).__module__}.{type(source).__name__}".removeprefix("builtins.")
    advice = "; pass its .graph or its .query" if hasattr(type(source), "graph") else ""
    raise InputError(f"an input is a path, an rdflib Graph or a query from parse_query, not a {kind}{advice}")
