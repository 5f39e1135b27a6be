"""For the commands that are given resources and can list others like them."""

from __future__ import annotations

import typer

from logic_lgg.results import format_named
from logic_lgg.results.resources import MATCHES_ALONE

__all__ = ["asks_for_matches", "named"]


def named(names: list[str] | None, files: list[str] | None) -> list[str]:
    from logic_lgg.formats.reading.names import listed_in

    return [*(names or ()), *(name for path in files or () for name in listed_in(path))]


def asks_for_matches(context: typer.Context, formats: tuple[str, ...]) -> bool:
    """Whether --format or -o chooses a format that holds nothing else."""
    format, output = context.params["format"], context.params["output"] or ""
    if format:
        return format_named(format, formats) in MATCHES_ALONE
    # A .json file may also be meant for the graph, if there is one.
    return output.lower().endswith((".tsv", ".csv", ".srj", *[".json"] * ("jsonld" not in formats)))
