"""Coded terms and triples in short form, for messages and tables.

>>> terms = Terms()
>>> triple = (terms.unknown("x"), terms.constant(RDF_TYPE), terms.iri("http://example.org/Paper"))
>>> Display(terms, {"ex": "http://example.org/"}, variables=True).triple(triple)
'?x a ex:Paper'
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from logic_lgg.formats.writing.naming import Namer
from logic_lgg.formats.writing.ordering import RDF_TYPE
from logic_lgg.formats.writing.prefixes import Prefixes
from logic_lgg.model import Term, Terms, Triple

if TYPE_CHECKING:
    from rdflib.term import Identifier

__all__ = ["Display"]


class Display:
    """Spells terms as Turtle or SPARQL does, with no control character.

    An unknown shows its label, or a number where that is missing or taken. `Document` is the subclass that
    knows a whole graph or query, and finds better names from it.
    """

    def __init__(
        self, terms: Terms, prefixes: Mapping[str, str] | None = None, *, variables: bool = False
    ) -> None:
        self.terms = terms
        self.variables = variables
        self.prefixes = Prefixes(prefixes or {})
        self._namer = Namer(terms, variables=variables)

    def name(self, unknown: Term) -> str:
        """Without `?` or `_:`."""
        return self._namer.name(unknown)

    def term(self, term: Term) -> str:
        if term < 0:
            return ("?" if self.variables else "_:") + self.name(term)
        return self.prefixes.constant(self.terms.text(term))

    def verb(self, term: Term) -> str:
        """A term in the place of the property."""
        return "a" if term >= 0 and self.terms.text(term) == RDF_TYPE else self.term(term)

    def triple(self, triple: Triple) -> str:
        return f"{self.term(triple[0])} {self.verb(triple[1])} {self.term(triple[2])}"

    def node(self, term: Term) -> Identifier:
        """The rdflib term, with its lexical form or its name as it is written."""
        from rdflib import BNode, Variable

        from logic_lgg.formats.rdflib_terms import to_rdflib

        if term < 0:
            return Variable(self.name(term)) if self.variables else BNode(self.name(term))
        return to_rdflib(self.terms.text(term))
