"""Writes a flat clause as one SELECT.

The order of the joins is fixed here. In a table of triples the optimizers cannot tell a handful of schema
triples from a million others, and they keep variables that are no longer needed, which multiplies rows.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

from logic_lgg.engines.sql.database import SMALL, Database
from logic_lgg.engines.sql.flat import FlatClause, Test, sql_of, variables_in
from logic_lgg.engines.sql.matches import Scan
from logic_lgg.engines.sql.tables import Part, conjunction, selection, source

__all__ = ["Factor", "Join"]

_DEEPEST = 4
"""Joins nested more deeply are stored, which keeps statements small and makes the estimates exact again."""


@dataclass(frozen=True, eq=False)
class Factor:
    """The distinct matches of some atoms, with a column for each variable."""

    source: str
    variables: tuple[str, ...]
    rows: float
    """An estimate; for a single atom, an upper bound."""
    depth: int = 0


class Join:
    """`scans` are for the positive atoms, and none may be empty; `negated` for the negative ones."""

    def __init__(
        self, database: Database, clause: FlatClause, scans: Sequence[Scan], negated: Sequence[Scan] = ()
    ) -> None:
        self.stored: list[Part] = []
        """Intermediate tables, which the caller may drop once the SELECT has run."""
        self._database = database
        self.clause = clause
        self._checks: list[Test | tuple[Test, ...] | Scan] = [*clause.tests, *clause.unless]
        self._checks += (scan for scan in negated if scan.rows)
        self.factors = list(map(self._scanned, scans)) or [Factor("(SELECT 0 AS one)", (), 1)]

    @property
    def pending(self) -> list[str]:
        """The variables of the conditions that span several factors."""
        return [name for check in self._checks for name in _variables(check)]

    def conditions(self, columns: Mapping[str, str]) -> list[str]:
        """Hand out, once, each condition that these columns are enough for."""
        ready = [check for check in self._checks if set(_variables(check)) <= columns.keys()]
        self._checks = [check for check in self._checks if check not in ready]
        return [_condition(check, columns) for check in ready]

    def select(self, *, spread: bool = False) -> str:
        """The rows for the head, with repeats unless the clause is injective.

        `spread` says that the result may be far larger than the tables, as a cover is.
        """
        while len(self.factors) > 1:
            self._narrow()
            left, right = min(combinations(self.factors, 2), key=_cost)
            self.factors = [factor for factor in self.factors if factor not in (left, right)]
            self.factors.append(self._joined(left, right, spread and not self.factors))
        (factor,) = self.factors
        where = conjunction(self.conditions({name: f"a.{name}" for name in factor.variables}))
        integer = self._database.integer
        head = [v if isinstance(v, str) else f"CAST({v} AS {integer})" for v in self.clause.head.values]
        return f"SELECT {selection(head)} FROM {factor.source} a WHERE {where}"

    def _scanned(self, scan: Scan) -> Factor:
        columns: dict[str, str] = {}
        where = []
        for index, value in enumerate(scan.atom.values):
            wanted = columns.setdefault(value, f"a.c{index}") if isinstance(value, str) else str(value)
            if wanted != f"a.c{index}":
                where.append(f"a.c{index} = {wanted}")
        where += self.conditions(columns)
        select = f"SELECT {_named(columns)} FROM {source(scan.extracts)} a WHERE {conjunction(where)}"
        return Factor(f"({select})", tuple(columns), scan.rows)

    def _narrow(self) -> None:
        """Project away each variable that nothing else mentions."""
        wanted = {*variables_in([self.clause.head]), *self.pending}
        for index, factor in enumerate(self.factors):
            others = [other for other in self.factors if other is not factor]
            elsewhere = {name for other in others for name in other.variables}
            kept = tuple(name for name in factor.variables if name in wanted or name in elsewhere)
            # Before a last join with a small table, removing repeats costs more than it saves.
            is_last = len(others) == 1 and others[0].rows <= SMALL < factor.rows and elsewhere & set(kept)
            if kept != factor.variables and not is_last:
                select = f"(SELECT DISTINCT {_named({name: name for name in kept})} FROM {factor.source} a)"
                self.factors[index] = replace(
                    factor, source=select, variables=kept, rows=factor.rows if kept else 1
                )
        self.factors = [
            self._store(factor) if factor.depth >= _DEEPEST else factor for factor in self.factors
        ]

    def _store(self, factor: Factor) -> Factor:
        part = self._database.store(f"SELECT * FROM {factor.source} a")
        self.stored.append(part)
        return Factor(part.source, factor.variables, max(part.rows, 1))

    def _joined(self, left: Factor, right: Factor, spread: bool) -> Factor:
        if left.rows < right.rows:
            left, right = right, left  # the engines hash the right side
        shared = [name for name in left.variables if name in right.variables]
        columns = {name: f"b.{name}" for name in right.variables} | {
            name: f"a.{name}" for name in left.variables
        }
        if spread and shared:
            hint, tables = "", self._database.pairing(left.source, right.source, shared)
        else:
            hint = self._database.small_side_hint("b") if right.rows <= SMALL and not right.depth else ""
            on = conjunction(f"a.{name} = b.{name}" for name in shared)
            tables = f"{left.source} a JOIN {right.source} b ON {on}"
        select = f"SELECT {hint}{_named(columns)} FROM {tables} WHERE {conjunction(self.conditions(columns))}"
        return Factor(f"({select})", tuple(columns), _estimate(left, right), max(left.depth, right.depth) + 1)


def _estimate(left: Factor, right: Factor) -> float:
    shared = len(set(left.variables) & set(right.variables))
    if not shared:
        return left.rows * right.rows
    keys: float = max(factor.rows ** (shared / len(factor.variables)) for factor in (left, right))
    return left.rows * right.rows / keys


def _cost(pair: tuple[Factor, Factor]) -> tuple[int, float]:
    """First a join that can only remove rows; last a product."""
    left, right = (set(factor.variables) for factor in pair)
    rank = 0 if left <= right or right <= left else 1 if left & right else 2
    return rank, _estimate(*pair)


def _named(columns: Mapping[str, str]) -> str:
    return ", ".join(f"{column} AS {name}" for name, column in columns.items()) or "0 AS one"


def _variables(check: Test | tuple[Test, ...] | Scan) -> Iterable[str]:
    if isinstance(check, Scan):
        return variables_in([check.atom])
    return variables_in([check] if isinstance(check, Test) else check)


def _condition(check: Test | tuple[Test, ...] | Scan, columns: Mapping[str, str]) -> str:
    if isinstance(check, Test):
        return sql_of(check, columns)
    if not isinstance(check, Scan):
        return f"NOT ({conjunction(sql_of(test, columns) for test in check)})"
    where = conjunction(
        f"n.c{index} = {columns[value] if isinstance(value, str) else value}"
        for index, value in enumerate(check.atom.values)
        if value is not None
    )
    return f"NOT EXISTS (SELECT 1 FROM {source(check.extracts)} n WHERE {where})"
