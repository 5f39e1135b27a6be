"""The command `verify`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated, Any

import typer

from logic_lgg.cli.command import command
from logic_lgg.cli.options import flags_of
from logic_lgg.results import Report
from logic_lgg.tasks.verify.request import Request

if TYPE_CHECKING:
    from logic_lgg.reasoner import Reasoner

__all__ = ["verify"]


@command(
    "rules without rules_dir declared engine memory_limit",
    own=flags_of(Request, counterexamples="counterexamples"),
    formats=("text", "json"),
)
def verify(
    reasoner: Reasoner,
    theorems: Annotated[
        list[str] | None,
        typer.Argument(metavar="THEOREM", help="Names, or files with claims of your own. Default: all."),
    ] = None,
    only_list: Annotated[
        bool, typer.Option("--list", metavar="", help="Show the claims and try none.")
    ] = False,
    **options: Any,
) -> Report:
    """Search small cases for counterexamples to the theorems, under the rules in use.

    Example: logic-lgg verify theorem-3 --rules examples/verify/colleagues.lp
    """
    if only_list:
        from logic_lgg.tasks.verify.report import Listing

        return Listing(reasoner.verify(*theorems or (), scope=0, cases=0).outcomes)
    return reasoner.verify(*theorems or (), **options)
