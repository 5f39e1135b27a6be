"""What a reader needs to know of the `Query` of the Python interface."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from rdflib.term import Node, Variable

__all__ = ["Branch", "ParsedQuery"]


class Branch(NamedTuple):
    head: tuple[Node | None, ...]
    """For each answer variable, a variable of the patterns, a constant, or `None` where it is unbound."""
    patterns: tuple[tuple[Node, Node, Node], ...]


class ParsedQuery(ABC):
    variables: tuple[Variable, ...]
    prefixes: Mapping[str, str]

    @property
    @abstractmethod
    def branches(self) -> tuple[Branch, ...]: ...
