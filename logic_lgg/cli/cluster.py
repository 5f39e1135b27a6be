"""The command `cluster`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated, Any

import typer

from logic_lgg.cli.command import command
from logic_lgg.cli.options import ENGINES, LOGIC, READING, flags_of
from logic_lgg.results import Report
from logic_lgg.tasks.cluster.request import Request

if TYPE_CHECKING:
    from logic_lgg.reasoner import Reasoner

__all__ = ["cluster"]


@command(
    LOGIC,
    "prune timeout rewrite",
    ENGINES,
    READING,
    own=flags_of(Request),
    formats=("text", "json", "csv", "sparql", "html"),
    to_folder=True,
)
def cluster(
    reasoner: Reasoner,
    logs: Annotated[
        list[str],
        typer.Argument(metavar="LOG...", help="Access logs, TSV, CSV, JSON, one query a line, or folders."),
    ],
    **options: Any,
) -> Report:
    """The kinds of query in a log, each with a view that generalizes them. -o DIR/ writes a file for each.

    Example: logic-lgg cluster examples/cluster/access.log
    """
    return reasoner.cluster(*logs, **options)
