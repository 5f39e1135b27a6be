"""What an equivalence says about a graph in a database: from its compiled program, or from a fast path."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from logic_lgg.context import Call
from logic_lgg.engines.sql.evaluation import Evaluation, Shaped
from logic_lgg.engines.sql.flat import TERM, Key, plain, width
from logic_lgg.engines.sql.interning import interned
from logic_lgg.engines.sql.store import Store
from logic_lgg.engines.sql.tables import Part, Relation, column_names, selection, size, source, union
from logic_lgg.stores.database import programs
from logic_lgg.stores.quotients.kinds import KEY, LINK, SCHEMA, STEP, TYPE, Kind, Standard

__all__ = ["Declaration", "compiles", "declare", "kept_nodes", "reserved_codes", "subjects_and_objects"]

_TRIPLE, _ONTOLOGY_TERM = plain("triple"), plain("ontology_term", 1)
_DATA_NODE, _DATA_TRIPLE = plain("data_node", 1), plain("data_triple")


class Declaration(NamedTuple):
    """Tables of integers, as text for a FROM clause. None is an empty table."""

    nodes: str
    keys: str | None = None
    """A linked node is among its own keys already."""
    links: Part | None = None
    steps: str | None = None


def compiles(call: Call, kind: Kind) -> bool:
    """Whether to run the kind as SQL. If the user named the engine, a rule that it cannot run is an error."""
    if kind.standard:
        return True
    stages = (kind.nodes, [_TRIPLE, _ONTOLOGY_TERM]), (kind.equivalence, [_TRIPLE, _DATA_NODE, _DATA_TRIPLE])
    return programs.compiles(stages, insist=call.settings.names_engine)


def subjects_and_objects(graph: Relation) -> str:
    ends = union(f"SELECT {end} AS c0 FROM {source(graph)} g" for end in ("c0", "c2"))
    return f"SELECT DISTINCT c0 FROM {ends} e"


def declare(store: Store, graph: Relation, kind: Kind, ontology: Relation) -> Declaration:
    """The graph must have a triple."""
    named = [f"SELECT {column} AS c0 FROM {source(ontology)} o" for column in column_names(3) if ontology]
    if kind.standard:
        return _fast_path(store, graph, kind.standard, named)
    background = (store.database.store(f"SELECT DISTINCT c0 FROM {union(named)} u"),) if named else ()
    first = Evaluation(store, kind.nodes, {_TRIPLE: graph, _ONTOLOGY_TERM: background})
    given = {
        key: first.facts(key.predicate, len(key.shapes)).get(key, ()) for key in (_DATA_NODE, _DATA_TRIPLE)
    }
    if not given[_DATA_NODE]:
        return Declaration(f"(SELECT c0 FROM {source(graph)} g WHERE FALSE)")
    second = Evaluation(store, kind.equivalence, {_TRIPLE: graph, **given})
    nodes = source(given[_DATA_NODE])
    keys, links = _keys_and_links(store, second.facts(*KEY), second.facts(*LINK), nodes)
    steps = interned(store, second.facts(*STEP)).relation
    return Declaration(nodes, keys, links, source(steps) if steps else None)


def _keys_and_links(store: Store, keys: Shaped, links: Shaped, nodes: str) -> tuple[str | None, Part | None]:
    """A compound value needs one code in both, so they are interned together, under different tags."""
    tagged: Shaped = {}
    for tag, shaped in enumerate((keys, links)):
        for key, relation in shaped.items():
            columns = selection([str(tag), *(f"c{index}" for index in range(width(*key.shapes)))])
            part = Part(f"(SELECT {columns} FROM {source(relation)} t)", size(relation))
            tagged[Key(key.predicate, (TERM, *key.shapes))] = (part,)
    if not tagged:
        return None, None
    both = source(interned(store, tagged).relation)
    stated, linked = (f"SELECT c1 AS c0, c2 AS c1 FROM {both} b WHERE c0 = {tag}" for tag in (0, 1))
    ends = union(f"SELECT {end} AS c0 FROM ({linked}) l" for end in ("c0", "c1"))
    own = f"SELECT DISTINCT e.c0, e.c0 AS c1 FROM {ends} e JOIN {nodes} n ON n.c0 = e.c0"
    return union([stated, own]), Part(f"({linked})", sum(map(size, links.values())))


def reserved_codes(store: Store) -> tuple[int, str]:
    """The code of rdf:type, and those of the schema properties as a list for SQL."""
    codes = store.codes([TYPE, *SCHEMA])
    return codes[TYPE], ", ".join(str(codes[text]) for text in SCHEMA)


def kept_nodes(store: Store, graph: Relation, named: Sequence[str] = ()) -> Part:
    """The classes, the properties, and what the SELECTs in `named` give."""
    triples = source(graph)
    rdf_type, schema = reserved_codes(store)
    kept = [
        f"SELECT c1 AS c0 FROM {triples} g",
        f"SELECT c0 FROM {triples} g WHERE c1 IN ({schema})",
        f"SELECT c2 AS c0 FROM {triples} g WHERE c1 IN ({schema}, {rdf_type})",
    ]
    return store.database.store(f"SELECT DISTINCT c0 FROM {union([*kept, *named])} k")


def _fast_path(store: Store, graph: Relation, standard: Standard, named: Sequence[str]) -> Declaration:
    database, triples = store.database, source(graph)
    rdf_type, schema = reserved_codes(store)
    idle = kept_nodes(store, graph, named)
    nodes = database.store(database.difference(subjects_and_objects(graph), idle.source, ["c0"]))

    # out(P), in(P) and type(C) are coded as 3P, 3P + 1 and 3C + 2.
    keys = []
    if standard.typed:
        keys.append(f"SELECT c0, 3 * CAST(c2 AS BIGINT) + 2 AS c1 FROM {triples} g WHERE c1 = {rdf_type}")
        idle = database.store(f"SELECT c0 FROM {idle.source} i UNION SELECT c0 FROM ({keys[0]}) t")
    data = f"FROM {triples} g WHERE c1 NOT IN ({schema}, {rdf_type})"
    forward = f"SELECT c0, 3 * CAST(c1 AS BIGINT) AS c1, c2 {data}"
    backward = f"SELECT c2 AS c0, 3 * CAST(c1 AS BIGINT) + 1 AS c1, c0 AS c2 {data}"
    sides = [forward] * standard.forward + [backward] * standard.backward or [forward, backward]
    if not standard.has_cliques:
        steps = database.store(database.difference(f"SELECT * FROM {union(sides)} s", idle.source, ["c0"]))
        return Declaration(nodes.source, union(keys) if keys else None, None, steps.source)

    # A node's least property, on one side or for weak on either, stands for its clique.
    links = []
    for side in [union(sides)] if standard.base == "weak" else [f"({side})" for side in sides]:
        least = f"SELECT c0, min(c1) AS c1 FROM {side} s GROUP BY c0"
        first = database.store(database.difference(least, idle.source, ["c0"])).source
        keys.append(f"SELECT c0, c1 FROM {first} f")
        links.append(f"SELECT DISTINCT f.c1 AS c0, s.c1 FROM {side} s JOIN {first} f ON f.c0 = s.c0")
    return Declaration(nodes.source, union(keys), database.store(f"SELECT * FROM {union(links)} l"))
