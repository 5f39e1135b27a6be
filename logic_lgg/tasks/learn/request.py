"""The options of one `learn` call."""

from __future__ import annotations

from dataclasses import dataclass

from logic_lgg.errors import InputError
from logic_lgg.model.options import RELEVANT, endpoint_option, ignore_option, only_option, option

__all__ = ["Request"]


@dataclass(frozen=True)
class Request:
    resources: tuple[str, ...]
    not_resources: tuple[str, ...] = ()
    depth: int = option(4, "N", "How many steps a pattern may be from ?x.", RELEVANT)
    ignore: tuple[str, ...] = ignore_option()
    only: tuple[str, ...] = only_option()
    conjunctive: bool = option(
        False, "", "One basic graph pattern, with no union or range; exit 1 if none fits."
    )
    folds: int | None = option(
        None, "K", "Cross-validate: precision, recall and F1 on K folds.", kind=int | None
    )
    seed: int = option(0, "N", "Chooses the folds, and the sample of weak counterexamples.")
    matches: bool = option(False, "", "List the other resources that fit; alone as tsv, csv or json.")
    endpoint: str | None = endpoint_option()

    def __post_init__(self) -> None:
        if not self.resources:
            raise InputError("learn needs one or more examples: give each with -r, or list them in a file")
        folds = 2 if self.folds is None else self.folds
        for flag, number, least in (
            ("--depth", self.depth, 1),
            ("--folds", folds, 2),
            ("--seed", self.seed, 0),
        ):
            if isinstance(number, bool) or not isinstance(number, int) or number < least:
                raise InputError(f"{flag} is a whole number, {least} or more, not {number!r}")
        for name in (*self.resources, *self.not_resources, *self.ignore, *self.only):
            if not isinstance(name, str) or not name.strip():
                raise InputError(f"expected an IRI or a prefixed name, not {name!r}")
