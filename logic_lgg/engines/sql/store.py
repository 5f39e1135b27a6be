"""Graphs in a database, as triples of codes with one dictionary.

A term's code comes from its place among all texts in byte order, so every engine gives the same codes. As in
`model.terms`, blank nodes are negative, IRIs even and literals odd.
"""

from __future__ import annotations

import logging
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from logic_lgg.engines.sql.blocks import blocks_of_triples
from logic_lgg.engines.sql.connecting import staging_for
from logic_lgg.engines.sql.database import Database
from logic_lgg.engines.sql.tables import Part, Relation, union
from logic_lgg.model import Description, Terms
from logic_lgg.model.progress import progress
from logic_lgg.model.settings import ReadOptions
from logic_lgg.model.spelling import RDF, XSD
from logic_lgg.programs import Program

if TYPE_CHECKING:
    from logic_lgg.formats.reading import Source

__all__ = ["InMemory", "Store", "datatype_of"]

_log = logging.getLogger(__name__)


def datatype_of(literal: str) -> str:
    """SQL for the text of a literal's datatype."""
    return (
        f"CASE right({literal}, 1) WHEN '>' THEN concat('<', split_part({literal}, '<', -1)) "
        f"WHEN '\"' THEN '<{XSD}string>' ELSE '<{RDF}langString>' END"
    )


@dataclass(frozen=True)
class InMemory:
    """A graph that was read already."""

    graph: Description
    terms: Terms


class Store:
    """Loads each group of inputs as one merged graph. `programs` are those that will run on them."""

    def __init__(
        self,
        database: Database,
        groups: Sequence[Sequence[Source | InMemory]],
        options: ReadOptions,
        programs: Sequence[Program] = (),
        constants: Iterable[str] = (),
    ) -> None:
        self.database = database
        self.inputs: list[Description] = []
        """The name and the prefixes of each input, without its triples."""
        staging = staging_for(database)
        scopes = []
        for group in groups:
            scopes.append(range(len(self.inputs), len(self.inputs) + len(group)))
            for scope, source in zip(scopes[-1], group, strict=True):
                if isinstance(source, InMemory):
                    staging.add_blocks(scope, blocks_of_triples(source.graph.triples, source.terms))
                    self.inputs.append(source.graph.with_triples(()))
                else:
                    self.inputs.append(staging.add(scope, source, options))
        wanted = sorted({*constants, *(text for program in programs for text in program.constants)})
        with_datatypes = any(("has_datatype", 2) in program.builtins for program in programs)
        with progress("coding the terms"):
            self.dictionary = self._dictionary(staging.texts(), wanted, with_datatypes)
            """Columns `id` and `text`."""
            self.graphs: list[Relation] = [
                (part,) if part.rows else () for part in staging.coded(self.dictionary, scopes)
            ]
        self.blanks = self.dictionary.rows
        """Blank nodes below minus this are free to use. `interning` takes them, and raises it."""
        self._codes: dict[str, int] = {}
        self.codes(wanted)
        for group, numbers, graph in zip(groups, scopes, self.graphs, strict=True):
            if (
                not graph
                and staging.read_in_memory.isdisjoint(numbers)
                and not isinstance(group[0], InMemory)
            ):
                _log.info("%s: holds no triples", ", ".join(self.inputs[scope].name for scope in numbers))

    def codes(self, texts: Iterable[str]) -> Mapping[str, int]:
        """Has the code of each of these constants that is in the dictionary."""
        if unknown := [text for text in texts if text not in self._codes]:
            listed = self._listed(unknown)
            select = f"SELECT text, id FROM {self.dictionary.source} d JOIN {listed.source} l ON line = text"
            self._codes.update(self.database.rows(select))
            self.database.drop([listed])
        return self._codes

    def _listed(self, texts: Iterable[str]) -> Part:
        return self.database.upload(["".join(f"{text}\n" for text in texts).encode()])

    def _dictionary(self, staged: str, constants: Sequence[str], with_datatypes: bool) -> Part:
        listed = self._listed(constants)
        selects = [f"SELECT text FROM {staged} s", f"SELECT line AS text FROM {listed.source} l"]
        if with_datatypes:
            literals = f"{union(selects)} l WHERE substr(text, 1, 1) = '\"'"
            selects.append(f"SELECT {datatype_of('text')} AS text FROM {literals}")
        code = "CASE substr(text, 1, 1) WHEN '_' THEN -n WHEN '<' THEN 2 * n ELSE 2 * n + 1 END"
        dictionary = self.database.numbered(
            f"SELECT DISTINCT text FROM {union(selects)} t",
            f"text{self.database.by_bytes}",
            f"CAST({code} AS {self.database.integer}) AS id, text",
        )
        self.database.drop([listed])
        return dictionary
