"""The commands `lgg`, `saturate`, `prune` and `size`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated, Any

import typer

from logic_lgg.cli.command import DESCRIPTION_FORMATS, command
from logic_lgg.cli.options import ENGINES, LOGIC, READING, SEARCH, flags_of
from logic_lgg.results import Report
from logic_lgg.results.count import Count
from logic_lgg.results.explained import Explained
from logic_lgg.tasks.lgg.request import Request

if TYPE_CHECKING:
    from logic_lgg.reasoner import Reasoner

__all__ = ["lgg", "prune", "saturate", "size"]


@command(
    LOGIC,
    SEARCH,
    ENGINES,
    READING,
    "rewrite",
    own=flags_of(Request),
    formats=(*DESCRIPTION_FORMATS, "tsv", "csv", "json"),
    to_engine=True,
)
def lgg(
    reasoner: Reasoner,
    inputs: Annotated[
        list[str], typer.Argument(metavar="IN", help="Graphs, or queries; - is standard input.")
    ],
    explain: Annotated[
        bool,
        typer.Option(
            "--explain", metavar="", help="Add what each blank node or variable stands for in each input."
        ),
    ] = False,
    **options: Any,
) -> Report:
    """The least general generalization of two or more graphs, or of two or more queries.

    Example: logic-lgg lgg examples/queries/*.rq --ontology examples/queries/ontology.ttl
    """
    result = reasoner.lgg(*inputs, **options)
    return Explained(result) if explain else result


@command(LOGIC, ENGINES, READING, "rewrite", formats=DESCRIPTION_FORMATS, to_engine=True)
def saturate(
    reasoner: Reasoner,
    inputs: Annotated[
        list[str], typer.Argument(metavar="IN", help="Graphs, which are merged, or one query.")
    ],
    inferred: Annotated[
        bool, typer.Option("--inferred", metavar="", help="Write only the triples that were not stated.")
    ] = False,
    stats: bool = False,
) -> Report:
    """A graph or a query with all that follows from it.

    Example: logic-lgg saturate examples/publications/journal.ttl
    """
    return reasoner.saturate(*inputs, inferred=inferred, stats=stats)


@command(LOGIC, "prune timeout engine memory_limit", READING, "rewrite", formats=DESCRIPTION_FORMATS)
def prune(
    reasoner: Reasoner, input: Annotated[str, typer.Argument(metavar="IN", help="A graph or a query.")]
) -> Report:
    """One graph or query without its redundancy.

    Example: logic-lgg prune examples/publications/journal.ttl
    """
    return reasoner.prune(input)


@command(LOGIC, "align", ENGINES, READING, formats=Count.formats)
def size(
    reasoner: Reasoner,
    inputs: Annotated[
        tuple[str, str], typer.Argument(metavar="LEFT RIGHT", help="Two graphs, or two queries.")
    ],
) -> Report:
    """How many triples the unpruned lgg has, found without building them.

    Example: logic-lgg size examples/publications/conference.ttl examples/publications/journal.ttl
    """
    return reasoner.size(*inputs)
