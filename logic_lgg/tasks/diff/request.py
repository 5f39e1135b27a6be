"""The options of one `diff` call."""

from __future__ import annotations

from dataclasses import dataclass

from logic_lgg.model.options import check_count, ignore_option, only_option, option

__all__ = ["Request"]


@dataclass(frozen=True)
class Request:
    top: int | None = option(
        None, "N", "The patterns that only one side has, in at most N triples.", kind=int | None
    )
    only: tuple[str, ...] = only_option()
    ignore: tuple[str, ...] = ignore_option()

    def __post_init__(self) -> None:
        check_count("--top", self.top, "triples")
