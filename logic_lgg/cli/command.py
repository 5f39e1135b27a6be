"""What all commands do alike: build a `Reasoner` from the shared options, and deliver the result."""

from __future__ import annotations

import inspect
import json
import os
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

import typer

from logic_lgg.cli.options import flag, output_options
from logic_lgg.cli.signals import say_interrupted
from logic_lgg.cli.statuses import INTERRUPTED
from logic_lgg.cli.terminal import progress_bars, say
from logic_lgg.errors import InputError
from logic_lgg.files.atomic import check_writable, replacing
from logic_lgg.model.settings import OPTIONS, Settings
from logic_lgg.results import Interrupted, Report, format_named, refuse_table, standard_output
from logic_lgg.results.destination import is_folder
from logic_lgg.stores.database.destinations import check_destination

__all__ = ["DESCRIPTION_FORMATS", "command", "refuse_same_file"]

DESCRIPTION_FORMATS = (
    "turtle",
    "ntriples",
    "rdfxml",
    "jsonld",
    "sparql",
    "rule",
    "text",
    "dot",
    "svg",
    "html",
)

_INVOCATION = "invocation"
"""What typer calls a command's `context: typer.Context`, since --context has that name."""
_STATS_VERSION = 1


def command(
    *groups: str,
    own: Sequence[inspect.Parameter] = (),
    formats: tuple[str, ...],
    to_engine: bool = False,
    to_folder: bool = False,
) -> Callable[[Callable[..., Report]], Callable[..., None]]:
    """Make a typer command of `function(reasoner, own arguments...) -> Report`.

    The options that the groups name go to the reasoner, and the `own` ones to `**options`. The command also
    gets -o, --format and --stats. With `to_engine`, -o may name a table or a folder that the engine writes.
    With `to_folder`, it may name a folder that the result fills with queries.
    """
    shared = [flag(OPTIONS[name]) for group in groups for name in group.split()]

    def decorate(function: Callable[..., Report]) -> Callable[..., None]:
        def run(*, output: str | None, format: str | None, stats: str | None, **arguments: Any) -> None:
            from logic_lgg.reasoner import Reasoner

            started = time.monotonic()
            output = None if output == "-" else output
            given = {option.name: arguments.pop(option.name) for option in shared}
            if _INVOCATION in arguments:
                arguments["context"] = arguments.pop(_INVOCATION)
            if "stats" in inspect.signature(function).parameters:  # it has figures that cost time
                arguments["stats"] = bool(stats)
            # Before the work, so that none is lost to a typing error.
            format = format and format_named(format, formats, "this command's result")
            if stats:
                check_writable(stats)
            if output and to_folder and is_folder(output):
                format = format_named(format or "sparql", ["sparql"], "a folder of queries")
            elif output:
                _check_output(output, given if to_engine else None)
                refuse_same_file(output, stats, "-o and --stats")
            try:
                try:
                    with progress_bars():
                        report = function(
                            Reasoner(**{k: v for k, v in given.items() if v is not None}), **arguments
                        )
                    status = report.exit_status
                except Interrupted as interruption:
                    report, status = interruption.result, INTERRUPTED
                _deliver(report, output, format)
            except KeyboardInterrupt:
                say_interrupted("interrupted; nothing was written" if output else "interrupted")
                raise typer.Exit(INTERRUPTED) from None
            if report.status:
                say(report.status)
            if stats:
                figures = {
                    "version": _STATS_VERSION,
                    **report.stats,
                    "seconds": round(time.monotonic() - started, 3),
                }
                with replacing(stats) as stream:
                    stream.write(json.dumps(figures, indent=2).encode() + b"\n")
            raise typer.Exit(status)

        _, *written = inspect.signature(function, eval_str=False).parameters.values()
        named = [
            p.replace(
                name=_INVOCATION if p.name == "context" else p.name,
                annotation=_evaluated(p.annotation, function),
            )
            for p in written
            if p.kind != p.VAR_KEYWORD and p.name != "stats"
        ]
        parameters = [*named, *own, *shared, *output_options(formats)]
        run.__dict__["__signature__"] = inspect.Signature(parameters)
        run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
        run.__doc__ = function.__doc__
        return run

    return decorate


def _evaluated(annotation: Any, function: Callable[..., Report]) -> Any:
    """One annotation at a time, because `Reasoner` is imported for type checking only."""
    return eval(annotation, function.__globals__) if isinstance(annotation, str) else annotation


def _check_output(output: str, engine: dict[str, Any] | None) -> None:
    if engine:
        check_destination(
            Settings(engine["engine"], database=engine["database"], master=engine["master"]), output
        )
    else:
        refuse_table(output)
        check_writable(output)


def refuse_same_file(path: str, other: str | None, options: str) -> None:
    if other and os.path.realpath(other) == os.path.realpath(path) != os.devnull:
        raise InputError(f"{options} name the same file; give each its own", file=path)


def _deliver(report: Report, output: str | None, format: str | None) -> None:
    if not output:
        with standard_output() as stream:
            report.write(stream, format)
        return
    with suppress(BrokenPipeError), progress_bars():
        report.write(output, format)
