"""The `size` task."""

from __future__ import annotations

import logging
from typing import TYPE_CHECKING

from logic_lgg.context import Call
from logic_lgg.engines.fast_paths import is_standard
from logic_lgg.generalize.cover import cover_program, declared_cover, sizes_by_property
from logic_lgg.generalize.heads import require_common_places
from logic_lgg.generalize.lgg import legal_inputs
from logic_lgg.results.count import Count
from logic_lgg.stores import database as large

if TYPE_CHECKING:
    from logic_lgg.formats.reading import Source

from logic_lgg.stores.inputs import read_and_saturate

__all__ = ["size"]

_log = logging.getLogger(__name__)


def size(call: Call, left: Source, right: Source) -> Count:
    triples = _cover_size(call, left, right)
    return Count(triples, status=f"the unpruned cover has {triples:,} triples", stats={"triples": triples})


def _cover_size(call: Call, left: Source, right: Source) -> int:
    if large.chosen(call, [left, right]):
        return large.size(call, left, right)
    inputs, _ = legal_inputs(read_and_saturate(call, [left, right])[1], call)
    if not is_standard(call.knowledge.library, cover_program(inputs[0])):
        _log.info("the cover program was edited, so the cover is built to count it")
        return len(declared_cover(inputs[0], inputs[1], call).description.triples)
    require_common_places(inputs, call.terms)
    return sizes_by_property(*inputs).total()
