"""RDF/XML. The writer in pyoxigraph loses carriage returns and lets through what XML cannot hold."""

from __future__ import annotations

import re
from collections.abc import Iterator
from html import escape
from itertools import groupby
from operator import itemgetter

from logic_lgg.errors import InputError
from logic_lgg.formats.writing.document import Document
from logic_lgg.formats.writing.graphs import legal_triples, spellings
from logic_lgg.model import Term, is_iri
from logic_lgg.model.spelling import RDF, XSD, literal_parts

__all__ = ["rdfxml"]

_FORBIDDEN = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_AS_REFERENCE = re.compile("[\r\x7f-\x9f\u2028-\u202e\u2066-\u2069\ufeff]")
_SYNTAX = "RDF Description ID about parseType resource nodeID datatype li aboutEach aboutEachPrefix bagID"
_RESERVED = {RDF + name for name in _SYNTAX.split()}


def rdfxml(document: Document) -> Iterator[str]:
    triples = legal_triples(document)
    prefixes = {RDF: "rdf"}

    def tag(term: Term) -> str:
        namespace, local = _split(document, term)
        if namespace not in prefixes:
            prefix = document.prefixes.name_of(namespace)
            number = 0
            while not prefix or prefix in prefixes.values() or prefix.lower().startswith("xml"):
                number += 1
                prefix = f"ns{number}"
            prefixes[namespace] = prefix
        return f"{prefixes[namespace]}:{local}"

    # Everything that can fail comes before the first byte is written.
    values, tags = spellings(document, lambda term: _value(document, term), tag)
    declarations = [f'\n    xmlns:{name}="{_escaped(namespace)}"' for namespace, name in prefixes.items()]
    yield f'<?xml version="1.0" encoding="UTF-8"?>\n<rdf:RDF{"".join(sorted(declarations))}>\n'
    names = document.names
    for s, group in groupby(triples, itemgetter(0)):
        about = f' rdf:nodeID="{names[s]}"' if s < 0 else values[s].replace("rdf:resource", "rdf:about", 1)
        yield f"  <rdf:Description{about}>\n"
        for _, p, o in group:
            if o < 0:
                yield f'    <{tags[p]} rdf:nodeID="{names[o]}"/>\n'
            else:
                yield f"    <{tags[p]}{values[o]}" + ("/>\n" if is_iri(o) else f"</{tags[p]}>\n")
        yield "  </rdf:Description>\n"
    yield "</rdf:RDF>\n"


def _refusal(what: str, why: str) -> InputError:
    return InputError(f"RDF/XML cannot express {what}: {why}; use --format turtle, ntriples or jsonld")


def _split(document: Document, term: Term) -> tuple[str, str]:
    """A property as a namespace and the longest XML name that it ends in."""
    iri = document.terms.text(term)[1:-1]
    if iri in _RESERVED:
        raise _refusal(f"the property {document.term(term)}", "the name belongs to its own syntax")
    start = len(iri)
    while start > 1 and _is_xml_name("a" + iri[start - 1]):
        start -= 1
    if iri[:start].endswith("%"):
        start += 2
    while start < len(iri) and not _is_xml_name(iri[start]):
        start += 1
    if start >= len(iri) or _FORBIDDEN.search(iri) or iri[:start] == "http://www.w3.org/2000/xmlns/":
        raise _refusal(f"the property {document.term(term)}", "it does not end in an XML name")
    return iri[:start], iri[start:]


def _is_xml_name(name: str) -> bool:
    if name.isascii():
        return re.fullmatch(r"[A-Za-z_][\w.-]*", name) is not None
    from xml.parsers import expat  # its tables of letters are the strictest in use

    try:
        expat.ParserCreate().Parse(f"<{name}/>", True)
    except (expat.ExpatError, UnicodeError):
        return False
    return True


def _value(document: Document, term: Term) -> str:
    """What follows the name of a property element, up to its end tag."""
    text = document.terms.text(term)
    lexical, datatype, language = (text[1:-1], "", None) if is_iri(term) else literal_parts(text)
    if found := _FORBIDDEN.search(lexical + datatype):
        raise _refusal(document.term(term)[:80], f"XML does not allow the character U+{ord(found[0]):04X}")
    if is_iri(term):
        return f' rdf:resource="{_escaped(lexical)}"'
    if language:
        return f' xml:lang="{_escaped(language)}">{_escaped(lexical, quote=False)}'
    attribute = "" if datatype == XSD + "string" else f' rdf:datatype="{_escaped(datatype)}"'
    return f"{attribute}>{_escaped(lexical, quote=False)}"


def _escaped(text: str, *, quote: bool = True) -> str:
    text = escape(text, quote=False).replace('"', "&quot;" if quote else '"')
    return _AS_REFERENCE.sub(lambda match: f"&#{ord(match[0])};", text)
