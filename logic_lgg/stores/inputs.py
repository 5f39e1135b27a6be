"""Graphs or queries that are to be compared, saturated or summarized."""

from __future__ import annotations

import logging
from collections.abc import Collection, Container, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from logic_lgg.context import Call
from logic_lgg.engines.fast_paths import is_standard
from logic_lgg.errors import InputError, abridged
from logic_lgg.formats.labels import labellings
from logic_lgg.formats.reading import Source
from logic_lgg.formats.reading.names import Names
from logic_lgg.formats.writing import Display
from logic_lgg.generalize.alike import saturate_each
from logic_lgg.generalize.cover import cover_program, declared_cover, sizes_by_property
from logic_lgg.generalize.heads import aligned, no_lgg, require_common_places
from logic_lgg.generalize.lgg import generalize, legal_inputs
from logic_lgg.model import Description, Term, Triple, is_legal, merged, merged_prefixes
from logic_lgg.model.unions import is_conjunctive, unbound_positions, without_unbound
from logic_lgg.results import Result
from logic_lgg.results.union import result_of, size_text
from logic_lgg.stores.relevance import Relevance

if TYPE_CHECKING:
    from logic_lgg.stores.quotients.grouping import Grouping
    from logic_lgg.stores.quotients.kinds import Kind

__all__ = ["TOO_FEW", "Fetched", "Inputs", "saturation_status"]

_log = logging.getLogger(__name__)

TOO_FEW = "an lgg needs at least two inputs, or a union; to tidy a single one, use prune"


class Fetched(NamedTuple):
    """Each input in memory, with the heads of queries aligned."""

    saturated: Sequence[Description]
    stated: Sequence[Description]
    """As they were read; their triples open the saturations. Empty after a reduction of large inputs."""
    sizes: list[int]
    """Of the inputs as they were read."""
    dropped: int = 0
    """How many triples of the saturations a reduction left out."""
    hidden_labels: Sequence[Triple] = ()
    """The stated labels that `restrict` left out."""


class Inputs:
    """In memory. A subclass does the same in a database."""

    def __init__(self, call: Call, sources: Sequence[Source]) -> None:
        self._call = call
        self._sources = sources
        self._choices: tuple[Sequence[str], Sequence[str]] = (), ()
        self._takes_unions = False
        self.unions: list[tuple[str, int]] = []
        """The name of each input and its number of branches, once they have been read as unions."""

    def take_unions(self) -> None:
        """Have `fetched` and `cover` count each branch of a query as an input."""
        self._takes_unions = True

    def _branches(self) -> list[Description]:
        call = self._call
        if not self._takes_unions:
            return aligned([call.read(source) for source in self._sources], call)
        unions = [call.read_branches(source) for source in self._sources]
        if call.settings.reading.relax:
            unions = list(map(_with_bound_columns, unions))
        self.unions = [(union[0].name, len(union)) for union in unions]
        branches = aligned([branch for union in unions for branch in union], call)
        if len(branches) < 2:
            raise InputError(TOO_FEW)
        marks = [f" (branch {n})" * (len(union) > 1) for union in unions for n in range(1, len(union) + 1)]
        return [replace(one, name=one.name + mark) for one, mark in zip(branches, marks, strict=True)]

    def restrict(self, only: Sequence[str], ignore: Sequence[str]) -> None:
        """Choose the properties that `fetched` and `cover` keep of each saturation."""
        self._choices = only, ignore

    def _relevant(self, properties: Collection[Term], inputs: Sequence[Description]) -> set[Term]:
        """Of all the properties that the saturations use."""
        call = self._call
        prefixes = merged_prefixes([*inputs, *call.knowledge.ontologies])
        relevance = Relevance(*self._choices, Names(prefixes, call.settings.reading.base))
        samples = [(p, p, p) for p in properties]
        relevance.warn_of_idle_choices(samples, Display(call.terms, prefixes))
        return {p for _, p, _ in relevance.among(samples, call.terms)}

    def _keeping(self, properties: Container[Term], fetched: Fetched) -> Fetched:
        def kept(inputs: Sequence[Description]) -> list[Description]:
            return [one.with_triples(t for t in one.triples if t[1] in properties) for one in inputs]

        hidden = (t for one in fetched.stated for t in one.triples if t[1] not in properties)
        return fetched._replace(
            saturated=kept(fetched.saturated),
            stated=kept(fetched.stated),
            hidden_labels=labellings(hidden, self._call.terms),
        )

    def fetched(self, *, reduce: bool = False) -> Fetched:
        """With `reduce`, triples may be missing that make no difference to the lgg."""
        stated = self._branches()
        saturated = saturate_each(stated, self._call)
        fetched = Fetched(saturated, stated, [len(one.triples) for one in stated])
        if not any(self._choices):
            return fetched
        properties = {triple[1] for one in saturated for triple in one.triples}
        return self._keeping(self._relevant(properties, stated), fetched)

    def deliverable(self, result: Result) -> Result:
        """The result, able to go wherever the engine can write."""
        return result

    def cover(self) -> Result:
        """The unpruned lgg."""
        return self._cover(self.fetched())

    def _cover(self, fetched: Fetched) -> Result:
        return generalize(self._call, fetched.saturated, fetched.stated)

    def cover_size(self) -> int:
        """Of two inputs."""
        call = self._call
        (left, right), _ = legal_inputs(self.fetched().saturated, call)
        if not is_standard(call.knowledge.library, cover_program(left)):
            cover = declared_cover(left, right, call).description
            if unbound := unbound_positions(cover):
                raise no_lgg(unbound[0], [left, right], call.terms)
            return len(cover.triples)
        require_common_places([left, right], call.terms)
        return sizes_by_property(left, right).total()

    def saturation(self, *, inferred: bool = False, stats: bool = False) -> Result:
        """Of a query, or the legal part of that of the merged graphs.

        `inferred` leaves the stated triples out. `stats` counts what each rule derived.
        """
        from logic_lgg.stores.usage import MemoryUsage

        if len(self._sources) > 1:
            inputs = self._call.read_together(self._sources)
        elif not is_conjunctive(inputs := self._call.read_branches(self._sources[0])):
            if inferred:
                raise InputError(
                    "--inferred takes graphs or one basic graph pattern, not a union", file=inputs[0].name
                )
            return self._saturated_branches(inputs)
        if len(inputs) > 1 and (query := next((one for one in inputs if one.is_query), None)):
            raise InputError(
                "a query is saturated on its own; give a schema with --ontology", file=query.name
            )
        stated = merged(inputs)
        whole = self._call.saturate(stated)
        legal = whole if whole.is_query else whole.with_triples(filter(is_legal, whole.triples))
        status = saturation_status(len(stated.triples), len(whole.triples), len(legal.triples), stated.unit)
        derived = frozenset(legal.triples[len(stated.triples) :])
        figures = MemoryUsage(self._call, stated, whole, derived).report(counts=stats)
        if inferred:
            legal = legal.with_triples(filter(derived.__contains__, legal.triples))
            status += f", inferred {len(derived):,}"
        return Result(legal, self._call.terms, status=status, stats=figures, derived=derived)

    def _saturated_branches(self, branches: Sequence[Description]) -> Result:
        saturated = saturate_each(branches, self._call)
        status = f"input {size_text(branches, 'patterns')}, saturation {size_text(saturated)}"
        return result_of(saturated, self._call.terms, status=status)

    def grouping(self, kind: Kind, *, counts: bool) -> Grouping:
        """The quotient of the merged, saturated graphs."""
        from logic_lgg.stores.quotients.in_memory import grouped_in_memory

        return grouped_in_memory(self._call, self._call.read_data(self._sources), kind, counts=counts)


def _with_bound_columns(union: Sequence[Description]) -> list[Description]:
    branches, lost = without_unbound(union)
    if lost:
        listed = abridged(f"?{name}" for name in lost)
        _log.warning("%s: dropped %s from the answer, as not every branch binds it", union[0].name, listed)
    return branches


def saturation_status(stated: int, whole: int, legal: int, unit: str) -> str:
    illegal = f" (and {whole - legal:,} that RDF cannot write)" * (whole > legal)
    return f"input {stated:,} {unit}, saturation {legal:,}{illegal}"
