"""JSON-LD."""

from __future__ import annotations

from logic_lgg.formats.reading.damage import Damage
from logic_lgg.formats.reading.statements import Parsed, parse_strictly

__all__ = ["parse_jsonld"]


def parse_jsonld(text: str, base: str | None, damage: Damage) -> Parsed:
    return parse_strictly(text, "jsonld", base, damage.name)
