"""What an engine hands over once it has grouped the nodes of a graph."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import NamedTuple, Protocol

from logic_lgg.model import Term, Triple

__all__ = ["Grouping", "Members"]


class Members(Protocol):
    """Each subject and object of the graph, with the term that stands for it in the quotient."""

    def constants(self) -> Iterable[tuple[str, Term]]:
        """As texts in their order, since there may be too many to code."""

    def blanks(self) -> Iterable[tuple[Term, Term]]: ...


class Grouping(NamedTuple):
    """A class of data nodes goes by the member whose text comes first: a constant, if it has one."""

    triples: Mapping[Triple, int]
    """The quotient, with how many triples each stands for. After a shortcut those numbers mean nothing."""
    sizes: Mapping[Term, int]
    """Of each class."""
    members: Members
    stated: int
    """The size of the graph before its saturation."""
    prefixes: Mapping[str, str]
    shortcut: bool
