"""Constants to and from rdflib terms, with their lexical forms kept. Importing this imports rdflib.

>>> text = '"01"^^<http://www.w3.org/2001/XMLSchema#integer>'
>>> str(to_rdflib(text)), from_rdflib(to_rdflib(text)) == text
('01', True)
"""

from __future__ import annotations

import logging
import re
import warnings

from rdflib.term import BNode, Literal, Node, URIRef

from logic_lgg.model.spelling import XSD, literal_parts, literal_text

__all__ = ["anonymous_node", "from_rdflib", "given_label", "to_rdflib"]

_MADE_UP = re.compile(r"[0-9a-f]{32}")
_RDFLIB_LOG = logging.getLogger("rdflib.term")


def to_rdflib(text: str) -> URIRef | Literal:
    """The term for a constant that is spelled as in `model.spelling`."""
    if text[0] == "<":
        return URIRef(text[1:-1])
    lexical, datatype, language = literal_parts(text)
    if language or datatype == XSD + "string":
        return Literal(lexical, lang=language)
    return _typed_literal(lexical, datatype)


def from_rdflib(node: Node) -> str:
    """The canonical text of an IRI or a literal."""
    if isinstance(node, Literal):
        datatype = None if node.datatype is None else str(node.datatype)
        return literal_text(str(node), datatype=datatype, language=node.language)
    return f"<{node}>"


def given_label(node: BNode) -> str:
    """The label that a person chose, or nothing for one that rdflib made up."""
    return "" if _MADE_UP.search(node) else str(node)


def anonymous_node(number: int) -> BNode:
    """A blank node that has no given label, and yet is the same in every run."""
    return BNode(f"N{number:032x}")


def _typed_literal(lexical: str, datatype: str) -> Literal:
    # An ill-typed literal is legal RDF, but rdflib logs a traceback for each one.
    def silence(_: logging.LogRecord) -> bool:
        return False

    _RDFLIB_LOG.addFilter(silence)
    try:
        with warnings.catch_warnings(action="ignore"):
            literal = Literal(lexical, datatype=URIRef(datatype), normalize=False)
    finally:
        _RDFLIB_LOG.removeFilter(silence)
    if str(literal) == lexical:
        return literal
    # rdflib rewrites the white space of xsd:token and xsd:normalizedString even when told not to normalize.
    exact = str.__new__(Literal, lexical)
    for slot in Literal.__slots__:
        setattr(exact, slot, getattr(literal, slot))
    return exact
