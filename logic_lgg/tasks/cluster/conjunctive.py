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
_GROWTH = 2
"""An lgg that is longer than this many branches mostly pairs unrelated patterns."""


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

    lgg, longest = chain.description, max(len(one.triples) for one in branches)
    if len(lgg.triples) > _GROWTH * longest:
        lgg = lgg.with_triples(_likest(chain, len(branches), longest))

    names, choices, returned = {}, {}, set()
    for variable in unknowns_of(lgg.triples):
        origins = [back[origin] for origin in chain[variable]]
        names[variable] = next(filter(None, (shape.names[~term] for term in origins if term < 0)), "")
        if constants := sorted({term for term in origins if term >= 0}):
            choices[variable] = constants
        if constants or any(t in (one.head or ()) for t, one in zip(origins, shape.branches, strict=True)):
            returned.add(variable)
    lgg = lgg.renamed({code: term for code, term in back.items() if code >= 0})
    return Conjunctive(lgg.triples, frozenset(returned), names, choices)


def _likest(chain: WholeChain, branches: int, most: int) -> list[Triple]:
    """Patterns of the lgg that stand for as many of each branch as they can, the most specific first."""
    pending = {
        triple: {(at, *(t if t >= 0 else chain[t][at] for t in triple)) for at in range(branches)}
        for triple in chain.description.triples
    }
    kept: list[Triple] = []
    used = set(chain.description.head or ())
    while len(kept) < most and any(pending.values()):
        best = max(pending, key=lambda one: (len(pending[one]), sum(t >= 0 or t in used for t in one)))
        kept.append(best)
        used.update(best)
        covered = pending.pop(best)
        for images in pending.values():
            images -= covered
    return kept


def _has_common_place(branches: Sequence[Description], column: int) -> bool:
    return any(
        all(any(triple[place] == (one.head or ())[column] for triple in one.triples) for one in branches)
        for place in range(3)
    )
