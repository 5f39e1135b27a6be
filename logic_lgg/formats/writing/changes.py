"""A difference as text: the triples of both sides, under their subjects."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence

from logic_lgg.formats.writing import Display
from logic_lgg.model import Term, Triple
from logic_lgg.model.spelling import RDF

__all__ = ["SIGNS", "context", "listing", "painted"]

SIGNS = "-+"
_COLOURS = {"-": "31", "+": "32"}
_LONGEST_DESCRIPTION = 100
_MOST_STEPS = 6
_MOST_ITEMS = 8


def painted(line: str) -> str:
    """In the colour of its sign, or bold if it is a heading."""
    text = line.rstrip("\n")
    colour = _COLOURS.get(text.lstrip()[:1], "" if text[:1] in ("", " ") else "1")
    return f"\x1b[{colour}m{text}\x1b[0m\n" if colour else line


def listing(parts: Iterable[tuple[str, str, Sequence[Triple], Sequence[Triple], Display]]) -> Iterator[str]:
    """Each part has its sign, the start of its headings, its triples, the listed ones, and their display."""
    groups: dict[str, list[tuple[bool, str, bool, str]]] = defaultdict(list)
    for sign, start, stated, listed, display in parts:
        blanks = _Blanks(stated, listed, display)
        for s, p, o in listed:
            verb = display.verb(p)
            groups[start + blanks.heading(s)].append((verb != "a", verb, sign == "+", blanks.value(o)))
    for heading in sorted(groups):
        yield "\n"
        yield f"{heading}\n"
        for _, verb, is_added, value in sorted(groups[heading]):
            yield f"  {SIGNS[is_added]} {verb} {value}\n"


def context(stated: Sequence[Triple], listed: Sequence[Triple], display: Display) -> list[Triple]:
    """The unchanged triples that tell where the listed ones are: in a query, all."""
    blanks = _Blanks(stated, listed, display)
    around = stated if display.variables else (t for s, _, _ in listed for t in blanks.around(s))
    return [triple for triple in dict.fromkeys(around) if triple not in listed]


class _Blanks:
    """A blank node's label means nothing to a reader, so it is shown by where it hangs and what it says."""

    def __init__(self, stated: Sequence[Triple], listed: Collection[Triple], display: Display) -> None:
        self._display = display
        self._listed = set(listed)
        self._first, self._rest, self._nil = (
            display.terms.find(f"<{RDF}{name}>") for name in ("first", "rest", "nil")
        )
        self._below: dict[Term, list[Triple]] = defaultdict(list)
        self._above: dict[Term, Triple] = {}
        for triple in () if display.variables else stated:
            s, _, o = triple
            if s < 0:
                self._below[s].append(triple)
            if o < 0 and (o not in self._above or self._above[o][0] < 0 <= s):
                self._above[o] = triple

    def _is_named(self, term: Term) -> bool:
        return term >= 0 or self._display.variables

    def around(self, node: Term) -> Iterator[Triple]:
        """The constants that a blank node has, and the way to it."""
        yield from [triple for triple in self._below[node] if triple[2] >= 0][:_MOST_STEPS]
        for _ in range(_MOST_STEPS):
            if node in self._above:
                yield self._above[node]
                node = self._above[node][0]

    def heading(self, subject: Term) -> str:
        if self._is_named(subject):
            return self._display.term(subject)
        steps: list[str] = []
        node, seen, item = subject, {subject}, 1
        while node in self._above and self._above[node][0] not in seen and len(steps) < _MOST_STEPS:
            node, p, below = self._above[node]
            seen.add(node)
            if p == self._rest:
                item += 1
            elif p != self._first:
                is_list = any(triple[1] == self._first for triple in self._below[below])
                steps.append(self._display.verb(p) + f" > item {item}" * is_list)
                item = 1
        path = " > ".join([self._display.term(node), *reversed(steps)]) if node >= 0 else ""
        unchanged = [triple for triple in self._below[subject] if triple not in self._listed]
        described = self._described([triple for triple in unchanged if triple[1] != self._rest], {subject})
        return f"{path} {described}".strip() if path or unchanged else self._display.term(subject)

    def value(self, term: Term, within: Collection[Term] = ()) -> str:
        if self._is_named(term):
            return self._display.term(term)
        if term in within or len(within) > 1:
            return "[...]"
        if items := self._items(term):
            shown = [self.value(item, {term, *within}) for item in items[:_MOST_ITEMS]]
            return f"( {' '.join(shown)}{' ...' * (len(items) > _MOST_ITEMS)} )"
        return self._described(self._below[term], {term, *within})

    def _items(self, cell: Term) -> list[Term]:
        """Of a plain list, with one more than is shown if it is longer. None of any other node."""
        items: list[Term] = []
        while cell != self._nil and len(items) <= _MOST_ITEMS:
            own: dict[Term | None, Term] = {p: o for _, p, o in self._below[cell][:3]}
            if len(self._below[cell]) != 2 or own.keys() != {self._first, self._rest}:
                return []
            items.append(own[self._first])
            cell = own[self._rest]
        return items

    def _described(self, triples: Sequence[Triple], within: Collection[Term]) -> str:
        said, length = [], 0
        for _, p, o in sorted(triples, key=lambda triple: (triple[2] < 0, self._display.verb(triple[1]))):
            if length > _LONGEST_DESCRIPTION:
                said.append("...")
                break
            said.append(f"{self._display.verb(p)} {self.value(o, within)}")
            length += len(said[-1])
        return f"[ {' ; '.join(said)} ]" if said else "[]"
