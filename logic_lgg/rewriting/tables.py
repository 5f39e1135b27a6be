"""A long VALUES stays a table, though it was read as a branch for each row."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from logic_lgg.generalize.alike import alike, terms_of
from logic_lgg.model import Description, Term, Terms, is_literal
from logic_lgg.model.spelling import RDF

__all__ = ["Table", "with_tables"]

_MOST_SPELLED_OUT = 8
"""A constant in a pattern tells a store more than a table beside it."""


class Table(NamedTuple):
    variables: Sequence[Term] = ()
    rows: Sequence[Sequence[Term]] = ()


def with_tables(branches: Sequence[Description], terms: Terms) -> list[tuple[Description, Table]]:
    """Many branches that differ only in subjects and values become one, with variables for these."""
    rdf_type = terms.find(f"<{RDF}type>")

    def kind(branch: Description, constant: Term) -> Hashable:
        """A variable in any other place would have to be rewritten with a table of the whole ontology."""
        uses = [triple for triple in branch.triples if constant in triple]
        is_plain = all(
            0 <= p != constant
            and not (p == rdf_type and (o == constant or o < 0))
            and not (s == constant and is_literal(s))
            for s, p, o in uses
        )
        return "any" if uses and is_plain else constant

    found: dict[int, tuple[Description, Table]] = {}
    for places in alike(branches, kind):
        if len(places) <= _MOST_SPELLED_OUT:
            found |= {place: (branches[place], Table()) for place in places}
            continue
        columns = zip(*(terms_of(branches[place]) for place in places), strict=True)
        varying = [column for column in columns if column[0] >= 0 and len(set(column)) > 1]
        names = {column[0]: terms.unknown("value") for column in varying}
        rows = list(dict.fromkeys(zip(*varying, strict=True)))
        found[places[0]] = branches[places[0]].renamed(names), Table(list(names.values()), rows)
    return [found[place] for place in sorted(found)]
