"""The `entails` task: graph entailment, query entailment and query containment."""

from __future__ import annotations

import logging
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, BinaryIO

from logic_lgg.context import Call
from logic_lgg.errors import InputError
from logic_lgg.formats.reading import Source
from logic_lgg.formats.writing import Document, write_lines
from logic_lgg.formats.writing import aligned as in_columns
from logic_lgg.formats.writing.records import in_full, json_record
from logic_lgg.generalize import aligned
from logic_lgg.generalize.prune import matcher_for
from logic_lgg.model import Description, Term, Triple, merged_prefixes, unknowns_of
from logic_lgg.model.progress import progress
from logic_lgg.model.spelling import RDF, RDFS
from logic_lgg.results import Report
from logic_lgg.tasks.entails.obstacle import obstacle

if TYPE_CHECKING:
    from rdflib.term import Identifier


__all__ = ["Entailment", "entails"]

_log = logging.getLogger(__name__)

_VERSION = 1


class Entailment(Report):
    """True if the entailment holds. Then `mapping` shows how; otherwise `unmapped` shows why not.

    `minimal` tells whether it was proved that no triple of `unmapped` can go.
    """

    formats = ("text", "json")

    def __init__(
        self,
        specific: Document,
        general: Document,
        images: Mapping[Term, Term] | None,
        *,
        unmapped: Sequence[Triple] = (),
        forced: Sequence[tuple[Term, Term]] = (),
        minimal: bool = False,
    ) -> None:
        """`forced` pairs the answer variables that are part of the reason with their counterparts."""
        self._specific = specific
        self._general = general
        self._holds = images is not None
        self._unmapped = unmapped
        self._pairs = list(forced if images is None else images.items())
        self.minimal = minimal
        self.exit_status = 0 if self._holds else 1
        left, right = specific.description, general.description
        verbs = (
            ("is contained in", "is not contained in") if left.is_query else ("entails", "does not entail")
        )
        self.status = f"{left.name} {verbs[self.exit_status]} {right.name}"
        if unmapped and not minimal:
            self.status += "; time ran out, so a smaller part may show that too"
        self.stats = {
            "triples": len(right.triples if self._holds else unmapped),
            "minimal": minimal,
            "entails": self._holds,
        }

    def __bool__(self) -> bool:
        return self._holds

    def __repr__(self) -> str:
        return f"<Entailment: {self.status}>"

    @cached_property
    def mapping(self) -> dict[Identifier, Identifier] | None:
        """The image of each blank node or variable of the general side; None if there is no such mapping."""
        if not self._holds:
            return None
        return {self._general.node(term): self._specific.node(image) for term, image in self._pairs}

    @cached_property
    def unmapped(self) -> list[tuple[Identifier, ...]]:
        """Triples of the general side that do not map together. Empty if the heads alone do not fit."""
        return [tuple(map(self._general.node, triple)) for triple in self._unmapped]

    def _write(self, stream: BinaryIO, format: str) -> None:
        write_lines(stream, self._json() if format == "json" else self._text())

    def _text(self) -> Iterator[str]:
        pairs = [(self._general.term(term), "->", self._specific.term(image)) for term, image in self._pairs]
        if self._holds:
            yield "yes\n"
            yield from in_columns(pairs)
            return
        yield "no\n"
        if self._unmapped:
            yield "this part does not map:\n"
            yield from (f"  {self._general.triple(triple)} .\n" for triple in self._unmapped)
        if pairs:
            yield f"{'where' if self._unmapped else 'no mapping can do what'} the answer variables require:\n"
            yield from (f"  {line}" for line in in_columns(pairs))

    def _json(self) -> Iterator[str]:
        pairs = [
            (in_full(self._general, term), in_full(self._specific, image)) for term, image in self._pairs
        ]
        if self._holds:
            return json_record(_VERSION, entails=True, mapping=dict(pairs))
        unmapped = [[in_full(self._general, term) for term in triple] for triple in self._unmapped]
        return json_record(
            _VERSION, entails=False, unmapped=unmapped, answer_variables=pairs, minimal=self.minimal
        )


def entails(call: Call, specific_source: Source, general_source: Source) -> Entailment:
    call.stay_in_memory("entails")
    specific, general = call.read(specific_source), call.read(general_source)
    if specific.is_query and not general.is_query:
        cause = (
            f"a query cannot entail a graph; to ask whether {general.name} entails the query, give it first"
        )
        raise InputError(cause, file=specific.name)
    heads: list[tuple[Term, Term]] = []
    if specific.is_query:
        specific, general = aligned([specific, general], call)
        heads = list(dict.fromkeys(zip(general.head or (), specific.head or (), strict=True)))
    # Like is compared with like in the order that makes an lgg least, where the ontology is background.
    # A query that is put to a graph sees what `answer` sees.
    is_comparison = specific.is_query == general.is_query
    target = call.saturate(specific) if is_comparison else call.close(specific)
    call.restart_clock()

    ontology = call.knowledge.ontology
    prefixes = merged_prefixes([general, specific, *([ontology] if ontology else [])])
    sides = (
        Document(specific, call.terms, prefixes=prefixes),
        Document(general, call.terms, prefixes=prefixes),
    )
    fixed = {term: image for term, image in heads if term < 0}
    if torn := {term for term, image in heads if fixed.get(term, term) != image}:
        return Entailment(*sides, None, forced=[pair for pair in heads if pair[0] in torn])
    matcher = matcher_for(call)
    with progress("searching for a mapping"):
        images = matcher.find(general.triples, target.triples, fixed)
    if images is not None:
        return Entailment(*sides, {term: images[term] for term in [*fixed, *unknowns_of(general.triples)]})
    with progress("shrinking the part that does not map"):
        part, minimal = obstacle(general.triples, target.triples, fixed, matcher)
    if len(part) == 1:
        _tell_if_surprising(part[0], target, call)
    used = set(unknowns_of(part))
    return Entailment(*sides, None, unmapped=part, forced=[p for p in heads if p[0] in used], minimal=minimal)


def _tell_if_surprising(missing: Triple, target: Description, call: Call) -> None:
    """A triple is missing although the ontology has it, or although it is true of anything."""
    background = call.knowledge.saturator.on_ontology if call.knowledge.rules.monotone else None
    typing = (call.terms.iri(RDF + "type"), call.terms.iri(RDFS + "Resource"))
    if background and background.holds(missing):
        _log.info(
            "that triple follows from the ontology alone, which is background and no part of %s", target.name
        )
    elif missing[1:] == typing and missing[0] >= 0 and all(missing[0] not in one for one in target.triples):
        _log.info("the rules derive nothing about a term that %s does not mention", target.name)
