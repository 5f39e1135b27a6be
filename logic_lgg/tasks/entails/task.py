"""The `entails` task: graph entailment, query entailment and query containment."""

from __future__ import annotations

import logging
from collections.abc import Mapping, Sequence

from logic_lgg.context import Call
from logic_lgg.errors import InputError, abridged
from logic_lgg.formats.reading import Source
from logic_lgg.formats.writing import Document
from logic_lgg.generalize import aligned
from logic_lgg.generalize.alike import saturate_each
from logic_lgg.generalize.containment import Containers, head_clashes, head_pairs
from logic_lgg.generalize.obstacle import obstacle
from logic_lgg.generalize.prune import matcher_for
from logic_lgg.model import Description, Term, Triple, merged_prefixes, unknowns_of
from logic_lgg.model.progress import progress
from logic_lgg.model.spelling import RDF, RDFS
from logic_lgg.model.unions import unbound_positions
from logic_lgg.tasks.entails.result import Entailment
from logic_lgg.tasks.entails.unions import Comparison, UnionEntailment

__all__ = ["entails"]

_log = logging.getLogger(__name__)

_EXPLAINED_BRANCHES = 4


def entails(call: Call, specific_source: Source, general_source: Source) -> Entailment:
    call.stay_in_memory("entails")
    specifics, generals = call.read_branches(specific_source), call.read_branches(general_source)
    if specifics[0].is_query:
        if not generals[0].is_query:
            name = generals[0].name
            cause = f"a query cannot entail a graph; to ask whether {name} entails the query, give it first"
            raise InputError(cause, file=specifics[0].name)
        generals = aligned([specifics[0], *generals], call)[1:]
    # Like is compared with like in the order that makes an lgg least, where the ontology is background.
    # A query that is put to a graph sees what `answer` sees.
    is_comparison = specifics[0].is_query == generals[0].is_query
    targets = saturate_each(specifics, call) if is_comparison else list(map(call.close, specifics))
    call.restart_clock()

    containers, comparisons = Containers(generals, matcher_for(call)), []
    for number, (specific, target) in enumerate(zip(specifics, targets, strict=True), 1):
        with progress("searching for a mapping"):
            found = containers.first(target)
        if found is None:
            comparisons = [
                Comparison(number, other, _failure(specific, general, target, call))
                for other, general in enumerate(generals[:_EXPLAINED_BRANCHES], 1)
            ]
            break
        index, images = found
        comparisons.append(Comparison(number, index + 1, _success(specific, generals[index], images, call)))
    else:
        _tell_of_unbound([(specifics[s - 1], generals[g - 1]) for s, g, _ in comparisons])
    sizes = len(specifics), len(generals)
    return comparisons[0].outcome if sizes == (1, 1) else UnionEntailment(comparisons, sizes)


def _sides(specific: Description, general: Description, call: Call) -> tuple[Document, Document]:
    ontology = call.knowledge.ontology
    prefixes = merged_prefixes([general, specific, *([ontology] if ontology else [])])
    return Document(specific, call.terms, prefixes=prefixes), Document(general, call.terms, prefixes=prefixes)


def _success(
    specific: Description, general: Description, images: Mapping[Term, Term], call: Call
) -> Entailment:
    answers = [term for term, _ in head_pairs(general, specific) if term < 0]
    in_order = {term: images[term] for term in [*answers, *unknowns_of(general.triples)]}
    return Entailment(*_sides(specific, general, call), in_order)


def _failure(specific: Description, general: Description, target: Description, call: Call) -> Entailment:
    sides = _sides(specific, general, call)
    if clashes := head_clashes(general, specific):
        return Entailment(*sides, None, forced=clashes)
    heads = head_pairs(general, specific)
    fixed = {term: image for term, image in heads if term < 0}
    with progress("shrinking the part that does not map"):
        part, minimal = obstacle(general.triples, target.triples, fixed, matcher_for(call))
    if len(part) == 1:
        _tell_if_surprising(part[0], target, call)
    used = set(unknowns_of(part))
    return Entailment(*sides, None, unmapped=part, forced=[p for p in heads if p[0] in used], minimal=minimal)


def _tell_of_unbound(pairs: Sequence[tuple[Description, Description]]) -> None:
    """The rows differ where the specific side fills a column that the general side leaves unbound."""
    open_columns = {
        f"?{general.columns[position]}": None
        for specific, general in pairs
        for position in unbound_positions(general)
        if specific.is_query and position not in unbound_positions(specific)
    }
    if open_columns:
        name = pairs[0][1].name
        _log.info(
            "a branch of %s leaves %s unbound, and so accepts any value there", name, abridged(open_columns)
        )


def _tell_if_surprising(missing: Triple, target: Description, call: Call) -> None:
    """A triple is missing although the ontology has it, or although it is true of anything."""
    typing = (call.terms.iri(RDF + "type"), call.terms.iri(RDFS + "Resource"))
    if call.knowledge.saturator.in_background(missing):
        _log.info(
            "that triple follows from the ontology alone, which is background and no part of %s", target.name
        )
    elif missing[1:] == typing and missing[0] >= 0 and all(missing[0] not in one for one in target.triples):
        _log.info("the rules derive nothing about a term that %s does not mention", target.name)
