"""The part of the shortcut that reads the whole graph: its condition, and a first, rough summary."""

from __future__ import annotations

from logic_lgg.engines.sql.store import Store
from logic_lgg.engines.sql.tables import Part, Relation, source, union
from logic_lgg.stores.database.quotients.declarations import kept_nodes, reserved_codes
from logic_lgg.stores.database.quotients.partition import grouped
from logic_lgg.stores.quotients.kinds import SCHEMA

__all__ = ["admits_shortcut", "by_least_properties"]


def admits_shortcut(store: Store, graph: Relation) -> bool:
    """As `quotients.graph_admits_shortcut`."""
    rdf_type, schema = reserved_codes(store)
    subproperty = store.codes([SCHEMA[0]])[SCHEMA[0]]
    conditions = (
        f"c1 = {subproperty} AND (c0 IN ({schema}, {rdf_type}) OR c2 IN ({schema}, {rdf_type}))",
        f"c0 = {rdf_type} OR c2 = {rdf_type}",
        f"c1 = {rdf_type}",
    )
    found = ", ".join(f"max(CASE WHEN {condition} THEN 1 ELSE 0 END)" for condition in conditions)
    ((extends, mentions_type, has_typing),) = store.database.rows(f"SELECT {found} FROM {source(graph)} g")
    return not extends and bool(has_typing or not mentions_type)


def by_least_properties(store: Store, graph: Relation) -> Part:
    """Groups the data nodes by their least outgoing and their least incoming data property, in one pass.

    The nodes of a group have the same cliques, and merging them changes no clique. So the quotient by these
    groups has the weak and the strong summary of the graph itself.
    """
    database, triples = store.database, source(graph)
    rdf_type, schema = reserved_codes(store)
    none = f"CAST(NULL AS {database.integer})"
    data_property = f"CASE WHEN c1 NOT IN ({schema}, {rdf_type}) THEN c1 END"
    ends = [
        f"SELECT c0, {data_property} AS x, {none} AS y FROM {triples} g",
        f"SELECT c2 AS c0, {none} AS x, c1 AS y FROM {triples} g WHERE c1 NOT IN ({schema}, {rdf_type})",
    ]
    # rdf:type is no data property, so it can stand for having none.
    x, y = (f"coalesce(min({column}), {rdf_type}) AS {column}" for column in "xy")
    least = f"SELECT c0, 0 AS c1, {x}, {y} FROM {union(ends)} e GROUP BY c0"
    return grouped(database, database.difference(least, kept_nodes(store, graph).source, ["c0"])).nodes
