"""Triples of codes as lines of N-Triples, sorted by their codes, so that all engines write the same bytes.

A blank node is named by its code, as in `_:b12`. A compound term is named by the codes of its parts, as in
`_:p_8_b12`, so a cover needs no table of pairs.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from itertools import islice

from logic_lgg.engines.sql.flat import TERM, Key, Shape, width
from logic_lgg.engines.sql.tables import Part, Relation, column_names, places, source

__all__ = ["Labels", "Lines", "blocks_of", "labels_for", "lines_select", "terms_select"]

Labels = Mapping[Shape, str]
"""How the label of a compound term starts, for each shape."""

Lines = Iterator[tuple[int, bytes]]
"""Blocks of N-Triples, each after its number of lines."""

_BLOCK_LINES = 10_000


def labels_for(keys: Iterable[Key]) -> Labels:
    shapes = dict.fromkeys(shape for key in keys for shape in key.shapes if shape != TERM)
    return {shape: f"_:p{number or ''}" for number, shape in enumerate(shapes)}


def terms_select(string: str, dictionary: Part, key: Key, relation: Relation, labels: Labels) -> str:
    """SQL for the texts s, p and o beside the codes. `string` is the database's type for text."""

    def blank(column: str) -> str:
        return f"CAST(-t.{column} AS {string})"

    def part(column: str) -> str:
        positive = f"concat('_', CAST(t.{column} AS {string}))"
        return f"CASE WHEN t.{column} < 0 THEN concat('_b', {blank(column)}) ELSE {positive} END"

    texts, joins = [], ""
    for name, (shape, columns) in zip("spo", places(key), strict=True):
        if shape == TERM:
            (column,) = columns
            joins += f" LEFT JOIN {dictionary.source} {name}_text ON {name}_text.id = t.{column}"
            text = f"CASE WHEN t.{column} < 0 THEN concat('_:b', {blank(column)}) ELSE {name}_text.text END"
        else:
            text = f"concat({', '.join([repr(labels[shape]), *map(part, columns)])})"
        texts.append(f"{text} AS {name}")
    return f"SELECT {', '.join(texts)}, t.* FROM {source(relation)} t{joins}"


def lines_select(string: str, dictionary: Part, key: Key, relation: Relation, labels: Labels) -> str:
    """SQL for the lines in their order, without line feeds."""
    terms = terms_select(string, dictionary, key, relation, labels)
    order = ", ".join(column_names(width(*key.shapes)))
    return f"SELECT concat(s, ' ', p, ' ', o, ' .') AS line FROM ({terms}) w ORDER BY {order}"


def blocks_of(rows: Iterator[tuple[str]]) -> Lines:
    while lines := [row[0] for row in islice(rows, _BLOCK_LINES)]:
        yield len(lines), "\n".join([*lines, ""]).encode()
