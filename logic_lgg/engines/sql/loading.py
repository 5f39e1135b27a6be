"""Brings inputs into a database as text, and then replaces the text by codes."""

from __future__ import annotations

import logging
import os
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from logic_lgg.engines.sql.blocks import Block, LineFile, NotLines, blocks_of_triples
from logic_lgg.engines.sql.database import Database
from logic_lgg.engines.sql.tables import Part, union
from logic_lgg.errors import InputError
from logic_lgg.files.opening import FilePath, display_name
from logic_lgg.formats.reading import read
from logic_lgg.formats.reading.detection import LINE_FORMATS
from logic_lgg.formats.reading.iris import checked_base
from logic_lgg.formats.reading.lines import probe
from logic_lgg.formats.reading.paths import read_path
from logic_lgg.model import Description, Terms
from logic_lgg.model.progress import progress
from logic_lgg.model.settings import ReadOptions

if TYPE_CHECKING:
    from logic_lgg.formats.reading import Source

__all__ = ["Staging", "coded_select", "scoped", "split_lines"]

_log = logging.getLogger(__name__)


def scoped(text: str, scope: int) -> str:
    """SQL for a term, with the number of its input put into a blank node label, since labels are local."""
    return (
        f"CASE WHEN substr({text}, 1, 1) = '_' THEN concat('_:{scope}/', substr({text}, 3)) ELSE {text} END"
    )


def split_lines(lines: str) -> str:
    """SQL for the columns s, p and o of a table of canonical lines."""
    starts = f"SELECT split_part(line, ' ', 1) AS s, split_part(line, ' ', 2) AS p, line FROM {lines} l"
    rest = "substr(line, length(s) + length(p) + 3, length(line) - length(s) - length(p) - 4)"
    return f"SELECT s, p, {rest} AS o FROM ({starts}) t"


def coded_select(triples: str, codes: str, key: str) -> str:
    """SQL that replaces s, p and o by the `id` that a table of codes has for that `key`."""
    joins = " ".join(f"JOIN {codes} {column}_code ON {column}_code.{key} = t.{column}" for column in "pso")
    return f"SELECT s_code.id AS c0, p_code.id AS c1, o_code.id AS c2 FROM {triples} t {joins}"


class Staging:
    """Each input has a number, its scope."""

    def __init__(self, database: Database) -> None:
        self.read_in_memory: set[int] = set()
        """The scopes that the ordinary reader has had, and has written its notes about."""
        self._database = database
        self._scratch: list[Part] = []
        self._selects: dict[int, str] = {}

    def add(self, scope: int, source: Source, options: ReadOptions) -> Description:
        """Stage a graph. What comes back has its name and its prefixes, but no triples."""
        checked_base(options.base)
        found = probe(source, options)
        if found and found.format in LINE_FORMATS and found.plain_utf8:
            assert isinstance(source, str | os.PathLike)
            file = LineFile(display_name(source), options, quads=found.format == "nquads")
            try:
                with progress(f"loading {file.name}"):
                    self.add_file(scope, source, file)
            except NotLines:
                _log.info("%s: goes on as Turtle, which is read in memory", file.name)
            else:
                file.report()
                return Description((), name=file.name)
        terms = Terms()
        # `read` would note an owl:imports without knowing the other inputs.
        if isinstance(source, str | os.PathLike):
            graph = read_path(source, terms, options)[0]
        else:
            graph = read(source, terms, options)
        self.read_in_memory.add(scope)
        if graph.is_query:
            raise InputError("this is a query, but a graph is needed here", file=graph.name)
        self.add_blocks(scope, blocks_of_triples(graph.triples, terms))
        return graph.with_triples(())

    def add_file(self, scope: int, path: FilePath, file: LineFile) -> None:
        self.add_blocks(scope, file.blocks(path))

    def add_blocks(self, scope: int, blocks: Iterable[Block]) -> None:
        """Whatever this raises, the scope is left empty."""
        self._add_select(scope, self._uploaded(block.canonical() for block in blocks))

    def _uploaded(self, blocks: Iterable[bytes]) -> str:
        self._scratch.append(self._database.upload(blocks))
        return split_lines(self._scratch[-1].source)

    def _add_select(self, scope: int, select: str) -> None:
        """`select` gives canonical terms in the columns s, p and o."""
        self._selects[scope] = (
            f"SELECT {scoped('s', scope)} AS s, p, {scoped('o', scope)} AS o FROM ({select}) x"
        )

    def texts(self) -> str:
        """For a FROM clause: a column `text` with every term that was staged, perhaps many times."""
        triples = union(self._selects.values())
        return union(f"SELECT {column} AS text FROM {triples} t" for column in "spo")

    def coded(self, dictionary: Part, groups: Sequence[Sequence[int]]) -> list[Part]:
        """For each group of scopes, its distinct triples as codes. The text is then dropped."""
        staged = (union(self._selects[scope] for scope in group) for group in groups)
        selects = (coded_select(triples, dictionary.source, "text") for triples in staged)
        parts = [self._database.store(f"SELECT DISTINCT * FROM ({select}) c") for select in selects]
        self._database.drop(self._scratch)
        return parts
