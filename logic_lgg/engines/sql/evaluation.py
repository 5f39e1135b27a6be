"""Runs a program over tables. Nothing is computed before it is asked for."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING

from logic_lgg.engines.sql.counting import count_rows
from logic_lgg.engines.sql.fixpoint import least_model
from logic_lgg.engines.sql.flat import TERM, FlatAtom, FlatClause, Key, width
from logic_lgg.engines.sql.joins import Join
from logic_lgg.engines.sql.matches import Matches, Scan
from logic_lgg.engines.sql.shapes import SUPPLIED, Translation
from logic_lgg.engines.sql.supplied import supplied
from logic_lgg.engines.sql.tables import Part, Relation, size
from logic_lgg.programs import Program

if TYPE_CHECKING:
    from logic_lgg.engines.sql.store import Store

__all__ = ["Evaluation", "Shaped"]

Shaped = dict[Key, Relation]
"""All the facts of a predicate: a relation for each shape that its arguments take."""


class Evaluation:
    """The one model of a program. The store must have been loaded with that program among its `programs`.

    `on_demand` are given tables that are only made if a rule needs them.
    """

    def __init__(
        self,
        store: Store,
        program: Program,
        given: Mapping[Key, Relation],
        on_demand: Mapping[Key, Callable[[], Relation]] | None = None,
    ) -> None:
        self._database = store.database
        self._given = {key: relation for key, relation in given.items() if relation or key in SUPPLIED}
        self._on_demand = {
            key: partial(supplied, store, key, program, self._given) for key in SUPPLIED
        } | dict(on_demand or {})
        self._translation = Translation(
            program, [*self._given, *self._on_demand], store.codes(program.constants).__getitem__
        )
        atoms = (
            atom
            for clause in self._translation.rules
            for atom in (clause.head, *clause.positive, *clause.negative)
        )
        self._matches = Matches(self._database, atoms)
        self._done: dict[Key, Relation] = {}
        self._counts: dict[tuple[Key, int | None], Counter[int]] = {}

    def facts(self, predicate: str, arity: int = 3) -> Shaped:
        """Stored in the database."""
        return {key: found for key in self._keys(predicate, arity) if (found := self.relation(key))}

    def streamed(self, predicate: str, arity: int = 3) -> Shaped:
        """As `facts`, but a rule that cannot make a row twice is left as a SELECT for the reader to run."""
        shaped: Shaped = {}
        for key in self._keys(predicate, arity):
            if rows := self._count(key, None).total():
                if clause := self._streaming(key):
                    select = Join(self._database, clause, *self._scans(clause)).select(spread=True)
                    shaped[key] = (Part(f"({select})", rows),)
                else:
                    shaped[key] = self.relation(key)
        return shaped

    def count(self, predicate: str, arity: int = 3) -> int:
        """The number of facts, without making those that `streamed` would not store."""
        return sum(self._count(key, None).total() for key in self._keys(predicate, arity))

    def count_by(self, predicate: str, arity: int, argument: int) -> Counter[int]:
        """As `count`, for each RDF term at one argument."""
        keys = (key for key in self._keys(predicate, arity) if key.shapes[argument] == TERM)
        return sum((self._count(key, width(*key.shapes[:argument])) for key in keys), Counter())

    def relation(self, key: Key) -> Relation:
        if key not in self._done:
            component = [other for other in self._reach(key) if key in self._reach(other)]
            self._done |= self._solve(component or [key], recursive=bool(component))
        return self._done[key]

    def _keys(self, predicate: str, arity: int) -> list[Key]:
        return self._translation.keys[predicate, arity]

    def _reads(self, keys: Iterable[Key]) -> list[Key]:
        clauses = (clause for key in keys for clause in self._translation.clauses[key])
        return list({atom.key: None for clause in clauses for atom in (*clause.positive, *clause.negative)})

    def _reach(self, key: Key) -> list[Key]:
        reached = self._reads([key])
        for other in reached:
            reached += [further for further in self._reads([other]) if further not in reached]
        return reached

    def _solve(self, keys: Sequence[Key], *, recursive: bool) -> dict[Key, Relation]:
        tables = {
            key: self._given[key] if key in self._given else self._on_demand.get(key, tuple)() for key in keys
        }
        tables |= {key: self.relation(key) for key in self._reads(keys) if key not in tables}
        clauses = [clause for key in keys for clause in self._translation.clauses[key]]
        if not recursive:
            clauses = [clause for clause in clauses if not self._shares_parts(clause, tables)]
        model = least_model(self._database, self._matches, clauses, tables, tables)
        doubtful = [clause for clause in clauses if any(atom.key in keys for atom in clause.negative)]
        if doubtful:
            model = self._well_founded(clauses, tables, model, doubtful[0])
        return {key: model[key] for key in keys}

    def _shares_parts(self, clause: FlatClause, tables: dict[Key, Relation]) -> bool:
        """Apply a rule that only copies a table by pointing at the same parts, if no row can then repeat."""
        if not clause.is_copy or any(tables[atom.key] for atom in clause.negative):
            return False
        copied, known = tables[clause.positive[0].key], tables[clause.head.key]
        if set(known) <= set(copied):
            tables[clause.head.key] = copied
            return True
        return set(copied) <= set(known)

    def _well_founded(
        self, clauses: Sequence[FlatClause], start: Shaped, model: Shaped, doubtful: FlatClause
    ) -> Shaped:
        """For rules such as  triple(...) :- ..., not triple(...),  which only the data can stratify.

        Negating too few facts gives too many, and the reverse. Where the two meet is the one stable model.
        """
        sizes = [sum(map(size, tables.values())) for tables in (start, model)]
        while sizes[-1] != sizes[-2]:
            if len(sizes) > 2 and sizes[-1] == sizes[-3]:
                rule = self._translation.rules[doubtful]
                raise rule.error(
                    f"on this input, what {rule.title} negates depends on what it concludes, "
                    "which SQL engines cannot resolve; use --engine clingo"
                )
            model = least_model(self._database, self._matches, clauses, start, model)
            sizes.append(sum(map(size, model.values())))
        return model

    def _streaming(self, key: Key) -> FlatClause | None:
        """The clause that alone fills this table, if it makes no row twice."""
        clauses = self._translation.clauses[key]
        alone = len(clauses) == 1 and key not in (*self._given, *self._on_demand, *self._reach(key))
        return clauses[0] if alone and clauses[0].is_injective else None

    def _scans(self, clause: FlatClause) -> tuple[list[Scan], list[Scan]]:
        def scan(atom: FlatAtom) -> Scan:
            return self._matches.scan(atom, self.relation(atom.key))

        return list(map(scan, clause.positive)), list(map(scan, clause.negative))

    def _count(self, key: Key, by: int | None) -> Counter[int]:
        if (key, by) not in self._counts:
            if clause := self._streaming(key):
                scans, negated = self._scans(clause)
            else:
                atom = FlatAtom(key, tuple(f"v{index}" for index in range(width(*key.shapes))))
                clause, scans, negated = (
                    FlatClause(atom, (atom,)),
                    [self._matches.scan(atom, self.relation(key))],
                    [],
                )
            possible = all(scan.rows for scan in scans)
            self._counts[key, by] = (
                count_rows(self._database, clause, scans, negated, by) if possible else Counter()
            )
        return self._counts[key, by]
