"""Reading many queries, most of which differ from an earlier one only in their constants.

The reader asks three things of a constant: whether it is valid, whether it equals another, and whether it
is an instruction to an engine. Queries that agree on these and on all other words are read alike, so only
the first of them is.

>>> reader = ShapeReader(ReadOptions())
>>> (one, _), (other, values) = (reader.read(f"SELECT ?x {{ ?x a dbo:{c} }}") for c in ("Film", "Play"))
>>> one is other, values[other.branches[0].triples[0][2]]
(True, '<http://dbpedia.org/ontology/Play>')
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from itertools import pairwise
from typing import NamedTuple

from logic_lgg.formats.reading.queries import Reading, read_query
from logic_lgg.formats.reading.query_constants import Constants
from logic_lgg.formats.reading.query_prefixes import ENGINE_NAMESPACES
from logic_lgg.formats.reading.query_syntax import query_parser
from logic_lgg.formats.reading.query_text import QueryError, QueryText
from logic_lgg.model import Description, Term, Terms
from logic_lgg.model.settings import ReadOptions
from logic_lgg.model.spelling import RDF

__all__ = ["Shape", "ShapeReader"]

_FORMS = ("SELECT", "ASK", "CONSTRUCT", "DESCRIBE")
_DECLARATIONS = (("_PREFIX", "PREFIXED_NAME", "IRI"), ("_BASE", "IRI"))
_NAMES = ("IRI", "PREFIXED_NAME")
_CONSTANTS = (*_NAMES, "INTEGER", "DECIMAL", "DOUBLE", "BOOLEAN")
_UNWRITTEN = {f"<{RDF}{name}>": number for number, name in enumerate(("type", "first", "rest", "nil"))}
_REMEMBERED_SHAPES = 20_000
_REMEMBERED_WORDS = 100_000
_REMEMBERED_OUTLINES = 4_000


@dataclass(frozen=True, eq=False)
class Shape:
    """A relaxed query in which a constant is a position in a list of values, and variable n is `~n`."""

    branches: Sequence[Description]
    names: Sequence[str]
    """Of the variables. A blank node has an empty one."""
    dropped: tuple[str, ...]


class _Outline(NamedTuple):
    body: int
    """Where the declarations end."""
    constants: list[tuple[int, int]]
    """The first and the last word of each."""
    others: list[int]


class ShapeReader:
    def __init__(self, options: ReadOptions) -> None:
        self.prefixes: set[tuple[str, str]] = set()
        """Those that the queries declared or assumed."""
        self._options = replace(options, relax=True)
        self._parser = query_parser()
        self._outline = lru_cache(_REMEMBERED_OUTLINES)(partial(_outline, self._parser.kind("^^")))
        self._shapes: dict[object, Shape] = {}
        self._values: dict[tuple[str, str, str], str] = {}

    def read(self, text: str) -> tuple[Shape, list[str]]:
        """The shape and its values, as `model.spelling` writes them. Raises `QueryError`."""
        source = QueryText(text, "", self._parser)
        numbers, key = dict(_UNWRITTEN), None
        if (outline := self._outline(source.kinds)) and (values := self._constants(source, outline)):
            equalities = [numbers.setdefault(value, len(numbers)) for value in values]
            instructions = [value.startswith(ENGINE_NAMESPACES) for value in numbers]
            key = (*source.kinds[outline.body :], *equalities, *instructions)
            key += tuple(map(source.words.__getitem__, outline.others))
        shape = self._shapes.get(key)
        if shape is None:
            known, terms = len(numbers), Terms()
            shape = _shape(read_query(text, "", terms, self._options), terms, numbers)
            self.prefixes.update(shape.branches[0].prefixes.items())
            if key and len(numbers) == known:
                if len(self._shapes) >= _REMEMBERED_SHAPES:
                    self._shapes.clear()
                self._shapes[key] = shape
        return shape, list(numbers)

    def _constants(self, source: QueryText, outline: _Outline) -> list[str] | None:
        """`None` if one is invalid, which matters only if it is in a part that is read."""
        words, declarations = source.words, " ".join(source.words[: outline.body])
        if len(self._values) >= _REMEMBERED_WORDS:
            self._values.clear()
        values, constants = [], None
        try:
            for first, last in outline.constants:
                value = self._values.get(key := (declarations, words[first], words[last]))
                if value is None:
                    constants = constants or self._declared(source, outline.body)
                    if source.kinds[first] == "STRING":
                        value = constants.literal(first, last if last > first else None)
                    else:
                        value = constants.constant(first)
                    self._values[key] = value
                    self.prefixes.update(constants.assumed.items())
                values.append(value)
        except QueryError:
            return None
        return values

    def _declared(self, source: QueryText, end: int) -> Constants:
        constants = Constants(source, self._options)
        for at in range(end):
            if source.kinds[at] == "_PREFIX":
                constants.declare(at + 1)
            elif source.kinds[at] == "_BASE":
                constants.set_base(at + 1)
        self.prefixes.update(constants.prefixes.items())
        return constants


def _outline(datatype_mark: str, kinds: tuple[str, ...]) -> _Outline | None:
    """`None` for what is rare and has to be read each time."""
    body = 0
    while declaration := next((one for one in _DECLARATIONS if kinds[body : body + len(one)] == one), None):
        body += len(declaration)
    if body == len(kinds) or kinds[body] not in _FORMS:
        return None
    # The numbers in OPTION and in a count of steps are not constants, but say how to read.
    if "OPTION" in kinds or ("LBRACE", "INTEGER") in pairwise(kinds):
        return None
    outline, at = _Outline(body, [], []), body
    while at < len(kinds):
        last = at
        if kinds[at] == "STRING":
            following = kinds[at + 1 : at + 3]
            is_typed = len(following) == 2 and following[0] == datatype_mark and following[1] in _NAMES
            last += 2 if is_typed else following[:1] == ("LANGUAGE",)
        if kinds[at] == "STRING" or kinds[at] in _CONSTANTS:
            outline.constants.append((at, last))
        else:
            outline.others.append(at)
        at = last + 1
    return outline


def _shape(reading: Reading, terms: Terms, numbers: dict[str, int]) -> Shape:
    names: list[str] = []
    codes: dict[Term, Term] = {}
    branches = reading.branches
    for branch in branches:
        for term in (*(term for triple in branch.triples for term in triple), *(branch.head or ())):
            if term >= 0:
                codes[term] = numbers.setdefault(terms.text(term), len(numbers))
            elif term not in codes:
                codes[term] = ~len(names)
                names.append(reading.names.get(term, ""))
    return Shape([branch.renamed(codes) for branch in branches], names, reading.dropped)
