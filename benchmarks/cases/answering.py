"""Why there is more than one way to answer a query: each case sets one beside the joins in memory."""

import json
import sys
import time
from pathlib import Path

from benchmarks import DATA, Case, Ratio, logic_lgg, lubm, python

_MONDIAL = DATA / "mondial" / "mondial-europe.n3"
_COUNTRIES = [f"http://www.semwebtech.org/mondial/10/countries/{code}/" for code in ("A", "CH")]
_JOINS_SECONDS = 20
_ANSWER = ("answer", DATA / "lubm" / "queries" / "q1.rq", lubm(10), "--count")


def _matches(method: str) -> None:
    """Of a query with thousands of patterns. Joins that do not finish count until they stop."""
    from logic_lgg import LimitError, Reasoner
    from logic_lgg.context import Call
    from logic_lgg.stores import open_store

    reasoner = Reasoner(timeout=_JOINS_SECONDS)
    call = Call(reasoner._knowledge, reasoner._settings)
    query = call.read(reasoner.common(_MONDIAL, resources=_COUNTRIES).query)
    with open_store(call, [_MONDIAL]) as store:
        call.restart_clock()
        started = time.monotonic()
        try:
            assert len(list(store.matches(query)) if method == "search" else store.answers(query)) >= 2
        except LimitError:
            assert method == "joins"
    Path("stats.json").write_text(json.dumps({"seconds": time.monotonic() - started}))


CASES = [
    Case(
        "matches-by-joins",
        python("-m", __name__, "joins"),
        title=f"common's query for two Mondial countries, by joins, for {_JOINS_SECONDS} s at most",
        timed_by="seconds",
    ),
    Case(
        "matches-by-search",
        python("-m", __name__, "search"),
        title="the same by a search for each candidate, which is why `--matches` has one",
        timed_by="seconds",
        ratio=Ratio("matches-by-joins", 0.5),
    ),
    Case("answer-10m", logic_lgg(*_ANSWER), title="answer on ten copies of lubm8, by joins in memory"),
    Case(
        "answer-10m-1gb",
        logic_lgg(*_ANSWER, "--memory-limit", "1GB"),
        title="the same with --memory-limit 1GB, which only joins inside the database can keep",
        megabytes=1100,
    ),
]

if __name__ == "__main__":
    _matches(sys.argv[1])
