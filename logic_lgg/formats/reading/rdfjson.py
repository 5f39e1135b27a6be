"""RDF/JSON (W3C Note, 2013): an object of subjects, each an object of properties, each a list of values."""

from __future__ import annotations

import json
from typing import Any

from logic_lgg.errors import InputError
from logic_lgg.formats.reading.damage import Damage, term_fault
from logic_lgg.formats.reading.json_text import line_of_key, load_json
from logic_lgg.formats.reading.statements import Parsed
from logic_lgg.model.spelling import RDF, literal_text

__all__ = ["parse_rdfjson"]


class _Members(list[tuple[str, Any]]):
    """A JSON object. A key that is there twice must not lose its first value."""


def parse_rdfjson(text: str, damage: Damage) -> Parsed:
    document = load_json(text, damage.name, _Members)
    if not isinstance(document, _Members):
        raise InputError("RDF/JSON is one object, whose keys are the subjects", file=damage.name, line=1)

    def skip(cause: str, *keys: str) -> None:
        damage.skip(cause, None if damage.first else line_of_key(text, keys))

    triples = []
    for subject, properties in document:
        if not isinstance(properties, _Members):
            skip(f"in RDF/JSON, the subject {subject[:200]!r} needs an object of properties", subject)
            continue
        for verb, values in properties:
            if type(values) is not list:
                skip(f"in RDF/JSON, the property {verb[:200]!r} needs a list of values", subject, verb)
                continue
            for value in values:
                try:
                    node = subject if subject.startswith("_:") else f"<{subject}>"
                    triples.append([_usable(term, damage) for term in (node, f"<{verb}>", _term(value))])
                except ValueError as error:
                    skip(str(error), subject, verb)
    return Parsed(triples, {})


def _usable(term: str, damage: Damage) -> str:
    if checked := damage.checked(term):
        return checked
    raise ValueError(term_fault(term))


def _term(members: Any) -> str:
    value = dict(members) if isinstance(members, _Members) else {}
    kind, text, language, datatype = map(value.get, ("type", "value", "lang", "datatype"))
    if text is None or not all(isinstance(part, str | None) for part in (text, language, datatype)):
        raise ValueError('in RDF/JSON, a value is an object of strings, with "type" and "value"')
    if unknown := value.keys() - {"type", "value", *(("lang", "datatype") if kind == "literal" else ())}:
        raise ValueError(f"in RDF/JSON, a value of type {json.dumps(kind)[:50]} has no key {min(unknown)!r}")
    if kind == "uri":
        return f"<{text}>"
    if kind == "bnode":
        return "_:" + str(text).removeprefix("_:")
    if kind != "literal":
        raise ValueError(f'in RDF/JSON, "type" is "uri", "literal" or "bnode", not {json.dumps(kind)[:50]}')
    if language and datatype not in (None, RDF + "langString"):
        raise ValueError("a literal has a language or a datatype, not both")
    return literal_text(text, datatype=datatype, language=language)
