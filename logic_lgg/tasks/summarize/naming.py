"""Names for the nodes of a summary that depend on neither codes, order nor blank labels.

A node's IRI is a digest of its properties, incoming and outgoing, and of its types. Nodes that agree on those
are numbered in an order that their surroundings give, and failing that their members.
"""

from __future__ import annotations

import hashlib
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping
from functools import cache

from logic_lgg.model import Budget, Term, Terms, Triple
from logic_lgg.stores.quotients.kinds import TYPE
from logic_lgg.stores.quotients.refinement import Refinement

__all__ = ["NODE", "names"]

NODE = "urn:logic-lgg:node:"

_DIGITS = 12
_BLANK = "_"


def names(triples: Collection[Triple], sizes: Mapping[Term, int], terms: Terms) -> dict[Term, str]:
    """The N-Triples text of each term of a quotient, whose classes are the keys of `sizes`."""
    kept = {term for triple in triples for term in triple} - sizes.keys()
    texts = {term: terms.text(term) for term in kept if term >= 0}
    colours = _digests(triples, sizes, texts) | {term: _BLANK for term in kept if term < 0}
    refinement = Refinement(colours, _steps(triples, texts))
    refinement.run(Budget())
    _break_ties(refinement, sizes, terms)

    taken, uses, numbers = set(texts.values()), Counter(colours.values()), Counter[str]()
    for (node,) in refinement.members:
        colour = colours[node]
        numbers[colour] += 1
        if colour == _BLANK:
            texts[node] = f"_:b{numbers[colour]}"
            continue
        name = colour if uses[colour] == 1 else f"{colour}-{numbers[colour]}"
        while f"<{NODE}{name}>" in taken:  # the data made a class of an earlier summary's node
            name += "-0"
        texts[node] = f"<{NODE}{name}>"
    return texts


def _digests(
    triples: Collection[Triple], classes: Collection[Term], texts: Mapping[Term, str]
) -> dict[Term, str]:
    features: dict[Term, set[tuple[str, str]]] = defaultdict(set)
    for s, p, o in triples:
        text = texts.get(p, _BLANK)
        features[s].add(("type", texts.get(o, _BLANK)) if text == TYPE else ("out", text))
        features[o].add(("in", text))

    @cache
    def digest(found: frozenset[tuple[str, str]]) -> str:
        lines = "".join(f"{role} {text}\n" for role, text in sorted(found))
        return hashlib.sha256(lines.encode(errors="surrogatepass")).hexdigest()[:_DIGITS]

    return {node: digest(frozenset(features[node])) for node in classes}


def _steps(triples: Collection[Triple], texts: Mapping[Term, str]) -> Iterator[tuple[int, int, int]]:
    """From each unnamed term of a triple to each other one, labelled with the triple's constants."""
    by_constants: dict[tuple[str, ...], list[Triple]] = defaultdict(list)
    for triple in triples:
        s, p, o = triple
        by_constants[texts.get(s, ""), texts.get(p, ""), texts.get(o, "")].append(triple)
    label = 0
    for constants in sorted(by_constants):
        places = [place for place, text in enumerate(constants) if not text]
        for start in places:
            for end in [place for place in places if place != start] or places:
                label += 1
                for triple in by_constants[constants]:
                    yield triple[start], label, triple[end]


def _break_ties(refinement: Refinement, sizes: Mapping[Term, int], terms: Terms) -> None:
    alike = [node for members in refinement.members if len(members) > 1 for node in members]
    refinement.split({node: (terms.text(node) if node >= 0 else "", sizes.get(node, 0)) for node in alike})
    refinement.run(Budget())
    # Nodes that are still alike are interchangeable, except in very regular tangles, so any may go first.
    for node in sorted(alike, key=lambda node: (terms.label(node), node)):
        if len(refinement.members[refinement.block[node]]) > 1:
            refinement.split({node: 0})
            refinement.run(Budget())
