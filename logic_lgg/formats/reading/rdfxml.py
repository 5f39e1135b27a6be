"""RDF/XML."""

from __future__ import annotations

from logic_lgg.errors import InputError
from logic_lgg.formats.reading.damage import Damage
from logic_lgg.formats.reading.statements import Parsed, parse_strictly, parse_unchecked
from logic_lgg.formats.reading.xml_cleaning import NO_LANGUAGE, CleanXml

__all__ = ["parse_rdfxml"]


def parse_rdfxml(text: str, base: str | None, damage: Damage) -> Parsed:
    xml = CleanXml(text, damage.name)
    try:
        if damage.lenient:
            triples = damage.usable(parse_unchecked(xml.text, "rdfxml", base, damage).triples)
        else:
            triples = parse_strictly(xml.text, "rdfxml", base, damage.name).triples
    except InputError as error:
        raise InputError(error.cause, file=damage.name, line=xml.source_line(error.line or 1)) from None
    if NO_LANGUAGE in xml.text:
        triples = [(s, p, o.removesuffix(f"@{NO_LANGUAGE}") if o[0] == '"' else o) for s, p, o in triples]
    return Parsed(triples, xml.prefixes)
