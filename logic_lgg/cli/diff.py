"""The command `diff`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated, Any

import typer

from logic_lgg.cli.command import command
from logic_lgg.cli.options import ENGINES, LOGIC, READING, flags_of
from logic_lgg.results import Report
from logic_lgg.tasks.diff.request import Request

if TYPE_CHECKING:
    from logic_lgg.reasoner import Reasoner

__all__ = ["diff"]


@command(LOGIC, "align timeout", ENGINES, READING, own=flags_of(Request), formats=("text", "json", "html"))
def diff(
    reasoner: Reasoner,
    inputs: Annotated[tuple[str, str], typer.Argument(metavar="A B", help="Two graphs, or two queries.")],
    **options: Any,
) -> Report:
    """What each of two graphs or queries says that the other does not entail. Exits 1 if there is any.

    Example: logic-lgg diff examples/diff/before.ttl examples/diff/after.ttl
    """
    return reasoner.diff(*inputs, **options)
