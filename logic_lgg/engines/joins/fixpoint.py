"""Semi-naive evaluation: each round joins what the last one found with all that is known."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from logic_lgg.engines.joins.plans import Plan, plan, split
from logic_lgg.engines.joins.tables import Order, Row, Table, Trie, less, trie_of
from logic_lgg.model import Term, Terms
from logic_lgg.programs import Rule
from logic_lgg.programs.datalog import (
    TRIPLE,
    Argument,
    Clause,
    Constant,
    Signature,
    Variable,
)

__all__ = ["Facts", "Fixpoint", "Join", "facts_of", "has", "rows_in", "united"]

Tables = dict[Term, Table]
Facts = defaultdict[Signature, Tables]
"""For each predicate its tables, by the key that `split` gives."""
_Found = dict[tuple[Signature, Order], dict[Term, Trie]]


def facts_of(given: Mapping[str, Sequence[Row]]) -> _Found:
    found: _Found = {}
    for predicate, rows in given.items():
        if predicate == TRIPLE[0]:
            tries = found[TRIPLE, (0, 1)] = {p: {} for p in {row[1] for row in rows}}
            for s, p, o in rows:
                if s in (trie := tries[p]):
                    trie[s].add(o)
                else:
                    trie[s] = {o}
        elif rows:
            arity = len(rows[0])
            found[(predicate, arity), tuple(range(arity))] = {0: trie_of(rows, arity)}
    return found


def has(facts: Facts, predicate: str, row: Row) -> bool:
    key, *columns = split(predicate, row)
    table = facts[predicate, len(row)].get(key)
    return table is not None and table.has(columns)


def rows_in(facts: Facts, signature: Signature) -> list[Any]:
    """Sorted, as those from clingo are."""
    tables = facts[signature].items()
    if signature == TRIPLE:
        return sorted([(s, p, o) for p, table in tables for s, values in table[0, 1].items() for o in values])
    return sorted(row[: signature[1]] for _, table in tables for row in table.rows())


def united(rounds: Iterable[Facts]) -> Facts:
    whole: Facts = defaultdict(dict)
    for facts in rounds:
        for name, tables in facts.items():
            for key, more in tables.items():
                if key in whole[name]:
                    whole[name][key].include(more)
                else:
                    whole[name][key] = more.extension()
    return whole


class Join:
    """A clause, planned for a choice of the atom that is new when that first matters."""

    def __init__(self, clause: Clause, terms: Terms, *, as_rows: bool = False) -> None:
        self.clause = clause
        self._terms = terms
        self._as_rows = as_rows
        self._plans: dict[int | None, tuple[Plan, list[Term]]] = {}
        keys = (split(atom.predicate, atom.arguments)[0] for atom in clause.positive)
        self.keys = [None if isinstance(key, Variable) else self.code(key) for key in keys]
        """The table that each body atom reads; None for any."""

    def code(self, constant: Argument) -> Term:
        assert isinstance(constant, Constant | int)
        return self._terms.constant(constant.text) if isinstance(constant, Constant) else constant

    def rows(
        self,
        check: Callable[[], None],
        known: Facts,
        new: tuple[int, Facts] | None = None,
        old: Facts | None = None,
    ) -> list[Row]:
        """Of a join that was made `as_rows`; some may be repeated."""
        rows: list[Row] = []
        self.run(lambda _: rows, check, known, new, old)
        return rows

    def run(
        self,
        output: Callable[[Order], Any],
        check: Callable[[], None],
        known: Facts,
        new: tuple[int, Facts] | None = None,
        old: Facts | None = None,
    ) -> None:
        """`new` has an atom's position and its facts. The atoms before it read `old`, if given."""
        first, fresh = new or (None, known)
        sources = []
        for position, (atom, key) in enumerate(zip(self.clause.positive, self.keys, strict=True)):
            facts = fresh if position == first else known if old is None or position > (first or 0) else old
            tables = facts[atom.signature]
            if not tables or (key is not None and key not in tables):
                return
            sources.append(tables)
        sources += [known[atom.signature] for atom in self.clause.negative]
        if first not in self._plans:
            made = plan(self.clause, first, as_rows=self._as_rows)
            self._plans[first] = made, list(map(self.code, made.constants))
        made, constants = self._plans[first]
        made.join(output(made.order), check, *sources, *constants)


class Fixpoint:
    def __init__(self, rules: Iterable[Rule], terms: Terms) -> None:
        self.joins = [(rule, Join(clause, terms)) for rule in rules for clause in rule.clauses or ()]
        self._readers: dict[tuple[Signature, Term | None], list[tuple[Rule, Join, int]]] = defaultdict(list)
        for rule, join in self.joins:
            for position, (atom, key) in enumerate(zip(join.clause.positive, join.keys, strict=True)):
                self._readers[atom.signature, key].append((rule, join, position))
        self.rule: Rule | None = None
        """The one that ran last."""

    def close(
        self, base: Facts | None, found: _Found, check: Callable[[], None]
    ) -> tuple[Facts, list[Facts]]:
        """All that is known in the end, and what each round added. `base` is closed, and stays as it is."""
        known: Facts = defaultdict(dict, {name: dict(tables) for name, tables in (base or {}).items()})
        rounds = [_admit(found, known, base)]
        work: Iterable[tuple[Rule, Join, int | None]] = (
            [(rule, join, None) for rule, join in self.joins] if base is None else self._woken(rounds[0])
        )
        while work:
            found = defaultdict(dict)
            for self.rule, join, position in work:
                check()
                head = join.clause.head.signature
                new = None if position is None else (position, rounds[-1])
                join.run(lambda order: found[head, order], check, known, new)  # noqa: B023
            rounds.append(_admit(found, known, base))
            work = self._woken(rounds[-1])
        return known, rounds

    def _woken(self, new: Facts) -> list[tuple[Rule, Join, int]]:
        keys = ((name, key) for name, tables in new.items() if tables for key in (None, *tables))
        return [reader for key in keys for reader in self._readers.get(key, ())]


def _admit(found: _Found, known: Facts, base: Facts | None) -> Facts:
    """Add to what is known, and return what was not."""
    new: Facts = defaultdict(dict)
    for (name, order), tries in found.items():
        tables, fresh = known[name], new[name]
        for key, trie in tries.items():
            table = tables.get(key)
            if table is not None and not (trie := less(trie, table[order], len(order))):
                continue
            more = Table(order, trie)
            if table is None:
                tables[key] = more.extension()
            else:
                if base is not None and table is base[name].get(key):
                    table = tables[key] = table.extension()
                table.include(more)
            if key in fresh:
                fresh[key] = fresh[key].extension()
                fresh[key].include(more)
            else:
                fresh[key] = more
    return new
