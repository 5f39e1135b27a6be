"""A union of conjunctions of triple patterns, in text, as it is built up from the parts of a query."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from logic_lgg.formats.reading.damage import TextTriple

__all__ = ["MAX_BRANCHES", "Branch", "TooManyBranches", "is_constant", "joined"]

MAX_BRANCHES = 1024


class TooManyBranches(Exception):
    pass


def is_constant(text: str) -> bool:
    """Otherwise it is `?variable`, or starts with `_` as a blank node does."""
    return text[0] in '<"'


@dataclass(slots=True)
class Branch:
    triples: list[TextTriple] = field(default_factory=list)
    equal: dict[str, str] = field(default_factory=dict)
    """What some unknowns stand for. It has not been put into `triples` yet."""

    def value(self, term: str) -> str:
        while term in self.equal:
            term = self.equal[term]
        return term

    def equate(self, pairs: Iterable[tuple[str, str]]) -> bool:
        """False if that would make two constants one."""
        for pair in pairs:
            # A constant outlasts a variable, and that a blank node.
            lasting, other = sorted(map(self.value, pair), key=lambda term: "?_".find(term[0]))
            if other != lasting:
                if is_constant(other):
                    return False
                self.equal[other] = lasting
        return True

    def resolved(self) -> list[TextTriple]:
        return self.renamed(self.value).triples if self.equal else self.triples

    def renamed(self, name: Callable[[str], str]) -> Branch:
        triples = [(name(s), name(p), name(o)) for s, p, o in self.triples]
        return Branch(triples, {name(term): name(value) for term, value in self.equal.items()})


def joined(left: list[Branch], right: list[Branch]) -> list[Branch]:
    """Each of one side with each of the other that it agrees with. `left` is used up, unless this raises."""
    if len(right) == 1 and not right[0].equal:
        for branch in left:
            branch.triples += right[0].triples
        return left
    branches = []
    for one in left:
        for other in right:
            both = Branch([], dict(one.equal))
            if both.equate(other.equal.items()):
                both.triples = one.triples + other.triples
                branches.append(both)
        if len(branches) > MAX_BRANCHES:
            raise TooManyBranches
    return branches
