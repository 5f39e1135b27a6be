"""Which resources of the data fit each part of a result. That ranks the parts, and the near matches."""

from __future__ import annotations

import heapq
import math
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from itertools import chain
from typing import NamedTuple

from logic_lgg.context import Call
from logic_lgg.formats.writing.ordering import reading_order
from logic_lgg.generalize.rooted.links import OBJECT, SUBJECT
from logic_lgg.model import Description, Term, Triple, is_literal
from logic_lgg.model.spelling import RDF
from logic_lgg.stores.answering.matching import fitting
from logic_lgg.tasks.common.paths import ANY, Label, Path

__all__ = ["Extents", "Near"]

_LONGEST_PATH = 4
"""Lines that are further from the root are not told apart."""
_MOST_RANKED = 50_000
_NEAREST = 5


class _Line(NamedTuple):
    """A triple in a spanning tree of the result."""

    triple: Triple
    node: Term
    label: Label
    other: Term
    opens: bool
    """Whether the other end is an unknown that is first met here."""


class Near(NamedTuple):
    resource: Term
    lacks: Sequence[Path]
    """The rarest first. Empty if it has each path but not all of them through the same nodes."""


class Extents:
    """Of parts of one result. Only nodes that are `among` some are counted, if those are given."""

    def __init__(
        self, call: Call, data: Sequence[Triple], result: Description, among: Collection[Term] | None = None
    ) -> None:
        self._call, self._data, self._among = call, data, among
        (self._root,) = result.head or ()
        self._triples = reading_order(result.triples, call.terms, [self._root])
        self._own = set(self._triples)
        self._lines = _spanning_tree(self._triples[:_MOST_RANKED], self._root)
        self._paths: dict[Triple, Path] = {}
        ways: dict[Term, tuple[Label, ...]] = {self._root: ()}
        for line in self._lines:
            if line.node in ways:
                labels = (*ways[line.node], line.label)
                self._paths[line.triple] = Path(labels, line.other if line.other >= 0 else None)
                if line.opens and len(labels) < _LONGEST_PATH:
                    ways[line.other] = labels
        self._by_property: dict[Term, list[Triple]] = {triple[1]: [] for triple in self._triples}
        self._by_property[call.terms.iri(RDF + "type")] = []
        for triple in data:
            if triple[1] in self._by_property:
                self._by_property[triple[1]].append(triple)
        self._sources: dict[Label, dict[Term, list[Term]]] = {}
        self._known: dict[Path, set[Term]] = {}

    def ranked(self) -> list[Triple]:
        """Classes, and then each triple by the rarest path that goes through it."""
        counts = {path: len(self._having(path)) for path in set(self._paths.values())}
        rank: dict[Triple, float] = defaultdict(lambda: math.inf)
        below: dict[Term, float] = defaultdict(lambda: math.inf)
        for triple, node, _, other, opens in reversed(self._lines):
            if triple in self._paths:
                rank[triple] = min(counts[self._paths[triple]], below[other] if opens else math.inf)
                below[node] = min(below[node], rank[triple])
        typing = self._call.terms.iri(RDF + "type")
        return sorted(
            self._triples, key=lambda t: (t[1] != typing or t[2] < 0, rank[t], min(t[::2]) < 0 > max(t[::2]))
        )

    def count(self, part: Sequence[Triple]) -> int:
        """Exactly how many resources answer some of the triples, which hang on the root.

        A class that is no part of the result counts only if it stands alone.
        """
        part = [triple for triple in part if triple in self._own] or part
        lines = _spanning_tree(part, self._root)
        fit: dict[Term, set[Term]] = {}
        for _, node, label, other, opens in reversed(lines):
            sources = self._before(label, {other} if other >= 0 else fit.get(other) if opens else None)
            fit[node] = fit[node] & sources if node in fit else sources
        found = self._counted(fit.get(self._root, ()))
        variables = [term for triple in part for term in triple if term < 0]
        joins = sum(line.other < 0 and not line.opens for line in lines)
        if found and (joins or any(p < 0 and variables.count(p) > 1 for _, p, _ in part)):
            return sum(
                1 for _ in fitting(Description(part, (self._root,)), self._data, self._call, among=found)
            )
        return len(found)

    def nearest(self, given: Collection[Term]) -> list[Near]:
        """The other resources that have the most of its paths. Of two with as many, rare ones decide."""
        paths = sorted(dict.fromkeys(self._paths.values()), key=lambda path: len(self._having(path)))
        # That a path goes on says that it begins.
        begun = {
            Path(p.labels[:n], None) for p in paths for n in range(1, len(p.labels) + (p.end is not None))
        }
        paths = [path for path in paths if path not in begun]
        had = Counter(chain.from_iterable(map(self._having, paths)))
        others = self._counted(had).difference(given)
        fewest = min(heapq.nlargest(_NEAREST, map(had.__getitem__, others)), default=0)

        def rank(node: Term) -> tuple[int, list[bool], object]:
            return -had[node], [node not in self._having(p) for p in paths], self._call.terms.sort_key(node)

        best = heapq.nsmallest(_NEAREST, (node for node in others if had[node] >= fewest), key=rank)
        return [Near(node, [path for path in paths if node not in self._having(path)]) for node in best]

    def _counted(self, nodes: Collection[Term]) -> set[Term]:
        resources = {node for node in nodes if not is_literal(node)}
        return resources if self._among is None else resources.intersection(self._among)

    def _having(self, path: Path) -> set[Term]:
        if path not in self._known:
            (first, *rest), end = path
            ends = self._having(Path(tuple(rest), end)) if rest else None if end is None else {end}
            self._known[path] = self._before(first, ends)
        return self._known[path]

    def _before(self, label: Label, ends: Collection[Term] | None) -> set[Term]:
        """The nodes from which the label leads to one of the ends, or to anything."""
        if (sources := self._sources.get(label)) is None:
            p, end = label
            sources = self._sources[label] = defaultdict(list)
            for triple in self._data if p == ANY else self._by_property[p]:
                sources[triple[end]].append(triple[OBJECT - end])
        return set(
            chain.from_iterable(map(sources.__getitem__, sources if ends is None else sources.keys() & ends))
        )


def _spanning_tree(triples: Sequence[Triple], root: Term) -> list[_Line]:
    """Breadth first. Triples that unknowns do not join to the root are left out."""
    touching = defaultdict(list)
    for triple in triples:
        touching[triple[SUBJECT]].append((triple, OBJECT))
        touching[triple[OBJECT]].append((triple, SUBJECT))
    lines: dict[Triple, _Line] = {}
    pending, seen = [root], {root}
    for node in pending:
        for triple, end in touching[node]:
            if triple not in lines:
                other = triple[end]
                opens = other < 0 and other not in seen
                lines[triple] = _Line(triple, node, (max(triple[1], ANY), end), other, opens)
                if opens:
                    seen.add(other)
                    pending.append(other)
    return list(lines.values())
