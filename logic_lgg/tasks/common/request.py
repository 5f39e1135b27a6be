"""The options of one `common` call."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from logic_lgg.errors import InputError
from logic_lgg.model.options import RELEVANT, check_count, endpoint_option, ignore_option, only_option, option

if TYPE_CHECKING:
    from logic_lgg.generalize.rooted.links import Reach

__all__ = ["Request"]


@dataclass(frozen=True)
class Request:
    resources: tuple[str, ...]
    top: int | None = option(None, "N", "At most N triples, chosen to say the most.", kind=int | None)
    at_least: int | None = option(
        None, "K", "What K or more of them share; names the others.", kind=int | None
    )
    depth: int = option(2, "N", "How many steps to go from the resources.", RELEVANT)
    ignore: tuple[str, ...] = ignore_option()
    only: tuple[str, ...] = only_option()
    incoming: bool = option(False, "", "Follow triples backwards too.", RELEVANT)
    any_property: bool = option(False, "", "Pair different properties, as a variable of the query.", RELEVANT)
    greedy: bool = option(False, "", "Keep one best partner per triple: small, but may say less.")
    matches: bool = option(False, "", "List the other resources that fit; alone as tsv, csv or json.")
    endpoint: str | None = endpoint_option()

    def __post_init__(self) -> None:
        if len(self.resources) < 2:
            raise InputError("common needs two or more resources: give each with -r, or list them in a file")
        if isinstance(self.depth, bool) or not isinstance(self.depth, int) or self.depth < 1:
            raise InputError(f"--depth is a whole number of steps, 1 or more, not {self.depth!r}")
        check_count("--top", self.top, "triples")
        check_count("--at-least", self.at_least, "resources")
        for name in (*self.resources, *self.ignore, *self.only):
            if not isinstance(name, str) or not name.strip():
                raise InputError(f"expected an IRI or a prefixed name, not {name!r}")

    def reach(self, depth: int | None = None) -> Reach:
        from logic_lgg.generalize.rooted.links import Reach

        return Reach(depth or self.depth, self.incoming, self.any_property)
