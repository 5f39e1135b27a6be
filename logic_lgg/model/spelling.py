r"""The one spelling of each RDF constant: canonical N-Triples, as pyoxigraph writes it.

>>> literal_text("a", datatype=XSD + "string"), literal_text("a\n", language="EN")
('"a"', '"a\\n"@en')
>>> literal_parts('"a\\n"@en')
('a\n', 'http://www.w3.org/1999/02/22-rdf-syntax-ns#langString', 'en')
"""

from __future__ import annotations

import re

__all__ = [
    "CORE_PREFIXES",
    "OWL",
    "RDF",
    "RDFS",
    "XSD",
    "is_container_property",
    "language_fault",
    "literal_parts",
    "literal_text",
]

RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
RDFS = "http://www.w3.org/2000/01/rdf-schema#"
XSD = "http://www.w3.org/2001/XMLSchema#"
OWL = "http://www.w3.org/2002/07/owl#"
CORE_PREFIXES = {"rdf": RDF, "rdfs": RDFS, "xsd": XSD, "owl": OWL}

_SHORT_ESCAPES = {"b": "\b", "t": "\t", "n": "\n", "f": "\f", "r": "\r", '"': '"', "\\": "\\"}
_ESCAPES = {code: f"\\u{code:04X}" for code in (*range(0x20), 0x7F, 0xFFFE, 0xFFFF)} | {
    ord(character): "\\" + letter for letter, character in _SHORT_ESCAPES.items()
}
_ESCAPE = re.compile(r"\\(?:u(....)|(.))")
_LANGUAGE = re.compile(r"[A-Za-z]+(?:-[A-Za-z0-9]+)*")
_CONTAINER_PROPERTY = re.compile(f"<{re.escape(RDF)}_[1-9][0-9]*>")


def literal_text(lexical: str, *, datatype: str | None = None, language: str | None = None) -> str:
    quoted = f'"{lexical.translate(_ESCAPES)}"'
    if language:
        return f"{quoted}@{language.lower()}"
    return f"{quoted}^^<{datatype}>" if datatype and datatype != XSD + "string" else quoted


def literal_parts(text: str) -> tuple[str, str, str | None]:
    """The lexical form, the datatype and the language of a canonical literal."""
    quoted, _, suffix = text[1:].rpartition('"')
    lexical = _ESCAPE.sub(lambda m: chr(int(m[1], 16)) if m[1] else _SHORT_ESCAPES[m[2]], quoted)
    if suffix.startswith("@"):
        return lexical, RDF + "langString", suffix[1:]
    return lexical, suffix[3:-1] if suffix else XSD + "string", None


def language_fault(tag: str) -> str | None:
    """Why Turtle would not allow a tag. BCP 47 allows fewer, but Wikidata uses others, such as zh-classical.

    >>> language_fault("en_US")
    "invalid language tag 'en_US'; write en-US"
    """
    if _LANGUAGE.fullmatch(tag):
        return None
    better = tag.strip().replace("_", "-")
    advice = f"write {better[:50]}" if _LANGUAGE.fullmatch(better) else "a tag looks like en or pt-BR"
    return f"invalid language tag {tag[:50]!r}; {advice}"


def is_container_property(text: str) -> bool:
    """Whether a constant is one of rdf:_1, rdf:_2, ..."""
    return _CONTAINER_PROPERTY.fullmatch(text) is not None
