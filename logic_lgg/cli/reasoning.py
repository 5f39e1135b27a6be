"""The commands `entails`, `answer`, `rewrite`, `precision` and `explain`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated

import typer

from logic_lgg.cli.command import command
from logic_lgg.cli.options import ENGINES, LOGIC, READING, SEARCH
from logic_lgg.results import Report

if TYPE_CHECKING:
    from logic_lgg.reasoner import Reasoner

__all__ = ["answer", "entails", "explain", "precision", "rewrite"]

_Data = Annotated[
    list[str], typer.Argument(metavar="DATA", help="Graphs, which are merged with the ontology.")
]


@command(LOGIC, "align timeout engine memory_limit", READING, formats=("text", "json"))
def entails(
    reasoner: Reasoner,
    specific: Annotated[str, typer.Argument(metavar="SPECIFIC", help="A graph or a query.")],
    general: Annotated[str, typer.Argument(metavar="GENERAL", help="What should follow from it.")],
) -> Report:
    """Whether a graph entails a graph or a query, or a query is contained in another. Exits 1 if not.

    Example: logic-lgg entails examples/publications/journal.ttl examples/queries/journal.rq
    """
    return reasoner.entails(specific, general)


@command(LOGIC, "timeout", ENGINES, READING, formats=("tsv", "csv", "json", "text"))
def answer(
    reasoner: Reasoner,
    query: Annotated[str, typer.Argument(metavar="QUERY", help="A basic graph pattern query.")],
    data: _Data,
    count: Annotated[
        bool, typer.Option("--count", metavar="", help="Print only the number of answers.")
    ] = False,
) -> Report:
    """The distinct answers of a query under entailment.

    Example: logic-lgg answer examples/queries/journal.rq examples/publications/journal.ttl
    """
    return reasoner.answer(query, *data, count=count)


@command(LOGIC, "timeout engine memory_limit", READING, formats=("sparql",))
def rewrite(
    reasoner: Reasoner,
    query: Annotated[str, typer.Argument(metavar="QUERY", help="A query; - is standard input.")],
) -> Report:
    """SPARQL that gives a query's answers under entailment on a store that does no reasoning.

    Example: logic-lgg rewrite examples/queries/journal.rq --ontology examples/queries/ontology.ttl
    """
    return reasoner.rewrite(query)


@command(LOGIC, SEARCH, ENGINES, READING, formats=("text", "json"))
def precision(
    reasoner: Reasoner,
    queries: Annotated[list[str], typer.Argument(metavar="QUERY", help="Two or more queries.")],
    data: Annotated[
        list[str], typer.Option("--data", metavar="DATA", help="The graph to ask; repeatable, merged.")
    ],
) -> Report:
    """How many answers the queries' lgg has with and without the ontology, and the gain in precision.

    Example: logic-lgg precision examples/queries/*.rq --ontology examples/queries/ontology.ttl --data examples/publications/journal.ttl
    """  # noqa: E501 (the example must stay one line)
    return reasoner.precision(*queries, data=data)


@command(LOGIC, "timeout engine memory_limit", READING, formats=("text", "json"))
def explain(
    reasoner: Reasoner,
    triple: Annotated[
        str, typer.Argument(metavar="TRIPLE", help="One triple in Turtle, with the data's prefixes.")
    ],
    data: _Data,
) -> Report:
    """A shortest proof of a triple, as a tree of named rules. Exits 1 if the triple does not follow.

    Example: logic-lgg explain "ex:i2 a ex:Publication" examples/publications/journal.ttl
    """
    return reasoner.explain(triple, *data)
