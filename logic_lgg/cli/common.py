"""The command `common`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated, Any

import typer

from logic_lgg.cli.command import DESCRIPTION_FORMATS, command
from logic_lgg.cli.options import ENGINES, MAX_TRIPLES, ONTOLOGY, PRUNE, READING, RULES, TIMEOUT
from logic_lgg.results import Report, format_named

if TYPE_CHECKING:
    from logic_lgg.reasoner import Reasoner

__all__ = ["common"]

_TABLES = ("tsv", "csv", "json")
_FORMATS = (*DESCRIPTION_FORMATS, *_TABLES)


def _relevance(flag: str, help: str, metavar: str = "") -> Any:
    return typer.Option(flag, metavar=metavar, help=help, rich_help_panel="Relevant triples")


@command(
    RULES,
    ONTOLOGY,
    PRUNE,
    TIMEOUT,
    MAX_TRIPLES,
    ENGINES,
    READING,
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
    endpoint: Annotated[
        str | None, typer.Option("--endpoint", metavar="URL", help="Read a SPARQL endpoint instead of files.")
    ] = None,
    matches: Annotated[
        bool,
        typer.Option(
            "--matches", metavar="", help="List the other resources that fit; alone as tsv, csv or json."
        ),
    ] = False,
    greedy: Annotated[
        bool,
        typer.Option(
            "--greedy", metavar="", help="Keep one best partner per triple: small, but may say less."
        ),
    ] = False,
    depth: Annotated[int, _relevance("--depth", "How many steps to go from the resources.", "N")] = 2,
    ignore: Annotated[
        list[str] | None, _relevance("--ignore", "Leave out a property or a namespace; repeatable.", "IRI")
    ] = None,
    only: Annotated[
        list[str] | None, _relevance("--only", "Use just this property or namespace; repeatable.", "IRI")
    ] = None,
    incoming: Annotated[bool, _relevance("--incoming", "Follow triples backwards too.")] = False,
    any_property: Annotated[
        bool, _relevance("--any-property", "Pair different properties, as a variable of the query.")
    ] = False,
) -> Report:
    """What two or more resources have in common, as a graph or as a query that finds more like them.

    Example: logic-lgg common examples/films/films.ttl --resources examples/films/three.txt --format sparql
    """
    from logic_lgg.formats.reading.names import listed_in

    format, output = context.params["format"], context.params["output"] or ""
    listed = (
        format_named(format, _FORMATS) in _TABLES if format else output.lower().endswith((".tsv", ".csv"))
    )
    return reasoner.common(
        *data or (),
        resources=[*(resource or ()), *(name for path in resources or () for name in listed_in(path))],
        depth=depth,
        ignore=ignore or (),
        only=only or (),
        incoming=incoming,
        any_property=any_property,
        greedy=greedy,
        matches=matches or listed,
        endpoint=endpoint,
    )
