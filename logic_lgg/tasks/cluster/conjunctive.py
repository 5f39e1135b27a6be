"""The one basic graph pattern that a query is clustered by. That of a union is the lgg of its branches."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from logic_lgg.context import Call
from logic_lgg.formats.reading.query_shapes import Shape
from logic_lgg.generalize.whole import WholeChain
from logic_lgg.model import Description, Term, Triple, unknowns_of

__all__ = ["Conjunctive", "conjunctive_part"]

_LARGEST_COVER = 20_000


class Conjunctive(NamedTuple):
    """Its constants are positions in a list of values, as those of a `Shape` are."""

    triples: Sequence[Triple]
    returned: frozenset[Term]
    names: Mapping[Term, str]
    choices: Mapping[Term, Sequence[Term]]
    """The constants that a variable stands for in the branches."""


def conjunctive_part(shape: Shape, call: Call) -> Conjunctive:
    """Raises a `LimitError` if the branches are too much to generalize."""
    first = shape.branches[0]
    if len(shape.branches) == 1:
        names = {term: shape.names[~term] for term in unknowns_of(first.triples)}
        return Conjunctive(first.triples, frozenset(names).intersection(first.head or ()), names, {})
    if not all(branch.triples for branch in shape.branches):
        return Conjunctive([], frozenset(), {}, {})

    # Only the equality of constants counts, so the result serves all queries of this shape.
    own = Call(call.knowledge, replace(call.settings, prune="core", max_triples=_LARGEST_COVER))
    used = (t for one in shape.branches for triple in (*one.triples, one.head or ()) for t in triple)
    codes = {t: own.terms.iri(f"urn:value:{t}") if t >= 0 else own.terms.unknown() for t in sorted(set(used))}
    back = {code: term for term, code in codes.items()}
    columns = [at for at in range(len(first.head or ())) if _has_common_place(shape.branches, at)]
    branches = [replace(one, head=tuple((one.head or ())[at] for at in columns)) for one in shape.branches]
    chain = WholeChain([branch.renamed(codes) for branch in branches], own, eager=True)

    names, choices, returned = {}, {}, set()
    for variable in unknowns_of(chain.description.triples):
        origins = [back[origin] for origin in chain[variable]]
        names[variable] = next(filter(None, (shape.names[~term] for term in origins if term < 0)), "")
        if constants := sorted({term for term in origins if term >= 0}):
            choices[variable] = constants
        if constants or any(t in (one.head or ()) for t, one in zip(origins, shape.branches, strict=True)):
            returned.add(variable)
    lgg = chain.description.renamed({code: term for code, term in back.items() if code >= 0})
    return Conjunctive(lgg.triples, frozenset(returned), names, choices)


def _has_common_place(branches: Sequence[Description], column: int) -> bool:
    return any(
        all(any(triple[place] == (one.head or ())[column] for triple in one.triples) for one in branches)
        for place in range(3)
    )
