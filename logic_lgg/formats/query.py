"""The parsed query of the Python API.

>>> parse_query("SELECT ?x { ?x a <http://example.org/Film> }").variables
(rdflib.term.Variable('x'),)
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

from logic_lgg.errors import InputError
from logic_lgg.files.decoding import tidy
from logic_lgg.formats.reading import read
from logic_lgg.formats.reading.iris import checked_base
from logic_lgg.formats.reading.parsed import ParsedQuery
from logic_lgg.model import Description, Term, Terms, is_unknown
from logic_lgg.model.settings import ReadOptions

if TYPE_CHECKING:
    from rdflib.term import Node, Variable

__all__ = ["Query", "parse_query"]


@dataclass(frozen=True)
class Query(ParsedQuery):
    """A basic graph pattern with its answer variables, in rdflib terms. `str(query)` is SPARQL.

    Two queries are equal if their variables and patterns are, in order; prefixes do not count.
    """

    variables: tuple[Variable, ...]
    """Empty for a boolean query. A variable may be repeated."""
    patterns: tuple[tuple[Node, Node, Node], ...]
    prefixes: Mapping[str, str] = field(default_factory=dict, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "variables", tuple(self.variables))
        object.__setattr__(self, "patterns", tuple(tuple(pattern) for pattern in self.patterns))
        namespaces = {prefix: str(namespace) for prefix, namespace in self.prefixes.items()}
        object.__setattr__(self, "prefixes", MappingProxyType(namespaces))

    def __reduce__(self) -> tuple[Any, ...]:
        from rdflib.term import Literal

        from logic_lgg.formats.rdflib_terms import from_rdflib

        # rdflib normalizes a literal when it copies or unpickles one, so literals travel as text.
        patterns = [
            [from_rdflib(n) if isinstance(n, Literal) else n for n in nodes] for nodes in self.patterns
        ]
        return _restored, (self.variables, patterns, dict(self.prefixes))

    @classmethod
    def from_description(cls, description: Description, terms: Terms, names: Mapping[Term, str]) -> Query:
        """`names` has a distinct name, without `?`, for each variable. Other unknowns become blank nodes."""
        from rdflib.term import BNode, Variable

        from logic_lgg.formats.rdflib_terms import anonymous_node, to_rdflib

        blanks: set[BNode] = set()

        @cache
        def node(term: Term) -> Node:
            if not is_unknown(term):
                return to_rdflib(terms.text(term))
            if term in names:
                return Variable(names[term])
            label = terms.label(term)
            blank = BNode(label) if label and BNode(label) not in blanks else anonymous_node(len(blanks))
            blanks.add(blank)
            return blank

        return cls(
            tuple(Variable(names[term]) for term in description.head or ()),
            tuple((node(s), node(p), node(o)) for s, p, o in description.triples),
            description.prefixes,
        )

    def __str__(self) -> str:
        from logic_lgg.formats.writing import QUERY_WRITERS, Document

        terms = Terms()
        return "".join(QUERY_WRITERS["sparql"](Document(read(self, terms), terms)))

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self).rstrip())


def _restored(variables: tuple[Variable, ...], patterns: list[list[Any]], prefixes: dict[str, str]) -> Query:
    from logic_lgg.formats.rdflib_terms import to_rdflib

    nodes = ([to_rdflib(item) if type(item) is str else item for item in pattern] for pattern in patterns)
    return Query(variables, tuple((s, p, o) for s, p, o in nodes), prefixes)


def parse_query(text: str, *, base: str | None = None, relax: bool = False) -> Query:
    """A query from SPARQL or from the notation `q(?x) :- ?x a ex:C`.

    `base` resolves relative IRIs. `relax` drops FILTER, OPTIONAL, MINUS, VALUES and BIND, with a warning.
    """
    from logic_lgg.formats.reading.queries import read_query_text

    if not isinstance(text, str):
        raise InputError(f"parse_query needs the text of a query, not a {type(text).__name__}")
    terms = Terms()
    options = ReadOptions(base=checked_base(base), relax=relax)
    description, names = read_query_text(tidy(text), "<query>", terms, options)
    return Query.from_description(description, terms, names)
