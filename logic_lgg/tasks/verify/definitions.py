"""What some commands should give, worked out in the plainest way and with none of the product's code."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import product

from logic_lgg.model import Term, Terms, Triple, is_literal
from logic_lgg.model.spelling import RDF
from logic_lgg.model.values import equal, less, value_of
from logic_lgg.tasks.verify.cases import Item
from logic_lgg.tasks.verify.judge import homomorphisms

__all__ = ["AT_LEAST", "AT_MOST", "about_root", "finds", "least_fit", "reached"]

AT_LEAST, AT_MOST = "urn:logic-lgg:at-least", "urn:logic-lgg:at-most"
"""The properties under which a learned query holds its comparisons."""

_Pair = tuple[Term, Term]
_Nodes = frozenset[Term]


def reached(
    graph: Sequence[Triple], root: _Pair, depth: int, terms: Terms, *, incoming: bool, any_property: bool
) -> Item:
    """The pairs of triples within so many steps of a pair of resources, each as one pattern."""
    names: dict[_Pair, Term] = defaultdict(terms.unknown)
    rdf_type = terms.iri(RDF + "type")

    def general(pair: _Pair) -> Term:
        return pair[0] if pair[0] == pair[1] >= 0 and pair != root else names[pair]

    level, patterns = {root}, []
    for step in range(depth):
        following = set()
        for left, right in product(graph, repeat=2):
            s, p, o = zip(left, right, strict=True)
            if not any_property and p[0] != p[1]:
                continue
            goes_back = incoming and o in level and (any_property or not step or p[0] != rdf_type)
            ends = [o] * (s in level) + [s] * goes_back
            if ends:
                following.update(ends)
                patterns.append((general(s), general(p) if any_property else p[0], general(o)))
        level = following
    return Item.of(patterns, (names[root],))


def about_root(query: Item) -> Item:
    """The patterns that variables join to the answer variables."""
    about, kept = set(query.head or ()), list[Triple]()
    while len(wider := [t for t in query.triples if not about.isdisjoint(t)]) > len(kept):
        kept = wider
        about.update(term for triple in kept for term in triple if term < 0)
    return Item.of(kept, query.head)


def _at_most(low: Term, high: Term, terms: Terms) -> bool:
    if not (is_literal(low) and is_literal(high)):
        return False
    values = value_of(terms.text(low)), value_of(terms.text(high))
    return less(*values) or equal(*values)


def finds(query: Item, graph: Sequence[Triple], resource: Term, terms: Terms) -> bool:
    """Whether it is an answer of some part of a learned query. Each answer variable has its own part."""
    literals = {o for _, _, o in (*graph, *query.triples) if is_literal(o)}
    order = [(low, high) for low, high in product(literals, repeat=2) if _at_most(low, high, terms)]
    known = [*graph, *((low, terms.iri(AT_MOST), high) for low, high in order)]
    known += [(high, terms.iri(AT_LEAST), low) for low, high in order]
    parts = ((about_root(Item(query.triples, (root,))).triples, root) for root in query.head or ())
    return any(next(homomorphisms(part, known, {root: resource}), None) for part, root in parts)


def least_fit(
    graph: Sequence[Triple],
    examples: Sequence[Term],
    counterexamples: Sequence[Term],
    depth: int,
    most: int,
    terms: Terms,
    *,
    conjunctive: bool,
) -> int | None:
    """The fewest conditions of a union of trees that finds the examples and no counterexample."""
    nodes = frozenset(term for s, _, o in graph for term in (s, o))
    edges: dict[tuple[Term, bool], list[_Pair]] = defaultdict(list)
    for s, p, o in graph:
        edges[p, False].append((s, o))
        edges[p, True].append((o, s))
    to_literals = {(p, False) for _, p, o in graph if is_literal(o)}
    members = terms.iri(RDF + "type"), True
    numbers = [] if conjunctive else [n for n in nodes if _at_most(n, n, terms) and "^^" in terms.text(n)]

    def conditions(size: int, steps: int, may_go_back: bool) -> Iterator[_Nodes]:
        """The nodes that meet each condition of that size, so many steps from the root."""
        for number in numbers if size == 1 else ():
            yield frozenset(node for node in nodes if _at_most(node, number, terms))
            yield frozenset(node for node in nodes if _at_most(number, node, terms))
        if steps < depth:
            constants = {frozenset([n]) for n in nodes if n >= 0 and size == 1}
            for label, pairs in edges.items():
                if (label != members or not steps) and (may_go_back or not label[1]):
                    ends = trees(size - 1, steps + 1, label not in to_literals) | constants
                    yield from (frozenset(x for x, y in pairs if y in end) for end in ends)

    @cache
    def trees(size: int, steps: int, may_go_back: bool = True) -> set[_Nodes]:
        if not size:
            return {nodes}
        splits = (
            product(set(conditions(n, steps, may_go_back)), trees(size - n, steps, may_go_back))
            for n in range(1, size + 1)
        )
        return {first & rest for split in splits for first, rest in split}

    parts: list[set[_Nodes]] = []
    unions: list[set[_Nodes]] = [{frozenset()}]
    for size in range(1, most + 1):
        parts.append(
            {found.intersection(examples) for found in trees(size, 0) if found.isdisjoint(counterexamples)}
        )
        sizes = [size] if conjunctive else range(1, size + 1)
        unions.append({part | rest for n in sizes for part in parts[n - 1] for rest in unions[size - n]})
        if frozenset(examples) in unions[-1]:
            return size
    return None
