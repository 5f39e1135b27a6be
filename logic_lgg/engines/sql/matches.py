"""How many rows of each part match each atom: what lets the compiler skip rules and order joins."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from logic_lgg.engines.sql.database import SMALL, Database
from logic_lgg.engines.sql.flat import FlatAtom, Key
from logic_lgg.engines.sql.tables import Part, Relation, conjunction

__all__ = ["Matches", "Scan", "condition_of"]

_SELECTIVE = 20
"""The matches of an atom get a table of their own if a large part has this many times more rows."""


class Scan(NamedTuple):
    """An atom, the parts that have a row with its constants, and the number of such rows."""

    atom: FlatAtom
    parts: Relation
    rows: int
    extracts: Relation
    """For each of the parts, itself or a smaller one with all those rows."""


class Matches:
    """One query a part counts for all the atoms that were announced."""

    def __init__(self, database: Database, atoms: Iterable[FlatAtom]) -> None:
        self._database = database
        self._constants: dict[Key, dict[int, set[int]]] = defaultdict(lambda: defaultdict(set))
        self._tallies: dict[tuple[Key, Part], list[tuple[int, ...]]] = {}
        self._extracts: dict[tuple[Part, str], Part] = {}
        for atom in atoms:
            for column, value in _constants(atom):
                self._constants[atom.key][column].add(value)

    def scan(self, atom: FlatAtom, relation: Relation) -> Scan:
        counts = {part: self._count(atom, part) for part in relation}
        parts = tuple(part for part in relation if counts[part])
        return Scan(
            atom, parts, sum(counts.values()), tuple(self._extract(atom, p, counts[p]) for p in parts)
        )

    def _extract(self, atom: FlatAtom, part: Part, rows: int) -> Part:
        """Saves reading all the data each time that a rule looks at the schema."""
        if part.rows <= SMALL or rows * _SELECTIVE > part.rows:
            return part
        where = condition_of(atom)
        if (part, where) not in self._extracts:
            self._extracts[part, where] = self._database.store(f"SELECT * FROM {part.source} p WHERE {where}")
        return self._extracts[part, where]

    def _count(self, atom: FlatAtom, part: Part) -> int:
        wanted = _constants(atom)
        if not wanted or not part.rows:
            return part.rows
        constants = self._constants[atom.key]
        if (atom.key, part) not in self._tallies:
            groups = ", ".join(
                f"CASE WHEN c{column} IN ({', '.join(map(str, sorted(values)))}) THEN c{column} END"
                for column, values in constants.items()
            )
            select = f"SELECT {groups}, count(*) FROM {part.source} p GROUP BY {groups}"
            self._tallies[atom.key, part] = list(self._database.rows(select))
        places = [(list(constants).index(column), value) for column, value in wanted]
        return sum(row[-1] for row in self._tallies[atom.key, part] if all(row[i] == v for i, v in places))


def condition_of(atom: FlatAtom) -> str:
    """SQL for a row that has the constants of the atom."""
    return conjunction(f"c{column} = {value}" for column, value in _constants(atom))


def _constants(atom: FlatAtom) -> list[tuple[int, int]]:
    return [(column, value) for column, value in enumerate(atom.values) if isinstance(value, int)]
