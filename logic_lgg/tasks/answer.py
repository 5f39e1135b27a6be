"""The `answer` task."""

from __future__ import annotations

from collections.abc import Sequence

from logic_lgg.context import Call
from logic_lgg.errors import LimitError
from logic_lgg.formats.reading import Source
from logic_lgg.formats.reading.queries import NoAnswers
from logic_lgg.formats.writing import Display
from logic_lgg.model import Description, Term
from logic_lgg.model.progress import progress
from logic_lgg.model.unions import is_conjunctive, with_bound_variables
from logic_lgg.results import Table
from logic_lgg.results.count import Count
from logic_lgg.stores import Store, open_store

__all__ = ["answer"]

_MOST_ROWS = 50_000_000
_MOST_UNITED_ROWS = 10_000_000


def answer(call: Call, source: Source, data: Sequence[Source], *, count: bool = False) -> Table | Count:
    try:
        branches = call.read_union(source, "the query comes first, then the data")
        columns = branches[0].columns
    except NoAnswers as empty:
        branches, columns = [], tuple(empty.columns)
    with open_store(call, data, queries=branches) as store, progress("answering"):
        call.restart_clock()
        if branches and is_conjunctive(branches):
            # Counting is the cheaper of the two, and a listing that cannot fit is best never begun.
            number = store.count(branches[0])
            table = None if count else _listed(branches[0], number, store, call)
        else:
            table = _united(branches, columns, store, call)
            number = len(table)
    if count or table is None:
        return Count(number, status=_answers(number), stats={"answers": number})
    # tsv comes first because it streams, where text must see all rows to align them.
    table.formats = ("tsv", "csv", "json", "text")
    table.status = _answers(number) if table.columns else f"the query has {'a' if number else 'no'} match"
    table.stats["answers"] = number
    return table


def _answers(number: int) -> str:
    return f"{number:,} answer{'' if number == 1 else 's'}"


def _listed(query: Description, number: int, store: Store, call: Call) -> Table:
    if number > _MOST_ROWS:
        cause = f"the query has {_answers(number)}, and no more than {_MOST_ROWS:,} are listed; use --count"
        raise LimitError(cause, file=query.name)
    call.restart_clock()
    return store.answers(query)


def _united(branches: Sequence[Description], columns: Sequence[str], store: Store, call: Call) -> Table:
    """Branches may share answers, so these are listed even to count them."""
    rows: set[tuple[Term | None, ...]] = set()
    for branch in branches:
        query, head = with_bound_variables(branch), branch.head or ()
        if len(rows) + store.count(query) > _MOST_UNITED_ROWS:
            cause = f"the branches have over {_MOST_UNITED_ROWS:,} answers in all; ask them one by one"
            raise LimitError(cause, file=query.name)
        constants: dict[Term, Term | None] = {term: term for term in head if term >= 0}
        for row in store.rows(query):
            rows.add(tuple(map((constants | dict(zip(query.head or (), row, strict=True))).get, head)))
    keys = {term: (-1, "") if term is None else call.terms.sort_key(term) for term in set().union(*rows)}
    display = Display(call.terms, {**store.prefixes, **(branches[0].prefixes if branches else {})})
    return Table(columns, sorted(rows, key=lambda row: [keys[term] for term in row]), display, status="")
