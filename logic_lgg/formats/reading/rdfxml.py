"""RDF/XML. A pass with expat comes first: it places syntax errors, finds the prefixes and holds the limits."""

from __future__ import annotations

from logic_lgg.formats.reading.damage import Damage
from logic_lgg.formats.reading.statements import Parsed, parse_strictly

__all__ = ["parse_rdfxml"]


def parse_rdfxml(text: str, base: str | None, damage: Damage) -> Parsed:
    return parse_strictly(text, "rdfxml", base, damage.name)
