"""Which triples describe a node, and how far a description goes."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from logic_lgg.model import Description, Term, Terms, Triple
from logic_lgg.model.spelling import RDF

__all__ = ["OBJECT", "SUBJECT", "Links", "Reach", "Rooted"]

SUBJECT, OBJECT = 0, 2


class Rooted(NamedTuple):
    triples: Sequence[Triple]
    root: Term

    @property
    def description(self) -> Description:
        return Description(self.triples, (self.root,))


@dataclass(frozen=True)
class Reach:
    """The facts of the same names in `rules/common.lp`."""

    depth: int
    incoming: bool = False
    any_property: bool = False


class Links:
    """Triples by the node from which they may be followed."""

    def __init__(self, triples: Iterable[Triple], reach: Reach, terms: Terms) -> None:
        self.triples = list(triples)
        self._outgoing: dict[Term, list[Triple]] = defaultdict(list)
        self._incoming: dict[Term, list[Triple]] = defaultdict(list)
        self._members: dict[Term, list[Triple]] = defaultdict(list)
        for triple in self.triples:
            self._outgoing[triple[SUBJECT]].append(triple)
        if reach.incoming:
            typing = None if reach.any_property else terms.iri(RDF + "type")
            for triple in self.triples:
                (self._members if triple[1] == typing else self._incoming)[triple[OBJECT]].append(triple)

    def leaving(self, node: Term, *, at_root: bool) -> Iterator[tuple[Triple, int]]:
        """Each triple that describes the node, with the place of its other end."""
        for triple in self._outgoing.get(node, ()):
            yield triple, OBJECT
        for triple in self._incoming.get(node, ()):
            yield triple, SUBJECT
        if at_root:
            for triple in self._members.get(node, ()):
                yield triple, SUBJECT

    def reached(self, root: Term, depth: int) -> list[Triple]:
        """The triples within so many steps of the root, nearest first."""
        found: dict[Triple, None] = {}
        levels = {root: 0}
        pending = [root]
        for node in pending:
            for triple, end in self.leaving(node, at_root=node == root) if levels[node] < depth else ():
                found[triple] = None
                if triple[end] not in levels:
                    levels[triple[end]] = levels[node] + 1
                    pending.append(triple[end])
        return list(found)
