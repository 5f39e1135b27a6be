"""The `lgg` task."""

from __future__ import annotations

from collections.abc import Sequence

from logic_lgg.context import Call
from logic_lgg.errors import InputError
from logic_lgg.formats.reading import Source
from logic_lgg.formats.reading.detection import QUERY_FORMATS
from logic_lgg.formats.reading.lines import probe
from logic_lgg.formats.reading.parsed import ParsedQuery
from logic_lgg.generalize.lgg import generalize, sizes_text
from logic_lgg.results import Result
from logic_lgg.stores import Inputs, open_inputs
from logic_lgg.stores.inputs import TOO_FEW
from logic_lgg.tasks.lgg.request import Request

__all__ = ["lgg"]

_WHOLE = Request()
_LONG = 100
"""Beyond so many triples, few read a result to its end."""


def lgg(call: Call, sources: Sequence[Source], request: Request = _WHOLE) -> Result:
    if len(sources) < 2 and not (sources and _is_query(sources[0], call)):
        raise InputError(TOO_FEW)
    inputs = open_inputs(call, sources)
    inputs.take_unions()
    inputs.restrict(request.only, request.ignore)
    if request.top is not None:
        from logic_lgg.generalize.top import top_result

        fetched = inputs.fetched()
        top = top_result(call, fetched.saturated, fetched.stated, request.top, fetched.hidden_labels)
        return inputs.deliverable(top)
    result = inputs.cover() if call.settings.prune == "none" else _pruned(call, inputs)
    if len(result) > _LONG:
        result.status += "; for an overview, try --top 25"
    return result


def _is_query(source: Source, call: Call) -> bool:
    """Told without reading a large graph."""
    found = probe(source, call.settings.reading)
    return found.format in QUERY_FORMATS if found else isinstance(source, ParsedQuery)


def _pruned(call: Call, inputs: Inputs) -> Result:
    saturated, stated, sizes, dropped, _ = inputs.fetched(reduce=True)
    result = generalize(call, saturated, stated)
    if not stated:
        left = sum(len(graph.triples) for graph in saturated)
        reduction = f" (saturated {left + dropped:,}, reduced to {left:,})" * bool(dropped)
        rest = result.status.partition(" triples, ")[2]
        result.status = f"inputs {sizes_text(sizes)} triples{reduction}, {rest}"
        result.stats["inputs"] = sizes
    return inputs.deliverable(result)
