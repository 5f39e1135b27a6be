"""The error for an input that violates a constraint of the rule set, on whichever engine that shows."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager

from logic_lgg.errors import RuleError
from logic_lgg.formats.writing import Display
from logic_lgg.model import Description, Term, Terms, merged_prefixes
from logic_lgg.programs import Program, Rule

__all__ = ["Clash", "blaming", "evidence", "raise_clash"]

_Row = Sequence[Term]
"""The terms of the triples that a constraint matched, one triple after the other."""


class Clash(RuleError):
    def __init__(
        self, found: Mapping[Rule, Iterable[_Row]], terms: Terms, prefixes: Mapping[str, str]
    ) -> None:
        self._terms = terms
        self._rules = Description((), prefixes=prefixes)
        self._inputs: Sequence[Description] = ()
        self._violated: dict[str, tuple[Rule, _Row]] = {}
        for rule, rows in found.items():
            self._violated.setdefault(rule.name, (rule, _clearest(rows, terms)))
        first = next(iter(found))
        super().__init__(self._cause(), file=first.file, line=first.line)

    def blame(self, inputs: Sequence[Description]) -> None:
        """Name the inputs and write terms as they do, unless some are blamed already."""
        self._inputs = self._inputs or inputs
        self.cause = self._cause()
        self.args = (self.cause,)

    def _cause(self) -> str:
        is_query = any(one.is_query for one in self._inputs)
        display = Display(self._terms, merged_prefixes([*self._inputs, self._rules]), variables=is_query)
        names = " with ".join(graph.name for graph in self._inputs if graph.name)
        (first, row), *others = self._violated.values()
        lines = [f"the input violates {first.title}, so there is no model{names and f' of {names}'}"]
        lines[0] += evidence([row], display)
        lines += (f"and it violates rule '{rule.name}'{evidence([row], display)}" for rule, row in others)
        return "\n".join(lines)

    def __reduce__(self) -> tuple[type[RuleError], tuple[str], dict[str, object]]:
        return RuleError, (self.cause,), {"file": self.file, "line": self.line}


def _clearest(rows: Iterable[_Row], terms: Terms) -> _Row:
    """Under owl:sameAs a clash has many variants, and those that repeat a term say the least."""
    return min(rows, key=lambda row: (-len(set(row)), [terms.text(t) if t >= 0 else "_" for t in row]))


def evidence(rows: Iterable[_Row], display: Display) -> str:
    """The end of a message: a colon, and a line for each triple of one of the rows."""
    row = _clearest(rows, display.terms)
    triples = dict.fromkeys(zip(row[::3], row[1::3], row[2::3], strict=True))
    return ":" * bool(triples) + "".join(f"\n  {display.triple(triple)}" for triple in triples)


def raise_clash(program: Program, rows: Callable[[str, int], Sequence[_Row]], terms: Terms) -> None:
    """If there is one. `rows` gives the facts of a predicate."""
    found = {rule: some for signature, rule in program.constraints.items() if (some := rows(*signature))}
    if found:
        raise Clash(found, terms, program.prefixes)


@contextmanager
def blaming(*inputs: Description | None) -> Iterator[None]:
    try:
        yield
    except Clash as clash:
        clash.blame([graph for graph in inputs if graph])
        raise
