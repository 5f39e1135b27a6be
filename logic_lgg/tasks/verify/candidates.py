"""The small generalizations of some inputs, found from the definition of entailment and without a cover.

A generalization is entailed just if each of its connected parts is. This finds every connected part of one or
two triples that maps into each saturated input, and leaves out only those that another one implies.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import combinations, count, permutations, product

from logic_lgg.model import Term, Triple, is_iri
from logic_lgg.tasks.verify.cases.case import Item, may_state

__all__ = ["generalizations"]

_Values = tuple[Term, ...]
_Reach = tuple[frozenset[_Values], ...]
"""For each input, the values that some variables of a pattern can take in it."""

# The unknowns of a candidate: a pattern's own, those that join two patterns, and then answer variables.
_OWN, _JOINING = (-1, -2, -3), (-4, -5, -6)
_FIRST_ANSWER = -7


def generalizations(saturated: Sequence[Item], axioms: Collection[Triple]) -> list[Item]:
    """None at all for queries that have no generalization. What holds in every graph is left out."""
    is_query = saturated[0].head is not None
    # Two places of the head may share a variable if they do in every input.
    columns = list(zip(*(item.head or () for item in saturated), strict=True))
    answers = {column: _FIRST_ANSWER - number for number, column in enumerate(dict.fromkeys(columns))}
    head = tuple(answers[column] for column in columns) if is_query else None
    tables = [
        _patterns(item, [(column[input], variable) for column, variable in answers.items()])
        for input, item in enumerate(saturated)
    ]
    shared = sorted(set(tables[0]).intersection(*tables[1:]))
    singles = [pattern for pattern in _most_specific(shared) if pattern not in axioms]
    if not {term for pattern in singles for term in pattern}.issuperset(head or ()):
        return []

    def candidate(patterns: Iterable[Triple]) -> Item:
        parts = list(patterns)
        for variable in answers.values():
            if not any(variable in part for part in parts):
                parts.append(next(single for single in singles if variable in single))
        fresh = count(_FIRST_ANSWER - len(answers), -1)
        renamed = (Item((part,)).renamed(dict(zip(_OWN, fresh, strict=False))) for part in parts)
        return Item.of((item.triples[0] for item in renamed), head)

    return [candidate(singles), *map(candidate, _joins(shared, tables))]


def _patterns(item: Item, answers: Sequence[tuple[Term, Term]]) -> dict[Triple, list[_Values]]:
    """Each pattern that maps into the item, with the values that its own variables take."""
    table = defaultdict(list)
    for triple in item.triples:
        options = tuple(
            (*([term] if term >= 0 else []), *(variable for image, variable in answers if image == term))
            for term in triple
        )
        for pattern, values in _abstractions(triple, options, item.head is not None):
            table[pattern].append(values)
    return table


@lru_cache(maxsize=2_000)
def _abstractions(
    triple: Triple, options: tuple[_Values, ...], is_query: bool
) -> list[tuple[Triple, _Values]]:
    found = []
    for s, p, o in product(*((*options[place], *_OWN[: place + 1]) for place in range(3))):
        values: dict[Term, Term] = {}
        own = [(term, image) for term, image in zip((s, p, o), triple, strict=True) if term in _OWN]
        consistent = all(values.setdefault(term, image) == image for term, image in own)
        if consistent and tuple(values) == _OWN[: len(values)] and may_state((s, p, o), is_query):
            found.append(((s, p, o), tuple(values.values())))
    return found


def _implies(specific: Triple, general: Triple) -> bool:
    images: dict[Term, Term] = {}
    for image, term in zip(specific, general, strict=True):
        if (images.setdefault(term, image) if term in _OWN else term) != image:
            return False
    return True


def _most_specific(patterns: Sequence[Triple]) -> list[Triple]:
    kept: list[Triple] = []
    for pattern in patterns:
        if not any(_implies(other, pattern) for other in kept):
            kept = [*(other for other in kept if not _implies(pattern, other)), pattern]
    return kept


def _joins(
    shared: Sequence[Triple], tables: Sequence[dict[Triple, list[_Values]]]
) -> Iterator[tuple[Triple, Triple]]:
    """Two patterns join in an input if the variables that they share can take the same values there."""
    for width in range(1, len(_JOINING) + 1):
        by_reach: dict[_Reach, list[Triple]] = defaultdict(list)
        for pattern in shared:
            for chosen in permutations(range(len(tables[0][pattern][0])), width):
                name = {_OWN[own]: joining for own, joining in zip(chosen, _JOINING, strict=False)}.get
                reach = (frozenset(tuple(row[own] for own in chosen) for row in t[pattern]) for t in tables)
                s, p, o = pattern
                by_reach[tuple(reach)].append((name(s, s), name(p, p), name(o, o)))
        halves = [(half, reach) for reach, patterns in by_reach.items() for half in _most_specific(patterns)]
        for (left, lefts), (right, rights) in combinations(halves, 2):
            if (
                any(map(frozenset.isdisjoint, lefts, rights))
                or _implies(left, right)
                or _implies(right, left)
            ):
                continue
            # Where all inputs join them on the same IRIs, two separate triples say more. Of a literal they
            # could not: it is no subject.
            if not any(all(map(is_iri, values)) for values in frozenset.intersection(*lefts, *rights)):
                yield left, right
