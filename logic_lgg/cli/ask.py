"""The command `ask`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated

import typer

from logic_lgg.cli.command import command
from logic_lgg.cli.options import LOGIC, READING, SEARCH
from logic_lgg.results import Report

if TYPE_CHECKING:
    from logic_lgg.reasoner import Reasoner

__all__ = ["ask"]


@command(LOGIC, SEARCH, "engine memory_limit", READING, formats=("text", "tsv", "json"))
def ask(
    reasoner: Reasoner,
    program: Annotated[str, typer.Argument(metavar="PROGRAM.lp", help="A clingo program.")],
    inputs: Annotated[list[str], typer.Argument(metavar="IN", help="Graphs or queries.")],
) -> Report:
    """The atoms that your program over the inputs and their lggs shows.

    It can read input(I,Name), stated(I,S,P,O), saturated(I,S,P,O), lgg(S,P,O) and stands_for(X,I,Term).

    If it defines group(G,I), it can also read lgg(G,S,P,O) and stands_for(G,X,I,Term).

    Example: logic-lgg ask examples/ask/covered-values.lp examples/publications/*.ttl
    """
    return reasoner.ask(program, *inputs)
