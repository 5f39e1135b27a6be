"""The options of `summarize`."""

from __future__ import annotations

import os
from dataclasses import dataclass

from logic_lgg.model.options import option

__all__ = ["Request"]


@dataclass(frozen=True)
class Request:
    kind: str | os.PathLike[str] = option(
        "weak",
        "NAME_OR_FILE",
        "Which nodes merge: weak, strong, fw, bw, fb, one of those after typed-, or your own file.",
    )
    depth: int | None = option(None, "K", "Let a bisimulation look K steps far only.", kind=int | None)
    counts: bool = option(False, "", "Add how many nodes and triples each node and edge stands for.")
