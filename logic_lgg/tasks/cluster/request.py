"""The options of one `cluster` call."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from logic_lgg.model.options import check_count, option

__all__ = ["Request"]


@dataclass(frozen=True)
class Request:
    top: int | None = option(
        None, "N", "The at most N clusters that account for most of the log; may merge.", kind=int | None
    )
    data: tuple[Any, ...] = option((), "FILE", "Count the rows of each view in this graph; repeatable.")

    def __post_init__(self) -> None:
        check_count("--top", self.top, "clusters")
