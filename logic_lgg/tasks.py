"""`lgg`, `size`, `saturate` and `prune`: from sources to results, on the engine that suits them."""

from __future__ import annotations

import logging
import math
from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING

from logic_lgg import large
from logic_lgg.context import Call
from logic_lgg.engines.fast_paths import is_standard
from logic_lgg.errors import InputError
from logic_lgg.lgg.cover import cover_program, declared_cover, sizes_by_property
from logic_lgg.lgg.generalize import generalize, legal_inputs, verdict
from logic_lgg.lgg.heads import aligned, require_common_places
from logic_lgg.model import Description, is_legal, merged
from logic_lgg.model.progress import progress
from logic_lgg.prune import prune as prune_description
from logic_lgg.results import Result
from logic_lgg.results.count import Count

if TYPE_CHECKING:
    from logic_lgg.formats.reading import Source

__all__ = ["lgg", "prune", "saturate", "size"]

_log = logging.getLogger(__name__)

# Beyond this an unpruned cover is written sooner through DuckDB, its start-up included.
_STREAMED_COVER = 50_000


def _read_and_saturate(call: Call, sources: Sequence[Source]) -> tuple[list[Description], list[Description]]:
    stated = aligned([call.read(source) for source in sources], call)
    saturated = []
    with progress("saturating the inputs", len(stated)) as task:
        for description in stated:
            saturated.append(call.saturate(description))
            task.done += 1
    return stated, saturated


def lgg(call: Call, sources: Sequence[Source]) -> Result:
    if len(sources) < 2:
        raise InputError("an lgg needs at least two inputs; to tidy a single one, use prune")
    if large.chosen(call, sources):
        return large.lgg(call, sources)
    stated, saturated = _read_and_saturate(call, sources)
    if _is_better_streamed(saturated, call):
        return large.cover(call, legal_inputs(saturated, call)[0], stated)
    return generalize(call, saturated, stated)


def _is_better_streamed(saturated: Sequence[Description], call: Call) -> bool:
    if saturated[0].is_query or (call.settings.prune, call.settings.engine) != ("none", "auto"):
        return False
    if call.knowledge.library.program("cover_graph").clauses is None:
        return False
    counts = [Counter(triple[1] for triple in graph.triples) for graph in saturated]
    return sum(math.prod(count[p] for count in counts) for p in counts[0]) > _STREAMED_COVER


def size(call: Call, left: Source, right: Source) -> Count:
    triples = _cover_size(call, left, right)
    return Count(triples, status=f"the unpruned cover has {triples:,} triples", stats={"triples": triples})


def _cover_size(call: Call, left: Source, right: Source) -> int:
    if large.chosen(call, [left, right]):
        return large.size(call, left, right)
    inputs, _ = legal_inputs(_read_and_saturate(call, [left, right])[1], call)
    if not is_standard(call.knowledge.library, cover_program(inputs[0])):
        _log.info("the cover program was edited, so the cover is built to count it")
        return len(declared_cover(inputs[0], inputs[1], call).description.triples)
    require_common_places(inputs, call.terms)
    return sizes_by_property(*inputs).total()


def saturate(call: Call, sources: Sequence[Source]) -> Result:
    if not sources:
        raise InputError("saturate needs a query, or at least one graph")
    if large.chosen(call, sources):
        return large.saturate(call, sources)
    inputs = call.read_together(sources)
    if len(inputs) > 1 and (query := next((one for one in inputs if one.is_query), None)):
        raise InputError("a query is saturated on its own; give a schema with --ontology", file=query.name)
    stated = merged(inputs)
    saturated = call.saturate(stated)
    status = f"input {len(stated.triples):,} {_unit(stated)}, saturation "
    legal = saturated if saturated.is_query else saturated.with_triples(filter(is_legal, saturated.triples))
    illegal = len(saturated.triples) - len(legal.triples)
    status += f"{len(legal.triples):,}" + f" (and {illegal:,} that RDF cannot write)" * bool(illegal)
    return Result(legal, call.terms, status=status, derived=frozenset(legal.triples[len(stated.triples) :]))


def prune(call: Call, source: Source) -> Result:
    call.stay_in_memory("prune")
    stated = call.read(source)
    with call.budget.interruptible():
        triples, minimal = prune_description(stated, call)
    status = (
        f"input {len(stated.triples):,} {_unit(stated)}, pruned {len(triples):,}, {verdict(minimal, call)}"
    )
    return Result(stated.with_triples(triples), call.terms, status=status, minimal=minimal)


def _unit(description: Description) -> str:
    return "patterns" if description.is_query else "triples"
