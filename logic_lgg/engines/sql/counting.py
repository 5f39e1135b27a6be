"""Counts the rows of an injective clause without making them.

Each atom is first counted by the variables that it shares, so the work grows with the tables, not with their
product. A negated condition between atoms would stop that; it goes by inclusion and exclusion.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

from logic_lgg.engines.sql.database import Database
from logic_lgg.engines.sql.flat import FlatClause, Test, variables_in
from logic_lgg.engines.sql.joins import Join
from logic_lgg.engines.sql.matches import Scan
from logic_lgg.engines.sql.tables import conjunction, union

__all__ = ["count_rows"]

_MOST_EXCLUSIONS = 4


def count_rows(
    database: Database, clause: FlatClause, scans: Sequence[Scan], negated: Sequence[Scan], by: int | None
) -> Counter[int]:
    """The number of rows for each value in column `by` of the head, or under 0 if `by` is None."""
    selects = []
    for sign, variant in _variants(clause):
        positive = [scan._replace(atom=atom) for scan, atom in zip(scans, variant.positive, strict=True)]
        negative = [scan._replace(atom=atom) for scan, atom in zip(negated, variant.negative, strict=True)]
        join = Join(database, variant, positive, negative)
        group = 0 if by is None else variant.head.values[by]
        assert group is not None
        selects.append(_weighted(join, group, sign))
    rows = database.rows(f"SELECT g, sum(n) FROM {union(selects)} w GROUP BY g")
    return +Counter({group: int(number) for group, number in rows})


def _variants(clause: FlatClause) -> Iterator[tuple[int, FlatClause]]:
    def spans_atoms(group: tuple[Test, ...]) -> bool:
        return not any(set(variables_in(group)) <= set(atom.values) for atom in clause.positive)

    excluded = list(filter(spans_atoms, clause.unless))[:_MOST_EXCLUSIONS]
    rest = tuple(group for group in clause.unless if group not in excluded)
    for number in range(len(excluded) + 1):
        for groups in combinations(excluded, number):
            tests = (*clause.tests, *(test for group in groups for test in group))
            if variant := replace(clause, tests=tests, unless=rest).simplified():
                yield (-1) ** number, variant


def _weighted(join: Join, group: str | int, sign: int) -> str:
    uses = Counter(name for factor in join.factors for name in factor.variables)
    columns: dict[str, str] = {}
    tables = ""
    for number, factor in enumerate(join.factors):
        kept = [name for name in factor.variables if uses[name] > 1 or name == group or name in join.pending]
        grouping = f" GROUP BY {', '.join(kept)}" if kept else ""
        table = f"(SELECT {', '.join([*kept, 'count(*) AS n'])} FROM {factor.source} a{grouping}) f{number}"
        on = conjunction(f"{columns[name]} = f{number}.{name}" for name in kept if name in columns)
        tables += f" JOIN {table} ON {on}" if tables else table
        columns = {name: f"f{number}.{name}" for name in kept} | columns
    weight = " * ".join([str(sign), *(f"f{number}.n" for number in range(len(join.factors)))])
    value = columns[group] if isinstance(group, str) else group
    return f"SELECT {value} AS g, {weight} AS n FROM {tables} WHERE {conjunction(join.conditions(columns))}"
