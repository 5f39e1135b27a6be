"""A constraint of a rule set as plain Datalog: a rule that records the triples which violate it.

Every engine can run that. Whatever closes a graph then raises a `Clash` if anything was recorded.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace

from logic_lgg.errors import RuleError
from logic_lgg.model.description import Description
from logic_lgg.model.spelling import RDF
from logic_lgg.model.terms import Term, Terms, is_unknown
from logic_lgg.programs.datalog import CLASH, TRIPLE, Atom, Clause
from logic_lgg.programs.program import Program
from logic_lgg.programs.rendering import clause_text
from logic_lgg.programs.rule import Rule

__all__ = ["Clash", "blaming", "raise_clash", "recording", "spelled"]

_IRI_AT_END = re.compile(r'<([^<>"]*[/#:])([\w.-]*)>$')


def recording(rules: Iterable[Rule]) -> Iterator[Rule]:
    """The rules, with each constraint whose body is Datalog replaced."""
    for number, rule in enumerate(rules):
        if rule.features != ["a constraint"] or not rule.code.startswith((":-", "#false")):
            yield rule
            continue
        for way, form in enumerate(rule.forms):
            triples = (atom for atom in form.positive if atom.signature == TRIPLE)
            head = Atom(f"{CLASH}{number}_{way}", tuple(term for atom in triples for term in atom.arguments))
            clause = Clause(head, tuple(form.positive), tuple(form.negative), tuple(form.comparisons))
            yield replace(rule, code=clause_text(clause, None))


class Clash(RuleError):
    """The input violates a constraint. `found` has, for each rule that recorded something, its rows."""

    def __init__(
        self, found: Mapping[Rule, Iterable[Sequence[Term]]], terms: Terms, prefixes: Mapping[str, str]
    ) -> None:
        self._prefixes = prefixes
        self._violated: dict[str, tuple[Rule, list[str]]] = {}
        for rule, rows in found.items():
            # Under owl:sameAs a clash has many variants. The one with the most terms is the stated one.
            texts = ([spelled(term, terms) for term in row] for row in rows)
            self._violated.setdefault(rule.name, (rule, min(texts, key=lambda row: (-len(set(row)), row))))
        first, _ = next(iter(self._violated.values()))
        self._culprit = ""
        super().__init__(self._cause(), file=first.file, line=first.line)

    def blame(self, graphs: Sequence[Description]) -> None:
        """Name the inputs, unless some are named already, and write terms as they do."""
        for graph in graphs:
            self._prefixes = {**graph.prefixes, **self._prefixes}
        self._culprit = self._culprit or " with ".join(graph.name for graph in graphs if graph.name)
        self.cause = self._cause()
        self.args = (self.cause,)

    def _cause(self) -> str:
        lines: list[str] = []
        where = f" of {self._culprit}" * bool(self._culprit)
        for rule, row in self._violated.values():
            if lines:
                lines.append(f"and it violates rule '{rule.name}'{':' * bool(row)}")
            else:
                lines.append(f"the input violates {rule.title}, so there is no model{where}{':' * bool(row)}")
            triples = zip(row[::3], row[1::3], row[2::3], strict=True)
            lines += dict.fromkeys(
                f"  {self._short(s)} {'a' if p == f'<{RDF}type>' else self._short(p)} {self._short(o)}"
                for s, p, o in triples
            )
        return "\n".join(lines)

    def _short(self, text: str) -> str:
        names = {namespace: prefix for prefix, namespace in self._prefixes.items()}
        return _IRI_AT_END.sub(lambda iri: f"{names[iri[1]]}:{iri[2]}" if iri[1] in names else iri[0], text)

    def __reduce__(self) -> tuple[type[RuleError], tuple[str], dict[str, object]]:
        return RuleError, (self.cause,), {"file": self.file, "line": self.line}


def raise_clash(program: Program, rows: Callable[[str, int], Sequence[Sequence[Term]]], terms: Terms) -> None:
    """If there is one. `rows` gives the facts of a predicate."""
    found = {rule: some for signature, rule in program.constraints.items() if (some := rows(*signature))}
    if found:
        raise Clash(found, terms, program.prefixes)


@contextmanager
def blaming(*graphs: Description | None) -> Iterator[None]:
    try:
        yield
    except Clash as clash:
        clash.blame([graph for graph in graphs if graph])
        raise


def spelled(term: Term, terms: Terms) -> str:
    return f"_:{terms.label(term) or f'b{-term}'}" if is_unknown(term) else terms.text(term)
