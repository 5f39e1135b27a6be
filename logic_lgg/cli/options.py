"""The flags of the declared options, and the groups of them that commands share."""

from __future__ import annotations

from dataclasses import Field, dataclass, fields
from inspect import Parameter
from typing import Annotated, Any

import typer

from logic_lgg.model.options import option
from logic_lgg.model.settings import OPTIONS, ReadOptions

__all__ = [
    "ALIGN",
    "ENGINE",
    "ENGINES",
    "MAX_TRIPLES",
    "ONTOLOGY",
    "PRUNE",
    "READING",
    "RULES",
    "TIMEOUT",
    "Options",
    "flag",
    "flags_of",
    "output_options",
]

Options = list[Parameter]


def flag(declared: Field[Any], *short: str) -> Parameter:
    about, name = declared.metadata, "--" + declared.name.replace("_", "-")
    described = typer.Option(
        name, *short, metavar=about["metavar"], help=about["help"], rich_help_panel=about["panel"]
    )
    kind, default = about["kind"], None if declared.default == () else declared.default
    return Parameter(
        declared.name, Parameter.KEYWORD_ONLY, default=default, annotation=Annotated[kind, described]
    )


def flags_of(request: Any, **defaults: Any) -> Options:
    """For the options of a dataclass. `defaults` are those that differ on the command line."""
    flags = (flag(declared) for declared in fields(request) if declared.metadata)
    return [one.replace(default=defaults.get(one.name, one.default)) for one in flags]


def _shared(*names: str) -> Options:
    return [flag(OPTIONS[name]) for name in names]


RULES = _shared("rules", "without", "rules_dir")
ONTOLOGY = _shared("ontology")
ALIGN = _shared("align")
PRUNE = _shared("prune")
TIMEOUT = _shared("timeout")
MAX_TRIPLES = _shared("max_triples")
ENGINE = _shared("engine")
ENGINES = _shared("engine", "memory_limit", "database", "master")
READING = flags_of(ReadOptions)


def output_options(formats: tuple[str, ...]) -> Options:
    @dataclass
    class Output:
        output: str | None = option(None, "FILE", "Write here; the extension chooses the format.", "Output")
        format: str | None = option(None, "NAME", f"One of {', '.join(formats)}.", "Output")
        stats: str | None = option(
            None, "FILE", "Write sizes, minimality, engine and time as JSON.", "Output"
        )

    output, *others = fields(Output)
    return [flag(output, "-o"), *map(flag, others)]
