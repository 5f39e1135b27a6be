"""Homomorphisms by plain backtracking, so that the product's own search is not its own judge.

>>> path, loop = [(-1, 2, -2), (-2, 2, -3)], [(4, 2, 4)]
>>> list(homomorphisms(path, loop, {})), list(homomorphisms(loop, path, {}))
([{-1: 4, -2: 4, -3: 4}], [])
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from logic_lgg.generalize.homomorphism import Matcher
from logic_lgg.model import Term, Triple
from logic_lgg.tasks.verify.cases import Item, matched

__all__ = ["homomorphisms", "maps_into"]

# Patterns times triples. Beyond this, backtracking may take too long.
_SMALL = 200
_FEW_PATTERNS = 10


def homomorphisms(
    patterns: Sequence[Triple], target: Sequence[Triple], mapping: dict[Term, Term]
) -> Iterator[dict[Term, Term]]:
    if not patterns:
        yield mapping
        return
    fewest: tuple[Triple, list[Triple]] | None = None
    for pattern in patterns:
        s, p, o = (mapping.get(term) if term < 0 else term for term in pattern)
        images = [t for t in target if p in (None, t[1]) and s in (None, t[0]) and o in (None, t[2])]
        if fewest is None or len(images) < len(fewest[1]):
            fewest = pattern, images
        if len(images) <= 1:
            break
    assert fewest is not None
    rest = [pattern for pattern in patterns if pattern != fewest[0]]
    for image in fewest[1]:
        if (extended := matched(fewest[0], image, mapping)) is not None:
            yield from homomorphisms(rest, target, extended)


def maps_into(general: Item, specific: Item, matcher: Matcher) -> bool:
    """Simple entailment. Between two queries, each answer variable must go to its counterpart."""
    fixed: dict[Term, Term] = {}
    if general.head is not None and specific.head is not None:
        if len(general.head) != len(specific.head):
            return False
        if (answers := matched(general.head, specific.head, {})) is None:
            return False
        fixed = answers
    if all(term == image for term, image in fixed.items()) and set(specific.triples).issuperset(
        general.triples
    ):
        return True
    size = len(general.triples)
    if size <= 2 or (size <= _FEW_PATTERNS and size * len(specific.triples) <= _SMALL):
        return next(homomorphisms(general.triples, specific.triples, fixed), None) is not None
    # The product's search may show the way, but neither its yes nor its no is taken on trust.
    found = matcher.find(general.triples, specific.triples, fixed)
    if found is not None and _is_witness(found, general, specific, fixed):
        return True
    if _is_hopeless(general.triples, specific.triples, fixed):
        return False
    return matcher.find_declared(general.triples, specific.triples, fixed) is not None


def _is_witness(found: dict[Term, Term], general: Item, specific: Item, fixed: dict[Term, Term]) -> bool:
    moves_only_unknowns = all(term < 0 for term in found) and fixed.items() <= found.items()
    return moves_only_unknowns and set(specific.triples).issuperset(general.renamed(found).triples)


def _is_hopeless(patterns: Sequence[Triple], target: Sequence[Triple], fixed: dict[Term, Term]) -> bool:
    """Whether some pattern is left without an image that suits its neighbours."""
    domains = {term: {image} for term, image in fixed.items()}
    images = dict.fromkeys(sorted(patterns, key=lambda pattern: sum(term < 0 for term in pattern)), target)
    narrowed = True
    while narrowed:
        narrowed = False
        for pattern, options in images.items():
            s, p, o = (domains.get(term) if term < 0 else (term,) for term in pattern)
            options = images[pattern] = [
                t for t in options if (not p or t[1] in p) and (not s or t[0] in s) and (not o or t[2] in o)
            ]
            if len(set(pattern)) < len(pattern):
                options = images[pattern] = [t for t in options if matched(pattern, t, {}) is not None]
            if not options:
                return True
            for term, column in zip(pattern, zip(*options, strict=True), strict=True):
                if term < 0 and domains.get(term) != (values := set(column)):
                    domains[term], narrowed = values, True
    return False
