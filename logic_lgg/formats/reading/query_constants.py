"""The IRIs and literals of a query: its prefixes, its base and its escapes."""

from __future__ import annotations

import re

from logic_lgg.formats.reading.damage import TEXT_DIRECTION, Damage, term_fault
from logic_lgg.formats.reading.iris import is_absolute, resolved
from logic_lgg.formats.reading.query_prefixes import predeclared
from logic_lgg.formats.reading.query_text import QueryText
from logic_lgg.model.settings import ReadOptions
from logic_lgg.model.spelling import RDF, XSD, literal_text

__all__ = ["Constants"]

_ESCAPE = re.compile(r"\\(?:u([0-9A-Fa-f]{4})|U([0-9A-Fa-f]{8})|(.))", re.DOTALL)
_STRING_ESCAPES = dict(zip("tbnrf\"'\\", "\t\b\n\r\f\"'\\", strict=True))
_NAME_ESCAPES = {character: character for character in "-_~.!$&'()*+,;=/?#@%"}


class Constants:
    """Turns words, given by their positions, into constants as `model.spelling` writes them."""

    def __init__(self, source: QueryText, options: ReadOptions) -> None:
        self.prefixes: dict[str, str] = dict(options.prefix)
        self.assumed: dict[str, str] = {}
        """The predeclared prefixes that were used."""
        self.damage = Damage(source.name, options.lenient)
        self._base = options.base
        self._source = source
        self._words = source.words

    def set_base(self, at: int) -> None:
        self._base = self.constant(at)[1:-1]

    def declare(self, at: int) -> None:
        """The prefix here stands for the IRI that follows it."""
        prefix = self._words[at]
        if prefix.index(":") != len(prefix) - 1:
            raise self._source.error(at, f"a prefix ends at its colon, but this is {prefix!r}")
        self.prefixes[self.identifier(at, prefix[:-1])] = self._absolute(at + 1)

    def constant(self, at: int) -> str:
        match kind := self._source.kinds[at]:
            case "PREFIXED_NAME":
                return self._checked(at, f"<{self._expanded(at)}>")
            case "IRI":
                return self._checked(at, f"<{self._absolute(at)}>")
            case "A" | "TAU":
                return f"<{RDF}type>"
            case "BOOLEAN":
                return literal_text(self._words[at].lower(), datatype=XSD + "boolean")
        return literal_text(self._words[at], datatype=XSD + kind.lower())

    def literal(self, at: int, suffix: int | None = None) -> str:
        string = self._words[at]
        quotes = 3 if string[:3] in ('"""', "'''") else 1
        lexical = self._unescaped(at, string[quotes:-quotes], _STRING_ESCAPES)
        if suffix is None:
            return literal_text(lexical)
        if self._source.kinds[suffix] != "LANGUAGE":
            return literal_text(lexical, datatype=self.constant(suffix)[1:-1])
        if self._words[suffix].endswith(("--ltr", "--rtl")):
            raise self._source.error(suffix, TEXT_DIRECTION, "invalid term")
        return self._checked(suffix, literal_text(lexical, language=self._words[suffix][1:]))

    def variable(self, at: int) -> str:
        return "?" + self.identifier(at, self._words[at][1:])

    def identifier(self, at: int, text: str) -> str:
        """The name of a variable, a blank node or a prefix."""
        name = self._unescaped(at, text, {})
        if name != text and not re.fullmatch(r"\w+", name):
            raise self._source.error(at, f"{name!r} is not a valid name")
        return name

    def _checked(self, at: int, text: str) -> str:
        checked = self.damage.checked(text)
        if checked is None:
            raise self._source.error(at, term_fault(text), "invalid term")
        return checked

    def _absolute(self, at: int) -> str:
        iri = self._unescaped(at, self._words[at][1:-1], {})
        if is_absolute(iri):
            return iri
        if self._base is None:
            cause = f"the relative IRI {self._words[at]} needs a base; add BASE <...>"
            raise self._source.error(at, cause, "relative IRI")
        try:
            return resolved(iri, self._base)
        except ValueError as error:
            raise self._source.error(at, f"invalid IRI {iri!r}: {error}", "invalid term") from None

    def _expanded(self, at: int) -> str:
        prefix, _, local = self._words[at].partition(":")
        prefix = self.identifier(at, prefix)
        namespace = self.prefixes.get(prefix)
        if namespace is None:
            namespace = predeclared(prefix, local)
            if namespace is None:
                cause = f"the prefix '{prefix}:' is not declared{self._advice(prefix)}"
                raise self._source.error(at, cause, "undeclared prefix")
            self.assumed[prefix] = namespace
        return namespace + self._unescaped(at, local, _NAME_ESCAPES)

    def _advice(self, prefix: str) -> str:
        """Prefixes that merely look alike name different namespaces, so only the same letters are a slip."""
        for declared in self.prefixes:
            if sorted(declared.lower()) == sorted(prefix.lower()):
                return f"; did you mean '{declared}'?"
        return f"; add PREFIX {prefix}: <...>, or give --prefix {prefix}=IRI"

    def _unescaped(self, at: int, text: str, short: dict[str, str]) -> str:
        def character(escape: re.Match[str]) -> str:
            if escape[3] in short:
                return short[escape[3]]
            if escape[3] or (code := int(escape[1] or escape[2], 16)) > 0x10FFFF:
                raise self._source.error(at, f"invalid escape {escape[0]}")
            return chr(code)

        if "\\" not in text:
            return text
        try:  # Java and JavaScript write a character beyond U+FFFF as two escapes
            return _ESCAPE.sub(character, text).encode("utf-16", "surrogatepass").decode("utf-16")
        except UnicodeError:
            raise self._source.error(at, "an escape here is half of a surrogate pair") from None
