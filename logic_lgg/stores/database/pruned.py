"""A pruned lgg of large graphs: saturated and reduced in SQL, then shrunk, covered and pruned in memory."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import TYPE_CHECKING

from logic_lgg.context import Call
from logic_lgg.engines.fast_paths import is_standard
from logic_lgg.engines.sql.connecting import memory_bytes
from logic_lgg.engines.sql.tables import size
from logic_lgg.errors import LimitError
from logic_lgg.generalize.lgg import generalize, sizes_text
from logic_lgg.model import Description
from logic_lgg.results import Result
from logic_lgg.stores.database.reduction import reduced
from logic_lgg.stores.database.result import TIDY, EngineResult
from logic_lgg.stores.database.workspace import Workspace

if TYPE_CHECKING:
    from logic_lgg.formats.reading import Source

__all__ = ["pruned_lgg"]

_TRIPLE_BYTES = 1500
"""What shrinking and pruning hold for each triple of an input, roughly."""


def pruned_lgg(call: Call, sources: Sequence[Source]) -> Result:
    library = call.knowledge.library
    with Workspace(call, [[one] for one in sources]) as workspace:
        graphs = [workspace.saturated(index) for index in range(len(sources))]
        sizes, full = list(map(size, workspace.stated)), sum(map(size, graphs))
        is_small = full <= TIDY
        if not is_small and is_standard(library, "cover_graph") and is_standard(library, "stand_ins"):
            graphs = reduced(workspace.database, graphs)
        left = sum(map(size, graphs))
        _refuse_unless_it_fits(left, call)
        stated: list[Description] = []
        saturated = []
        for named, own, graph in zip(workspace.inputs, workspace.stated, graphs, strict=True):
            triples = workspace.decoder.rows(graph)
            if is_small:
                stated.append(named.with_triples(workspace.decoder.rows(own)))
                triples = list(
                    dict.fromkeys([*filter(set(triples).__contains__, stated[-1].triples), *triples])
                )
            saturated.append(named.with_triples(triples))
    call.restart_clock()
    result = generalize(call, saturated, stated)
    if not is_small:
        reduction = f" (saturated {full:,}, reduced to {left:,})" if left < full else ""
        result.status = (
            f"inputs {sizes_text(sizes)} triples{reduction}, {result.status.partition(' triples, ')[2]}"
        )
        result.stats["inputs"] = sizes
    return EngineResult.of(result, call.settings)


def _refuse_unless_it_fits(triples: int, call: Call) -> None:
    limit = memory_bytes(call.settings.memory_limit)
    available = limit or _physical_memory()
    if available and triples * _TRIPLE_BYTES > available:
        raise LimitError(
            f"pruning works in memory, where the {triples:,} triples that matter in these saturations "
            f"need about {triples * _TRIPLE_BYTES / 1e9:.1f} GB, but "
            f"{'--memory-limit is' if limit else 'this machine has'} {available / 1e9:.1f} GB. "
            "Try the lgg of the inputs' summaries (logic-lgg summarize); "
            "--rules simple; or --prune none, which streams the cover (logic-lgg size tells how large it is)"
        )


def _physical_memory() -> int | None:
    return os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") if hasattr(os, "sysconf") else None
