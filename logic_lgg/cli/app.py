"""Finds the command, runs it, and turns each way of ending into a message and an exit status."""

from __future__ import annotations

import gc
import importlib
import os
import sys
from collections.abc import Iterable, Sequence
from typing import Annotated, NoReturn, TextIO

import typer

from logic_lgg import __version__
from logic_lgg.cli.plain_values import PlainValuesCommand, PlainValuesGroup
from logic_lgg.cli.signals import end_on_signals, repeat_lost_interruptions, say_interrupted
from logic_lgg.cli.statuses import INTERRUPTED
from logic_lgg.cli.terminal import say, show_messages
from logic_lgg.errors import LggError, LimitError
from logic_lgg.model.interruptions import follows_interruption
from logic_lgg.model.memory import available_memory, size_text

__all__ = ["COMMANDS", "build_app", "run"]

_GROUPS = {
    "I have graphs": {
        "lgg": "lgg",
        "diff": "diff",
        "summarize": "summarize",
        "saturate": "lgg",
        "prune": "lgg",
        "size": "lgg",
    },
    "I have queries (lgg, diff, prune and saturate take them too)": {
        "rewrite": "reasoning",
        "answer": "reasoning",
        "entails": "reasoning",
        "precision": "reasoning",
    },
    "I have a log of queries": {"cluster": "cluster"},
    "I have examples in a graph": {"common": "common", "learn": "learn"},
    "I have rules": {"rules": "rules", "explain": "reasoning", "ask": "ask", "verify": "verify"},
}
"""Under each heading of `--help`, its commands and the module of this package that defines each."""
COMMANDS = {name: (heading, module) for heading, group in _GROUPS.items() for name, module in group.items()}


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"logic-lgg {__version__}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool,
        typer.Option(
            "--version", metavar="", callback=_print_version, is_eager=True, help="Show the version."
        ),
    ] = False,
) -> None:
    """What RDF graphs, SPARQL queries or resources have in common: their least general generalization (lgg).

    Exit status: 0 done or yes; 1 no; 2 bad input; 3 a limit was reached; 130 interrupted.
    """


def build_app(names: Iterable[str] = COMMANDS) -> typer.Typer:
    app = typer.Typer(
        cls=PlainValuesGroup,
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_root)
    for name in names:
        heading, home = COMMANDS[name]
        module = importlib.import_module(f"logic_lgg.cli.{home}")
        if hasattr(module, "app"):
            app.add_typer(module.app, name=name, rich_help_panel=heading)
        else:
            app.command(name, cls=PlainValuesCommand, rich_help_panel=heading)(getattr(module, name))
    return app


def run() -> NoReturn:
    # Runs build millions of tuples and hardly any cycles; frequent collections would slow them down.
    gc.set_threshold(1_000_000, 50, 100)
    show_messages()
    end_on_signals()
    repeat_lost_interruptions()
    named = [word for word in sys.argv[1:2] if word in COMMANDS]
    status = 0
    try:
        build_app(named or COMMANDS)(prog_name="logic-lgg")
    except LggError as error:
        say(str(error) if error.exit_status == 1 else f"error: {error}")
        status = error.exit_status
    except MemoryError:
        say(f"error: {_out_of_memory(sys.argv[1:])}")
        status = LimitError.exit_status
    except (KeyboardInterrupt, Exception) as error:
        if not follows_interruption(error):  # an extension that is being loaded makes an ImportError of it
            raise
        say_interrupted()
        status = INTERRUPTED
    finally:
        for stream in filter(None, (sys.stdout, sys.stderr)):
            _abandon_if_broken(stream)
        gc.freeze()  # or Python would walk all that the run has built, several times, as it shuts down
    sys.exit(status)


def _out_of_memory(arguments: Sequence[str]) -> str:
    """With the options that could help, of those that the command has and that were not given."""
    given = {word.partition("=")[0] for word in arguments}
    advice = {
        "--engine": "--engine duckdb, which keeps N-Triples on disk",
        "--memory-limit": "--memory-limit, beyond which DuckDB spills to disk",
    }
    command = typer.main.get_command(build_app([word for word in arguments[:1] if word in COMMANDS]))
    offered = {
        flag for each in getattr(command, "commands", {}).values() for one in each.params for flag in one.opts
    }
    left = [text for flag, text in advice.items() if flag in offered - given]
    memory = available_memory()
    had = f" ({size_text(memory)})" if memory else ""
    return f"out of memory{had}; try {', and '.join(left) or 'smaller inputs, or more memory'}"


def _abandon_if_broken(stream: TextIO) -> None:
    """Otherwise Python would try to flush it again while it shuts down, and complain."""
    try:
        stream.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
