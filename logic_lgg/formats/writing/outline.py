"""The `text` format of a common subsumer: an indented outline that uses labels."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from urllib.parse import unquote

from logic_lgg.formats.writing import Display, printable
from logic_lgg.formats.writing.naming import local_name
from logic_lgg.model import Term, Triple, is_iri

__all__ = ["outline"]

_INDENT = "  "


def _captions(triples: Sequence[Triple], known: Mapping[Term, str], display: Display) -> dict[Term, str]:
    """An IRI with neither label nor prefix shows its last part, and terms that look alike their IRIs too."""
    labels = {}
    for term in set().union(*triples):
        if term in known:
            labels[term] = known[term]
        elif is_iri(term) and display.term(term).startswith("<"):
            labels[term] = unquote(local_name(display.terms.text(term)[1:-1]))
    uses = Counter(labels.values())
    return {
        term: printable(label) + f" ({display.term(term)})" * (uses[label] > 1)
        for term, label in labels.items()
    }


def outline(
    triples: Sequence[Triple], root: Term, labels: Mapping[Term, str], display: Display
) -> Iterator[str]:
    """An unknown is described where it is nearest to the root, and is named if it occurs again."""
    shown = _captions(triples, labels, display)
    lines, tops = _spanning_forest(triples, root)
    mentions = Counter(term for own in lines.values() for p, _, other, _ in own for term in (p, other))
    mentions.update(tops)

    def caption(term: Term, nameless: str = "something") -> str:
        if term >= 0:
            return shown.get(term) or display.term(term)
        return f"?{display.name(term)}" if mentions[term] > 1 or term in tops else nameless

    def words(p: Term, backward: bool, other: Term) -> str:
        verb = "a" if p >= 0 and display.verb(p) == "a" else caption(p, "any property")
        if backward:
            return f"is {'type' if verb == 'a' else verb} of: {caption(other)}"
        return f"{verb}{':' * (verb != 'a' or other < 0)} {caption(other)}"

    def order(line: _Line) -> tuple[bool, bool, str, bool, str]:
        p, backward, other, _ = line
        return backward, p < 0 or display.verb(p) != "a", caption(p).casefold(), other < 0, caption(other)

    for top in tops:
        yield caption(top) + "\n"
        pending = [(1, line) for line in sorted(lines[top], key=order, reverse=True)]
        while pending:
            level, (p, backward, other, opens) = pending.pop()
            yield f"{_INDENT * level}{words(p, backward, other)}\n"
            if opens:
                pending += [(level + 1, line) for line in sorted(lines[other], key=order, reverse=True)]


_Line = tuple[Term, bool, Term, bool]
"""A property, whether it is read backwards, the other end, and whether that end is described below."""


def _spanning_forest(triples: Sequence[Triple], root: Term) -> tuple[dict[Term, list[_Line]], list[Term]]:
    """Each triple as a line under one of its ends. Pruning with rules can cut a part off the root."""
    touching = defaultdict(list)
    for triple in triples:
        touching[triple[0]].append(triple)
        touching[triple[2]].append(triple)
    lines: dict[Term, list[_Line]] = defaultdict(list)
    placed: set[Triple] = set()
    seen: set[Term] = set()
    tops = []
    for top, first in [(root, None), *((triple[0], triple) for triple in triples)]:
        if first in placed:
            continue
        tops.append(top)
        seen.add(top)
        queue = [top]
        for node in queue:
            for triple in touching[node]:
                s, p, o = triple
                # A triple reads best under its subject, so it is read backwards only to reach something new.
                if triple in placed or (s != node and s < 0 and s in seen):
                    continue
                placed.add(triple)
                other = o if s == node else s
                opens = other < 0 and other not in seen
                lines[node].append((p, s != node, other, opens))
                if opens:
                    seen.add(other)
                    queue.append(other)
    return lines, tops
