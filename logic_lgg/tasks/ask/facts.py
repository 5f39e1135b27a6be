"""The facts that a question is given: the inputs, their saturations and their lggs."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from logic_lgg.context import Call
from logic_lgg.engines.wrapping import wrapped, wrapped_builtins
from logic_lgg.errors import NoLggError
from logic_lgg.formats.writing import Document
from logic_lgg.generalize import aligned, generalize
from logic_lgg.model import Description, Term, Triple, unknowns_of
from logic_lgg.model.progress import progress
from logic_lgg.model.spelling import literal_text
from logic_lgg.results import coded_description, coded_origins
from logic_lgg.tasks.ask.question import OF_ALL, Question

__all__ = ["Facts"]

_Row = Sequence[object]


class _Lgg(NamedTuple):
    description: Description
    origins: Mapping[Term, tuple[Term, ...]]
    """For constants too, which stand for themselves."""


class Facts:
    """Inputs are numbered from 1. Each saturation and each lgg is worked out once, and only if it is read."""

    def __init__(self, inputs: Sequence[Description], question: Question, call: Call) -> None:
        self._inputs = dict(enumerate(inputs, 1))
        self._question = question
        self._call = call
        self._names = [call.terms.constant(literal_text(one.name)) for one in inputs]
        self._saturated = cache(self._saturate)
        self._lgg = cache(self._generalize)
        self._triples: list[Iterable[Triple]] = [[(name, name, name) for name in self._names]]
        self.variables: set[Term] = set()
        """The unknowns that belong to queries."""
        self.minimal = call.settings.prune != "none"
        for description in inputs:
            self._adopt(description)

    def _adopt(self, description: Description) -> None:
        """Unknowns get the names that they are written with."""
        self._triples.append(description.triples)
        for unknown, name in Document(description, self._call.terms).names.items():
            self._call.terms.relabel(unknown, name)
        if description.is_query:
            self.variables.update(unknowns_of(description.triples))

    def _saturate(self, number: int) -> Description:
        self._call.budget.check()
        saturated = self._call.saturate(self._inputs[number])
        self._triples.append(saturated.triples)
        return saturated

    def _generalize(self, members: tuple[int, ...]) -> _Lgg | None:
        call = self._call
        saturated = aligned([self._saturated(number) for number in members], call)
        call.budget.check()
        try:
            result = generalize(call, saturated * 2 if len(members) == 1 else saturated)
        except NoLggError:
            return None
        if call.budget.interrupted:
            raise KeyboardInterrupt
        self.minimal &= result.minimal
        # An edited cover may reuse the unknowns of an input, but a program must be able to tell them apart.
        found = coded_description(result)
        names = Document(found, call.terms).names
        new = {unknown: call.terms.unknown(name) for unknown, name in names.items()}
        description = found.renamed(new)
        self._adopt(description)
        origins = {term: (term,) * len(members) for triple in found.triples for term in triple if term >= 0}
        origins.update((new[unknown], terms) for unknown, terms in coded_origins(result).items())
        return _Lgg(description, origins)

    def of_inputs(self) -> str:
        """All that does not depend on groups."""
        inputs = self._inputs.items()
        with progress("saturating and generalizing the inputs"):
            text = [
                self._text("input", 2, ((i, wrapped(name)) for i, name in enumerate(self._names, 1))),
                self._text("stated", 4, ((i, *map(wrapped, t)) for i, one in inputs for t in one.triples)),
                self._text("head", 3, ((i, *row) for i, one in inputs for row in _head(one))),
                self._text(
                    "saturated",
                    4,
                    ((i, *map(wrapped, t)) for i in self._inputs for t in self._saturated(i).triples),
                ),
            ]
            if self._question.reads_any(OF_ALL):
                text += self._of_lgg((), tuple(self._inputs))
        return "".join(text)

    def of_groups(self, groups: Mapping[str, Sequence[int]]) -> str:
        """A group is given as the clingo text of its name."""
        text: list[str] = []
        with progress("generalizing the groups", len(groups)) as task:
            for name, members in groups.items():
                text += self._of_lgg((name,), tuple(sorted(members)))
                task.done += 1
        return "".join(text)

    def builtins(self) -> str:
        """For the terms of all facts so far."""
        triples = (triple for some in self._triples for triple in some)
        return wrapped_builtins(self._question.program, triples, self._call.terms)

    def _of_lgg(self, group: tuple[str, ...], members: tuple[int, ...]) -> Iterator[str]:
        lgg, extra = self._lgg(members), len(group)
        if lgg is None:
            yield self._text("no_lgg", extra, [group])
            return
        yield self._text("lgg", extra + 3, ((*group, *map(wrapped, t)) for t in lgg.description.triples))
        yield self._text("lgg_head", extra + 2, ((*group, *row) for row in _head(lgg.description)))
        origins = (
            (*group, wrapped(term), number, wrapped(origin))
            for term, terms in lgg.origins.items()
            for number, origin in zip(members, terms, strict=False)
        )
        yield self._text("stands_for", extra + 3, origins)

    def _text(self, predicate: str, arity: int, rows: Iterable[_Row]) -> str:
        """The rows are not touched unless the question reads them."""
        if (predicate, arity) not in self._question.needs:
            return ""
        return "".join(f"{predicate}({','.join(map(str, row))}).\n" for row in rows)


def _head(description: Description) -> Iterator[_Row]:
    return enumerate(map(wrapped, description.head or ()), 1)
