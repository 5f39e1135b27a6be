"""Graphs and queries from files, rdflib graphs and parsed queries.

>>> parse_query("SELECT ?x { ?x a <http://example.org/Film> }").variables
(rdflib.term.Variable('x'),)
"""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, TypeAlias, Union

from logic_lgg.errors import InputError
from logic_lgg.files.decoding import tidy
from logic_lgg.formats.query import Query
from logic_lgg.formats.reading.detection import INPUT_FORMATS
from logic_lgg.formats.reading.imports import note_missing_imports
from logic_lgg.formats.reading.iris import checked_base
from logic_lgg.formats.reading.paths import read_path
from logic_lgg.model import Description, Terms
from logic_lgg.model.settings import ReadOptions

if TYPE_CHECKING:
    from rdflib import Graph

__all__ = ["INPUT_FORMATS", "Source", "parse_query", "read", "read_together"]

Source: TypeAlias = Union[str, os.PathLike[str], "Graph", Query]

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
    if isinstance(source, Query):
        from logic_lgg.formats.reading.rdflib_input import read_query

        return read_query(source, terms)
    if rdflib and isinstance(source, rdflib.Graph):
        from logic_lgg.formats.reading.rdflib_input import read_graph

        return read_graph(source, terms, options)
    kind = f"{type(source).__module__}.{type(source).__name__}".removeprefix("builtins.")
    advice = "; pass its .graph or its .query" if hasattr(type(source), "graph") else ""
    raise InputError(f"an input is a path, an rdflib Graph or a query from parse_query, not a {kind}{advice}")


def parse_query(text: str, *, base: str | None = None, relax: bool = False) -> Query:
    """A query from SPARQL or from the notation `q(?x) :- ?x a ex:C`.

    `base` resolves relative IRIs. `relax` drops FILTER, OPTIONAL, MINUS, VALUES and BIND, with a warning.
    """
    from logic_lgg.formats.reading.queries import read_query_text

    if not isinstance(text, str):
        raise InputError(f"parse_query needs the text of a query, not a {type(text).__name__}")
    terms = Terms()
    options = ReadOptions(base=checked_base(base), relax=relax)
    description, names = read_query_text(tidy(text), "<query>", terms, options)
    return Query.from_description(description, terms, names)
