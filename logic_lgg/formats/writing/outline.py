"""An indented outline that uses labels: the `text` format of a common subsumer, and of a `--top` result."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple
from urllib.parse import unquote

from logic_lgg.formats.writing import WELL_KNOWN_PREFIXES, Display, printable
from logic_lgg.formats.writing.naming import local_name
from logic_lgg.formats.writing.tally import LONGEST_NOTE, Row, Tally
from logic_lgg.model import Term, Triple, is_iri

__all__ = ["captions", "outline", "outline_rows"]

_INDENT = "  "


class _Line(NamedTuple):
    property: Term
    backward: bool
    other: Term
    opens: bool
    """Whether the other end is described here."""
    triple: Triple


def outline(
    triples: Sequence[Triple],
    root: Term | None,
    labels: Mapping[Term, str],
    display: Display,
    *,
    head: Sequence[Term] = (),
    ranked: bool = False,
    tally: Tally | None = None,
) -> Iterator[str]:
    """An unknown is described at its first mention, and is named if it occurs again.

    All that hangs on `root` is described from there, backwards if need be. Other triples are read forwards,
    from the answer variables in `head` first. Under a node come its further classes, its constants, the
    unknowns that more is known about, and one line for the rest. Each group is alphabetical, or with
    `ranked` as given.
    """
    rows = list(_Outline(triples, root, head, labels, display, ranked).rows())
    if tally is None:
        return (row.text + "\n" for row in rows)
    return tally.beside(rows, lambda term: _short_name(term, labels, display))


def outline_rows(
    triples: Sequence[Triple], root: Term, labels: Mapping[Term, str], display: Display
) -> list[Row]:
    """Of ranked triples."""
    return list(_Outline(triples, root, (), labels, display, ranked=True).rows())


class _Outline:
    def __init__(
        self,
        triples: Sequence[Triple],
        root: Term | None,
        head: Sequence[Term],
        labels: Mapping[Term, str],
        display: Display,
        ranked: bool,
    ) -> None:
        self._display, self._ranked = display, ranked
        self._shown = captions(triples, labels, display)
        self._lines, self._tops = _spanning_forest(triples, root, head)
        mentions = Counter(self._tops)
        mentions.update(t for own in self._lines.values() for p, _, other, *_ in own for t in (p, other))
        self._named = {term for term, times in mentions.items() if times > 1} | {root, *head}
        self._class: dict[Term, _Line] = {}
        for node, own in self._lines.items():
            first = min(filter(self._is_typing, own), key=self._order, default=None)
            if first and node < 0 and node != root:
                self._class[node] = first
                own.remove(first)

    def rows(self) -> Iterator[Row]:
        for number, top in enumerate(self._tops):
            if number and (self._lines[top] or self._lines[self._tops[number - 1]]):
                yield Row("")
            yield self._introducing(top)
            pending = self._below(top, _INDENT)
            while pending:
                row, indent = pending.pop()
                yield row._replace(level=len(indent) // len(_INDENT))
                if row.described is not None:
                    pending += self._below(row.described, indent + _INDENT)

    def _below(self, node: Term, indent: str) -> list[tuple[Row, str]]:
        """The rows directly under a node, the last one first."""
        rows = []
        vague: dict[bool, list[_Line]] = {False: [], True: []}
        for line in sorted(self._lines[node], key=self._order):
            _, backward, other, opens, triple = line
            before = f"{indent}{self._phrase([line])}: "
            if self._is_typing(line):
                rows.append(Row(indent + self._member_of(other), triples=[triple]))
            elif not opens:
                rows.append(Row(before + self._name(other), triples=[triple]))
            elif self._lines[other] or other in self._class or other in self._named:
                rows.append(self._introducing(other, before, triple))
            else:
                vague[backward].append(line)
        rows += [
            Row(f"{indent}{self._phrase(lines)}: something", triples=[line.triple for line in lines])
            for lines in vague.values()
            if lines
        ]
        return [(row, indent) for row in reversed(rows)]

    def _order(self, line: _Line) -> tuple[bool, bool, bool, str, str]:
        p, backward, other, *_ = line
        verb, value = ("", "") if self._ranked else (self._verb(p, False).casefold(), self._name(other))
        return not self._is_typing(line), other < 0, backward, verb, value

    def _is_typing(self, line: _Line) -> bool:
        p, backward, other, *_ = line
        return not backward and min(p, other) >= 0 and self._display.verb(p) == "a"

    def _verb(self, p: Term, backward: bool) -> str:
        if p < 0:
            return self._name(p) if p in self._named else "any property"
        if self._display.verb(p) == "a":
            return "type" if backward else "a"
        return self._name(p)

    def _name(self, term: Term) -> str:
        if term >= 0:
            return self._shown.get(term) or self._display.term(term)
        return f"?{self._display.name(term)}" if term in self._named else "something"

    def _member_of(self, class_: Term) -> str:
        name = self._name(class_)
        return f"{'an' if name[0] in 'AEIOaeio' and ':' not in name else 'a'} {name}"

    def _introducing(self, node: Term, before: str = "", *leading: Triple) -> Row:
        if node not in self._class:
            return Row(before + self._name(node), node, triples=leading)
        name = f"{self._name(node)}, " * (node in self._named)
        typing = self._class[node]
        return Row(
            before + name + self._member_of(typing.other), node, typing.other, [*leading, typing.triple]
        )

    def _phrase(self, lines: Sequence[_Line]) -> str:
        """Of lines that are read the same way."""
        verbs = ", ".join(self._verb(line.property, line.backward) for line in lines)
        return f"is {verbs} of" if lines[0].backward else verbs


def _short_name(term: Term, labels: Mapping[Term, str], display: Display) -> str:
    if term in labels:
        return printable(labels[term])
    name = display.term(term)
    if is_iri(term) and (name.partition(":")[0] not in WELL_KNOWN_PREFIXES or len(name) > LONGEST_NOTE):
        return printable(unquote(local_name(display.terms.text(term)[1:-1])))
    return name


def captions(triples: Sequence[Triple], known: Mapping[Term, str], display: Display) -> dict[Term, str]:
    """An IRI with neither label nor prefix shows its last part, and terms that look alike their IRIs too."""
    labels = {}
    for term in set().union(*triples):
        if term in known:
            labels[term] = known[term]
        elif is_iri(term) and display.term(term).startswith("<"):
            labels[term] = unquote(local_name(display.terms.text(term)[1:-1]))
    properties = {triple[1] for triple in triples}
    uses = Counter((label, term in properties) for term, label in labels.items())
    return {
        term: printable(label) + f" ({display.term(term)})" * (uses[label, term in properties] > 1)
        for term, label in labels.items()
    }


def _spanning_forest(
    triples: Sequence[Triple], root: Term | None, head: Sequence[Term]
) -> tuple[dict[Term, list[_Line]], list[Term]]:
    """Each triple as a line under one of its ends. Pruning with rules can cut a part off the root."""
    touching = defaultdict(list)
    for triple in triples:
        touching[triple[0]].append(triple)
        touching[triple[2]].append(triple)
    lines: dict[Term, list[_Line]] = defaultdict(list)
    placed: set[Triple] = set()
    seen: set[Term] = set()
    tops: dict[Term, None] = {}

    def describe(top: Term) -> None:
        tops[top] = None
        seen.add(top)
        queue = [top]
        for node in queue:
            for triple in touching[node]:
                s, p, o = triple
                # A triple reads best under its subject, so it is read backwards only to reach something new.
                if triple in placed or (s != node and (top != root or (s < 0 and s in seen))):
                    continue
                placed.add(triple)
                other = o if s == node else s
                opens = other < 0 and other not in seen
                lines[node].append(_Line(p, s != node, other, opens, triple))
                if opens:
                    seen.add(other)
                    queue.append(other)

    if root is not None:
        describe(root)
    for variable in head:
        if any(triple[0] == variable and triple not in placed for triple in touching[variable]):
            describe(variable)
    for triple in triples:
        while triple not in placed:
            # Start as far up as unknowns lead.
            path = {triple[0]: None}
            while (node := next(reversed(path))) < 0:
                above = [t[0] for t in touching[node] if t[0] < 0 and t[0] not in path and t not in placed]
                if not above:
                    break
                path[above[0]] = None
            in_circle = any(t[0] in path and t[2] == node for t in touching[node])
            describe(triple[0] if in_circle else node)
    return lines, list(tops)
