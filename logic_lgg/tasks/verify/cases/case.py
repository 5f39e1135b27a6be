"""A case: one graph or query for each input that a claim declares."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from logic_lgg.model import Description, Term, Terms, Triple, is_legal, is_literal

__all__ = [
    "MAX_INPUTS",
    "MAX_UNKNOWNS",
    "Case",
    "Item",
    "Layout",
    "Scratch",
    "matched",
    "may_state",
    "unknown_of",
]

MAX_INPUTS = 8
MAX_UNKNOWNS = 10
"""In one input of a generated case."""


class Item(NamedTuple):
    """A graph or a query as a value that can be a key."""

    triples: tuple[Triple, ...]
    head: tuple[Term, ...] | None = None

    @classmethod
    def of(cls, triples: Iterable[Triple], head: tuple[Term, ...] | None = None) -> Item:
        return cls(tuple(sorted(set(triples))), head)

    @property
    def terms(self) -> set[Term]:
        return {term for triple in self.triples for term in triple}

    @property
    def description(self) -> Description:
        return Description(self.triples, self.head)

    def renamed(self, names: Mapping[Term, Term]) -> Item:
        name = names.get
        head = None if self.head is None else tuple(name(term, term) for term in self.head)
        return Item.of(((name(s, s), name(p, p), name(o, o)) for s, p, o in self.triples), head)


Case = Mapping[str, Item]


@dataclass(frozen=True)
class Layout:
    """What the cases of a claim consist of."""

    inputs: Mapping[str, str]
    """Each input's name and kind: graph, query or graph_or_query."""
    ontology: str | None
    resources: tuple[Term, ...]
    """IRIs that every graph describes."""
    properties: tuple[Term, ...]
    """IRIs that the cases use as properties."""
    constants: tuple[Term, ...]
    """The other constants that the claim speaks of."""
    pool: tuple[int, ...]
    """How many IRIs, literals and unknowns of each input the exhaustive cases draw on."""
    interchangeable: bool
    no_rules: bool
    blind: tuple[int, ...] = (0, 0)
    """The most triples in an input that is drawn blindly, and how many numbers it draws on."""
    background: tuple[Triple, ...] = ()
    """What each ontology holds besides its own triples."""

    @property
    def named(self) -> tuple[Term, ...]:
        return *self.resources, *self.properties, *self.constants

    @property
    def variants(self) -> list[tuple[bool, ...]]:
        """Which inputs are queries. Those that may be either are all graphs, or all queries."""
        readings = (
            tuple(kind == "query" or (either and kind != "graph") for kind in self.inputs.values())
            for either in (False, True)
        )
        return list(dict.fromkeys(readings))

    def admits(self, case: Case) -> bool:
        """Whether each answer variable is in its body, and each resource is described."""
        for item in map(case.__getitem__, self.inputs):
            present = {triple[0] for triple in item.triples} if item.head is None else item.terms
            if not present.issuperset(self.resources if item.head is None else item.head):
                return False
        return True


def unknown_of(input: int, number: int) -> Term:
    """The inputs count from 1; 0 is the ontology."""
    return -(input * MAX_UNKNOWNS + number + 1)


def may_state(triple: Triple, is_query: bool) -> bool:
    return not (is_literal(triple[0]) or is_literal(triple[1])) if is_query else is_legal(triple)


def matched(
    pattern: Sequence[Term], row: Sequence[Term], mapping: Mapping[Term, Term]
) -> dict[Term, Term] | None:
    """The mapping, extended so that it takes the pattern to the row."""
    extended = dict(mapping)
    for term, image in zip(pattern, row, strict=True):
        if (extended.setdefault(term, image) if term < 0 else term) != image:
            return None
    return extended


class Scratch(Terms):
    """A dictionary that hands out the same unknowns again and again.

    clingo never frees an atom, so codes that kept growing would make memory grow with the number of cases.
    """

    def rewind(self, items: Iterable[Item]) -> None:
        """From now on a new unknown is apart from those of the items, and from those of any input."""
        used = (term for item in items for triple in (*item.triples, item.head or ()) for term in triple)
        self._lowest = min(unknown_of(MAX_INPUTS + 1, 0), min(used, default=0))
        self._labels.clear()
