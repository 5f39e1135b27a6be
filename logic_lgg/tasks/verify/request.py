"""The options of `verify`."""

from __future__ import annotations

import os
from dataclasses import dataclass

from logic_lgg.model.options import option

__all__ = ["Request"]


@dataclass(frozen=True)
class Request:
    scope: int | None = option(
        None, "N", "Try every case of up to N triples. Default: the claim's own.", kind=int | None
    )
    seed: int | None = option(None, "N", "Chooses the random cases. Default: 0.", kind=int | None)
    cases: int | None = option(
        None, "N", "Also try N larger, random cases. Default: the claim's own.", kind=int | None
    )
    counterexamples: str | os.PathLike[str] | None = option(None, "DIR", "Where to write their files.")
    replay: str | os.PathLike[str] | None = option(None, "DIR", "Try only the case in this folder.")
    timeout: float | None = option(
        None, "SECONDS", "For all claims. Default: 60, or none with --scope or --cases.", kind=float | None
    )
