"""The command `summarize`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated, Any

import typer

from logic_lgg.cli.command import DESCRIPTION_FORMATS, command, refuse_same_file
from logic_lgg.cli.options import ENGINES, LOGIC, READING, flags_of
from logic_lgg.engines.sql.places import table_name
from logic_lgg.errors import InputError
from logic_lgg.files.atomic import check_writable
from logic_lgg.results import Report, format_named
from logic_lgg.tasks.summarize.request import Request

if TYPE_CHECKING:
    from logic_lgg.reasoner import Reasoner

__all__ = ["summarize"]

_FORMATS = tuple(format for format in DESCRIPTION_FORMATS if format not in ("sparql", "rule"))
_PICTURES = ("dot", "svg", "html")
_PICTURE_SUFFIXES = (".dot", ".gv", ".svg", ".html", ".htm")


@command(LOGIC, "timeout", ENGINES, READING, own=flags_of(Request), formats=_FORMATS, to_engine=True)
def summarize(
    reasoner: Reasoner,
    context: typer.Context,
    data: Annotated[list[str], typer.Argument(metavar="DATA", help="Graphs, which are merged.")],
    mapping: Annotated[
        str | None,
        typer.Option("--mapping", metavar="FILE", help="Write which node went where, as TSV, CSV or JSON."),
    ] = None,
    **options: Any,
) -> Report:
    """A small graph with the shape of the saturated data, made by merging equivalent nodes.

    Example: logic-lgg summarize examples/summaries/library.ttl --kind strong
    """
    format, output = context.params["format"], context.params["output"] or ""
    if mapping is not None:
        _check_mapping(mapping, {"-o": output, "--stats": context.params["stats"]})
    drawn = (
        format_named(format, _FORMATS) in _PICTURES if format else output.lower().endswith(_PICTURE_SUFFIXES)
    )
    summary = reasoner.summarize(*data, **options | {"counts": options["counts"] or drawn})
    if mapping:
        summary.mapping.write(mapping)
    return summary


def _check_mapping(path: str, other_files: dict[str, str | None]) -> None:
    if path in ("", "-") or table_name(path) is not None:
        raise InputError("--mapping needs a file, and not standard output or a table")
    for option, other in other_files.items():
        refuse_same_file(path, other, f"{option} and --mapping")
    check_writable(path)
