"""The options of one `common` call."""

from __future__ import annotations

from dataclasses import dataclass, field

from logic_lgg.errors import InputError

__all__ = ["Request"]


@dataclass(frozen=True)
class Request:
    resources: tuple[str, ...]
    depth: int = 2
    ignore: tuple[str, ...] = ()
    only: tuple[str, ...] = ()
    incoming: bool = False
    any_property: bool = False
    greedy: bool = False
    matches: bool = False
    endpoint: str | None = field(default=None, repr=False)  # may hold a password

    def __post_init__(self) -> None:
        if len(self.resources) < 2:
            raise InputError("common needs two or more resources: give each with -r, or list them in a file")
        if isinstance(self.depth, bool) or not isinstance(self.depth, int) or self.depth < 1:
            raise InputError(f"--depth is a whole number of steps, 1 or more, not {self.depth!r}")
        for name in (*self.resources, *self.ignore, *self.only):
            if not isinstance(name, str) or not name.strip():
                raise InputError(f"expected an IRI or a prefixed name, not {name!r}")
