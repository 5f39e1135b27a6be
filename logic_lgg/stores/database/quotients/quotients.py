"""The quotient of a saturated graph in a database. Only the quotient is brought into memory."""

from __future__ import annotations

import weakref
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from logic_lgg.context import Call
from logic_lgg.engines.sql.database import Database
from logic_lgg.engines.sql.tables import Part, Relation, size, source
from logic_lgg.formats.reading import Source
from logic_lgg.model import Budget, Term, Triple
from logic_lgg.model.progress import progress
from logic_lgg.stores.database.quotients.declarations import declare, subjects_and_objects
from logic_lgg.stores.database.quotients.partition import partition, replaced
from logic_lgg.stores.database.quotients.shortcut import admits_shortcut, by_least_properties
from logic_lgg.stores.database.workspace import Workspace
from logic_lgg.stores.quotients.grouping import Grouping
from logic_lgg.stores.quotients.in_memory import (
    by_first_members,
    grouped_in_memory,
    saturated_quotient,
    wants_shortcut,
)
from logic_lgg.stores.quotients.kinds import SCHEMA, TYPE, Kind

__all__ = ["grouped_in_database"]

MOST_SATURATED = 20_000
"""The shortcut saturates a rough summary with clingo. With a larger one it would not pay."""


def grouped_in_database(call: Call, sources: Sequence[Source], kind: Kind, *, counts: bool) -> Grouping:
    programs = [kind.nodes, kind.equivalence]
    with Workspace(call, [sources], programs=programs, constants=[TYPE, *SCHEMA]) as workspace:
        store, stated = workspace.store, workspace.stated[0]
        if stated and wants_shortcut(call, kind, counts=counts) and admits_shortcut(store, stated):
            with progress("summarizing"):
                classes = by_least_properties(store, stated)
                edges = _edges(store.database, stated, classes)
                if edges.rows <= MOST_SATURATED:
                    return _fetched(workspace, stated, classes, edges, finish=kind)
        graph = workspace.saturated(0)
        if not graph:
            return grouped_in_memory(call, workspace.inputs[0], kind, counts=counts)
        with progress("summarizing"):
            declaration = declare(store, graph, kind, workspace.ontology or ())
            classes = partition(store.database, declaration, kind.depth, Budget(call.settings.timeout))
            return _fetched(workspace, graph, classes, _edges(store.database, graph, classes))


def _edges(database: Database, graph: Relation, classes: Part) -> Part:
    """The triples between classes, with their counts `n`."""
    images = replaced(source(graph), classes.source, "c0", "c2", others="t.c1")
    return database.store(f"SELECT c0, c1, c2, count(*) AS n FROM ({images}) i GROUP BY c0, c1, c2")


def _fetched(
    workspace: Workspace, graph: Relation, classes: Part, edges: Part, finish: Kind | None = None
) -> Grouping:
    """With `finish`, the quotient is a rough one, which is yet to be saturated and summarized."""
    call, data = workspace.call, workspace.inputs[0]
    triples: Mapping[Triple, int]
    triples, decoded = _decoded_edges(workspace, edges)
    merged: Mapping[Term, Term] = {}
    if finish:
        found, _ = saturated_quotient(call, data.with_triples(triples), finish)
        triples, merged = by_first_members(found, call.terms)
    sizes = Counter[Term]()
    for code, number in workspace.database.rows(f"SELECT c1, count(*) FROM {classes.source} c GROUP BY c1"):
        decoded[code] = merged.get(decoded[code], decoded[code])
        sizes[decoded[code]] += number
    members = _Members(workspace, graph, classes, decoded)
    return Grouping(triples, sizes, members, size(workspace.stated[0]), data.prefixes, finish is not None)


def _decoded_edges(workspace: Workspace, edges: Part) -> tuple[dict[Triple, int], dict[int, Term]]:
    """The triples with their counts, and the term of each subject's and object's code."""
    rows = workspace.decoder.rows((edges,))
    coded = workspace.database.rows(f"SELECT c0, c1, c2, n FROM {edges.source} e ORDER BY c0, c1, c2")
    triples, decoded = {}, {}
    for triple, (s, _, o, count) in zip(rows, coded, strict=True):
        triples[triple] = count
        decoded[s], _, decoded[o] = triple
    return triples, decoded


@dataclass(frozen=True)
class _Listed:
    """Members that have left their database."""

    named: list[tuple[str, Term]]
    nameless: list[tuple[Term, Term]]

    def constants(self) -> Iterable[tuple[str, Term]]:
        return self.named

    def blanks(self) -> Iterable[tuple[Term, Term]]:
        return self.nameless


class _Members:
    """Takes over the database of the workspace."""

    def __init__(
        self, workspace: Workspace, graph: Relation, classes: Part, decoded: dict[int, Term]
    ) -> None:
        self._workspace = workspace
        self._decoded = decoded
        nodes = f"(SELECT c0, c0 AS c1 FROM ({subjects_and_objects(graph)}) n)"
        self._images = f"({replaced(nodes, classes.source, 'c1', others='t.c0')})"
        weakref.finalize(self, workspace.detach().close)

    def __reduce__(self) -> tuple[Any, ...]:
        return _Listed, (list(self.constants()), list(self.blanks()))

    def constants(self) -> Iterable[tuple[str, Term]]:
        dictionary = self._workspace.store.dictionary.source
        select = (
            f"SELECT text, c1 FROM {dictionary} d JOIN {self._images} i ON id = c0 WHERE id >= 0 ORDER BY id"
        )
        for text, code in self._workspace.database.rows(select):
            yield text, self._decoded[code]

    def blanks(self) -> Iterable[tuple[Term, Term]]:
        blanks = self._workspace.database.store(f"SELECT c0, c1 FROM {self._images} i WHERE c0 < 0")
        nodes = self._workspace.decoder.rows((blanks,), 1)
        images = self._workspace.database.rows(f"SELECT c1 FROM {blanks.source} b ORDER BY c0")
        return [(node, self._decoded[code]) for (node,), (code,) in zip(nodes, images, strict=True)]
