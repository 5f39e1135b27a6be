"""What a lenient read skipped or mended, and the one warning that says so."""

from __future__ import annotations

import logging
from dataclasses import dataclass

from logic_lgg.errors import InputError
from logic_lgg.formats.reading.iris import fault_of, mended
from logic_lgg.model.spelling import literal_parts, literal_text

__all__ = ["RDF_12", "Damage", "TextTriple", "refusal"]

logger = logging.getLogger(__name__)

TextTriple = tuple[str, str, str]
"""Constants as `model.spelling` writes them, and blank nodes as `_:label`."""

RDF_12 = "of RDF 1.2, which is not supported"


@dataclass
class Damage:
    """The faults of one input. Unless it is lenient, the first one is raised."""

    name: str
    lenient: bool
    unit: str = "statement"
    skipped: int = 0
    mended: int = 0
    first: str = ""

    def skip(self, cause: str, line: int | None = None, column: int | None = None) -> None:
        if not self.lenient:
            raise InputError(cause, file=self.name, line=line, column=column)
        self.skipped += 1
        self.first = self.first or (f"line {line}: {cause}" if line else cause)

    def checked(self, text: str) -> str | None:
        """A term that no parser has validated: itself, mended, or `None` if it cannot be used."""
        if text[0] == "_":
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
        if language:
            return None if _language_fault(language) else literal_text(lexical, language=language)
        checked = self.checked(f"<{datatype}>")
        return checked and literal_text(lexical, datatype=checked[1:-1])

    def fault(self, text: str) -> str:
        """Why `checked` refused a term."""
        _, iri, language = ("", text[1:-1], None) if text[0] == "<" else literal_parts(text)
        if language:
            return f"invalid language tag {language!r}: {_language_fault(language)}"
        advice = "" if fault_of(mended(iri)) else "; --lenient percent-encodes it"
        return f"invalid IRI {iri!r}: {fault_of(iri)}{advice}"

    def report(self) -> None:
        parts = []
        if self.skipped:
            parts.append(f"skipped {_count(self.skipped, 'bad ' + self.unit)} (first, {self.first})")
        if self.mended:
            parts.append(f"percent-encoded {_count(self.mended, 'invalid IRI')}")
        if parts:
            logger.warning("%s: %s", self.name, "; ".join(parts))


def refusal(value: str) -> str | None:
    """Why the object of a well-formed triple cannot be used, if so."""
    if value.startswith("<<"):
        return f"this is a triple term or an annotation (RDF-star) {RDF_12}"
    if value[0] == '"' and value.endswith(("--ltr", "--rtl")):
        return f"this literal has a text direction {RDF_12}"
    return None


def _language_fault(language: str) -> str | None:
    from pyoxigraph import Literal

    try:
        Literal("", language=language)
    except ValueError as error:
        return str(error)
    return None


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
