"""What `learn` returns."""

from __future__ import annotations

import logging
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, BinaryIO

from logic_lgg.errors import InputError, LggError
from logic_lgg.formats.writing import Display, Document, write_lines
from logic_lgg.formats.writing.escaping import sparql_safe
from logic_lgg.formats.writing.graphs import spellings, statements
from logic_lgg.formats.writing.outline import outline
from logic_lgg.formats.writing.queries import prologue
from logic_lgg.model import Term, Triple
from logic_lgg.model.spelling import literal_parts
from logic_lgg.results import Report, Table
from logic_lgg.results.resources import MATCHES_ALONE, Resources

if TYPE_CHECKING:
    from rdflib.term import Identifier

    from logic_lgg.formats.query import Query
    from logic_lgg.tasks.learn.branches import Branch

__all__ = ["LearnedQuery"]


class LearnedQuery(Report):
    """A query for `?x`, with its errors on the given resources. `len()` is its number of triple patterns."""

    formats = ("sparql", "text", *MATCHES_ALONE)
    _called = "a learned query"

    def __init__(
        self,
        branches: Sequence[Branch],
        document: Document,
        *,
        missed: Sequence[Term],
        let_in: Sequence[Term],
        matches: Resources | None,
        labels: Mapping[Term, str],
        rewritten: str | None,
        note: str,
        status: str,
        stats: Mapping[str, Any],
    ) -> None:
        """`document` holds the patterns of all branches. The `note` is logged when SPARQL is written."""
        self._note = note
        self._branches, self._document, self._labels, self._rewritten = branches, document, labels, rewritten
        (self._root,) = document.leading
        self._display = Display(document.terms, document.description.prefixes)
        self._missed, self._let_in, self._matches = missed, let_in, matches
        errors = [Resources("examples missed", missed), Resources("counterexamples let in", let_in)]
        self._lists = [each for each in errors if each.terms] + ([matches] if matches else [])
        self.status = status
        self.stats = {"triples": len(self), **stats}
        self.minimal: bool = stats["minimal"]
        """Whether it fits, and it was proved that no smaller union of trees does."""

    def __len__(self) -> int:
        return sum(len(branch.patterns) for branch in self._branches)

    def __iter__(self) -> Iterator[tuple[Identifier, ...]]:
        """The patterns of one branch after another."""
        parts = [self._part(branch.patterns) for branch in self._branches]
        return (tuple(map(part.node, triple)) for part in parts for triple in part.triples)

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.status}>"

    @cached_property
    def missed(self) -> list[Identifier]:
        """The examples that are no answers."""
        return list(map(self._display.node, self._missed))

    @cached_property
    def let_in(self) -> list[Identifier]:
        """The counterexamples that are answers."""
        return list(map(self._display.node, self._let_in))

    @cached_property
    def matches(self) -> list[Identifier] | None:
        """The answers that were not given, if they were asked for."""
        return None if self._matches is None else list(map(self._display.node, self._matches.terms))

    @cached_property
    def query(self) -> Query:
        """The result as a parsed query, which cannot hold a range."""
        from logic_lgg.formats.query import parse_query

        if any(branch.comparisons for branch in self._branches):
            raise LggError("this query has a range, which a Query cannot hold: use serialize('sparql')")
        return parse_query("".join(self._sparql()))

    def _write(self, stream: BinaryIO, format: str) -> None:
        if format == "text":
            write_lines(stream, self._outline())
        elif format == "sparql":
            if self._note:
                logging.getLogger(__name__).info(self._note)
            write_lines(stream, [self._rewritten] if self._rewritten else self._sparql())
            write_lines(stream, (line for each in self._lists for line in each.comments(self._display)))
        elif self._matches is None:
            raise InputError(f"the format {format} is for the list of matches: add --matches")
        else:
            rows = [(match,) for match in self._matches.terms]
            Table(self._document.columns, rows, self._display, status="").write(stream, format)

    def _part(self, triples: Sequence[Triple]) -> Document:
        """Each part names its variables by itself."""
        return Document(self._document.description.with_triples(triples), self._document.terms)

    def _sparql(self) -> Iterator[str]:
        def spell(document: Document, term: Term) -> str:
            return sparql_safe(document.term(term))

        is_union = len(self._branches) > 1
        margin, lines, spelled = "    " if is_union else "  ", [], []
        for number, (patterns, comparisons) in enumerate(self._branches):
            part = self._part(patterns)
            nodes, verbs = spellings(part, partial(spell, part), lambda p: sparql_safe(self._display.verb(p)))
            spelled += [
                *nodes.values(),
                *verbs.values(),
                *(spell(part, limit) for _, _, limit in comparisons),
            ]
            lines.append(("  } UNION {\n" if number else "  {\n") * is_union)
            lines += statements(patterns, nodes, verbs, part, margin=margin, gap="")
            if tests := [
                f"{spell(part, v)} {operator} {spell(part, limit)}" for v, operator, limit in comparisons
            ]:
                lines.append(f"{margin}FILTER({' && '.join(tests)})\n")
        yield from prologue(self._document, spelled)
        yield "SELECT DISTINCT ?x WHERE {\n"
        yield from lines
        yield "  }\n" * is_union + "}\n"

    def _outline(self) -> Iterator[str]:
        terms = self._document.terms
        for number, (patterns, comparisons) in enumerate(self._branches):
            words = defaultdict(list)
            for variable, operator, limit in comparisons:
                side = "at least" if operator == ">=" else "at most"
                words[variable].append(f"{side} {literal_parts(terms.text(limit))[0]}")
            # A range is shown as a constant that has it as its label.
            ranges = {variable: terms.iri(f"range:{'/'.join(own)}") for variable, own in words.items()}
            labels = {**self._labels, **{ranges[variable]: ", ".join(own) for variable, own in words.items()}}
            triples = [(s, p, ranges.get(o, o)) for s, p, o in patterns]
            yield "or " * bool(number)
            yield from outline(triples, self._root, labels, self._part(triples))
        for each in self._lists:
            yield from each.outline(self._display, self._labels)
