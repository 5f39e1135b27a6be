"""The `rewrite` task."""

from __future__ import annotations

import logging

from logic_lgg.context import Call
from logic_lgg.formats.reading import Source
from logic_lgg.results import Result
from logic_lgg.results.union import result_of
from logic_lgg.rewriting import for_stores
from logic_lgg.rewriting.need import needs_reasoning

__all__ = ["rewrite"]


def rewrite(call: Call, source: Source) -> Result:
    call.stay_in_memory("rewrite")
    branches = call.read_union(source, "a schema goes with --ontology")
    patterns = sum(len(branch.triples) for branch in branches)
    result = result_of(branches, call.terms, status=f"input {patterns:,} pattern{'s' * (patterns != 1)}")
    for_stores(call, result, rewrite=True, budget=call.budget)
    if not needs_reasoning(call, branches):
        advice = "" if call.knowledge.ontology else "; if the data has a schema, give it with --ontology"
        logging.getLogger(__name__).info("no rule adds to the answers of this query%s", advice)
    return result
