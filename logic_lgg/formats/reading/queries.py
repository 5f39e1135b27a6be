"""A query from its text: its branches, and what was ignored or dropped on the way."""

from __future__ import annotations

import logging
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from logic_lgg.errors import abridged
from logic_lgg.formats.reading.query_answers import Answers
from logic_lgg.formats.reading.query_body import Body
from logic_lgg.formats.reading.query_constants import Constants
from logic_lgg.formats.reading.query_parser import Node, subtrees
from logic_lgg.formats.reading.query_patterns import Patterns, first_leaf
from logic_lgg.formats.reading.query_relaxing import Dropped, without_rows
from logic_lgg.formats.reading.query_syntax import parsed
from logic_lgg.formats.reading.query_text import QueryError
from logic_lgg.model import Description, Term, Terms
from logic_lgg.model.settings import ReadOptions
from logic_lgg.model.unions import as_union

__all__ = ["NoAnswers", "QueryError", "Reading", "read_query"]

logger = logging.getLogger(__name__)


class NoAnswers(QueryError):
    """The query is a union of no branches."""

    kind = "no possible answer"
    columns: Sequence[str] = ()


@dataclass(frozen=True)
class Reading:
    branches: list[Description]
    """At least one. See `model.unions`."""
    names: Mapping[Term, str]
    """Those of the variables. The other unknowns are blank nodes and stops along paths."""
    lost: Sequence[str]
    """The columns that --relax took out of the answer."""
    substitutes: Sequence[str]
    """The variables that are the answer instead, if all columns were lost."""
    _patterns: Patterns
    _ignored: Sequence[str]

    @property
    def dropped(self) -> tuple[str, ...]:
        """The constructs that --relax dropped, each once, in the order of the text."""
        return tuple(dict.fromkeys(name for _, name in sorted(self._patterns.dropped.parts.items())))

    def tell(self) -> None:
        """Log what was assumed, ignored and dropped."""
        source, constants, name = self._patterns.source, self._patterns.constants, self._patterns.source.name
        constants.damage.report()
        if constants.assumed:
            assumed = ", ".join(f"{prefix}: <{namespace}>" for prefix, namespace in constants.assumed.items())
            logger.info("%s: assumed what was not declared: %s", name, assumed)
        if self._ignored:
            ignored = ", ".join(self._ignored)
            logger.info("%s: ignored %s; a query stands for the set of all its answers", name, ignored)
        lines: dict[str, dict[str, None]] = {}
        for at, construct in sorted(self._patterns.dropped.parts.items()):
            lines.setdefault(construct, {})[str(source.line(at))] = None
        if lines:
            parts = ", ".join(f"{c} (line{'s' * (len(at) > 1)} {abridged(at)})" for c, at in lines.items())
            logger.warning("%s: dropped %s; the query may now have more answers", name, parts)
        if self.lost:
            instead = f"; the answer is {abridged(self.substitutes)} instead" if self.substitutes else ""
            them = "it" if len(self.lost) == 1 else "them"
            cause = f"as only a dropped part binds {them}" if lines else f"as no pattern binds {them}"
            logger.warning("%s: dropped %s from the answer, %s%s", name, abridged(self.lost), cause, instead)


def read_query(text: str, name: str, terms: Terms, options: ReadOptions) -> Reading:
    """Logs nothing. Raises `QueryError`."""
    try:
        (tree, source), ways = parsed(text, name), [False, True]
    except QueryError:
        if not options.relax or (emptied := without_rows(text, name)) == text:
            raise
        (tree, source), ways = parsed(emptied, name), [False]
    tried = []
    for keeps_more in ways:
        patterns = Patterns(source, Constants(source, options), Dropped(source, options.relax), keeps_more)
        body = Body(patterns)
        answers = _answers(tree, patterns, body)
        if answers.kept or not answers.lost or answers.fall_back():
            return _reading(answers, patterns, body, terms)
        tried.append((answers, patterns, body))
    for answers, patterns, body in tried:
        if answers.fall_back(on_all=True):
            return _reading(answers, patterns, body, terms)
    cause = f"no answer variable is left: only what --relax drops binds {abridged(answers.lost)}"
    raise source.error(first_leaf(subtrees(tree)[1]).at, cause, "no answer variable left")


def _answers(tree: Node, patterns: Patterns, body: Body) -> Answers:
    prologue, query = subtrees(tree)
    for declaration in subtrees(prologue):
        at = first_leaf(declaration).at
        if declaration.data == "prefix":
            patterns.constants.declare(at)
        elif declaration.data == "base":
            patterns.constants.set_base(at)
        else:
            patterns.dropped.add(at, "the pragma DEFINE")
    try:
        return Answers(*body.query(query), patterns)
    except RecursionError:
        raise patterns.source.error(0, "the query is nested too deeply", "too large") from None


def _reading(answers: Answers, patterns: Patterns, body: Body, terms: Terms) -> Reading:
    branches, names = answers.descriptions(terms)
    columns = [column.name[1:] for column in answers.kept]
    if not branches:
        source = patterns.source
        line = source.line(source.kinds.index("VALUES")) if "VALUES" in source.kinds else None
        error = NoAnswers("the query can have no answer: no row of VALUES fits", file=source.name, line=line)
        error.columns = columns
        raise error
    return Reading(
        as_union(branches, columns), names, answers.lost, answers.substitutes, patterns, body.ignored
    )
