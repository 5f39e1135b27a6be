"""Saturating many small queries, each only once up to the constants that no rule can tell apart."""

from __future__ import annotations

from collections.abc import Sequence

from logic_lgg.context import Call
from logic_lgg.model import Description, Term, Triple
from logic_lgg.model.spelling import literal_parts, literal_text
from logic_lgg.programs.datalog import INTEGER_VALUE, VALUE_EQUAL, VALUE_LESS

__all__ = ["Saturations"]

_W3C = "<http://www.w3.org/"
"""Datatypes and rdf:_1, rdf:_2, ... matter to programs that do not name them."""


class Saturations:
    def __init__(self, call: Call) -> None:
        self._call = call
        self._named = call.knowledge.terms
        self._reads_values = not {INTEGER_VALUE, VALUE_EQUAL, VALUE_LESS}.isdisjoint(
            call.knowledge.rules.builtins
        )
        self._variables: list[Term] = []
        self._derived: dict[tuple[Triple, ...], Sequence[Triple]] = {}

    def stand_in(self, constant: str, number: int) -> str:
        """A constant that the rules and the ontology treat alike: itself, or one for all of its kind."""
        if self._named.find(constant) is not None or constant.startswith(_W3C):
            return constant
        if constant[0] == "<":
            return f"<urn:stand-in:{number}>"
        if self._reads_values:
            return constant
        _, datatype, language = literal_parts(constant)
        lexical = f"stand-in {number}"
        return literal_text(lexical, language="und") if language else literal_text(lexical, datatype=datatype)

    def of(self, triples: Sequence[Triple]) -> list[Triple]:
        """As `Call.saturate` gives it."""
        terms, codes = self._call.terms, {}
        for number, term in enumerate(dict.fromkeys(term for triple in triples for term in triple)):
            if number == len(self._variables):
                self._variables.append(terms.unknown())
            is_variable = term < 0
            codes[term] = (
                self._variables[number]
                if is_variable
                else terms.constant(self.stand_in(terms.text(term), number))
            )
        key = tuple((codes[s], codes[p], codes[o]) for s, p, o in triples)
        if key not in self._derived:
            self._derived[key] = self._call.saturate(Description(key, (), "a query of the log")).triples
        back = {code: term for term, code in codes.items()}.get
        return list(dict.fromkeys((back(s, s), back(p, p), back(o, o)) for s, p, o in self._derived[key]))

    def by_pattern(self, triples: Sequence[Triple]) -> list[Triple]:
        """A part of `of`: what follows from each pattern by itself. Far fewer of these are distinct."""
        if not self._call.knowledge.saturator.is_incremental:
            return self.of(triples)
        return list(dict.fromkeys([*triples, *(one for triple in triples for one in self.of([triple]))]))
