"""The command `learn`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated, Any

import typer

from logic_lgg.cli.command import command
from logic_lgg.cli.options import ENDPOINT, ENGINES, LOGIC, READING, flags_of
from logic_lgg.cli.resources import asks_for_matches, named
from logic_lgg.results import Report
from logic_lgg.results.resources import MATCHES_ALONE
from logic_lgg.tasks.learn.request import Request

if TYPE_CHECKING:
    from logic_lgg.reasoner import Reasoner

__all__ = ["learn"]

_FORMATS = ("sparql", "text", *MATCHES_ALONE)


@command(
    LOGIC, "timeout max_triples rewrite", ENGINES, READING, ENDPOINT, own=flags_of(Request), formats=_FORMATS
)
def learn(
    reasoner: Reasoner,
    context: typer.Context,
    data: Annotated[
        list[str] | None, typer.Argument(metavar="DATA", help="Graphs, which are merged.")
    ] = None,
    resource: Annotated[
        list[str] | None,
        typer.Option(
            "--resource", "-r", metavar="IRI", help="An example, as an IRI or a prefixed name; repeatable."
        ),
    ] = None,
    not_resource: Annotated[
        list[str] | None, typer.Option("--not", metavar="IRI", help="A counterexample; repeatable.")
    ] = None,
    resources: Annotated[
        list[str] | None, typer.Option("--resources", metavar="FILE", help="A file of examples, one a line.")
    ] = None,
    not_resources: Annotated[
        list[str] | None,
        typer.Option("--not-resources", metavar="FILE", help="A file of counterexamples, one a line."),
    ] = None,
    **options: Any,
) -> Report:
    """A short query that finds the examples and not the counterexamples.

    Example: logic-lgg learn examples/aunts/family.ttl -r :Anne -r :Margaret --not :Charles --not :Serena
    """
    return reasoner.learn(
        *data or (),
        resources=named(resource, resources),
        not_resources=named(not_resource, not_resources),
        **options | {"matches": options["matches"] or asks_for_matches(context, _FORMATS)},
    )
