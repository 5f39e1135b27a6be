"""Which triples of a figure are rows inside a node's box, and which are arrows."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from logic_lgg.formats.pictures.figure import Figure
from logic_lgg.model import Term, Triple, is_literal

__all__ = ["LONG_BOX", "Arrow", "Sketch", "parts", "sketch"]

LONG_BOX = 20
"""More rows than this may go into several columns."""
_MOST_LEAVES = 3
"""More arrows than this to nodes of which nothing else is said make a fan that hides the structure."""


class Arrow(NamedTuple):
    """The triples between two nodes that are drawn as one line."""

    source: Term
    target: Term
    derived: bool
    properties: list[Term]

    @property
    def triples(self) -> list[Triple]:
        return [(self.source, p, self.target) for p in self.properties]


class Sketch(NamedTuple):
    boxes: dict[Term, list[Triple]]
    """Each node, with its rows."""
    arrows: list[Arrow]

    @property
    def rows(self) -> list[Triple]:
        return [row for rows in self.boxes.values() for row in rows]

    @property
    def has_direction(self) -> bool:
        """Whether it looks different when it runs downwards."""
        return bool(self.arrows) or any(len(rows) > LONG_BOX for rows in self.boxes.values())


def sketch(figure: Figure) -> Sketch:
    inside = _inside(figure)
    boxes: dict[Term, list[Triple]] = {node: [] for node in figure.document.leading}
    arrows: dict[tuple[Term, Term, bool, Term], Arrow] = {}
    for triple in figure.triples:
        s, p, o = triple
        rows = boxes.setdefault(s, [])
        if triple in inside:
            rows.append(triple)
            continue
        boxes.setdefault(o, [])
        derived = figure.is_derived(triple)
        # A variable keeps a line to itself, so that it can be coloured and pointed at.
        arrows.setdefault((s, o, derived, min(p, 0)), Arrow(s, o, derived, [])).properties.append(p)
    return Sketch({node: _ordered(rows, figure) for node, rows in boxes.items()}, list(arrows.values()))


def _inside(figure: Figure) -> set[Triple]:
    """Classes, values, and fans. An unknown value that two nodes share stays a node, as it joins them."""
    described = {*figure.document.leading, *figure.counts, *(triple[0] for triple in figure.triples)}
    sources = defaultdict(set)
    for s, _, o in figure.triples:
        sources[o].add(s)
    inside: set[Triple] = set()
    leaves = []
    for triple in figure.triples:
        o = triple[2]
        is_leaf = o not in described and (o >= 0 or len(sources[o]) == 1)
        is_class = figure.is_typing(triple) and (o not in described or figure.kind(o) == "iri")
        if is_class or (is_leaf and (is_literal(o) or o in figure.values)):
            inside.add(triple)
        elif is_leaf:
            leaves.append(triple)
    fans = Counter(s for s, _ in {(s, o) for s, _, o in leaves})
    return inside.union(triple for triple in leaves if fans[triple[0]] > _MOST_LEAVES)


def _ordered(rows: list[Triple], figure: Figure) -> list[Triple]:
    """Classes, constants, unknowns; within those, the values of a property together, the stated first."""
    first = {p: place for place, p in enumerate(dict.fromkeys(row[1] for row in rows))}
    return sorted(
        rows, key=lambda row: (not figure.is_typing(row), row[2] < 0, first[row[1]], figure.is_derived(row))
    )


def parts(whole: Sketch) -> list[Sketch]:
    """What no arrow joins, in the order of the figure."""
    neighbours = defaultdict(list)
    for arrow in whole.arrows:
        neighbours[arrow.source].append(arrow.target)
        neighbours[arrow.target].append(arrow.source)
    home: dict[Term, Sketch] = {}
    found = []
    for node, rows in whole.boxes.items():
        if node not in home:
            found.append(Sketch({}, []))
            home.update(dict.fromkeys(_reached(node, neighbours), found[-1]))
        home[node].boxes[node] = rows
    for arrow in whole.arrows:
        home[arrow.source].arrows.append(arrow)
    return found


def _reached(start: Term, neighbours: dict[Term, list[Term]]) -> Iterable[Term]:
    seen, pending = {start}, [start]
    while pending:
        new = set(neighbours[pending.pop()]) - seen
        seen |= new
        pending += new
    return seen
