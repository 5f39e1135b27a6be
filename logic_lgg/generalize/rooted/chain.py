"""What any number of coded resources have in common at one depth: they are added one at a time."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from logic_lgg.context import Call
from logic_lgg.generalize.prune import core, matcher_for
from logic_lgg.generalize.rooted.declared import declared_product, declared_written, is_edited
from logic_lgg.generalize.rooted.greedy import greedy_product
from logic_lgg.generalize.rooted.links import Links, Reach, Rooted
from logic_lgg.generalize.rooted.neighbourhoods import neighbourhoods
from logic_lgg.generalize.rooted.product import plain_product
from logic_lgg.generalize.rooted.shrinking import shrunken_product
from logic_lgg.model import Term, Triple, unknowns_of
from logic_lgg.model.progress import progress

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
    # A repeated resource adds nothing, but paired with itself it would lose its name for later steps.
    roots = list(dict.fromkeys(roots))
    sides, lasting = neighbourhoods(lambda _: links, roots, reach, call.budget)
    if len(roots) == 1:
        sides *= 2
        lasting.discard(roots[0])
    edited = is_edited(call) and not greedy
    if edited:
        sides = [Rooted(links.triples, side.root) for side in sides]
    matcher = matcher_for(call)
    prunes = call.settings.prune != "none"
    cover, is_lean, largest = sides[0], False, 0
    with progress(f"depth {reach.depth}", len(sides) - 1) as task:
        for side in sides[1:]:
            if greedy:
                cover = greedy_product(cover, side, lasting, reach, call)
            elif edited:
                cover = declared_product(cover, side, reach, call)
            elif prunes and matcher.may_search:
                cover = shrunken_product(cover, side, lasting, reach, call)
            else:
                cover = plain_product(cover, side, reach, call)
            largest = max(largest, len(cover.triples))
            task.done += 1
            # A triple that looks redundant to a greedy chain may yet find a better partner than its twin.
            if prunes and (not greedy or task.done == task.total):
                triples, is_lean = core(cover.triples, [cover.root], matcher)
                cover = Rooted(triples, cover.root)
    return Chained(cover, is_lean, largest)


def written(cover: Rooted, reach: Reach, call: Call) -> list[Triple]:
    """The cover without the descriptions of its constants."""
    if is_edited(call):
        return declared_written(cover, reach, call)
    links = Links(cover.triples, reach, call.terms)
    kept: set[Triple] = set()
    pending, seen = [cover.root], {cover.root}
    for node in pending:
        for triple, end in links.leaving(node, at_root=True):
            kept.add(triple)
            if triple[end] < 0 and triple[end] not in seen:
                seen.add(triple[end])
                pending.append(triple[end])
    return list(filter(kept.__contains__, cover.triples))


def trimmed(result: Chained, reach: Reach, call: Call) -> Chained:
    """What is written, pruned again where a node was special only through what a constant said of it."""
    cover, is_lean, largest = result
    own = written(cover, reach, call)
    if is_lean:
        kept, mentioned = set(own), set(unknowns_of(own))
        apart = [t for t in cover.triples if t not in kept and mentioned.isdisjoint(t)]
        if len(own) + len(apart) < len(cover.triples):
            triples, is_lean = core([*own, *apart], [cover.root], matcher_for(call))
            own = written(Rooted(triples, cover.root), reach, call)
    return Chained(Rooted(own, cover.root), is_lean, largest)
