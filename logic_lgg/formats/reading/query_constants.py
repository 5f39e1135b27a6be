"""The IRIs and literals of a query: its prefixes, its base and its escapes."""

from __future__ import annotations

import re

from lark import Token

from logic_lgg.errors import suggestion
from logic_lgg.formats.reading.damage import TEXT_DIRECTION, Damage, term_fault
from logic_lgg.formats.reading.iris import is_absolute, resolved
from logic_lgg.formats.reading.query_syntax import error_at
from logic_lgg.formats.writing import WELL_KNOWN_PREFIXES
from logic_lgg.model.spelling import RDF, XSD, literal_text

__all__ = ["Constants"]

# geo: and schema: each have two namespaces in wide use, so they cannot be assumed.
_ASSUMED = {prefix: iri for prefix, iri in WELL_KNOWN_PREFIXES.items() if prefix not in ("geo", "schema")}
_ASSUMED["dcterms"] = _ASSUMED["dct"]

_ESCAPE = re.compile(r"\\(?:u([0-9A-Fa-f]{4})|U([0-9A-Fa-f]{8})|(.))", re.DOTALL)
_STRING_ESCAPES = dict(zip("tbnrf\"'\\", "\t\b\n\r\f\"'\\", strict=True))
_NAME_ESCAPES = {character: character for character in "-_~.!$&'()*+,;=/?#@%"}


class Constants:
    """Turns tokens into constants as `model.spelling` writes them."""

    def __init__(self, base: str | None, damage: Damage) -> None:
        self.prefixes: dict[str, str] = {}
        self.assumed: dict[str, str] = {}
        """The well-known prefixes that were used without being declared."""
        self._base = base
        self._damage = damage
        self._name = damage.name

    def set_base(self, iri: Token) -> None:
        self._base = self.constant(iri)[1:-1]

    def declare(self, prefix: Token, iri: Token) -> None:
        if prefix.index(":") != len(prefix) - 1:
            raise error_at(prefix, self._name, f"a prefix ends at its colon, but this is {str(prefix)!r}")
        self.prefixes[self.identifier(prefix, prefix[:-1])] = self._absolute(iri)

    def constant(self, token: Token) -> str:
        match token.type:
            case "A" | "TAU":
                return f"<{RDF}type>"
            case "IRI":
                return self._checked(token, f"<{self._absolute(token)}>")
            case "PREFIXED_NAME":
                return self._checked(token, f"<{self._expanded(token)}>")
            case "BOOLEAN":
                return literal_text(token.lower(), datatype=XSD + "boolean")
        return literal_text(str(token), datatype=XSD + token.type.lower())

    def literal(self, string: Token, suffix: Token | None = None) -> str:
        quotes = 3 if string[:3] in ('"""', "'''") else 1
        lexical = self._unescaped(string, string[quotes:-quotes], _STRING_ESCAPES)
        if suffix is None:
            return literal_text(lexical)
        if suffix.type != "LANGUAGE":
            return literal_text(lexical, datatype=self.constant(suffix)[1:-1])
        if suffix.endswith(("--ltr", "--rtl")):
            raise error_at(suffix, self._name, TEXT_DIRECTION)
        return self._checked(suffix, literal_text(lexical, language=suffix[1:]))

    def identifier(self, token: Token, text: str) -> str:
        """The name of a variable, a blank node or a prefix."""
        name = self._unescaped(token, text, {})
        if name != text and not re.fullmatch(r"\w+", name):
            raise error_at(token, self._name, f"{name!r} is not a valid name")
        return name

    def _checked(self, token: Token, text: str) -> str:
        checked = self._damage.checked(text)
        if checked is None:
            raise error_at(token, self._name, term_fault(text))
        return checked

    def _absolute(self, token: Token) -> str:
        iri = self._unescaped(token, token[1:-1], {})
        if is_absolute(iri):
            return iri
        if self._base is None:
            raise error_at(token, self._name, f"the relative IRI {token} needs a base; add BASE <...>")
        try:
            return resolved(iri, self._base)
        except ValueError as error:
            raise error_at(token, self._name, f"invalid IRI {iri!r}: {error}") from None

    def _expanded(self, token: Token) -> str:
        prefix, _, local = token.partition(":")
        prefix = self.identifier(token, prefix)
        if prefix not in self.prefixes:
            if prefix not in _ASSUMED:
                hint = suggestion(prefix, self.prefixes) or f"; add PREFIX {prefix}: <...>"
                raise error_at(token, self._name, f"the prefix '{prefix}:' is not declared{hint}")
            self.prefixes[prefix] = self.assumed[prefix] = _ASSUMED[prefix]
        return self.prefixes[prefix] + self._unescaped(token, local, _NAME_ESCAPES)

    def _unescaped(self, token: Token, text: str, short: dict[str, str]) -> str:
        def character(escape: re.Match[str]) -> str:
            if escape[3] in short:
                return short[escape[3]]
            if escape[3] or (code := int(escape[1] or escape[2], 16)) > 0x10FFFF:
                raise error_at(token, self._name, f"invalid escape {escape[0]}")
            return chr(code)

        if "\\" not in text:
            return text
        try:  # Java and JavaScript write a character beyond U+FFFF as two escapes
            return _ESCAPE.sub(character, text).encode("utf-16", "surrogatepass").decode("utf-16")
        except UnicodeError:
            raise error_at(token, self._name, "an escape here is half of a surrogate pair") from None
