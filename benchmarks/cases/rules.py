"""Rules that compare values take time in step with the number of values, on clingo and on DuckDB."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, BinaryIO

from benchmarks import Case, Generated, Ratio, logic_lgg

__all__ = ["CASES"]

_RULES = b"""PREFIX : <urn:x:>
CONSTRUCT { ?x a :Late } WHERE { ?x :start ?a FILTER (?a > 3000000000) }
CONSTRUCT { ?x a :Sound } WHERE { ?x :start ?a ; :end ?b FILTER (?a < ?b) }
CONSTRUCT { ?x :meets ?y } WHERE { ?x :end ?a . ?y :start ?b FILTER (?a = ?b) }
"""


def _spans(number: int) -> Callable[[BinaryIO], None]:
    """Each ends where the next starts, but writes that number as a decimal."""
    line = b'<urn:x:%d> <urn:x:%s> "%d"^^<http://www.w3.org/2001/XMLSchema#%s> .\n'

    def write(stream: BinaryIO) -> None:
        for n in range(number):
            stream.write(line % (n, b"start", 3_000_000_000 + n, b"integer"))
            stream.write(line % (n, b"end", 3_000_000_001 + n, b"decimal"))

    return write


def _rules(stream: BinaryIO) -> None:
    stream.write(_RULES)


def _values(engine: str, thousands: int, **targets: Any) -> Case:
    spans = 500 * thousands
    data, rules = Generated(f"spans-{spans}.nt", _spans(spans)), Generated("spans.rq", _rules)
    return Case(
        f"values-{engine}-{thousands}k",
        logic_lgg("saturate", data, "--rules", rules, "--inferred", "--engine", engine, "-o", "out.nt"),
        f"three comparisons over {thousands},000 distinct literals, on {engine}",
        expect={"triples": 3 * spans - 2},
        **targets,
    )


CASES = [
    case
    for engine in ("clingo", "duckdb")
    for case in (_values(engine, 10), _values(engine, 100, ratio=Ratio(f"values-{engine}-10k", 12)))
]
