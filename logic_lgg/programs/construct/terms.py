"""The constants of a SPARQL query, and how a rule file spells them."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

from lark import Token, Tree
from pyoxigraph import RdfFormat, parse

from logic_lgg.errors import RuleError, suggestion
from logic_lgg.model.spelling import CORE_PREFIXES, RDF, XSD, literal_parts, literal_text
from logic_lgg.model.values import shorthand
from logic_lgg.programs.strings import absolute_iri, constant_of, quoted, unescaped, unquoted

__all__ = ["Node", "Prologue", "fault"]

Node = Any
"""A token or a tree."""

_LOCAL_NAME = re.compile(r"[\w.-]*")


def fault(node: Node, cause: str) -> RuleError:
    place = node.meta if isinstance(node, Tree) else node
    return RuleError(cause, line=place.line, column=place.column)


class Prologue:
    """What PREFIX and BASE have declared so far. It holds for all later queries of the file."""

    def __init__(self, undeclared: Mapping[str, str]) -> None:
        self._base: str | None = None
        self._prefixes = {**CORE_PREFIXES, **undeclared}
        # A rule file gives a prefix one meaning, so the translation keeps to the first.
        self._first = dict(CORE_PREFIXES)

    def declare(self, declaration: Node) -> None:
        iri = self.constant(declaration.children[-1])[1:-1]
        if declaration.data == "base":
            self._base = iri
            return
        prefix, _, local = declaration.children[1].partition(":")
        if local:
            raise fault(declaration.children[1], "syntax error: a prefix ends with its colon")
        self._prefixes[prefix] = iri
        self._first.setdefault(prefix, iri)

    def declarations(self) -> list[str]:
        own = (item for item in self._first.items() if item[0] not in CORE_PREFIXES)
        return [f"prefix({quoted(prefix)}, {quoted(iri)})." for prefix, iri in own]

    def constant(self, node: Node) -> str:
        """Canonical N-Triples text."""
        try:
            return self._literal(*node.children) if isinstance(node, Tree) else self._token(node)
        except (ValueError, SyntaxError) as error:
            raise fault(node, str(error)) from None

    def _literal(self, string: Node, mark: Node = None) -> str:
        quotes = 3 if string[:3] in ('"""', "'''") else 1
        lexical = unescaped(string[quotes:-quotes])
        if mark is not None and mark.type == "LANGUAGE":
            return constant_of(literal_text(lexical) + mark, {})
        return literal_text(lexical, datatype=mark and self.constant(mark)[1:-1])

    def _token(self, token: Token) -> str:
        if token.type == "A":
            return f"<{RDF}type>"
        if token.type == "NUMBER":
            return str(shorthand(token))
        if token.type == "BOOLEAN":
            return literal_text(token.lower(), datatype=XSD + "boolean")
        if token.type == "IRI" and self._base:
            return str(next(parse(f"{token} a [] .", RdfFormat.TURTLE, base_iri=self._base)).subject)
        if token.type == "IRI":
            return f"<{absolute_iri(unescaped(token[1:-1]))}>"
        prefix, _, local = token.partition(":")
        if prefix not in self._prefixes:
            advice = suggestion(prefix, self._prefixes) or f"; declare it with  PREFIX {prefix}: <http://...>"
            raise ValueError(f"unknown prefix '{prefix}' in {token}{advice}")
        self._first.setdefault(prefix, self._prefixes[prefix])
        return "<" + absolute_iri(self._prefixes[prefix] + local.replace("\\", "")) + ">"

    def spelled(self, node: Node) -> str:
        text = self.constant(node)
        if text[-1] != ">":
            return quoted(text)
        literal, _, iri = text[:-1].rpartition("<")
        for prefix, namespace in self._first.items():
            if iri.startswith(namespace) and _LOCAL_NAME.fullmatch(iri, len(namespace)):
                return quoted(f"{literal}{prefix}:{iri[len(namespace) :]}")
        return quoted(text)

    def compared(self, term: str) -> str:
        """A spelled term, as short as a comparison of values allows."""
        if not term.startswith('"\\"'):
            return term
        lexical, datatype, _ = literal_parts(text := constant_of(unquoted(term), self._first))
        if shorthand(lexical) != text:
            return term
        return (
            lexical
            if datatype == XSD + "integer" and re.fullmatch("0|-?[1-9][0-9]*", lexical)
            else quoted(lexical)
        )
