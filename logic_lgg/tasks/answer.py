"""The `answer` task."""

from __future__ import annotations

from collections.abc import Sequence

from logic_lgg.context import Call
from logic_lgg.errors import LimitError
from logic_lgg.formats.reading import Source
from logic_lgg.model.progress import progress
from logic_lgg.results import Table
from logic_lgg.results.count import Count
from logic_lgg.stores import open_store

__all__ = ["answer"]

_MOST_ROWS = 50_000_000


def answer(call: Call, source: Source, data: Sequence[Source], *, count: bool = False) -> Table | Count:
    query = call.read_query(source, "the query comes first, then the data")
    with open_store(call, data, queries=[query]) as store, progress("answering"):
        call.restart_clock()
        # Counting is the cheaper of the two, and a listing that cannot fit is best never begun.
        number = store.count(query)
        status = f"{number:,} answer{'' if number == 1 else 's'}"
        if count:
            return Count(number, status=status, stats={"answers": number})
        if number > _MOST_ROWS:
            cause = f"the query has {status}, and no more than {_MOST_ROWS:,} are listed; use --count"
            raise LimitError(cause, file=query.name)
        call.restart_clock()
        table = store.answers(query)
    # tsv comes first because it streams, where text must see all rows to align them.
    table.formats = ("tsv", "csv", "json", "text")
    table.status = status if query.head else "the query has a match" if number else "the query has no match"
    table.stats["answers"] = number
    return table
