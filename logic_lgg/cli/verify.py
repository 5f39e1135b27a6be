"""The command `verify`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated

import typer

from logic_lgg.cli.command import command
from logic_lgg.cli.options import ENGINE, RULES
from logic_lgg.results import Report

if TYPE_CHECKING:
    from logic_lgg.reasoner import Reasoner

__all__ = ["verify"]


@command(RULES, ENGINE, formats=("text", "json"))
def verify(
    reasoner: Reasoner,
    theorems: Annotated[
        list[str] | None, typer.Argument(metavar="[THEOREM...]", help="Names or claim files; default: all.")
    ] = None,
) -> Report:
    """Search small cases for counterexamples to the theorems, under the rules in use.

    Example: logic-lgg verify theorem-3 --rules rdfs
    """
    return reasoner.verify(*theorems or ())
