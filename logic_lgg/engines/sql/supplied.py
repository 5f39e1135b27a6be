"""The tables behind the builtins that a test of a code cannot answer."""

from __future__ import annotations

from collections.abc import Mapping

from logic_lgg.engines.sql.flat import KINDS, TERM, Key, leaves, plain
from logic_lgg.engines.sql.flattening import DOMAIN
from logic_lgg.engines.sql.patterns import CONTAINER_PROPERTY
from logic_lgg.engines.sql.shapes import OF_VALUES
from logic_lgg.engines.sql.store import Store, datatype_of
from logic_lgg.engines.sql.tables import Relation, source, union
from logic_lgg.engines.sql.values import value_table
from logic_lgg.programs import Program

__all__ = ["CONTAINERS", "own_containers", "supplied", "terms_matching"]


CONTAINERS = plain("is_container_property", 1)


def terms_matching(store: Store, pattern: str) -> Relation:
    condition = store.database.matches("text", pattern)
    return _stored(store, f"SELECT id AS c0 FROM {store.dictionary.source} d WHERE {condition}")


def supplied(store: Store, key: Key, program: Program, given: Mapping[Key, Relation]) -> Relation:
    if key == CONTAINERS:
        return terms_matching(store, CONTAINER_PROPERTY)
    dictionary = store.dictionary.source
    codes = store.codes(program.constants)
    listed = ", ".join(str(codes[text]) for text in program.constants) or "0"
    selects = [f"SELECT id AS c0 FROM {dictionary} d WHERE id IN ({listed})"]
    for table, relation in given.items():
        columns = (index for index, leaf in enumerate(leaves(table.shapes)) if leaf == TERM)
        selects += (f"SELECT c{index} AS c0 FROM {source(relation)} g" for index in columns)
    present = f"SELECT DISTINCT c0 FROM {union(selects)} u"
    if key == DOMAIN:
        return _stored(store, present)
    if key in OF_VALUES:
        return tuple(part for part in value_table(store, key, program, present, selects[1:]) if part.rows)
    literals = f"SELECT * FROM ({present}) p WHERE {KINDS['is_literal'].format('c0')}"
    typed = f"SELECT c0, {datatype_of('text')} AS datatype FROM ({literals}) l JOIN {dictionary} d ON id = c0"
    return _stored(store, f"SELECT c0, id AS c1 FROM ({typed}) t JOIN {dictionary} d ON text = datatype")


def own_containers(store: Store, program: Program, given: Mapping[Key, Relation]) -> Relation:
    """The container properties without those that only other inputs use."""
    every, present = (supplied(store, key, program, given) for key in (CONTAINERS, DOMAIN))
    if not (every and present):
        return ()
    return _stored(store, f"SELECT a.c0 FROM {source(present)} a JOIN {source(every)} b ON a.c0 = b.c0")


def _stored(store: Store, select: str) -> Relation:
    part = store.database.store(select)
    return (part,) if part.rows else ()
