"""What a reader needs to know of the `Query` of the Python interface."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rdflib.term import Node, Variable

__all__ = ["ParsedQuery"]


class ParsedQuery:
    variables: tuple[Variable, ...]
    patterns: tuple[tuple[Node, Node, Node], ...]
    prefixes: Mapping[str, str]
