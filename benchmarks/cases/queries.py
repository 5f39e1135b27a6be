"""Reading logs of queries with --relax. As a script, it writes its figures to stats.json."""

from __future__ import annotations

import gzip
import json
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from benchmarks import DATA, Case, python

__all__ = ["CASES"]

_SHORT = (
    "SELECT ?type WHERE {{ <http://dbpedia.org/resource/R{0}> a ?type }}",
    'SELECT * {{ dbr:R{0} rdfs:label ?name FILTER(lang(?name) = "en") }} LIMIT 10',
    "SELECT ?x {{ {{ ?x dbo:birthPlace dbr:R{0} }} UNION {{ ?x dbp:birthPlace dbr:R{0} }} }}",
    "PREFIX o: <http://dbpedia.org/ontology/> SELECT ?x, ?a {{ ?x o:id {0} OPTIONAL {{ ?x o:about ?a }} }}",
)

CASES = [
    Case(
        f"read-{name}",
        python("-m", "benchmarks.cases.queries", name),
        f"read {what} with `--relax`",
        seconds=seconds,
        expect={"read": read},
    )
    for name, what, seconds, read in [
        ("wikidata", "5,000 Wikidata queries", 10, 4765),
        ("short-queries", "100,000 distinct short queries", 20, 100_000),
    ]
]


def _texts(name: str) -> Iterator[str]:
    if name == "wikidata":
        with gzip.open(DATA / "logs/wikidata-examples.jsonl.gz", "rt", encoding="utf-8") as stream:
            yield from (json.loads(line)["query"] for line in stream)
    else:
        yield from (_SHORT[number % len(_SHORT)].format(number) for number in range(100_000))


def _count_readable(name: str) -> int:
    from logic_lgg.formats.reading.queries import QueryError, read_query
    from logic_lgg.model import Terms
    from logic_lgg.model.settings import ReadOptions

    terms, options, read = Terms(), ReadOptions(relax=True), 0
    for text in _texts(name):
        with suppress(QueryError):
            read += bool(read_query(text, name, terms, options).branches)
    return read


if __name__ == "__main__":
    Path("stats.json").write_text(json.dumps({"read": _count_readable(sys.argv[1])}))
