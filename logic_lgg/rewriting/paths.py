"""A property path for a recursive property.

With P the triples and the chains that give the property without recursion, the rules  p :- a, p  and  p :-
p, b make it  a*/P/b*,  and  p :- p, p  repeats that.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from logic_lgg.context import Call
from logic_lgg.model import Term, is_iri
from logic_lgg.programs import Rule
from logic_lgg.rewriting.steps import Atom, Slot, refusal
from logic_lgg.rewriting.theory import Theory
from logic_lgg.rewriting.ways import Fork, Way, Ways, way_to

__all__ = ["Path", "is_recursive", "joined", "loop_link", "path_along"]

_NO_PATH = "is recursive in a way that no property path can follow"
_IN_THE_ONTOLOGY = "is recursive over triples of the ontology, which a property path over the data cannot see"
_ENDS = ("v0", "v1")


class Path(NamedTuple):
    operator: str
    """One of `|`, `/`, `^`, `*` and `+`."""
    parts: tuple[Path | Term, ...]


def _ends(atom: Atom) -> tuple[Slot, ...]:
    """Of a triple with a constant property, or of a helper with two columns. Other atoms have none."""
    predicate, slots = atom
    is_binary = isinstance(slots[1], int) if predicate == "triple" else len(slots) == 2
    return (slots[0], slots[-1]) if is_binary else ()


def is_recursive(fork: Fork) -> bool:
    """Whether a property is its own premise, between two variables."""
    predicate, slots = fork.way.atom
    return bool(_ends(fork.way.atom)) and any(
        name == predicate
        and other[1:-1] == slots[1:-1]
        and all(isinstance(e, str) for e in (other[0], other[-1]))
        for name, other in fork.body
    )


def loop_link(fork: Fork, goal: Way) -> Way | None:
    """The link, if the fork says that a term has what its neighbour has:  C(x) :- p(x, y), C(y)."""
    if len(goal.head) == 1 and len(fork.body) == 2 and not fork.way.tests and not is_recursive(fork):
        (here,) = fork.way.head
        for link, again in (fork.body, fork.body[::-1]):
            ends = set(_ends(link))
            if here in ends and len(ends) == 2 and all(isinstance(end, str) for end in ends):
                (there,) = ends - {here}
                if here not in again[1] and way_to((there,), again) == goal:
                    return way_to((here, there), link)
    return None


def path_along(link: Way, rule: Rule, theory: Theory, call: Call, above: Sequence[Atom] = ()) -> Path | Term:
    """From the first term of the link's head to the second. Raises a RuleError that blames `rule`."""
    if _ends(link.atom) == _ENDS[::-1]:
        return Path("^", (path_along(way_to(_ENDS[::-1], link.atom), rule, theory, call, above),))
    if link.atom in above or not _ends(link.atom):
        raise refusal(rule, _NO_PATH)
    if theory.known.matching(link.atom):
        raise refusal(rule, _IN_THE_ONTOLOGY)
    ways = Ways(link, theory, call)

    def sequence(links: Sequence[Way]) -> Path | Term:
        return joined("/", [path_along(each, rule, theory, call, (*above, link.atom)) for each in links])

    base: list[Path | Term] = []
    for way in ways.direct():
        s, p, o = way.atom[1]
        if way.tests or way.head != _ENDS or {s, o} != set(_ENDS) or isinstance(p, str):
            raise refusal(rule, _NO_PATH)
        if is_iri(p):
            base.append(p if s == _ENDS[0] else Path("^", (p,)))
    chains = list(dict.fromkeys(_links(fork, rule) for fork in ways.forks if not ways.is_circular(fork)))
    is_transitive = (link, link) in chains
    before, after = [], []
    for links in chains:
        if is_transitive and all(ways.cover.count(each.head, each.atom) for each in links):
            continue
        if links[0] == link:
            after.append(sequence(links[1:]))
        elif links[-1] == link:
            before.append(sequence(links[:-1]))
        else:
            base.append(sequence(links))
    if not base:
        raise refusal(rule, _NO_PATH)
    once = joined("|", base)
    if base in (before, after) and all(some in ([], base) for some in (before, after)):
        return Path("+", (once,))
    first, last = ([Path("*", (joined("|", some),))] if some else [] for some in (before, after))
    whole = joined("/", [*first, once, *last])
    return Path("+", (whole,)) if is_transitive else whole


def joined(operator: str, parts: Sequence[Path | Term]) -> Path | Term:
    return parts[0] if len(parts) == 1 else Path(operator, tuple(parts))


def _links(fork: Fork, rule: Rule) -> tuple[Way, ...]:
    """The premises in the order of a walk from one end of the head to the other."""
    here, end = fork.way.head
    left, passed, links = list(fork.body), {here}, []
    while left and isinstance(here, str) and here != end:
        atom = next((atom for atom in left if here in _ends(atom)), None)
        if atom is None:
            break
        there = atom[1][-1] if atom[1][0] == here else atom[1][0]
        if there in passed or isinstance(there, int):
            break
        left.remove(atom)
        links.append(way_to((here, there), atom))
        passed.add(here := there)
    if left or here != end or fork.way.tests or not links:
        raise refusal(rule, _NO_PATH)
    return tuple(links)
