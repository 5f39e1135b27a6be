"""One cluster, and the queries in it."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterator
from functools import cached_property
from heapq import merge
from typing import NamedTuple

from logic_lgg.formats.reading.query_syntax import query_parser
from logic_lgg.formats.reading.query_text import QueryText
from logic_lgg.formats.writing import QUERY_WRITERS, Document, printable
from logic_lgg.formats.writing.escaping import sparql_safe
from logic_lgg.formats.writing.ordering import RDF_TYPE
from logic_lgg.model import Terms
from logic_lgg.tasks.cluster.views import Part, View, is_readable

__all__ = ["Cluster", "Member"]

_DECLARATIONS = ("_PREFIX", "_BASE", "PREFIXED_NAME", "IRI")
_PLAIN_NAME = re.compile(r"[A-Za-z_]\w*", re.ASCII)


class Member(NamedTuple):
    source: str
    """`file:line` of the first entry."""
    count: int  # type: ignore[assignment]
    query: str


class Cluster:
    """`query` is the view as SPARQL, and `count` the number of log entries that it generalizes.

    `rows` and `rewritten` are `None` unless `data` and `rewrite` were given.
    """

    def __init__(self, view: View, terms: Terms, source: Callable[[tuple[int, int]], str]) -> None:
        self._view = view
        self._source = source
        self._document = Document(view.query, terms)
        self._parts = view.parts
        self.count = sum(part.template.count for part in view.parts)
        self.templates = len(view.parts)
        self.rows: int | None = None
        self.rewritten: str | None = None

    def __repr__(self) -> str:
        return f"<Cluster of {self.count:,}>"

    @cached_property
    def query(self) -> str:
        return "".join(QUERY_WRITERS["sparql"](self._document))

    @cached_property
    def parameters(self) -> dict[str, list[tuple[str, int]]]:
        """For each column that members fix, its values, as in N-Triples, and their counts."""
        parameters = {}
        for at, column in enumerate(self._document.columns):
            counts: Counter[str] = Counter()
            for template, columns in self._parts:
                filler = columns[at]
                counts.update(
                    {filler: template.count} if isinstance(filler, str) else template.values_at(filler)
                )
            if counts:
                parameters[column] = _commonest(counts)
        return parameters

    @cached_property
    def dropped(self) -> dict[str, int]:
        """How many of the queries had each construct that the view leaves out."""
        counts: Counter[str] = Counter()
        for part in self._parts:
            if part.template.example.branches > 1:
                counts["UNION"] += part.template.count
            for variant, seen in part.template.variants.items():
                for construct in variant.dropped:
                    counts[construct] += seen.count
        return dict(_commonest(counts))

    @cached_property
    def mentioned(self) -> dict[str, int]:
        """How many of the queries name each property and class that the view does not."""
        terms = self._document.terms
        kept = {terms.text(term) for triple in self._view.query.triples for term in triple if term >= 0}
        counts: Counter[str] = Counter()
        for template, _ in self._parts:
            patterns = template.form.patterns
            named = Counter(
                {p: template.count for _, p, _ in patterns if isinstance(p, str) and p != RDF_TYPE}
            )
            for _, p, o in patterns:
                if p == RDF_TYPE and isinstance(o, int):
                    named |= template.values_at(o)
            counts.update(named)
        return {name: count for name, count in _commonest(counts) if name not in kept}

    @cached_property
    def example(self) -> Member:
        """A query as it was logged, on one line and without its declarations and comments."""
        example = self._parts[0].template.example
        text = QueryText(example.text, "", query_parser())
        start = next((at for at, kind in enumerate(text.kinds) if kind not in _DECLARATIONS), 0)
        spaced = (
            word + " " * (after > before + len(word))
            for word, before, after in zip(text.words, text.offsets, text.offsets[1:], strict=False)
        )
        return Member(self._source(example.place), 1, printable("".join(list(spaced)[start:]).strip()))

    @property
    def distinct(self) -> int:
        """The number of members."""
        return sum(len(part.template.members) for part in self._parts)

    @property
    def members(self) -> list[Member]:
        """The distinct queries, the commonest first. Each has the columns of the view."""
        return list(self._each_member())

    def _each_member(self) -> Iterator[Member]:
        return merge(*map(self._members_of, self._parts), key=lambda member: -member.count)

    def _members_of(self, part: Part) -> Iterator[Member]:
        text = self._member_text(part)
        for values, seen in part.template.members.items():
            yield Member(self._source(seen.first), seen.count, text.format(*map(_spelled, values)))

    def _member_text(self, part: Part) -> str:
        """For `str.format`, since a template may have a great many members."""
        form, columns = part.template.form, self._document.columns
        names: dict[int | str, str] = {}
        for column, filler in zip(columns, part.columns, strict=True):
            if isinstance(filler, int) and filler >= form.constants:
                names.setdefault(filler, column)
        taken = set(columns)
        for slot in range(form.constants, form.slots):
            if slot not in names:
                name = part.template.example.names[slot]
                stem = name = name if is_readable(name) and _PLAIN_NAME.fullmatch(name) else "v"
                while name in taken:
                    name = f"{stem}{len(taken)}" if name == stem else name + "_"
                names[slot] = name
                taken.add(name)

        def term(filler: int | str) -> str:
            if isinstance(filler, str):
                return _spelled(filler).replace("{", "{{").replace("}", "}}")
            return f"?{names[filler]}" if filler in names else f"{{{filler}}}"

        head = " ".join(
            f"?{column}" if names.get(filler) == column else f"({term(filler)} AS ?{column})"
            for column, filler in zip(columns, part.columns, strict=True)
        )
        body = "".join(" ".join(map(term, pattern)) + " . " for pattern in form.patterns)
        return (f"SELECT DISTINCT {head} WHERE" if head else "ASK") + " {{ " + body + "}}"


def _commonest(counts: Counter[str]) -> list[tuple[str, int]]:
    return sorted(counts.items(), key=lambda item: (-item[1], item[0]))


def _spelled(constant: str) -> str:
    return sparql_safe(printable(constant))
