"""What any number of coded resources have in common at one depth: they are added one at a time."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from logic_lgg.context import Call
from logic_lgg.generalize.chain import Chain
from logic_lgg.generalize.cover import Cover
from logic_lgg.generalize.prune import core, matcher_for
from logic_lgg.generalize.rooted.declared import declared_product, declared_written, is_declared
from logic_lgg.generalize.rooted.greedy import greedy_product
from logic_lgg.generalize.rooted.links import Links, Reach, Rooted
from logic_lgg.generalize.rooted.neighbourhoods import neighbourhoods
from logic_lgg.generalize.rooted.product import product
from logic_lgg.model import Description, Term, Triple

__all__ = ["Chained", "chained", "rooted_common", "trimmed", "written"]


class Chained(NamedTuple):
    cover: Rooted
    is_lean: bool
    largest: int
    """The triples of the largest cover that was built."""


def rooted_common(
    call: Call,
    graph: Sequence[Triple],
    roots: Sequence[Term],
    depth: int,
    *,
    incoming: bool = False,
    any_property: bool = False,
    greedy: bool = False,
    whole: bool = False,
) -> Rooted:
    """The common subsumer of nodes of a legal, saturated graph, chained in the order given.

    It is a core, unless the call's `prune` is "none". With `whole`, shared constants keep their descriptions,
    as they must if the result is to be compared with one more resource.
    """
    reach = Reach(depth, incoming, any_property)
    links = Links(graph, reach, call.terms)
    result = chained(links, roots, reach, call, greedy=greedy)
    return (result if whole else trimmed(result, reach, call)).cover


def chained(
    links: Links,
    roots: Sequence[Term],
    reach: Reach,
    call: Call,
    *,
    greedy: bool = False,
) -> Chained:
    """Raises a `LimitError` unless the last cover was built; its pruning may have been cut short."""
    chain = _RootedChain(links, roots, reach, call, greedy)
    return Chained(_rooted(chain.description), chain.is_lean, chain.built_size)


class _RootedChain(Chain):
    def __init__(self, links: Links, roots: Sequence[Term], reach: Reach, call: Call, greedy: bool) -> None:
        # A repeated resource adds nothing, but paired with itself it would lose its name for later steps.
        sides, lasting = neighbourhoods(lambda _: links, list(dict.fromkeys(roots)), reach, call.budget)
        matcher = matcher_for(call)
        shrinks = call.settings.prune != "none" and matcher.may_search
        self._product = partial(product, reach=reach, call=call, lasting=lasting if shrinks else None)
        if greedy:
            self._product = partial(greedy_product, reach=reach, call=call, lasting=lasting)
        elif is_declared(call):
            sides = [Rooted(links.triples, side.root) for side in sides]
            self._product = partial(declared_product, reach=reach, call=call)
        inputs, order = [side.description for side in sides], range(len(sides)) if sides[1:] else (0, 0)
        # A triple that looks redundant to a greedy chain may yet find a better partner than its twin.
        super().__init__(inputs, order, call, f"depth {reach.depth}", None if greedy else matcher)

    def _cover(self, left: Description, right: Description) -> Cover:
        return Cover(self._product(_rooted(left), _rooted(right)).description, {})


def _rooted(description: Description) -> Rooted:
    return Rooted(description.triples, *description.head or ())


def written(cover: Rooted, reach: Reach, call: Call) -> list[Triple]:
    """The triples that are joined to the root through unknowns."""
    if is_declared(call):
        return declared_written(cover, reach, call)
    holding = defaultdict(list)
    for triple in cover.triples:
        for term in triple:
            holding[term].append(triple)
    kept: set[Triple] = set()
    about = [cover.root]
    for unknown in about:
        fresh = set(holding.pop(unknown, ())) - kept
        kept |= fresh
        about += [term for triple in fresh for term in triple if term < 0]
    return list(filter(kept.__contains__, cover.triples))


def trimmed(result: Chained, reach: Reach, call: Call) -> Chained:
    """What is written. Of a lean cover that is lean too, unless an edited program chooses it."""
    cover, is_lean, largest = result
    own: Sequence[Triple] = written(cover, reach, call)
    if is_lean and is_declared(call):
        own, is_lean = core(own, [cover.root], matcher_for(call))
    return Chained(Rooted(own, cover.root), is_lean, largest)
