"""The parsed query of the Python API.

>>> parse_query("SELECT ?x { ?x a <http://example.org/Film> }").variables
(rdflib.term.Variable('x'),)
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

from logic_lgg.errors import InputError, LggError
from logic_lgg.files.decoding import tidy
from logic_lgg.formats.reading import read_branches
from logic_lgg.formats.reading.iris import checked_base, checked_prefixes
from logic_lgg.formats.reading.parsed import Branch, ParsedQuery
from logic_lgg.model import Description, Term, Terms, is_unknown
from logic_lgg.model.options import listed
from logic_lgg.model.settings import ReadOptions
from logic_lgg.model.unions import is_conjunctive

if TYPE_CHECKING:
    from rdflib.plugins.sparql.sparql import Query as Prepared
    from rdflib.term import Node, Variable

__all__ = ["Query", "parse_query"]


@dataclass(frozen=True)
class Query(ParsedQuery):
    """A basic graph pattern with its answer variables, in rdflib terms. `str(query)` is SPARQL.

    Two queries are equal if their variables and patterns are, in order; prefixes do not count.
    A query with UNION or VALUES has `branches`, and `patterns` only if there is just one.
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

    @property
    def branches(self) -> tuple[Branch, ...]:
        """The conjunctive queries that this is the union of."""
        return (Branch(self.variables, self.patterns),)

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored, (self.variables, _packed(self.patterns), dict(self.prefixes))

    @classmethod
    def from_branches(cls, branches: Sequence[Description], terms: Terms) -> Query:
        """Of a query that is not conjunctive. All its unknowns become variables."""
        from logic_lgg.formats.writing.unions import UnionDocument

        union = UnionDocument(branches, terms)
        node: Any = cache(lambda term: None if term is None else union.whole.node(term))
        parts = (
            Branch(tuple(map(node, head)), tuple((node(s), node(p), node(o)) for s, p, o in body))
            for head, body in zip(union.heads, union.bodies, strict=True)
        )
        return _Union(tuple(map(node, union.columns)), tuple(parts), branches[0].prefixes)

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
        from logic_lgg.formats.writing.unions import sparql_union

        terms = Terms()
        branches = read_branches(self, terms)
        if is_conjunctive(branches):
            return "".join(QUERY_WRITERS["sparql"](Document(branches[0], terms)))
        return "".join(sparql_union(branches, terms))

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self).rstrip())

    @cached_property
    def _prepared(self) -> Prepared:
        from rdflib.plugins.sparql import prepareQuery

        return prepareQuery(str(self))

    @property
    def algebra(self) -> Any:
        """With `prologue`, what rdflib needs of a prepared query, so that `graph.query` takes this one."""
        return self._prepared.algebra

    @property
    def prologue(self) -> Any:
        return self._prepared.prologue


class _Union(Query):
    _branches: tuple[Branch, ...]

    def __init__(
        self, variables: tuple[Variable, ...], branches: tuple[Branch, ...], prefixes: Mapping[str, str]
    ) -> None:
        vars(self).update(variables=variables, _branches=branches, prefixes=MappingProxyType(dict(prefixes)))

    @property
    def branches(self) -> tuple[Branch, ...]:
        return self._branches

    @property
    def patterns(self) -> tuple[tuple[Node, Node, Node], ...]:
        if len(self._branches) == 1:
            return self._branches[0].patterns
        raise LggError("this query has UNION or VALUES, and is not one basic graph pattern: use .branches")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Union) and (self.variables, self.branches) == (
            other.variables,
            other.branches,
        )

    def __hash__(self) -> int:
        return hash((self.variables, self.branches))

    def __repr__(self) -> str:
        return f"Query(variables={self.variables!r}, branches={self.branches!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        branches = [_packed([branch.head, *branch.patterns]) for branch in self.branches]
        return _restored_union, (self.variables, branches, dict(self.prefixes))


def _packed(rows: Iterable[Iterable[Node | None]]) -> list[list[Any]]:
    """rdflib normalizes a literal when it copies or unpickles one, so literals travel as text."""
    from rdflib.term import Literal

    from logic_lgg.formats.rdflib_terms import from_rdflib

    return [[from_rdflib(node) if isinstance(node, Literal) else node for node in row] for row in rows]


def _unpacked(rows: list[list[Any]]) -> tuple[Any, ...]:
    from logic_lgg.formats.rdflib_terms import to_rdflib

    return tuple(tuple(to_rdflib(item) if type(item) is str else item for item in row) for row in rows)


def _restored(variables: tuple[Variable, ...], patterns: list[list[Any]], prefixes: dict[str, str]) -> Query:
    return Query(variables, _unpacked(patterns), prefixes)


def _restored_union(variables: tuple[Variable, ...], branches: list[Any], prefixes: dict[str, str]) -> Query:
    return _Union(variables, tuple(Branch(rows[0], rows[1:]) for rows in map(_unpacked, branches)), prefixes)


def parse_query(
    text: str,
    *,
    base: str | None = None,
    relax: bool = False,
    prefix: Mapping[str, str] | Iterable[str] | str | None = None,
) -> Query:
    """A query from SPARQL or from the notation `q(?x) :- ?x a ex:C`.

    `base` resolves relative IRIs. `relax` keeps the conjunctive part of any SPARQL query, with a warning.
    `prefix` gives the prefixes that the text leaves undeclared, as a mapping or as `NAME=IRI` strings.
    """
    from logic_lgg.formats.reading.queries import read_query

    if not isinstance(text, str):
        raise InputError(f"parse_query needs the text of a query, not a {type(text).__name__}")
    terms = Terms()
    options = ReadOptions(base=checked_base(base), relax=relax, prefix=checked_prefixes(listed(prefix)))
    reading = read_query(tidy(text), "<query>", terms, options)
    reading.tell()
    if is_conjunctive(reading.branches):
        return Query.from_description(reading.branches[0], terms, reading.names)
    return Query.from_branches(reading.branches, terms)
