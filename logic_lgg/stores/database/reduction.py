"""Drops triples from saturated graphs without changing their lgg, so that fewer must fit in memory.

A triple can pair only if every graph has its property. And a node that is not a constant of every graph ends
up inside blank nodes of the lgg, so it may be folded onto another node as if it were blank itself.
"""

from __future__ import annotations

from collections.abc import Sequence

from logic_lgg.engines.sql.database import Database
from logic_lgg.engines.sql.flat import KINDS
from logic_lgg.engines.sql.tables import Part, Relation, source, union
from logic_lgg.model.progress import progress

__all__ = ["reduced"]

_WORTH_A_ROUND = 0.98
_MOST_ROUNDS = 12


def reduced(database: Database, graphs: Sequence[Relation]) -> list[Relation]:
    if not all(graphs):
        return [() for _ in graphs]
    with progress("reducing the saturations"):
        tables = list(map(source, graphs))
        properties = _in_all(database, [f"SELECT c1 AS id FROM {table} t" for table in tables], "is_iri")
        kept = [
            database.store(f"SELECT t.* FROM {table} t JOIN {properties.source} p ON id = c1")
            for table in tables
        ]
        lasting = _in_all(
            database, [f"SELECT node AS id FROM {_edges(part)} e" for part in kept], "is_constant"
        )
        return [_folded(database, part, lasting) for part in kept]


def _in_all(database: Database, selects: Sequence[str], kind: str) -> Part:
    each = union(
        f"SELECT DISTINCT id FROM ({select}) s WHERE {KINDS[kind].format('id')}" for select in selects
    )
    return database.store(f"SELECT id FROM {each} e GROUP BY id HAVING count(*) = {len(selects)}")


def _edges(graph: Part) -> str:
    """Each triple as seen from its subject, and from its object, where the `label` is odd."""
    return union(
        f"SELECT {node} AS node, c1 + {inward} AS label, {other} AS other FROM {graph.source} t"
        for node, inward, other in (("c0", 0, "c2"), ("c2", 1, "c0"))
    )


def _folded(database: Database, graph: Part, lasting: Part) -> Relation:
    for _ in range(_MOST_ROUNDS):
        before = graph.rows
        gone = _foldable(database, graph, lasting)
        others = database.difference(f"SELECT * FROM {graph.source} t", gone.source, ["c0"])
        renamed = f"(SELECT c0 AS c2 FROM {gone.source} g)"
        smaller = database.store(database.difference(others, renamed, ["c2"]))
        database.drop([graph, gone])
        graph = smaller
        if graph.rows >= before * _WORTH_A_ROUND:
            break
    return (graph,) if graph.rows else ()


def _foldable(database: Database, graph: Part, lasting: Part) -> Part:
    """Nodes that have exactly the edges of a node that stays.

    A sum of hashes proposes that node, and a comparison of the edges decides. Since the two have the same
    neighbours, any number of such nodes can go at once.
    """
    edges = database.difference(
        f"SELECT * FROM {_edges(graph)} e", f"(SELECT id AS node FROM {lasting.source} l)", ["node"]
    )
    mixed = "(CAST(other AS BIGINT) * 48271 + CAST(label AS BIGINT) * 69621) % 2147483647"
    digest = f"sum(({mixed}) * ({mixed}) % 2147483629)"
    sums = f"SELECT node, count(*) AS degree, {digest} AS digest FROM ({edges}) e GROUP BY node"
    twins = f"SELECT node, degree, min(node) OVER (PARTITION BY degree, digest) AS twin FROM ({sums}) s"
    proposed = database.store(f"SELECT * FROM ({twins}) t WHERE twin <> node")
    own = f"SELECT p.*, label, other FROM {_edges(graph)} e JOIN {proposed.source} p ON p.node = e.node"
    shared = (
        f"({own}) a JOIN {_edges(graph)} b ON b.node = a.twin AND b.label = a.label AND b.other = a.other"
    )
    gone = database.store(
        f"SELECT a.node AS c0 FROM {shared} GROUP BY a.node, degree HAVING count(*) = degree"
    )
    database.drop([proposed])
    return gone
