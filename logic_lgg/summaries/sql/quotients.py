"""The quotient of a saturated graph in a database. Only the quotient is brought into memory."""

from __future__ import annotations

import weakref
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from logic_lgg.context import Call
from logic_lgg.engines.sql.tables import Part, Relation, column_names, size, source
from logic_lgg.large.workspace import Workspace
from logic_lgg.model import Budget, Term
from logic_lgg.model.progress import progress
from logic_lgg.summaries.grouping import Grouping
from logic_lgg.summaries.in_memory import grouped_in_memory, wants_shortcut
from logic_lgg.summaries.kinds import SCHEMA, TYPE, Kind
from logic_lgg.summaries.sql.declarations import declare, subjects_and_objects
from logic_lgg.summaries.sql.partition import partition, replaced

if TYPE_CHECKING:
    from logic_lgg.formats.reading import Source

__all__ = ["grouped_in_database"]


def grouped_in_database(call: Call, sources: Sequence[Source], kind: Kind, *, counts: bool) -> Grouping:
    programs = [kind.nodes, kind.equivalence]
    with Workspace(call, [sources], programs=programs, constants=[TYPE, *SCHEMA]) as workspace:
        database, stated = workspace.database, workspace.stated[0]
        by_shortcut = (
            bool(stated) and wants_shortcut(call, kind, counts=counts) and _admits_shortcut(workspace)
        )
        graph = stated if by_shortcut else workspace.saturated(0)
        if not graph:
            return grouped_in_memory(call, workspace.inputs[0], kind, counts=counts)
        budget = Budget(call.settings.timeout)
        with progress("summarizing"):
            classes, edges = _quotient(workspace, graph, kind, budget)
            if by_shortcut:
                small = database.store(f"SELECT c0, c1, c2 FROM {edges.source} e")
                merged, edges = _quotient(workspace, workspace.closure((small,)), kind, budget)
                classes = Part(
                    f"({replaced(classes.source, merged.source, 'c1', others='t.c0')})", classes.rows
                )
            sizes = database.store(f"SELECT c1 AS c0, count(*) AS n FROM {classes.source} c GROUP BY c1")
            decoded: dict[int, Term] = {}
            return Grouping(
                {(s, p, o): n for s, p, o, n in _counted(workspace, edges, 3, decoded)},
                {row[0]: row[1] for row in _counted(workspace, sizes, 1, decoded)},
                _Members(workspace, graph, classes, decoded),
                size(stated),
                workspace.inputs[0].prefixes,
                by_shortcut,
            )


def _admits_shortcut(workspace: Workspace) -> bool:
    """As `quotients.graph_admits_shortcut`."""
    codes = workspace.store.codes([TYPE, *SCHEMA])
    rdf_type, reserved = codes[TYPE], ", ".join(str(codes[text]) for text in (TYPE, *SCHEMA))
    conditions = (
        f"c1 = {codes[SCHEMA[0]]} AND (c0 IN ({reserved}) OR c2 IN ({reserved}))",
        f"c0 = {rdf_type} OR c2 = {rdf_type}",
        f"c1 = {rdf_type}",
    )
    found = ", ".join(f"max(CASE WHEN {condition} THEN 1 ELSE 0 END)" for condition in conditions)
    ((extends, mentions_type, has_typing),) = workspace.database.rows(
        f"SELECT {found} FROM {source(workspace.stated[0])} g"
    )
    return not extends and bool(has_typing or not mentions_type)


def _quotient(workspace: Workspace, graph: Relation, kind: Kind, budget: Budget) -> tuple[Part, Part]:
    """The class of each data node, and the triples between classes with their counts `n`."""
    database = workspace.database
    declaration = declare(workspace.store, graph, kind, workspace.ontology or ())
    classes = partition(database, declaration, kind.depth, budget)
    images = replaced(source(graph), classes.source, "c0", "c2", others="t.c1")
    columns = ", ".join(f"CAST({column} AS {database.integer}) AS {column}" for column in column_names(3))
    return classes, database.store(f"SELECT {columns}, count(*) AS n FROM ({images}) i GROUP BY c0, c1, c2")


def _counted(
    workspace: Workspace, table: Part, arity: int, decoded: dict[int, Term]
) -> Iterable[tuple[int, ...]]:
    """Rows of terms, each followed by its `n`. Adds their codes to `decoded`."""
    columns = ", ".join(column_names(arity))
    rows = workspace.decoder.rows((table,), arity)
    coded = workspace.database.rows(f"SELECT {columns}, n FROM {table.source} t ORDER BY {columns}")
    for row, codes in zip(rows, coded, strict=True):
        decoded.update(zip(codes, row, strict=False))
        yield *row, codes[-1]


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

    def constants(self) -> Iterable[tuple[str, Term]]:
        dictionary = self._workspace.store.dictionary.source
        select = (
            f"SELECT text, c1 FROM {dictionary} d JOIN {self._images} i ON id = c0 WHERE id >= 0 ORDER BY id"
        )
        for text, code in self._workspace.database.rows(select):
            yield text, self._decoded[code]

    def blanks(self) -> Iterable[tuple[Term, Term]]:
        blanks = self._workspace.database.store(f"SELECT c0, c1 FROM {self._images} i WHERE c0 < 0")
        return self._workspace.decoder.rows((blanks,), 2)
