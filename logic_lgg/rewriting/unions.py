"""One pattern as a union of what plain data can hold. A rule with several premises joins such unions."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from logic_lgg.context import Call
from logic_lgg.model import Term, is_iri, is_literal
from logic_lgg.programs import Rule
from logic_lgg.rewriting.paths import Path, is_recursive, joined, loop_link, path_along
from logic_lgg.rewriting.steps import Atom, Cover, Slot, bound, constant_places, refusal, variables_of
from logic_lgg.rewriting.theory import Theory
from logic_lgg.rewriting.ways import Fork, Way, Ways, way_to

__all__ = ["Limit", "Option", "Pattern", "Unfolder", "Union"]

_MOST_JOINS = 2_000
_MOST_REMEMBERED = 200


class Limit(NamedTuple):
    """What the rest of a query says about the values of a variable."""

    is_subject: bool = False
    is_property: bool = False
    allowed: frozenset[Term] | None = None
    """Of the theory's vocabulary; None for all."""

    def is_illegal(self, value: Term) -> bool:
        return not is_iri(value) if self.is_property else self.is_subject and is_literal(value)


class Pattern(NamedTuple):
    """To be matched in the data as it is."""

    subject: Slot
    verb: Slot | Path
    object: Slot


@dataclass
class Option:
    """A table joined with patterns and unions. `head` has the value of each variable of the union."""

    head: tuple[Slot, ...]
    parts: Sequence[Pattern | Union] = ()
    tests: Sequence[Atom] = ()
    columns: tuple[str, ...] = ()
    rows: Sequence[tuple[Term, ...]] = ((),)


@dataclass
class Union:
    variables: tuple[str, ...]
    options: list[Option]
    pattern: Atom
    is_narrowed: bool = False
    """Whether it leaves out terms of the vocabulary that a `Limit` did not allow."""


class _Sieve(dict[Term, bool]):
    """Whether a value is within a limit, worked out once for each."""

    def __init__(self, limit: Limit, vocabulary: Container[Term]) -> None:
        self._limit, self._vocabulary = limit, vocabulary
        self.has_narrowed = False

    def __missing__(self, value: Term) -> bool:
        allowed, passes = self._limit.allowed, not self._limit.is_illegal(value)
        if passes and allowed is not None and value in self._vocabulary and value not in allowed:
            self.has_narrowed, passes = True, False
        self[value] = passes
        return passes


_Checks = Sequence[tuple[int, _Sieve]]
"""Places of a head, each with the values that are of use there."""


class _Frame(NamedTuple):
    """A goal that is being rewritten, further out. Its head is in the variables of the present goal.

    Of all facts that give that goal, one has the shortest proof, which uses no other of them.
    """

    cover: Cover
    head: tuple[Slot, ...]


class Unfolder:
    def __init__(self, theory: Theory, call: Call) -> None:
        self._theory = theory
        self._call = call
        self._joins = 0
        self._above: list[tuple[Way, Rule]] = []

    def union(self, atom: Atom, variables: Sequence[str], limits: Mapping[str, Limit]) -> Union:
        """The values of some variables of a query's pattern. Those beyond their limits may be left out."""
        goal, theory = way_to(variables, atom), self._theory
        own = tuple(limits.get(variable, Limit()) for variable in variables)
        # The code of any other constant means something else in the next call.
        is_lasting = all(isinstance(slot, str) or slot in theory.terms_used for slot in atom[1])
        made = theory.unions if is_lasting else {}
        if len(made) > _MOST_REMEMBERED:
            made.clear()
        if (goal, own) not in made:
            checks = [
                (n, _Sieve(limit, theory.vocabulary)) for n, limit in enumerate(own) if limit != Limit()
            ]
            options = self._options(goal, checks, ())
            made[goal, own] = options, any(sieve.has_narrowed for _, sieve in checks)
        options, is_narrowed = made[goal, own]
        return Union(tuple(variables), options, atom, is_narrowed)

    def _premise(self, atom: Atom, variables: Sequence[str], frames: Sequence[_Frame]) -> Union:
        goal = way_to(variables, atom)
        if rule := next((rule for other, rule in self._above if other == goal), None):
            return Union(tuple(variables), [self._walk(goal, rule)], atom)
        names: dict[Slot, Slot] = dict(zip(variables, goal.head, strict=True))
        inner = [_Frame(frame.cover, bound(frame.head, names)) for frame in frames]
        return Union(tuple(variables), self._options(goal, (), inner), atom)

    def _options(self, goal: Way, checks: _Checks, frames: Sequence[_Frame]) -> list[Option]:
        known = _projected(self._theory.known.matching(goal.atom), goal, checks)

        def wanted(head: tuple[Slot, ...]) -> bool:
            for place, passes in checks:
                if isinstance(value := head[place], int) and not passes[value]:
                    return False
            return head not in known

        def framed(head: tuple[Slot, ...]) -> list[_Frame]:
            values = dict(zip(goal.head, head, strict=True))
            return [_Frame(frame.cover, bound(frame.head, values)) for frame in frames]

        def idle(head: tuple[Slot, ...], premise: Atom) -> bool:
            return bool(frames) and any(frame.cover.count(frame.head, premise) for frame in framed(head))

        ways = Ways(goal, self._theory, self._call, wanted, idle)
        forks = [
            fork
            for fork in ways.forks
            if not (ways.is_circular(fork) or any(idle(fork.way.head, premise) for premise in fork.body))
        ]
        loops = {fork: link for fork in forks if (link := loop_link(fork, goal))}
        if loops and (frames or checks):
            # The terms further along a loop are not the ones that frames and checks speak of.
            return self._options(goal, (), ())
        columns = dict(zip(goal.head, zip(*known, strict=True), strict=False))
        options = [_table(goal.head, (), (), columns)] if known else []
        walked: list[Cover] = []
        for fork in sorted(forks, key=lambda fork: not is_recursive(fork)):
            way = fork.way
            if fork in loops or any(cover.count(way.head, way.atom) for cover in walked):
                continue
            if is_recursive(fork):
                options.append(self._walk(way, fork.step.rule))
                if not way.tests:
                    walked.append(Ways(way_to(way.head, way.atom), self._theory, self._call).cover)
            else:
                self._above.append((goal, fork.step.rule))
                options += self._join(fork, [*framed(way.head), _Frame(ways.cover, way.head)])
                self._above.pop()
        direct = [way for way in ways.direct() if not any(c.count(way.head, way.atom) for c in walked)]
        options[:0] = self._tables(direct)
        if loops and options:
            options = [*options, self._looped(loops, options, goal)]
        return options

    def _looped(self, loops: Mapping[Fork, Way], options: list[Option], goal: Way) -> Option:
        """The terms that one or more links lead from to a term with one of the options."""
        links = [path_along(link, fork.step.rule, self._theory, self._call) for fork, link in loops.items()]
        walk = Pattern("from", Path("+", (joined("|", list(dict.fromkeys(links))),)), "to")
        return Option(("from",), [walk, Union(("to",), options, goal.atom)])

    def _walk(self, way: Way, rule: Rule) -> Option:
        predicate, slots = way.atom
        ends = "from", "to"
        link = way_to(ends, (predicate, (ends[0], *slots[1:-1], ends[1]) if len(slots) > 1 else slots))
        path = path_along(link, rule, self._theory, self._call)
        return Option(way.head, [Pattern(slots[0], path, slots[-1])], way.tests)

    def _join(self, fork: Fork, frames: Sequence[_Frame]) -> list[Option]:
        self._joins += 1
        if self._joins > _MOST_JOINS:
            raise refusal(fork.step.rule, f"leads to more than {_MOST_JOINS:,} joins")
        head, _, tests = fork.way
        uses = Counter(v for atom in (("", head), *fork.body, *tests) for v in variables_of([atom]))
        parts = []
        for atom in fork.body:
            shared = [variable for variable in variables_of([atom]) if uses[variable] > 1]
            seen = [frame for frame in frames if set(variables_of([("", frame.head)])).issubset(shared)]
            parts.append(self._premise(atom, shared, seen))
            if not parts[-1].options:
                return []
        return [Option(head, parts, tests)]

    def _tables(self, ways: Sequence[Way]) -> Iterator[Option]:
        """Ways that differ only in their constants become one pattern with a table."""
        rdf_type = self._theory.schema.rdf_type
        groups: dict[object, list[Way]] = defaultdict(list)
        for way in ways:
            s, p, o = slots = way.atom[1]
            shape = [slot if isinstance(slot, str) else None for slot in (*way.head, *slots)]
            # No store holds a literal as a subject, or a blank node of the ontology.
            if (
                (isinstance(s, str) or is_iri(s))
                and (isinstance(p, str) or is_iri(p))
                and (isinstance(o, str) or o >= 0)
            ):
                groups[p == rdf_type, way.tests, *shape].append(way)
        for group in groups.values():
            head, (_, triple), tests = group[0]
            places = constant_places((*head, *triple))
            named = [f"c{place}" if place in places else slot for place, slot in enumerate((*head, *triple))]
            columns = list(zip(*[(*way.head, *way.atom[1]) for way in group], strict=True))
            yield _table(named[:-3], named[-3:], tests, {f"c{place}": columns[place] for place in places})


def _projected(rows: Sequence[tuple[Term, ...]], goal: Way, checks: _Checks) -> set[tuple[Term, ...]]:
    columns = [goal.atom[1].index(variable) for variable in goal.head]
    for place, passes in checks:
        column = columns[place]
        rows = [row for row in rows if passes[row[column]]]
    return {tuple([row[column] for column in columns]) for row in rows}


def _table(
    head: Sequence[Slot],
    triple: Sequence[Slot],
    tests: Sequence[Atom],
    columns: Mapping[Slot, Sequence[Term]],
) -> Option:
    """A column with one value is replaced by that value."""
    same: dict[Slot, Slot] = {name: values[0] for name, values in columns.items() if len(set(values)) == 1}
    varying = [name for name in columns if name not in same]
    rows = list(zip(*map(columns.__getitem__, varying), strict=True)) or [()]
    parts = [Pattern(*bound(triple, same))] if triple else []
    return Option(bound(head, same), parts, tests, tuple(map(str, varying)), rows)
