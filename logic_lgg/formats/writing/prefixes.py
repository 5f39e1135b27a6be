"""Short spellings of constants, and the prefixes that they need.

>>> prefixes = Prefixes({"ex": "http://example.org/"})
>>> prefixes.constant("<http://example.org/a>"), prefixes.constant("<http://example.org/a(b)>")
('ex:a', '<http://example.org/a(b)>')
>>> prefixes.used_in(["ex:a", '"xsd:b"', "a"])
{'ex': 'http://example.org/'}
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from functools import cache

from logic_lgg.formats.writing.escaping import printable
from logic_lgg.model.spelling import CORE_PREFIXES, XSD

__all__ = ["WELL_KNOWN_PREFIXES", "Prefixes", "is_name"]

WELL_KNOWN_PREFIXES = CORE_PREFIXES | {
    "dbc": "http://dbpedia.org/resource/Category:",
    "dbo": "http://dbpedia.org/ontology/",
    "dbp": "http://dbpedia.org/property/",
    "dbr": "http://dbpedia.org/resource/",
    "dc": "http://purl.org/dc/elements/1.1/",
    "dcat": "http://www.w3.org/ns/dcat#",
    "dct": "http://purl.org/dc/terms/",
    "dul": "http://www.ontologydesignpatterns.org/ont/dul/DUL.owl#",
    "foaf": "http://xmlns.com/foaf/0.1/",
    "geo": "http://www.w3.org/2003/01/geo/wgs84_pos#",
    "prov": "http://www.w3.org/ns/prov#",
    "schema": "http://schema.org/",
    "sdo": "https://schema.org/",
    "sh": "http://www.w3.org/ns/shacl#",
    "skos": "http://www.w3.org/2004/02/skos/core#",
    "wd": "http://www.wikidata.org/entity/",
    "wdt": "http://www.wikidata.org/prop/direct/",
    "yago": "http://dbpedia.org/class/yago/",
}

# PN_CHARS_BASE of Turtle and SPARQL beyond ASCII, less the planes that older parsers refuse.
_WIDE_LETTERS = (
    "[\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u02ff\u0370-\u037d\u037f-\u1fff\u2070-\u218f\u2c00-\u2fef"
    "\u3001-\ud7ff\uf900-\ufdcf\ufdf0-\ufffd]"
)
_PREFIX = re.compile(r"([A-Za-z]([\w.-]*[\w-])?)?", re.ASCII)
# A name that needs a backslash is written as a full IRI, which reads better and which every parser takes.
# So is one with dots in two places, such as dbr:U.S._Route_59, which Oxigraph's SPARQL parser rejects.
_WORD = r"(?:[\w:-]|%[0-9A-Fa-f]{2})"
_LOCAL = re.compile(rf"(?![.-]){_WORD}*+(?:\.++{_WORD}++)?", re.ASCII)
# Only numbers that no parser respells may go without quotes.
_BARE = {
    f"<{XSD}integer>": re.compile(r"0|-?[1-9][0-9]*"),
    f"<{XSD}decimal>": re.compile(r"[1-9][0-9]*\.[0-9]+"),
    f"<{XSD}boolean>": re.compile(r"true|false"),
}


@cache
def _wide_letters() -> re.Pattern[str]:
    return re.compile(_WIDE_LETTERS)  # compiled on demand, as it takes milliseconds


def is_name(shape: re.Pattern[str], text: str) -> bool:
    """Whether `text` has a shape given in ASCII, with the letters of other scripts counted as letters."""
    return shape.fullmatch(text if text.isascii() else _wide_letters().sub("z", text)) is not None


class Prefixes:
    """The declared prefixes, and the well-known ones that clash with none of them."""

    def __init__(self, declared: Mapping[str, str]) -> None:
        self._names: dict[str, str] = {}
        for name, namespace in (*declared.items(), *WELL_KNOWN_PREFIXES.items()):
            if ":" in namespace and is_name(_PREFIX, name) and name not in self._names.values():
                self._names.setdefault(namespace, name)
        self._lengths = sorted({len(namespace) for namespace in self._names}, reverse=True)

    def used_in(self, spellings: Iterable[str]) -> dict[str, str]:
        """The declarations, sorted by name, that these results of `constant` need."""
        iris = (text.rpartition('"')[2].removeprefix("^^") for text in spellings)
        used = {iri.partition(":")[0] for iri in iris if ":" in iri}
        return dict(sorted((name, namespace) for namespace, name in self._names.items() if name in used))

    def name_of(self, namespace: str) -> str | None:
        return self._names.get(namespace)

    def only(self, keep: Callable[[str, str], bool]) -> Prefixes:
        """The prefixes whose name and namespace pass a test."""
        copy = Prefixes({})
        copy._names = {namespace: name for namespace, name in self._names.items() if keep(name, namespace)}
        copy._lengths = self._lengths
        return copy

    def constant(self, text: str) -> str:
        """The shortest spelling, valid in Turtle and SPARQL, of a constant in N-Triples syntax."""
        if text[0] == "<":
            return self._iri(text)
        if text[-1] != ">":
            return printable(text)
        quoted, _, datatype = text.rpartition("^^")
        if datatype in _BARE and _BARE[datatype].fullmatch(quoted[1:-1]):
            return quoted[1:-1]
        return f"{printable(quoted)}^^{self._iri(datatype)}"

    def caption(self, iri: str) -> str:
        """A short form for people only: a prefix is used even where Turtle would not allow it."""
        for length in self._lengths:
            if (namespace := iri[:length]) in self._names:
                return printable(f"{self._names[namespace]}:{iri[length:]}")
        return printable(f"<{iri}>")

    def _iri(self, text: str) -> str:
        iri = text[1:-1]
        for length in self._lengths:
            if (namespace := iri[:length]) in self._names and is_name(_LOCAL, iri[length:]):
                return f"{self._names[namespace]}:{iri[length:]}"
        return printable(text)
