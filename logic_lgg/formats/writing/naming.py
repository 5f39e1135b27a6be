"""Short names for blank nodes and variables: their own, or one that says what they are."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from itertools import chain

from logic_lgg.formats.writing.ordering import RDF_TYPE
from logic_lgg.formats.writing.prefixes import is_name
from logic_lgg.model import Term, Terms, Triple, is_iri
from logic_lgg.model.spelling import RDF, RDFS

__all__ = ["Namer", "local_name"]

_VARIABLE = re.compile(r"\w+", re.ASCII)
_BLANK_NODE = re.compile(r"[A-Za-z_][\w-]*", re.ASCII)  # also a valid rdf:nodeID
_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|[0-9]+")
_LONGEST_STEM = 20
_VAGUE_CLASSES = {"thing", "resource", "namedIndividual"}
_SUBCLASS = f"<{RDFS}subClassOf>"
_VALUE_STEMS = {
    RDF_TYPE: "class",
    f"<{RDF}first>": "item",
    f"<{RDF}rest>": "list",
    _SUBCLASS: "class",
    f"<{RDFS}subPropertyOf>": "property",
}


def local_name(iri: str) -> str:
    """The last part of an IRI.

    >>> local_name("http://example.org/terms#Paper"), local_name("http://example.org/people/")
    ('Paper', 'people')
    """
    return re.split("[/#:]", iri.rstrip("/#:"))[-1]


def _stem(text: str) -> str:
    """A name in camel case from an IRI, or nothing. The last words of a long name say most.

    >>> _stem("<http://e.org/hasAuthor>"), _stem("<http://e.org/Zone_Air_Temperature_Sensor>")
    ('author', 'airTemperatureSensor')
    """
    plain = unicodedata.normalize("NFKD", local_name(text[1:-1])).encode("ascii", "ignore").decode()
    words = [word for word in _WORD.findall(re.sub("%..", "_", plain)) if not word.isdigit()]
    if len(words) > 1 and words[0] in ("has", "is"):
        del words[0]
    while len(words) > 1 and sum(map(len, words)) > _LONGEST_STEM:
        del words[0]
    if len("".join(words)) < 2:  # an identifier such as P31 says nothing
        return ""
    return "".join([words[0].lower(), *map(str.capitalize, words[1:])])[:_LONGEST_STEM]


class Namer:
    """Gives each unknown a name of its own, without `?` or `_:`."""

    def __init__(self, terms: Terms, *, variables: bool) -> None:
        self.names: dict[Term, str] = {}
        self._terms = terms
        self._shape = _VARIABLE if variables else _BLANK_NODE
        self._plain = "v" if variables else "b"
        self._labels: set[str] = set()
        self._numbers: dict[str, int] = {}

    def name(self, unknown: Term) -> str:
        """The name of an unknown; one that `name_all` did not see is named now."""
        if unknown not in self.names:
            label = self._label(unknown)
            if label and not self._is_taken(label):
                self._claim(unknown, label)
            else:
                self.names[unknown] = self.numbered(label or self._plain)
        return self.names[unknown]

    def numbered(self, stem: str) -> str:
        """A name that no unknown has or will get."""
        stem = stem.rstrip("0123456789") or self._plain
        number = self._numbers.get(stem, 1 if stem in self._labels else 0) + 1
        while (name := f"{stem}{number}") in self._labels:
            number += 1
        self._numbers[stem] = number
        return name

    def name_all(self, triples: Sequence[Triple], first: Sequence[Term] = ()) -> None:
        """Name the unknowns of a description. Those in `first` have first claim on their labels."""
        unknowns = [term for term in dict.fromkeys(chain(first, chain.from_iterable(triples))) if term < 0]
        for unknown in unknowns:
            if (label := self._label(unknown)) and label not in self._labels:
                self._claim(unknown, label)
        if len(self.names) == len(unknowns):
            return
        unknowns = [unknown for unknown in unknowns if unknown not in self.names]
        hints = self._hints(triples)
        stems = [self._label(unknown) or hints.get(unknown) or self._plain for unknown in unknowns]
        del hints
        uses = Counter(stems)
        for unknown, stem in zip(unknowns, stems, strict=True):
            if uses[stem] == 1 and stem != self._plain and not self._is_taken(stem):
                self._claim(unknown, stem)
            else:
                self.names[unknown] = self.numbered(stem)

    def _label(self, unknown: Term) -> str:
        label = self._terms.label(unknown)
        return label if label and is_name(self._shape, label) else ""

    def _claim(self, unknown: Term, name: str) -> None:
        self.names[unknown] = name
        self._labels.add(name)

    def _is_taken(self, name: str) -> bool:
        # Numbered names are not stored, as there may be millions.
        stem = name.rstrip("0123456789")
        digits = name[len(stem) :]
        return name in self._labels or (0 < len(digits) < 12 and int(digits) <= self._numbers.get(stem, -1))

    def _hints(self, triples: Sequence[Triple]) -> dict[Term, str]:
        """A stem from each node's rarest class, which is likely its most telling, or else from a property."""
        rdf_type = self._terms.find(RDF_TYPE)
        subclass = self._terms.find(_SUBCLASS)
        # An unknown class goes by the name of a class above it.
        above = {s: o for s, p, o in reversed(triples) if p == subclass and s < 0 and is_iri(o)}
        typings = [t for t in triples if t[1] == rdf_type and (is_iri(t[2]) or t[2] in above)]
        members = Counter(triple[2] for triple in typings)
        classes = {term: _stem(self._terms.text(above.get(term, term))) for term in members}
        typings.sort(key=lambda triple: (triple[2] < 0) * len(triples) + members[triple[2]])

        hints: dict[Term, str] = {}
        values: dict[Term, str] = {}
        for _, p, o in reversed(triples):
            if p < 0:
                values[p] = ""
            elif o < 0:
                if (stem := values.get(p)) is None:
                    text = self._terms.text(p)
                    stem = values[p] = _VALUE_STEMS.get(text) or _stem(text)
                if stem:
                    hints[o] = stem
        hints |= {term: "p" for term in values if term < 0}
        for s, _, o in reversed(typings):
            if s < 0 and classes[o] and classes[o] not in _VAGUE_CLASSES:
                hints[s] = classes[o]
        return hints
