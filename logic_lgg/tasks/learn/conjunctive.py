"""Whether any basic graph pattern fits, cycles included, where the search has found no tree that does.

Each pattern within the depth that finds all examples also finds what their lgg finds. So one fits just if the
lgg does. That lgg is exponential in the number of examples, but a few of them usually settle the matter: what
their lgg lets in, that of all examples lets in too, and a small piece of it may already find all examples.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from copy import copy
from dataclasses import replace
from typing import NamedTuple

from logic_lgg.context import Call
from logic_lgg.errors import LimitError
from logic_lgg.generalize.rooted.chain import chained
from logic_lgg.generalize.rooted.links import Links, Reach
from logic_lgg.generalize.rooted.product import CoverTooLarge
from logic_lgg.model import Description, Term, Triple
from logic_lgg.stores.answering.matching import fitting

__all__ = ["Obstacle", "fitting_pattern", "needed"]

_MOST_TRIPLES = 100_000
"""A larger cover could not be pruned in any useful time."""


class Obstacle(NamedTuple):
    """A counterexample that answers every pattern which these examples answer."""

    counterexample: Term
    examples: Sequence[Term]


def fitting_pattern(
    call: Call,
    triples: Sequence[Triple],
    root: Term,
    positives: Sequence[Term],
    negatives: Sequence[Term],
    depth: int,
) -> list[Triple] | Obstacle:
    """Raises a `LimitError` if that could not be decided."""
    links = Links(triples, Reach(depth, True), call.terms)
    if obstacle := _look_alike(links, positives, negatives):
        return obstacle
    call = copy(call)
    call.settings = replace(call.settings, max_triples=min(call.settings.max_triples, _MOST_TRIPLES))
    chosen = list(positives[:2])
    if len(positives) == 1:
        # Paired with itself an example would lose its name, which a pattern may use.
        twin, (example,) = call.terms.unknown(), positives
        copies = [(twin if s == example else s, p, twin if o == example else o) for s, p, o in triples]
        links, chosen = Links({*triples, *copies}, Reach(depth, True), call.terms), [example, twin]

    steps = 1
    while True:
        try:
            cover, pair = chained(links, chosen, Reach(steps, incoming=True), call).cover
        except CoverTooLarge:
            raise LimitError(
                f"at depth {steps} the lgg of the examples needs over {call.settings.max_triples:,} triples; "
                "a smaller --depth, --only or --ignore may settle it"
            ) from None
        lgg = [(root if s == pair else s, p, root if o == pair else o) for s, p, o in cover]
        if (stubborn := next(_answering(call, triples, root, lgg, negatives), None)) is not None:
            if steps == depth:
                return Obstacle(stubborn, [example for example in chosen if example >= 0])
            steps += 1
            continue
        piece = needed(call, triples, root, lgg, negatives, steps)
        found = set(_answering(call, triples, root, piece, positives))
        if (missed := next((example for example in positives if example not in found), None)) is None:
            return piece
        chosen.append(missed)


def _look_alike(links: Links, positives: Sequence[Term], negatives: Sequence[Term]) -> Obstacle | None:
    """A counterexample with every triple of an example can stand in for it, at any depth."""

    def edges(node: Term) -> set[tuple[Term, int, Term]]:
        return {(triple[1], end, triple[end]) for triple, end in links.leaving(node, at_root=True)}

    offered = {negative: edges(negative) for negative in negatives}
    for example in positives:
        own = edges(example)
        if all(other != example for _, _, other in own):
            for negative in negatives:
                if own <= offered[negative]:
                    return Obstacle(negative, [example])
    return None


def needed(
    call: Call,
    triples: Sequence[Triple],
    root: Term,
    patterns: Sequence[Triple],
    negatives: Sequence[Term],
    depth: int,
) -> list[Triple]:
    """Some of the patterns that still exclude the counterexamples, of which none can go."""

    def near(some: Sequence[Triple], steps: int) -> list[Triple]:
        return Links(some, Reach(steps, incoming=True), call.terms).reached(root, steps)

    def excludes(some: Sequence[Triple]) -> bool:
        return next(_answering(call, triples, root, near(some, depth), negatives), None) is None

    offered = near(patterns, len(patterns))
    # Pruning may have left a pattern further from the root than it was.
    return _needed([], offered, excludes) if excludes(offered) else offered


def _answering(
    call: Call, triples: Sequence[Triple], root: Term, patterns: Sequence[Triple], resources: Sequence[Term]
) -> Iterator[Term]:
    query = Description(patterns, (root,))
    return fitting(query, triples, call, among=resources) if patterns else iter(resources)


def _needed(
    kept: list[Triple], offered: list[Triple], suffices: Callable[[Sequence[Triple]], bool]
) -> list[Triple]:
    """Some of `offered` that suffice with `kept`, of which none can go. Early ones are preferred."""
    if suffices(kept):
        return []
    if len(offered) == 1:
        return offered
    early, late = offered[: len(offered) // 2], offered[len(offered) // 2 :]
    late = _needed(kept + early, late, suffices)
    return _needed(kept + late, early, suffices) + late
