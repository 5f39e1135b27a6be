r"""The RDF constants that the strings of a rule file stand for.

>>> constant_of('"1"^^xsd:int', {"xsd": "urn:xsd:"}), constant_of("<urn:a>", {})
('"1"^^<urn:xsd:int>', '<urn:a>')
>>> unquoted(quoted('"a\\n"')) == '"a\\n"'
True
"""

from __future__ import annotations

import re
from collections.abc import Mapping

from pyoxigraph import NamedNode

from logic_lgg.errors import suggestion
from logic_lgg.model.spelling import language_fault, literal_text

__all__ = ["PREFIX_NAME", "absolute_iri", "constant_of", "quoted", "unescaped", "unquoted"]

PREFIX_NAME = re.compile(r"(?:[^\W\d_][\w.-]*)?")
_NOT_IN_IRI = re.compile(r'[\x00-\x20\x7f<>"{}|^`\\\ud800-\udfff]')
_SCHEME = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:")
_PREFIXED = re.compile(rf"({PREFIX_NAME.pattern}):(\S*)")
_LITERAL = re.compile(r'"((?:[^"\\]|\\.)*)"(?:@([A-Za-z]+(?:--?[A-Za-z0-9]+)*)|\^\^(.+))?', re.DOTALL)
_ESCAPE = re.compile(r"\\(?:u([0-9A-Fa-f]{4})|U([0-9A-Fa-f]{8})|(.))", re.DOTALL)
_ESCAPED = {"b": "\b", "t": "\t", "n": "\n", "f": "\f", "r": "\r", '"': '"', "'": "'", "\\": "\\"}


def quoted(text: str) -> str:
    """A clingo string."""
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"'


def unquoted(string: str) -> str:
    def character(escape: re.Match[str]) -> str:
        if escape[1] not in 'n"\\':
            raise ValueError(f'a string cannot hold {escape[0]}; its only escapes are \\", \\\\ and \\n')
        return _ESCAPED[escape[1]]

    return re.sub(r"\\(.)", character, string[1:-1])


def constant_of(text: str, prefixes: Mapping[str, str], *, labels: bool = False) -> str:
    """Canonical N-Triples text, or a ValueError that says what is wrong.

    With `labels`, text that does not look like an RDF term stands for the plain literal with that text.
    """
    if literal := _LITERAL.fullmatch(text):
        datatype = literal[3] and _iri(literal[3], prefixes)
        if datatype is None and literal[3]:
            raise ValueError(f"the datatype in {quoted(text)} must be a prefixed name or an <IRI>")
        if literal[2] and (fault := language_fault(literal[2])):
            raise ValueError(fault)
        return literal_text(unescaped(literal[1]), datatype=datatype, language=literal[2])
    is_prose = labels and text.endswith(":") and text[:-1] not in prefixes
    if not is_prose and (iri := _iri(text, prefixes)):
        return f"<{iri}>"
    if labels:
        return literal_text(text)
    if text.startswith(("_:", "?")):
        raise ValueError(f"a rule cannot name the unknown {quoted(text)}; use a variable, such as X")
    raise ValueError(
        f'{quoted(text)} is not an RDF term; write "prefix:name", "<http://...>" '
        f"or a literal such as {quoted(quoted(text.strip(chr(34))))}"
    )


def absolute_iri(iri: str) -> str:
    if bad := _NOT_IN_IRI.search(iri):
        raise ValueError(f"an IRI cannot hold {bad[0]!r}: {iri!r}")
    if not _SCHEME.match(iri):
        raise ValueError(f"<{iri}> is not an absolute IRI")
    try:
        NamedNode(iri)
    except ValueError as error:
        raise ValueError(f"invalid IRI {iri!r}: {error}") from None
    return iri


def _iri(text: str, prefixes: Mapping[str, str]) -> str | None:
    if text.startswith("<") and text.endswith(">"):
        return absolute_iri(text[1:-1])
    name = _PREFIXED.fullmatch(text)
    if not name:
        return None
    if name[2].startswith("//") or (name[1] in ("urn", "mailto") and name[1] not in prefixes):
        raise ValueError(f'a full IRI stands in angle brackets: "<{text}>"')
    if name[1] not in prefixes:
        advice = suggestion(name[1], prefixes) or f'; declare it with  prefix("{name[1]}", "http://...").'
        raise ValueError(f"unknown prefix '{name[1]}' in {quoted(text)}{advice}")
    return absolute_iri(prefixes[name[1]] + name[2])


def unescaped(lexical: str) -> str:
    """With the escapes of N-Triples and SPARQL replaced."""
    return _ESCAPE.sub(_character, lexical)


def _character(escape: re.Match[str]) -> str:
    if escape[3] in _ESCAPED:
        return _ESCAPED[escape[3]]
    code = -1 if escape[3] else int(escape[1] or escape[2], 16)
    if not 0 <= code <= 0x10FFFF or 0xD800 <= code <= 0xDFFF:
        raise ValueError(f"a literal cannot hold the escape {escape[0]}")
    return chr(code)
