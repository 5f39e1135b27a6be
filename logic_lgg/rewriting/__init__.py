"""Queries for stores that do no reasoning: SPARQL whose answers on plain data are those under entailment.

`rules/rewriting.lp` says what a rewriting is. `specializing` fills in the rules from the ontology, `ways`
follows them back from a pattern, `unions` and `paths` gather what it finds, and `branch` and `joins` put the
patterns together.

A query is given as the branches of a union. The schema triples among `data` count as part of the ontology.
"""

from __future__ import annotations

import logging
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, TypeVar

from logic_lgg.context import Call
from logic_lgg.errors import InputError
from logic_lgg.model import Budget, Description, Triple
from logic_lgg.results import Result
from logic_lgg.results.report import write_rewritten
from logic_lgg.results.union import coded_branches

if TYPE_CHECKING:
    from logic_lgg.rewriting.branch import Filter

__all__ = ["NOTE", "for_stores", "is_worth_a_note", "note_reasoning", "sparql_text"]

R = TypeVar("R", bound=Result)

NOTE = "this query needs a store that reasons, or it can miss answers; --rewrite writes it for any store"

_log = logging.getLogger(__name__)


def sparql_text(
    call: Call,
    branches: Sequence[Description],
    data: Iterable[Triple] = (),
    filters: Sequence[Sequence[Filter]] = (),
) -> str:
    """`filters` has those of each branch. Raises a RuleError that names the rule if there is no rewriting."""
    from logic_lgg.rewriting.query import Rewriting

    return Rewriting(call, branches, data, filters).text


def is_worth_a_note(call: Call, branches: Sequence[Description], data: Iterable[Triple] = ()) -> bool:
    """Whether plain evaluation can miss answers, and someone listens."""
    if not _log.isEnabledFor(logging.INFO):
        return False
    from logic_lgg.rewriting.need import needs_reasoning

    return needs_reasoning(call, branches, data)


def note_reasoning(call: Call, branches: Sequence[Description], data: Iterable[Triple] = ()) -> None:
    if is_worth_a_note(call, branches, data):
        _log.info(NOTE)


def for_stores(
    call: Call,
    result: R,
    rewrite: bool,
    branches: Sequence[Description] | None = None,
    data: Iterable[Triple] = (),
    budget: Budget | None = None,
) -> R:
    """The result, to be written rewritten; or else as it is, with the note if its query needs one."""
    branches = branches or coded_branches(result)
    if not branches[0].is_query:
        if rewrite:
            raise InputError("--rewrite is for queries, but this result is a graph")
    elif rewrite:
        from logic_lgg.rewriting.query import Rewriting

        rewriting = Rewriting(call, branches, data, budget=budget)
        write_rewritten(result, rewriting.text)
        result.status += f"; {rewriting.status}"
        result.stats["rewriting"] = rewriting.sizes
    else:
        note_reasoning(call, branches, data)
    return result
