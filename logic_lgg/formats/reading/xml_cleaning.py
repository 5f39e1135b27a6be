"""XML made plain by expat, with its limits held, before the RDF/XML parser sees it.

That parser stumbles over CDATA next to text, over many document type declarations and over an empty
`xml:lang`. It also writes XML literals its own way, where RDF asks for canonical XML.
"""

from __future__ import annotations

import re
from collections import Counter
from graphlib import CycleError, TopologicalSorter
from typing import NoReturn
from xml.parsers import expat

from logic_lgg.errors import InputError
from logic_lgg.formats.reading.damage import TRIPLE_TERM
from logic_lgg.model.spelling import OWL, RDF

__all__ = ["MAX_DEPTH", "NO_LANGUAGE", "CleanXml", "OwlXml"]

MAX_DEPTH = 5000
MAX_EXPANSION = 5_000_000
"""Characters that entities may expand to, on top of ten times the length of the file."""
NO_LANGUAGE = "x-no-language"
"""Stands in for an empty `xml:lang`."""

_REFERENCE = re.compile(r"&([^\s&;#]+);")
_TEXT_ESCAPES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#xD;"})
_VALUE_ESCAPES = str.maketrans(
    {"&": "&amp;", "<": "&lt;", '"': "&quot;", "\t": "&#x9;", "\n": "&#xA;", "\r": "&#xD;"}
)
_NOT_RDF = {
    ("http://www.w3.org/2005/sparql-results#", "sparql"): "a SPARQL result table",
    ("http://www.w3.org/2004/03/trix/trix-1/", "TriX"): "TriX; save it as TriG or N-Quads",
}


class OwlXml(InputError):
    """It starts like RDF/XML, and only its second element tells."""


class CleanXml:
    def __init__(self, text: str, name: str, *, rdf: bool = True) -> None:
        self._rdf = rdf
        self.prefixes: dict[str, str] = {}
        self._source = text.lstrip()
        self._blank_lines = text.count("\n", 0, len(text) - len(self._source))
        self._name = name
        self._pieces: list[str] = []
        self._tag_lines: dict[int, int] = {}
        self._entities: dict[str, str] = {}
        self._scopes = [{"xml": "http://www.w3.org/XML/1998/namespace"}]
        self._literal: list[dict[str, str]] = []
        """Inside an XML literal: for each open element, the namespaces declared in the literal so far."""
        self._parser = parser = expat.ParserCreate("utf-8")
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = lambda data: self._write(data.translate(_TEXT_ESCAPES))
        parser.CommentHandler = lambda data: self._write_in_literal(f"<!--{data}-->")
        parser.ProcessingInstructionHandler = lambda *parts: self._write_in_literal(f"<?{' '.join(parts)}?>")
        parser.EntityDeclHandler = self._declare
        parser.EndDoctypeDeclHandler = self._check_expansion
        parser.ExternalEntityRefHandler = lambda _, __, file, ___: self._refuse_external(file)
        parser.SkippedEntityHandler = lambda entity, _: self._refuse_external(f"&{entity};")
        parser.NotStandaloneHandler = self._has_external_part
        self._partial = False
        self._root = "", ""
        try:
            parser.Parse(self._source.encode(), True)
        except expat.ExpatError as error:
            cause = expat.ErrorString(error.code).replace("no element found", "the file ends too early")
            line = error.lineno + self._blank_lines
            raise InputError(f"bad XML: {cause}", file=name, line=line, column=error.offset + 1) from None
        self.text = "".join(self._pieces)

    def source_line(self, line: int) -> int:
        """Where the last tag at or before a line of the clean text stands in the file."""
        found = reached = 1
        for number, piece in enumerate(self._pieces):
            if reached > line:
                break
            found = self._tag_lines.get(number, found)
            reached += piece.count("\n")
        return found

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        scope = self._scopes[-1]
        declared = {key[6:]: attributes[key] for key in attributes if key.partition(":")[0] == "xmlns"}
        if declared:
            scope = scope | declared
            for prefix, namespace in declared.items():
                if namespace and not self._literal:
                    self.prefixes.setdefault(prefix, namespace)
        self._scopes.append(scope)
        if len(self._scopes) > MAX_DEPTH + 1:
            self._refuse(f"elements are nested more than {MAX_DEPTH:,} deep")
        if self._literal:
            self._start_in_literal(tag, attributes)
            return
        if self._rdf and len(self._scopes) <= 3:
            self._check_vocabulary(tag)
        if attributes.get("xml:lang") == "":
            attributes["xml:lang"] = NO_LANGUAGE
        for key in [key for key in attributes if key.endswith(":parseType")]:
            if self._expanded(key) == (RDF, "parseType") and attributes[key] not in (
                "Resource",
                "Collection",
            ):
                if attributes.pop(key) == "Triple":
                    self._refuse(TRIPLE_TERM)
                others = [self._expanded(other) for other in attributes if not other.startswith("xml")]
                if others not in ([], [(RDF, "ID")]):
                    self._refuse("an XML literal may have no attribute but rdf:ID")
                attributes[key.replace("parseType", "datatype")] = RDF + "XMLLiteral"
                self._literal.append({"": "", "xml": scope["xml"]})
        self._tag_lines[len(self._pieces)] = self._line()
        self._pieces.append(_start_tag(tag, attributes))

    def _start_in_literal(self, tag: str, attributes: dict[str, str]) -> None:
        """As in exclusive canonical XML: a namespace is declared where it is first used."""
        names = [key for key in attributes if key.partition(":")[0] != "xmlns"]
        names.sort(key=lambda key: self._expanded(key) if ":" in key else ("", key))
        used = {
            key.rpartition(":")[0]: self._expanded(key)[0] for key in (tag, *(n for n in names if ":" in n))
        }
        new = {
            prefix: used[prefix] for prefix in sorted(used) if self._literal[-1].get(prefix) != used[prefix]
        }
        self._literal.append(self._literal[-1] | new)
        declarations = {f"xmlns:{prefix}".rstrip(":"): namespace for prefix, namespace in new.items()}
        self._write(_start_tag(tag, declarations | {key: attributes[key] for key in names}))

    def _end(self, tag: str) -> None:
        self._scopes.pop()
        if self._literal:
            self._literal.pop()
        self._write(f"</{tag}>")

    def _write(self, markup: str) -> None:
        self._pieces.append(markup.translate(_TEXT_ESCAPES) if self._literal else markup)

    def _write_in_literal(self, markup: str) -> None:
        if self._literal:
            self._write(markup)

    def _expanded(self, name: str) -> tuple[str, str]:
        prefix, _, local = name.rpartition(":")
        if prefix and prefix not in self._scopes[-1]:
            self._refuse(f"unknown prefix {prefix}:")
        return self._scopes[-1].get(prefix, ""), local

    def _check_vocabulary(self, tag: str) -> None:
        expanded = self._expanded(tag)
        if len(self._scopes) == 2:
            self._root = expanded
        elif self._root == (OWL, "Ontology") and expanded[0] == OWL and expanded[1][:1].isupper():
            # In RDF/XML a property would stand here, and those of OWL start in lower case.
            raise OwlXml("this is not RDF/XML but OWL/XML", file=self._name, line=self._line())
        if expanded in _NOT_RDF:
            self._refuse(f"this is not RDF/XML but {_NOT_RDF[expanded]}")
        if len(self._scopes) == 2 and not expanded[0]:
            self._refuse(f"this is XML, but not RDF/XML: its root <{tag}> has no namespace")

    def _declare(self, entity: str, is_parameter: bool, value: str | None, *_: object) -> None:
        if value is not None and not is_parameter:
            self._entities[entity] = value

    def _has_external_part(self) -> int:
        self._partial = True
        return 1

    def _check_expansion(self) -> None:
        """From the declarations alone, so that nothing is expanded first."""
        limit = MAX_EXPANSION + 10 * len(self._source)
        inner = {entity: _REFERENCE.findall(value) for entity, value in self._entities.items()}
        sizes: dict[str, int] = {}
        try:
            for entity in TopologicalSorter(inner).static_order():
                size = len(self._entities.get(entity, "")) + sum(sizes[e] for e in inner.get(entity, ()))
                sizes[entity] = min(size, limit + 1)
        except CycleError as error:
            self._refuse(f"the entity &{error.args[1][0]}; refers to itself")
        body = self._source.encode()[self._parser.CurrentByteIndex :].decode(errors="ignore")
        uses = Counter(_REFERENCE.findall(re.sub(r"(?s)<!--.*?-->|<!\[CDATA\[.*?]]>", "", body)))
        if sum(sizes.get(entity, 0) * count for entity, count in uses.items()) > limit:
            self._refuse(f"its entities expand to more than the limit of {limit:,} characters")
        # With a part of the declarations out of sight, expat would drop these from attributes without a word.
        for entity in (*uses, *sizes) if self._partial else ():
            if entity not in (*self._entities, "amp", "lt", "gt", "quot", "apos"):
                self._refuse_external(f"&{entity};")

    def _refuse_external(self, what: str | None) -> NoReturn:
        self._refuse(f"the entity {what} is defined outside this file, and nothing outside is ever read")

    def _refuse(self, cause: str) -> NoReturn:
        raise InputError(cause, file=self._name, line=self._line())

    def _line(self) -> int:
        return self._parser.CurrentLineNumber + self._blank_lines


def _start_tag(tag: str, attributes: dict[str, str]) -> str:
    pairs = [f' {key}="{value.translate(_VALUE_ESCAPES)}"' for key, value in attributes.items()]
    return f"<{tag}{''.join(pairs)}>"
