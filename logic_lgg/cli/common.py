"""The command `common`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated, Any

import typer

from logic_lgg.cli.command import DESCRIPTION_FORMATS, command
from logic_lgg.cli.options import ENDPOINT, ENGINES, LOGIC, READING, flags_of
from logic_lgg.cli.resources import asks_for_matches, named
from logic_lgg.results import Report
from logic_lgg.results.explained import Explained
from logic_lgg.results.resources import MATCHES_ALONE
from logic_lgg.tasks.common.request import Request

if TYPE_CHECKING:
    from logic_lgg.reasoner import Reasoner

__all__ = ["common"]

_FORMATS = (*DESCRIPTION_FORMATS, *MATCHES_ALONE)


@command(
    LOGIC,
    "prune timeout max_triples",
    ENGINES,
    ENDPOINT,
    READING,
    "rewrite",
    own=flags_of(Request),
    formats=_FORMATS,
)
def common(
    reasoner: Reasoner,
    context: typer.Context,
    data: Annotated[
        list[str] | None, typer.Argument(metavar="DATA", help="Graphs, which are merged.")
    ] = None,
    resource: Annotated[
        list[str] | None,
        typer.Option("--resource", "-r", metavar="IRI", help="An IRI or a prefixed name; give two or more."),
    ] = None,
    resources: Annotated[
        list[str] | None, typer.Option("--resources", metavar="FILE", help="A file of resources, one a line.")
    ] = None,
    explain: Annotated[
        bool, typer.Option("--explain", metavar="", help="Add what each unknown stands for in each resource.")
    ] = False,
    **options: Any,
) -> Report:
    """What two or more resources have in common, as a graph or as a query that finds more like them.

    Example: logic-lgg common examples/films/films.ttl --resources examples/films/three.txt --format sparql
    """
    options["matches"] |= not explain and asks_for_matches(context, _FORMATS)
    result = reasoner.common(*data or (), resources=named(resource, resources), **options)
    return Explained(result) if explain else result
