"""The resources among other resources of their kind, against which a fact is rare or usual."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from logic_lgg.context import Call
from logic_lgg.generalize.rooted.links import OBJECT, Links, Reach
from logic_lgg.model import Term, is_iri, is_literal
from logic_lgg.model.spelling import RDF
from logic_lgg.stores import Store
from logic_lgg.tasks.common.paths import Label

__all__ = ["Company", "company"]

_FEW_PEERS = 20
"""A class with fewer other members is too small to tell what is rare."""
_MOST_PEERS = 2_000
_MOST_REMOTE_PEERS = 200
_MOST_REMOTE_NODES = 2_000
"""To read for the peers, in each step."""


class Company(NamedTuple):
    links: Links
    peers: Sequence[Term]


def company(call: Call, data: Store, roots: Sequence[Term], quorum: int, reach: Reach) -> Company:
    """Peers are an even sample, if there are many. What `quorum` of the roots can share is in the links."""
    if data.is_remote:
        return _read(call, data, roots, quorum, reach)
    links = data.around(roots, reach)
    return Company(links, _sample(_of_their_kind(call, links, roots, quorum), roots, _MOST_PEERS, call))


def _sample(nodes: Iterable[Term], roots: Collection[Term], most: int, call: Call) -> list[Term]:
    others = sorted(set(nodes).difference(roots), key=call.terms.sort_key)
    return others if len(others) <= most else [others[n * len(others) // most] for n in range(most)]


def _of_their_kind(call: Call, links: Links, roots: Sequence[Term], quorum: int) -> Collection[Term]:
    """The members of the smallest class that they share, or else all that has one of their properties."""
    typing = call.terms.iri(RDF + "type")
    own = [step for root in roots for step in links.leaving(root, at_root=True)]
    uses = Counter(o for (_, p, o), end in own if p == typing and end == OBJECT)
    members = defaultdict(list)
    for s, p, o in links.triples:
        if p == typing and uses[o] >= quorum:
            members[o].append(s)
    if large := [class_ for class_, nodes in members.items() if len(nodes) >= uses[class_] + _FEW_PEERS]:
        return members[min(large, key=lambda class_: (len(members[class_]), call.terms.sort_key(class_)))]
    labels = {(triple[1], end) for triple, end in own}
    nodes = {
        t[OBJECT - end] for end in {e for _, e in labels} for t in links.triples if (t[1], end) in labels
    }
    return [node for node in nodes if not is_literal(node)]


def _read(call: Call, data: Store, roots: Sequence[Term], quorum: int, reach: Reach) -> Company:
    """Step by step along the properties that the roots share. A peer that leads to too much is let go."""
    links = data.describing(roots, roots, reach)
    peers = _sample(data.peers(roots), roots, _MOST_REMOTE_PEERS, call)
    frontiers = {node: {node} for node in (*roots, *peers)}
    typing = (call.terms.iri(RDF + "type"), OBJECT)
    seen: set[Term] = set()
    for level in range(reach.depth):
        wanted = set[Term]().union(*(frontiers[root] for root in roots)) - seen
        if not wanted:
            break
        most = len(wanted) + _MOST_REMOTE_NODES
        for peer in peers:
            if peer in frontiers and len(more := wanted | (frontiers[peer] - seen)) <= most:
                wanted = more
            else:
                frontiers.pop(peer, None)
        seen |= wanted
        links = data.describing(wanted, roots, reach)
        steps: dict[Term, list[tuple[Label, Term]]] = {
            owner: [((t[1], end), t[end]) for n in nodes for t, end in links.leaving(n, at_root=not level)]
            for owner, nodes in frontiers.items()
        }
        uses = Counter(label for root in roots for label in {label for label, _ in steps[root]})
        followed = {
            label for label in uses if label != typing and (uses[label] >= quorum or reach.any_property)
        }
        frontiers = {
            owner: {node for label, node in own if label in followed and is_iri(node)}
            for owner, own in steps.items()
        }
    return Company(links, [peer for peer in peers if peer in frontiers])
