"""Semi-naive evaluation of clauses that depend on each other."""

from __future__ import annotations

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from logic_lgg.engines.sql.database import SMALL, Database
from logic_lgg.engines.sql.flat import FlatAtom, FlatClause, Key, width
from logic_lgg.engines.sql.joins import Join
from logic_lgg.engines.sql.matches import Matches, Scan, condition_of
from logic_lgg.engines.sql.tables import Part, Relation, column_names, source, union
from logic_lgg.model.progress import progress

__all__ = ["least_model"]

_MOST_PARTS = 12
_CHEAP = 20
"""Clauses that read this many times fewer rows than the dearest one run until they find nothing more."""


def least_model(
    database: Database,
    matches: Matches,
    clauses: Sequence[FlatClause],
    start: Mapping[Key, Relation],
    negated: Mapping[Key, Relation],
) -> dict[Key, Relation]:
    """`start` with all that the clauses add. Negated atoms are looked up in `negated`."""
    run = _Run(database, matches, clauses, start, negated)
    with progress("applying rules") as task:
        while run.step():
            task.done += 1
    return run.tables


class _Run:
    def __init__(
        self,
        database: Database,
        matches: Matches,
        clauses: Sequence[FlatClause],
        start: Mapping[Key, Relation],
        negated: Mapping[Key, Relation],
    ) -> None:
        self.tables = dict(start)
        self._database = database
        self._matches = matches
        self._negated = {c: [matches.scan(atom, negated[atom.key]) for atom in c.negative] for c in clauses}
        self._round = 0
        self._made: dict[Part, int] = {}
        """The round that made each part of this run. The others count as made in round 0."""
        self._ran = dict.fromkeys(clauses, 0)
        """The round in which each clause last ran: it has seen the parts of all earlier rounds."""

    def step(self) -> bool:
        work = {clause: list(self._variants(clause)) for clause in self._ran}
        cost = {clause: sum(scan.rows for scans in work[clause] for scan in scans) for clause in work}
        due = [clause for clause in work if work[clause]]
        if not due:
            return False
        # Closing a schema first saves a pass over the data for each step of that closure.
        dearest = max(cost.values())
        chosen = [clause for clause in due if dearest > SMALL and cost[clause] * _CHEAP < dearest] or due
        self._round += 1
        joins: dict[Key, list[Join]] = defaultdict(list)
        for clause, variants in work.items():
            if clause in chosen or not variants:
                self._ran[clause] = self._round
                for scans in variants:
                    joins[clause.head.key].append(Join(self._database, clause, scans, self._negated[clause]))
        for key, found in joins.items():
            self._add(key, found)
            self._database.drop(part for join in found for part in join.stored)
        for key in joins:
            self._compact(key)
        return True

    def _variants(self, clause: FlatClause) -> Iterator[list[Scan]]:
        """Each way to match the body with at least one row that the clause has not seen."""
        ran, scan = self._ran[clause], self._matches.scan
        whole = [scan(atom, self.tables[atom.key]) for atom in clause.positive]
        if not all(each.rows for each in whole):
            return
        if not ran:
            yield whole
            return
        earlier: list[Scan] = []
        for index, (atom, parts, *_) in enumerate(whole):
            new = tuple(part for part in parts if self._made.get(part, 0) >= ran)
            if new:
                yield [*earlier, scan(atom, new), *whole[index + 1 :]]
            if new == parts:
                return
            earlier.append(scan(atom, tuple(part for part in parts if part not in new)))

    def _known(self, heads: Sequence[FlatAtom]) -> str | None:
        """For a FROM clause: at least the rows that these heads could repeat."""
        known = self.tables[heads[0].key]
        conditions = {condition_of(head): head for head in heads}
        if "TRUE" in conditions:
            return source(known) if known else None
        scans = {where: self._matches.scan(head, known) for where, head in conditions.items()}
        selects = [
            f"SELECT * FROM {source(s.extracts)} k WHERE {where}" for where, s in scans.items() if s.rows
        ]
        return union(selects) if selects else None

    def _add(self, key: Key, joins: Sequence[Join]) -> None:
        may_repeat = len(joins) > 1 or not joins[0].clause.is_injective
        found = f"SELECT {'DISTINCT ' * may_repeat}* FROM {union(join.select() for join in joins)} d"
        if known := self._known([join.clause.head for join in joins]):
            found = self._database.difference(found, known, column_names(width(*key.shapes)))
        part = self._database.store(found)
        if part.rows:
            self._made[part] = self._round
            self.tables[key] = (*self.tables[key], part)
        else:
            self._database.drop([part])

    def _compact(self, key: Key) -> None:
        """Merge small parts that no clause tells apart, or a deep recursion would make ever longer SQL."""
        if len(self.tables[key]) <= _MOST_PARTS:
            return
        marks = sorted(set(self._ran.values()))
        groups: dict[int, list[Part]] = defaultdict(list)
        for part in self.tables[key]:
            if part in self._made:
                groups[bisect_right(marks, self._made[part])].append(part)
        for group in groups.values():
            group.sort(key=lambda part: part.rows)
            while len(group) > 1 and group[-1].rows > sum(part.rows for part in group[:-1]):
                group.pop()
            if len(group) > 1:
                merged = self._database.store(f"SELECT * FROM {source(tuple(group))} p")
                self._made[merged] = self._made[group[0]]
                self.tables[key] = (*(part for part in self.tables[key] if part not in group), merged)
                self._database.drop(group)
