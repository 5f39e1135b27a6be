"""What a lenient read skipped or mended, and the one warning that says so."""

from __future__ import annotations

import logging
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from logic_lgg.errors import InputError
from logic_lgg.formats.reading.iris import fault_of, mended
from logic_lgg.model.spelling import language_fault, literal_parts, literal_text

__all__ = ["TEXT_DIRECTION", "TRIPLE_TERM", "Damage", "TextTriple", "refusal", "term_fault"]

logger = logging.getLogger(__name__)

TextTriple = tuple[str, str, str]
"""Constants as `model.spelling` writes them, and blank nodes as `_:label`."""

TRIPLE_TERM = "triple terms and annotations (RDF 1.2, RDF-star) are not supported"
TEXT_DIRECTION = "literals with a text direction (RDF 1.2) are not supported"


@dataclass
class Damage:
    """The faults of one input. Unless it is lenient, the first one is raised."""

    name: str
    lenient: bool
    unit: str = "statement"
    skipped: int = 0
    mended: int = 0
    first: tuple[str, int | None] | None = None
    """The cause and the line of the first skip."""
    _checked: dict[str, str | None] = field(default_factory=dict)

    def skip(self, cause: str, line: int | None = None, column: int | None = None) -> None:
        if not self.lenient:
            raise InputError(cause, file=self.name, line=line, column=column)
        self.skipped += 1
        self.first = self.first or (cause, line)

    def checked(self, text: str) -> str | None:
        """A term that no parser has validated: in its canonical spelling, mended, or `None` if unusable."""
        if text not in self._checked:
            self._checked[text] = self._check(text)
        return self._checked[text]

    def usable(self, triples: Iterable[Sequence[str]]) -> Sequence[Sequence[str]]:
        """The triples whose terms pass `checked`. The others are skipped."""
        kept = []
        for triple in triples:
            s, p, o = checked = tuple(map(self.checked, triple))
            if s and p and o:
                kept.append((s, p, o))
            else:
                self.skip(term_fault(triple[checked.index(None)]))
        return kept

    def report(self) -> None:
        parts = []
        if self.first:
            cause, line = self.first
            where = f" at line {line}" if line else ""
            parts.append(f"skipped {_count(self.skipped, 'bad ' + self.unit)} (the first{where}: {cause})")
        if self.mended:
            parts.append(f"percent-encoded {_count(self.mended, 'invalid IRI')}")
        if parts:
            logger.warning("%s: %s", self.name, "; ".join(parts))

    def _check(self, text: str) -> str | None:
        if text[0] in "_?":
            return text
        if text[0] == "<":
            iri = text[1:-1]
            if fault_of(iri) is None:
                return text
            if not self.lenient or fault_of(mended(iri)):
                return None
            self.mended += 1
            return f"<{mended(iri)}>"
        lexical, datatype, language = literal_parts(text)
        if _literal_fault(lexical, language):
            return None
        if language is not None:
            return literal_text(lexical, language=language)
        checked = self.checked(f"<{datatype}>")
        return checked and literal_text(lexical, datatype=checked[1:-1])


def term_fault(text: str) -> str:
    """Why `Damage.checked` refused a term."""
    lexical, iri, language = ("", text[1:-1], None) if text[0] == "<" else literal_parts(text)
    advice = "" if fault_of(mended(iri)) else "; --lenient percent-encodes it"
    return _literal_fault(lexical, language) or f"invalid IRI {iri[:200]!r}: {fault_of(iri)}{advice}"


def refusal(value: str) -> str | None:
    """Why the object of a well-formed triple cannot be used, if so."""
    if value.startswith("<<"):
        return TRIPLE_TERM
    return TEXT_DIRECTION if value[0] == '"' and value.endswith(("--ltr", "--rtl")) else None


def _literal_fault(lexical: str, language: str | None) -> str | None:
    try:
        lexical.encode()
    except UnicodeError:
        return f"the literal {lexical[:200]!r} holds half of a surrogate pair"
    return None if language is None else language_fault(language)


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
