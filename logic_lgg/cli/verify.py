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
        list[str] | None,
        typer.Argument(metavar="THEOREM", help="Names, or files with claims of your own. Default: all."),
    ] = None,
    only_list: Annotated[
        bool, typer.Option("--list", metavar="", help="Show the claims and try none.")
    ] = False,
    scope: Annotated[
        int | None,
        typer.Option(
            "--scope", metavar="N", help="Try every case of up to N triples. Default: the claim's own."
        ),
    ] = None,
    cases: Annotated[
        int | None,
        typer.Option(
            "--cases", metavar="N", help="Also try N larger, random cases. Default: the claim's own."
        ),
    ] = None,
    seed: Annotated[
        int | None, typer.Option("--seed", metavar="N", help="Chooses the random cases. Default: 0.")
    ] = None,
    counterexamples: Annotated[
        str, typer.Option("--counterexamples", metavar="DIR", help="Where to write their files.")
    ] = "counterexamples",
    replay: Annotated[
        str | None, typer.Option("--replay", metavar="DIR", help="Try only the case in this folder.")
    ] = None,
    timeout: Annotated[
        float | None,
        typer.Option(
            "--timeout",
            metavar="SECONDS",
            help="For all claims. Default: 60, or none with --scope or --cases.",
        ),
    ] = None,
) -> Report:
    """Search small cases for counterexamples to the theorems, under the rules in use.

    Example: logic-lgg verify theorem-3 --rules examples/verify/colleagues.lp
    """
    if only_list:
        from logic_lgg.tasks.verify.report import Listing

        return Listing(reasoner.verify(*theorems or (), scope=0, cases=0).outcomes)
    return reasoner.verify(
        *theorems or (),
        scope=scope,
        seed=seed,
        cases=cases,
        counterexamples=counterexamples,
        replay=replay,
        timeout=timeout,
    )
