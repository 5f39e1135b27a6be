"""An order for the triples of an rdflib graph that depends on neither hashing nor made-up blank labels.

Anonymous nodes are ranked by colour refinement, one connected group at a time. Where nodes stay alike, one
is singled out and refinement goes on. That choice makes no difference if the nodes are interchangeable, which
they are in all but highly regular tangles of blank nodes.
"""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Collection, Iterator

from logic_lgg.formats.reading.damage import TextTriple

__all__ = ["in_stable_order"]

_Links = dict[str, list[tuple[str, str]]]
"""For each anonymous node: a direction and a property, and the anonymous node at the other end."""


def in_stable_order(triples: Collection[TextTriple], anonymous: set[str]) -> list[TextTriple]:
    named = []
    touching: dict[str, list[TextTriple]] = defaultdict(list)
    links: _Links = defaultdict(list)
    for triple in triples:
        s, p, o = triple
        ends = anonymous.intersection((s, o))
        for end in ends:
            touching[end].append(triple)
        if not ends:
            named.append(triple)
        elif len(ends) == 2:
            links[s].append((">" + p, o))
            links[o].append(("<" + p, s))

    groups = []
    for nodes in _connected(touching, links):
        looks = {
            node: sorted(
                [("=" if t == node else "" if t in anonymous else t) for t in triple]
                for triple in touching[node]
            )
            for node in nodes
        }
        rank = {node: f"_{number:09}" for node, number in _ranks(looks, links).items()}
        own = {triple for node in nodes for triple in touching[node]}
        ranked = sorted(([rank.get(t, t) for t in triple], triple) for triple in own)
        groups.append(([form for form, _ in ranked], [triple for _, triple in ranked]))
    groups.sort(key=lambda group: group[0])
    return sorted(named) + [triple for _, group in groups for triple in group]


def _connected(nodes: Collection[str], links: _Links) -> Iterator[list[str]]:
    seen = set()
    for start in nodes:
        if start not in seen:
            seen.add(start)
            group = [start]
            for node in group:
                fresh = {other for _, other in links[node]} - seen
                seen |= fresh
                group += fresh
            yield group


def _ranks(looks: dict[str, list[list[str]]], links: _Links) -> dict[str, int]:
    cells = [set(looks)]
    cell_of = dict.fromkeys(looks, 0)
    splitters: deque[int] = deque([0])

    def split(signatures: dict[str, str]) -> None:
        parts: dict[int, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
        for node, signature in signatures.items():
            parts[cell_of[node]][signature].add(node)
        for cell in sorted(parts):
            pieces = [parts[cell][signature] for signature in sorted(parts[cell])]
            for piece in pieces:
                cells[cell] -= piece
            # The largest piece keeps the cell and need not split others again, which bounds the work.
            cells[cell], *others = sorted([cells[cell], *pieces], key=len, reverse=True)
            for piece in filter(None, others):
                cell_of.update(dict.fromkeys(piece, len(cells)))
                splitters.append(len(cells))
                cells.append(piece)

    split({node: repr(look) for node, look in looks.items()})
    for cell, _ in enumerate(cells):
        while splitters or len(cells[cell]) > 1:
            if not splitters:
                chosen = cells[cell].pop()
                cells[cell].add(chosen)
                split({chosen: ""})
            met = defaultdict(list)
            for node in cells[splitters.popleft()]:
                for link, other in links[node]:
                    met[other].append(link)
            split({node: " ".join(sorted(ways)) for node, ways in met.items()})
    return cell_of
