"""Queries that are the same but for their subject and object constants, variable names and order."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from logic_lgg.model import Term, Triple
from logic_lgg.tasks.cluster.canonical import Pattern, TooSymmetric, canonical_order

__all__ = ["Example", "Form", "Seen", "Template", "Variant", "form_of"]

Values = tuple[str, ...]


class Form(NamedTuple):
    """Patterns over properties and numbered slots. Each use of a constant is a slot; variables come after."""

    patterns: tuple[Pattern, ...]
    constants: int
    slots: int
    is_symmetric: bool

    @property
    def kinds(self) -> dict[int, str]:
        return {slot: "$" if slot < self.constants else "?" for slot in range(self.slots)}


class Variant(NamedTuple):
    values: Values
    returned: frozenset[int]
    choices: tuple[tuple[int, str], ...]
    """Each slot of a variable with each constant that it is in a branch of the union."""
    dropped: tuple[str, ...]


class Example(NamedTuple):
    """The least of these is the shortest query, whatever the order of the log."""

    length: int
    text: str
    place: tuple[int, int]
    names: Sequence[str]
    """Of the slots."""
    branches: int


@dataclass(slots=True)
class Seen:
    count: int
    first: tuple[int, int]
    """The number of the file, and the line."""


def form_of(
    triples: Sequence[Triple], values: Sequence[str], returned: Collection[Term] = ()
) -> tuple[Form, list[Term]]:
    """For triples as a `Shape` has them. The list has the term that fills each slot."""
    fillers: list[Term] = []

    def node(term: Term) -> int:
        if term < 0:
            return term
        fillers.append(term)
        return len(fillers) - 1

    patterns: list[Pattern] = [(node(s), p if p < 0 else values[p], node(o)) for s, p, o in triples]
    kinds = {t: "?" if t < 0 else "$" for pattern in patterns for t in pattern if isinstance(t, int)}
    order = canonical_order(patterns, kinds, {node: node not in returned for node in kinds})
    nodes = sorted(order.nodes, key=lambda node: node < 0)
    slots: dict[int | str, int] = {node: slot for slot, node in enumerate(nodes)}
    numbered = sorted((tuple(slots.get(term, term) for term in pattern) for pattern in patterns), key=repr)
    form = Form(tuple(numbered), len(fillers), len(nodes), order.is_symmetric)
    return form, [node if node < 0 else fillers[node] for node in nodes]


@dataclass(eq=False)
class Template:
    """The cached properties are for when the log has been read."""

    form: Form
    variants: dict[Variant, Seen] = field(default_factory=dict)
    examples: dict[Variant, Example] = field(default_factory=dict)

    @cached_property
    def example(self) -> Example:
        """Of the commonest variant."""
        return min((-seen.count, self.examples[variant]) for variant, seen in self.variants.items())[1]

    @cached_property
    def count(self) -> int:
        return sum(seen.count for seen in self.variants.values())

    @cached_property
    def members(self) -> dict[Values, Seen]:
        """The commonest first."""
        members: dict[Values, Seen] = {}
        for variant, seen in self._aligned:
            other = members.get(variant.values)
            members[variant.values] = (
                Seen(seen.count + other.count, min(seen.first, other.first)) if other else seen
            )
        return dict(sorted(members.items(), key=lambda member: (-member[1].count, member[0])))

    @cached_property
    def returned(self) -> frozenset[int]:
        """The slots that some member returns."""
        return frozenset().union(*{variant.returned for variant, _ in self._aligned})

    def values_at(self, slot: int) -> Counter[str]:
        """How many queries put each constant there."""
        counts: Counter[str] = Counter()
        for variant, seen in self._aligned:
            if slot < self.form.constants:
                counts[variant.values[slot]] += seen.count
            for at, value in variant.choices:
                if at == slot:
                    counts[value] += seen.count
        return counts

    @cached_property
    def _aligned(self) -> Collection[tuple[Variant, Seen]]:
        """Where slots can change places, as in `?x :p :a, :b`, constants of like use go to the same ones."""
        if not self.form.is_symmetric:
            return list(self.variants.items())
        shared = frozenset.intersection(*(frozenset(variant.values) for variant in self.variants))
        uses = {
            slot: (pattern[1] if isinstance(pattern[1], str) else "", place)
            for pattern in self.form.patterns
            for place, slot in enumerate(pattern)
        }
        orders: dict[tuple[int, ...], Sequence[int]] = {}
        aligned = []
        for variant, seen in self.variants.items():
            roles = defaultdict(list)
            for slot, value in enumerate(variant.values):
                roles[value].append(uses[slot])
            ranked = sorted((v not in shared, sorted(own), v[0], v) for v, own in roles.items())
            ranks = {value: rank for rank, (*_, value) in enumerate(ranked)}
            key = tuple(map(ranks.__getitem__, variant.values))
            if key not in orders:
                orders[key] = self._order(key)
            order = orders[key]
            moved = Variant(
                tuple(variant.values[slot] for slot in order[: self.form.constants]),
                frozenset(map(order.index, variant.returned)),
                tuple((order.index(slot), value) for slot, value in variant.choices),
                variant.dropped,
            )
            aligned.append((moved, seen))
        return aligned

    def _order(self, ranks: Sequence[int]) -> Sequence[int]:
        """The slot that goes to each place. The patterns stay as they are."""
        form = self.form
        marks = dict(enumerate([*ranks, *[0] * (form.slots - form.constants)]))
        with suppress(TooSymmetric):
            return sorted(canonical_order(form.patterns, form.kinds, marks).nodes, key=form.constants.__le__)
        return range(form.slots)
