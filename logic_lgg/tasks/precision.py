"""The `precision` task: what the ontology is worth for an lgg (section 6 of the lgg paper)."""

from __future__ import annotations

import logging
from collections.abc import Sequence
from copy import copy
from dataclasses import replace
from typing import BinaryIO

from logic_lgg.context import Call
from logic_lgg.errors import InputError, NoLggError
from logic_lgg.formats.reading import Source
from logic_lgg.formats.writing import aligned as in_columns
from logic_lgg.formats.writing import write_lines
from logic_lgg.formats.writing.records import json_record
from logic_lgg.generalize import aligned, generalize
from logic_lgg.model import Description, Terms, unknowns_of
from logic_lgg.model.progress import progress
from logic_lgg.results import Report, Result, coded_description
from logic_lgg.stores import open_store

__all__ = ["Precision", "precision"]

_VERSION = 1


class Precision(Report):
    """The two lggs, how many answers each has, and the gain.

    `gain`, from 0 to 1, is the share of the answers without the ontology that the ontology rules out; None if
    there are no such answers. All that is about the lgg without the ontology is None if there is no such lgg.
    """

    formats = ("text", "json")

    def __init__(
        self,
        lgg_with: Result,
        answers_with: int,
        lgg_without: Result | None,
        answers_without: int | None,
        gain: float | None,
    ) -> None:
        self.lgg_with = lgg_with
        self.lgg_without = lgg_without
        self.answers_with = answers_with
        self.answers_without = answers_without
        self.gain = gain
        minimal = lgg_with.minimal and (lgg_without is None or lgg_without.minimal)
        self.status = "both lggs were asked of the same saturated data" if lgg_without else ""
        self.stats = {"triples": len(lgg_with), "minimal": minimal, **self._figures()}

    def _figures(self) -> dict[str, float | None]:
        return {
            "patterns_without": len(self.lgg_without) if self.lgg_without else None,
            "answers_without": self.answers_without,
            "patterns_with": len(self.lgg_with),
            "answers_with": self.answers_with,
            "gain": self.gain,
        }

    def __repr__(self) -> str:
        return (
            f"<Precision: {self.answers_without} answers without the ontology, {self.answers_with} with it>"
        )

    def _write(self, stream: BinaryIO, format: str) -> None:
        if format == "json":
            write_lines(stream, json_record(_VERSION, **self._figures()))
            return
        without = (
            [str(len(self.lgg_without)), str(self.answers_without)] if self.lgg_without else ["no lgg", "-"]
        )
        rows = [
            ["lgg", "patterns", "answers"],
            ["without the ontology", *without],
            ["with the ontology", str(len(self.lgg_with)), str(self.answers_with)],
        ]
        gain = "undefined" if self.gain is None else f"{self.gain:.2%}"
        write_lines(stream, [*in_columns(rows), f"gain in precision: {gain}\n"])


def precision(call: Call, sources: Sequence[Source], data: Sequence[Source]) -> Precision:
    if len(sources) < 2:
        raise InputError("precision needs at least two queries")
    if call.knowledge.ontology is None:
        raise InputError("precision compares the lgg with and without an ontology, so it needs --ontology")
    queries = aligned([call.read_query(source, "graphs go after --data") for source in sources], call)
    informed = _lgg(call, queries)
    bare = copy(call)
    bare.knowledge = replace(call.knowledge, ontology=None)
    try:
        plain = _lgg(bare, queries)
    except NoLggError as error:
        logging.getLogger(__name__).warning("without the ontology %s", error)
        plain = None
    with open_store(call, data, queries=queries) as store, progress("counting answers"):

        def count(query: Description) -> int:
            call.restart_clock()
            return store.count(query)

        narrow = coded_description(informed)
        answers_with = count(narrow)
        if plain is None:
            return Precision(informed, answers_with, None, None, None)
        wide = coded_description(plain)
        answers_without = kept = count(wide)
        if call.knowledge.rules.preserved and _limits(wide) <= _limits(narrow):
            kept = answers_with  # Proposition 5: each answer with the ontology is one without it
        elif kept:
            kept = count(_conjunction(narrow, wide, call.terms))
    gain = (answers_without - kept) / answers_without if answers_without else None
    return Precision(informed, answers_with, plain, answers_without, gain)


def _lgg(call: Call, queries: Sequence[Description]) -> Result:
    saturated = [call.saturate(query) for query in queries]
    call.restart_clock()
    result = generalize(call, saturated, queries)
    if call.budget.interrupted:
        raise KeyboardInterrupt
    return result


def _limits(query: Description) -> set[tuple[int, int]]:
    """Which answer variables are subjects or properties, and so cannot be literals."""
    return {
        (position, place)
        for position, variable in enumerate(query.head or ())
        for place in (0, 1)
        if any(triple[place] == variable for triple in query.triples)
    }


def _conjunction(left: Description, right: Description, terms: Terms) -> Description:
    """The answers that two lggs of the same queries share."""
    image = {variable: terms.unknown() for variable in unknowns_of(right.triples)}
    image.update(zip(right.head or (), left.head or (), strict=True))
    return left.with_triples(dict.fromkeys([*left.triples, *right.renamed(image).triples]))
