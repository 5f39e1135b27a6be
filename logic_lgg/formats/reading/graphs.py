"""A graph from text in any RDF syntax. Named graphs are united."""

from __future__ import annotations

import os
from pathlib import Path

from logic_lgg.errors import InputError
from logic_lgg.formats.reading.coding import coded
from logic_lgg.formats.reading.damage import Damage
from logic_lgg.formats.reading.detection import LINE_FORMATS, OWL_FORMATS
from logic_lgg.formats.reading.lines import parse_lines
from logic_lgg.formats.reading.namespaces import note_relative_iris
from logic_lgg.formats.reading.statements import Parsed
from logic_lgg.formats.reading.turtle import parse_turtle
from logic_lgg.formats.reading.turtle_errors import explained
from logic_lgg.model import Description, Terms
from logic_lgg.model.settings import ReadOptions

__all__ = ["read_graph_text"]

# These look alike at first, so a file that fails as one may be a later one.
_RELATIVES = {
    "ntriples": ("nquads", "trig"),
    "nquads": ("trig",),
    "turtle": ("trig", "nquads"),
    "trig": ("nquads",),
}


def read_graph_text(text: str, name: str, syntax: str, terms: Terms, options: ReadOptions) -> Description:
    damage = Damage(name, options.lenient)
    parsed = _parse(text, syntax, options, damage)
    if damage.first and not parsed.triples:
        cause, line = damage.first
        raise InputError(f"{cause}, and nothing else in the file can be read", file=name, line=line)
    damage.report()
    graph = Description(coded(parsed.triples, terms, text), None, name, parsed.prefixes)
    has_base = syntax not in LINE_FORMATS or parsed.base is not None
    if has_base and options.base == Path(os.path.abspath(name)).as_uri():
        note_relative_iris(graph, terms, text)
    return graph


def _parse(text: str, syntax: str, options: ReadOptions, damage: Damage) -> Parsed:
    if not text or text.isspace():
        return Parsed([], {})
    if syntax == "jsonld":
        from logic_lgg.formats.reading.jsonld import parse_jsonld

        return parse_jsonld(text, options, damage)
    if syntax == "rdfjson":
        from logic_lgg.formats.reading.rdfjson import parse_rdfjson

        return parse_rdfjson(text, damage)
    if syntax == "rdfxml":
        from logic_lgg.formats.reading.rdfxml import parse_rdfxml
        from logic_lgg.formats.reading.xml_cleaning import OwlXml

        try:
            return parse_rdfxml(text, options.base, damage)
        except OwlXml:
            if options.input_format:
                raise
            syntax = "owlxml"
    if syntax in OWL_FORMATS:
        from logic_lgg.formats.reading.owl import parse_owl

        return parse_owl(text, syntax, options.base, damage)
    return _parse_turtle_family(text, syntax, options, damage)


def _parse_turtle_family(text: str, syntax: str, options: ReadOptions, damage: Damage) -> Parsed:
    errors = {}
    for candidate in (syntax, *(() if options.input_format else _RELATIVES[syntax])):
        try:
            return parse_turtle(text, candidate, options.base, damage.name)
        except InputError as error:
            errors[candidate] = error
    # The syntax that got furthest is the one that the author meant.
    meant = max(errors, key=lambda candidate: errors[candidate].line or 0)
    if not options.lenient:
        raise explained(errors[meant], text, meant)
    if meant in LINE_FORMATS:
        lines = enumerate(text.split("\n"), 1)
        return Parsed(
            list(parse_lines(lines, damage, quads=meant == "nquads" or not options.input_format)), {}
        )
    from logic_lgg.formats.reading.salvage import salvage

    return salvage(text, options.base, damage)
