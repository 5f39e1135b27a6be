"""A tree-shaped query that every resource answers, grown one path at a time.

In a tree, a path can be added at a variable for exactly those resources from which some node that fits the
variable has the path. So the bit sets of `Walker` tell, with no search, who would still answer.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import reduce
from itertools import pairwise
from operator import or_

from logic_lgg.context import Call
from logic_lgg.generalize.rooted.links import OBJECT
from logic_lgg.model import Term, Terms, Triple, is_literal
from logic_lgg.tasks.common.paths import ANY, Label, Owners, Path, Walker
from logic_lgg.tasks.common.vocabulary import Vocabulary

__all__ = ["Grower", "weight"]

# What a path is worth, if one to a shared IRI is worth 1.
_SOMETHING, _TEXT, _NUMBER, _ABSTRACT, _BACKWARD = 0.3, 0.7, 0.3, 0.4, 0.9
_EACH_STEP = 0.7
_SAME_PROPERTY, _SAME_CONSTANT = 0.6, 0.2
"""For each time that it has been used."""
_USUAL = 0.05
"""The information in a fact that all peers have."""
_MOST_FOR_VAGUE = 0.75
"""A far class or "something" is left unsaid if a larger share of the peers has it."""
_ROOM_FOR_A_CLASS = 3
_DEEPEST = 50


def weight(path: Path, terms: Terms) -> float:
    """Whatever its rarity. Far facts hold by chance more often than near ones, and so do equal numbers."""
    labels, end = path
    worth = _EACH_STEP ** (len(labels) - 1) * _BACKWARD ** sum(place != OBJECT for _, place in labels)
    worth *= _SAME_PROPERTY ** (len(labels) - len(set(labels)))
    if end is None:
        return worth * _SOMETHING
    if is_literal(end):
        return worth * (_TEXT if any(map(str.isalpha, terms.text(end).rpartition('"')[0])) else _NUMBER)
    return worth


def _turns_back(labels: tuple[Label, ...]) -> bool:
    """Such a path leads to all the others that have the same value, of which one has nearly anything."""
    return any(p == q and there != back for (p, there), (q, back) in pairwise(labels))


@dataclass(eq=False)
class _Variable:
    term: Term
    way: tuple[Label, ...]
    """From the root."""
    branch: _Variable | None
    """The child of the root that it is or hangs on."""
    constants: list[tuple[Label, Term]] = field(default_factory=list)
    children: list[_Variable] = field(default_factory=list)
    nodes: Owners = field(default_factory=dict)
    bits: int = 0
    """Who fits the whole branch."""
    offers: dict[Path, tuple[int, float]] = field(default_factory=dict)
    """Each path that can be added, with who would then fit the branch, and its weight."""

    def descendants(self) -> Iterator[_Variable]:
        yield self
        for child in self.children:
            yield from child.descendants()

    def has_place_for(self, path: Path) -> bool:
        """Whether it can go on from a variable that is there, which says more in fewer triples."""
        rest = Path(path.labels[1:], path.end)
        return any(
            child.way[-1] == path.labels[0] and (rest in child.offers or child.has_place_for(rest))
            for child in (self.children if rest.labels else ())
        )

    def says(self, labels: tuple[Label, ...], end: Term | None) -> bool:
        if not labels:
            return end is None
        if not labels[1:] and any(own == labels[0] and end in (None, c) for own, c in self.constants):
            return True
        return any(child.way[-1] == labels[0] and child.says(labels[1:], end) for child in self.children)


class Grower:
    def __init__(self, walker: Walker, vocabulary: Vocabulary, depth: int, limit: int, call: Call) -> None:
        self._walker, self._vocabulary, self._call = walker, vocabulary, call
        self._depth, self._limit = min(depth, _DEEPEST), limit
        self.root = call.terms.unknown()
        self.triples: list[Triple] = []
        self._tree = _Variable(self.root, (), None)
        self._answers = walker.everyone
        self._uses: Counter[Label | Term] = Counter()
        self._ends: list[tuple[Term, int]] = []
        self._survey(self._tree, walker.start)

    def grow(self, room: int) -> int:
        """Add the best path of at most so many triples, and give their number."""
        self._call.budget.check()
        offers = [
            (merit, variable, path)
            for variable in self._tree.descendants()
            for path in variable.offers
            if len(path.labels) <= room and (merit := self._merit(variable, path))
        ]
        if not offers:
            return 0
        if not self.triples and self._limit >= _ROOM_FOR_A_CLASS:
            # A reader first wants to know what kind of thing they are, however usual that is among peers.
            offers = [offer for offer in offers if offer[2].labels == (self._walker.typing,)] or offers
        best = max(merit for merit, _, _ in offers)
        _, variable, path = min((o for o in offers if o[0] == best), key=lambda o: self._order(o[2]))
        self._add(variable, path)
        return len(path.labels)

    def classes(self) -> list[Triple]:
        """For each other variable, a class that all the nodes have which were seen to fit it."""
        typing, found = self._walker.typing, []
        for variable in list(self._tree.descendants())[1:]:
            offered = sorted((path for path in variable.offers if path.labels == (typing,)), key=self._order)
            for _, class_ in offered:
                edges = (self._walker.edges(node, len(variable.way)) for node in variable.nodes)
                if class_ is not None and all(class_ in own.get(typing, ()) for own in edges):
                    found.append((variable.term, typing[0], class_))
        return found

    def _merit(self, variable: _Variable, path: Path) -> float:
        """For each triple: how rare the path is, and how many of the other answers it removes."""
        bits, worth = variable.offers[path]
        share = bits.bit_count() / variable.bits.bit_count()
        is_direct = not variable.way and not path.labels[1:]
        is_class = self._vocabulary.is_class(path)
        if is_direct and is_class and bits == variable.bits and self._uses[path.labels[0]]:
            return 0
        is_vague = not is_direct and (is_class or path.end is None)
        if is_vague and (share > _MOST_FOR_VAGUE or _turns_back((*variable.way, *path.labels))):
            return 0
        if variable.says(*path) or variable.has_place_for(path):
            return 0
        if any(end == path.end and not own & ~bits for end, own in self._ends):
            return 0
        rarity = _USUAL - math.log(share)
        narrowing = math.log(self._answers.bit_count() / (self._answers & bits).bit_count())
        novelty = _SAME_PROPERTY ** max(self._uses[label] for label in path.labels)
        novelty *= 1 if path.end is None else _SAME_CONSTANT ** self._uses[path.end]
        return worth * (novelty * rarity + narrowing) / len(path.labels)

    def _order(self, path: Path) -> tuple[int, list[tuple[str, int]]]:
        """Among equals, the smaller class; then by text, so that every engine gives the same."""
        terms = (*path.labels, (ANY if path.end is None else path.end, 0))
        return self._vocabulary.breadth(path), [
            ("" if term == ANY else self._call.terms.text(term), place) for term, place in terms
        ]

    def _add(self, variable: _Variable, path: Path) -> None:
        bits, _ = variable.offers.pop(path)
        self._answers &= bits
        self._uses.update(path.labels)
        if path.end is not None:
            self._uses[path.end] += 1
            self._ends.append((path.end, bits))
        fresh = self._call.terms.unknown
        for number, label in enumerate(path.labels, 1):
            node = variable.term
            if number == len(path.labels) and path.end is not None:
                variable.constants.append((label, other := path.end))
            else:
                child = _Variable(other := fresh(), (*variable.way, label), variable.branch)
                child.branch = child.branch or child
                variable.children.append(child)
                variable = child
            p = fresh() if label[0] == ANY else label[0]
            self.triples.append((node, p, other) if label[1] == OBJECT else (other, p, node))
        if variable.branch:
            self._descend(variable.branch, self._walker.start, {})

    def _descend(self, variable: _Variable, above: Owners, known: dict[tuple[Term, Term], bool]) -> None:
        reached = self._walker.step(above, variable.way[-1], len(variable.way) - 1)
        owners = {node: bits for node, bits in reached.items() if self._fits(node, variable, known)}
        self._survey(variable, owners)
        for child in variable.children:
            self._descend(child, owners, known)

    def _fits(self, node: Term, variable: _Variable, known: dict[tuple[Term, Term], bool]) -> bool:
        if not (variable.constants or variable.children):
            return True
        if (key := (node, variable.term)) not in known:
            edges = self._walker.edges(node, len(variable.way))
            known[key] = all(end in edges.get(label, ()) for label, end in variable.constants) and all(
                any(self._fits(other, child, known) for other in edges.get(child.way[-1], ()))
                for child in variable.children
            )
        return known[key]

    def _survey(self, variable: _Variable, owners: Owners) -> None:
        if owners == variable.nodes:
            return
        level = len(variable.way)
        variable.nodes = owners
        variable.bits = reduce(or_, owners.values()) & self._walker.everyone
        steps = min(self._depth - level, self._limit)
        paths = self._vocabulary.most_specific(self._walker.paths(owners, level, steps)) if steps else {}
        variable.offers = {
            path: (
                bits,
                weight(path, self._call.terms)
                * _EACH_STEP**level
                * _ABSTRACT ** sum(map(self._vocabulary.is_abstract, path.labels)),
            )
            for path, bits in paths.items()
        }
