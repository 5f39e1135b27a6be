"""The part of the cover that is reached from a pair of roots: the fast path of `rules/common.lp`."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Mapping

from logic_lgg.context import Call
from logic_lgg.errors import LimitError
from logic_lgg.generalize.cover import refuse_if_beyond_memory
from logic_lgg.generalize.rooted.links import Links, Reach, Rooted
from logic_lgg.model import Term, Terms, Triple
from logic_lgg.model.progress import progress

__all__ = ["CoverTooLarge", "PairNames", "Side", "plain_product", "plain_side", "product"]

_Groups = dict[tuple[Hashable, int], list[Triple]]


class CoverTooLarge(LimitError):
    """`sizes` counts, by property, the triples of the step that was refused."""

    def __init__(self, total: int, limit: int, sizes: Counter[Term]) -> None:
        super().__init__(f"the cover would have {total:,} triples or more, and --max-triples is {limit:,}")
        self.sizes = sizes


class PairNames(dict[tuple[Term, Term], Term]):
    """The term of the cover for each two terms."""

    def __init__(self, roots: tuple[Term, Term], terms: Terms, stays: Callable[[Term], bool]) -> None:
        self._terms = terms
        self._stays = stays
        self.root = self[roots] = terms.unknown()

    def __missing__(self, pair: tuple[Term, Term]) -> Term:
        left, right = pair
        name = self[pair] = left if left == right and self._stays(left) else self._terms.unknown()
        return name


class Side:
    """One factor of a product. Triples pair up if they are of one `kind`.

    `originals` gives the term behind each node that only stands for one.
    """

    def __init__(
        self, links: Links, root: Term, kind: Callable[[Triple], Hashable], originals: Mapping[Term, Term]
    ) -> None:
        self.root = root
        self.originals = originals
        self._links = links
        self._kind = kind
        self._groups: dict[tuple[Term, bool], _Groups] = {}

    def groups(self, node: Term, at_root: bool) -> _Groups:
        groups = self._groups.get((node, at_root))
        if groups is None:
            groups = self._groups[node, at_root] = defaultdict(list)
            for triple, end in self._links.leaving(node, at_root=at_root):
                groups[self._kind(triple), end].append(triple)
        return groups


def plain_side(graph: Rooted, reach: Reach, terms: Terms) -> Side:
    """Its triples pair up by their property, or with `any_property` each with each."""
    return Side(Links(graph.triples, reach, terms), graph.root, lambda t: reach.any_property or t[1], {})


def plain_product(left: Rooted, right: Rooted, reach: Reach, call: Call) -> Rooted:
    first, second = (plain_side(graph, reach, call.terms) for graph in (left, right))
    names = PairNames((left.root, right.root), call.terms, lambda term: term >= 0)
    return product(first, second, names, reach, call)


def product(left: Side, right: Side, names: PairNames, reach: Reach, call: Call) -> Rooted:
    """Breadth first. Each step is counted before it is built."""
    triples: dict[Triple, None] = {}
    frontier = [(left.root, right.root)]
    seen = set(frontier)
    any_property = reach.any_property
    of_left, of_right = left.originals.get, right.originals.get
    for level in range(reach.depth):
        if not frontier:
            break
        pairings = []
        sizes: Counter[Term] = Counter()
        for x, y in frontier:
            call.budget.check()
            partners = right.groups(y, not level)
            for key, lefts in left.groups(x, not level).items():
                if key in partners:
                    pairings.append((key[1], lefts, partners[key]))
                    sizes[lefts[0][1]] += len(lefts) * len(partners[key])
        if (total := len(triples) + sizes.total()) > call.settings.max_triples:
            raise CoverTooLarge(total, call.settings.max_triples, sizes)
        refuse_if_beyond_memory(total, "Try --greedy, --only or --ignore")
        frontier = []
        with progress("building the cover", len(pairings)) as task:
            for end, lefts, rights in pairings:
                others = [(of_right(s, s), of_right(p, p), of_right(o, o)) for s, p, o in rights]
                for triple in lefts:
                    call.budget.check()
                    a, b, c = map(of_left, triple, triple)
                    triples.update(
                        {
                            (names[a, s], names[b, p] if any_property else p, names[c, o]): None
                            for s, p, o in others
                        }
                    )
                    if level + 1 < reach.depth:
                        ends = dict.fromkeys((triple[end], other[end]) for other in rights)
                        frontier += [pair for pair in ends if pair not in seen]
                        seen.update(ends)
                task.done += 1
    return Rooted(list(triples), names.root)
