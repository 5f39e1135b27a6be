"""One clause as a Python function that joins tries.

It binds a variable at a time, to the keys that all its atoms share, and the last one as a whole set. For

    triple(X, "rdf:type", D) :- triple(C, "rdfs:subClassOf", D), triple(X, "rdf:type", C).

that is: for each C that has superclasses and members, for each member X, add all the superclasses at once.
The source holds only names that are made here. Terms come in as arguments, so rules of one shape share it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from logic_lgg.engines.joins.tables import Order
from logic_lgg.programs.datalog import Argument, Atom, Clause, Constant, Variable

__all__ = ["Plan", "plan", "split"]

_OPERATORS = {"=": "==", "!=": "!=", "<": "<", "<=": "<=", ">": ">", ">=": ">="}

_Place = tuple[str, ...]
"""An atom as the names of its table's key and of its columns: v0, v1 for variables, c0, c1 for constants."""


class Plan(NamedTuple):
    join: Callable[..., None]
    """Takes the output, a function to call now and then, the tables of each atom, and the constants."""
    constants: tuple[Constant | int, ...]
    order: Order
    """Of the head's columns in the output, which has a trie for each key."""


def split(predicate: str, arguments: Sequence[Any]) -> tuple[Any, ...]:
    """The key of the table, then the columns. Triples have a table for each property."""
    if predicate == "triple" and len(arguments) == 3:
        return arguments[1], arguments[0], arguments[2]
    return 0, *(arguments or (0,))


def plan(clause: Clause, first: int | None, *, as_rows: bool = False) -> Plan:
    """`first` is the body atom that has few facts. With `as_rows`, the output lists the head's rows."""
    names: dict[Argument, str] = {}
    constants: list[Constant | int] = []

    def name(argument: Argument) -> str:
        if isinstance(argument, Constant | int):
            constants.append(argument)
            return f"c{len(constants) - 1}"
        assert isinstance(argument, Variable)
        return names.setdefault(argument, f"v{len(names)}")

    def place(atom: Atom) -> _Place:
        return tuple(map(name, split(atom.predicate, atom.arguments)))

    body, negative = tuple(map(place, clause.positive)), tuple(map(place, clause.negative))
    tests = tuple((name(one.left), _OPERATORS[one.operator], name(one.right)) for one in clause.comparisons)
    head = tuple(map(name, clause.head.arguments)) if as_rows else place(clause.head)
    idle = tuple((name(left), name(right)) for left, right in _idle_if_equal(clause))
    join, order = _compiled(head, body, negative, tests, idle, len(constants), first, as_rows)
    return Plan(join, tuple(constants), order)


def _idle_if_equal(clause: Clause) -> Iterator[tuple[Argument, Argument]]:
    """Pairs whose equality makes the head a premise. Without this,  X sameAs X  would copy every triple."""
    for atom in clause.positive:
        if atom.signature == clause.head.signature:
            pairs = [(a, b) for a, b in zip(atom.arguments, clause.head.arguments, strict=True) if a != b]
            if len(pairs) == 1:
                yield pairs[0]


@lru_cache(maxsize=4096)
def _compiled(
    head: _Place,
    body: tuple[_Place, ...],
    negative: tuple[_Place, ...],
    tests: tuple[tuple[str, str, str], ...],
    idle: tuple[tuple[str, str], ...],
    constants: int,
    first: int | None,
    as_rows: bool,
) -> tuple[Callable[..., None], Order]:
    tested = {name for test in (*negative, *tests) for name in test}
    needed = _variable_order(head, body, tested, {name for pair in idle for name in pair}, first)
    is_whole = not as_rows and bool(needed) and _may_be_whole(needed[-1], head, body, tested)
    given = [f"c{number}" for number in range(constants)]
    writer = _Writer(body, [*given, *needed], len(given))
    conditions = {f"{left} {operator} {right}": {left, right} for left, operator, right in tests}
    conditions |= {f"{left} != {right}": {left, right} for left, right in idle}
    for number, (key, *columns) in enumerate(negative, len(body)):
        conditions[f"not ({key} in t{number} and t{number}[{key}].has([{','.join(columns)}]))"] = {
            key,
            *columns,
        }
    writer.narrow(conditions)
    for variable in needed[: len(needed) - is_whole]:
        writer.loop(variable)
        writer.narrow(conditions)
    order = tuple(sorted(range(len(head) - 1), key=lambda place: writer.rank(head[place + 1])))
    if as_rows:
        writer.say(f"out.append(({''.join(f'{name},' for name in head)}))")
    else:
        writer.emit([head[0], *(head[place + 1] for place in order)], is_whole)
    tables = (f"t{number}" for number in range(len(body) + len(negative)))
    scope: dict[str, Any] = {}
    exec("\n".join([f"def join({', '.join(['out', 'check', *tables, *given])}):", *writer.lines]), scope)
    return scope["join"], order


def _may_be_whole(variable: str, head: _Place, body: Sequence[_Place], tested: set[str]) -> bool:
    once = all(variable not in atom[:1] and atom.count(variable) <= 1 for atom in (head, *body))
    return once and variable in head and variable not in tested


def _variable_order(
    head: _Place, body: Sequence[_Place], tested: set[str], telling: set[str], first: int | None
) -> list[str]:
    """Those that join come first. One that only has to exist is left out."""
    uses = [name for atom in body for name in atom if name[0] == "v"]
    keys = {atom[0] for atom in body}
    left = [name for name in dict.fromkeys(uses) if uses.count(name) > 1 or name in {*head, *tested, *keys}]
    order: list[str] = []

    def urgency(name: str) -> tuple[int, ...]:
        atoms = [atom for atom in body if name in atom]
        is_open = [atom[0] == name or atom[0] not in left for atom in atoms]
        is_near = any(
            (first is not None and atom is body[first]) or not set(order).isdisjoint(atom) for atom in atoms
        )
        return (
            any(is_open),
            is_near or name in keys,
            all(is_open),
            uses.count(name) > 1,
            not _may_be_whole(name, head, body, tested),
            name in telling,
            -head.index(name) if name in head else 0,
        )

    while left:
        order.append(max(left, key=urgency))
        left.remove(order[-1])
    return order


class _Writer:
    """Writes nested loops, and knows how far down each atom's trie they have come."""

    def __init__(self, body: Sequence[_Place], names: Sequence[str], bound: int) -> None:
        self.lines: list[str] = []
        self._ranks: Mapping[str, int] = {name: rank for rank, name in enumerate(names)}
        self._bound = set(names[:bound])
        self._indent = 1
        self._orders = [
            tuple(sorted(range(len(atom) - 1), key=[*map(self.rank, atom[1:])].__getitem__)) for atom in body
        ]
        self._paths = [
            [atom[0], *(atom[place + 1] for place in order)]
            for atom, order in zip(body, self._orders, strict=True)
        ]
        self._depths = [0] * len(body)
        self._offered: set[tuple[int, int]] = set()

    def rank(self, name: str) -> int:
        return self._ranks.get(name, len(self._ranks))

    def say(self, line: str) -> None:
        self.lines.append(" " * self._indent + line)

    def _require(self, condition: str) -> None:
        self.say(f"if not ({condition}): {'continue' if self._indent > 1 else 'return'}")

    def _node(self, atom: int) -> str:
        return f"t{atom}" + "_" * self._depths[atom]

    def _values(self, variable: str) -> str:
        sets = []
        for atom, (path, depth) in enumerate(zip(self._paths, self._depths, strict=True)):
            if path[depth : depth + 1] == [variable]:
                sets.append(self._node(atom) + ".keys()" * (depth < len(path) - 1))
                self._offered.add((atom, depth))
        return " & ".join(sets)

    def loop(self, variable: str) -> None:
        if self._indent == 2:
            self.say("check()")
        self.say(f"for {variable} in {self._values(variable)}:")
        self._indent += 1
        self._bound.add(variable)

    def narrow(self, conditions: dict[str, set[str]]) -> None:
        """Test all that can be tested by now, and go down the tries."""
        for condition in [text for text, names in conditions.items() if names <= self._bound]:
            del conditions[condition]
            self._require(condition)
        for atom, path in enumerate(self._paths):
            while (depth := self._depths[atom]) < len(path) and path[depth] in self._bound:
                node = self._node(atom)
                if (atom, depth) not in self._offered:
                    self._require(f"{path[depth]} in {node}")
                if depth + 1 < len(path) and path[depth + 1] in self._ranks:
                    self.say(f"{node}_ = {node}[{path[depth]}]" + f"[{self._orders[atom]}]" * (depth == 0))
                self._depths[atom] += 1

    def emit(self, path: Sequence[str], is_whole: bool) -> None:
        *steps, key, last = path
        if is_whole:
            self.say(f"{last} = {self._values(last)}")
            self._require(last)
        self.say("node = out")
        for step in steps:
            self.say(f"node = node[{step}] if {step} in node else node.setdefault({step}, {{}})")
        self.say(f"if {key} in node: node[{key}].{'update' if is_whole else 'add'}({last})")
        self.say(f"else: node[{key}] = {{{'*' * is_whole}{last}}}")
