"""The `lgg` task."""

from __future__ import annotations

from collections.abc import Sequence

from logic_lgg.context import Call
from logic_lgg.errors import InputError, NoLggError
from logic_lgg.formats.reading import Source
from logic_lgg.formats.reading.detection import QUERY_FORMATS
from logic_lgg.formats.reading.lines import probe
from logic_lgg.formats.reading.parsed import ParsedQuery
from logic_lgg.generalize.lgg import generalize, sizes_text
from logic_lgg.results import Result
from logic_lgg.results.pictured import HINT, LONG, Companions, backdrop_of
from logic_lgg.results.result import coded_inputs
from logic_lgg.stores import Inputs, open_inputs
from logic_lgg.stores.inputs import TOO_FEW
from logic_lgg.tasks.lgg.request import Request

__all__ = ["lgg"]

_WHOLE = Request()


def lgg(call: Call, sources: Sequence[Source], request: Request = _WHOLE) -> Result:
    if len(sources) < 2 and not (sources and _is_query(sources[0], call)):
        raise InputError(TOO_FEW)
    inputs = open_inputs(call, sources)
    inputs.take_unions()
    inputs.restrict(request.only, request.ignore)
    try:
        return _generalized(call, inputs, request)
    except NoLggError as error:
        if not (request.only or request.ignore):
            raise
        raise NoLggError(f"{error}; only the patterns that --only and --ignore leave count") from None


def _generalized(call: Call, inputs: Inputs, request: Request) -> Result:
    if request.top is not None:
        from logic_lgg.generalize.top import top_result

        fetched = inputs.fetched()
        top = top_result(call, fetched.saturated, fetched.stated, request.top, fetched.hidden_labels)
        return _with_companions(call, inputs.deliverable(top), is_long=False)
    result = inputs.cover() if call.settings.prune == "none" else _pruned(call, inputs)
    is_long = len(result) > LONG
    result.status += HINT * is_long
    return _with_companions(call, result, is_long=is_long)


def _with_companions(call: Call, result: Result, *, is_long: bool) -> Result:
    backdrop = backdrop_of(result)
    (saturated, derived, names), labellings = coded_inputs(result), backdrop.labellings

    def find() -> Companions:
        from logic_lgg.tasks.lgg.companions import companions

        return companions(call, saturated, derived, names, labellings, is_long=is_long)

    if saturated:  # a cover that is streamed from a database has no inputs
        backdrop.find_companions = find
    return result


def _is_query(source: Source, call: Call) -> bool:
    """Told without reading a large graph."""
    found = probe(source, call.settings.reading)
    return found.format in QUERY_FORMATS if found else isinstance(source, ParsedQuery)


def _pruned(call: Call, inputs: Inputs) -> Result:
    saturated, stated, sizes, dropped, hidden_labels = inputs.fetched(reduce=True)
    result = generalize(call, saturated, stated)
    backdrop_of(result).labellings = hidden_labels
    if not stated:
        left = sum(len(graph.triples) for graph in saturated)
        reduction = f" (saturated {left + dropped:,}, reduced to {left:,})" * bool(dropped)
        rest = result.status.partition(" triples, ")[2]
        result.status = f"inputs {sizes_text(sizes)} triples{reduction}, {rest}"
        result.stats["inputs"] = sizes
    return inputs.deliverable(result)
