"""RDF terms inside programs that also have numbers: the code 12 is written `__term(12)`.

>>> wrapped_facts("stated", [(1, 12, -3)], numbers=1)
'stated(1,__term(12),__term(-3)).\\n'
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from logic_lgg.engines.builtins import builtin_facts, term_columns
from logic_lgg.model import Terms, Triple
from logic_lgg.programs import Program

__all__ = ["WRAPPED", "WRAPPER", "wrapped", "wrapped_builtins", "wrapped_facts"]

WRAPPER = "__term"
WRAPPED = re.compile(rf"(?<![\w']){WRAPPER}\((-?\d+)\)")


def wrapped(code: int) -> str:
    return f"{WRAPPER}({code})"


def wrapped_facts(predicate: str, rows: Iterable[Sequence[int]], *, numbers: int = 0) -> str:
    """The first so many columns hold plain numbers."""
    return "".join(
        f"{predicate}({','.join([*map(str, row[:numbers]), *map(wrapped, row[numbers:])])}).\n"
        for row in rows
    )


def wrapped_builtins(program: Program, triples: Iterable[Triple], terms: Terms, wrap: str = WRAPPER) -> str:
    facts = []
    for predicate, rows in builtin_facts(program, triples, terms).items():
        split = term_columns(predicate)
        for row in rows:
            codes = [f"{wrap}({code})" for code in row[:split]]
            facts.append(f"{predicate}({','.join([*codes, *map(str, row[len(codes) :])])}).\n")
    return "".join(facts)
