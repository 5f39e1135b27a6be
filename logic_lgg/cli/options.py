"""The flags of the declared options, and the groups of them that commands share."""

from __future__ import annotations

from dataclasses import Field, dataclass, fields
from inspect import Parameter
from typing import Annotated, Any

import typer

from logic_lgg.model.options import option
from logic_lgg.model.settings import ReadOptions

__all__ = ["ENDPOINT", "ENGINES", "LOGIC", "READING", "SEARCH", "flag", "flags_of", "output_options"]

LOGIC = "rules without rules_dir ontology declared"
SEARCH = "align prune timeout max_triples"
ENGINES = "engine memory_limit database master"
ENDPOINT = "endpoint_timeout contact"
READING = " ".join(declared.name for declared in fields(ReadOptions))


def flag(declared: Field[Any], *short: str) -> Parameter:
    about, name = declared.metadata, "--" + declared.name.replace("_", "-")
    described = typer.Option(
        name, *short, metavar=about["metavar"], help=about["help"], rich_help_panel=about["panel"]
    )
    kind, default = about["kind"], None if declared.default == () else declared.default
    return Parameter(
        declared.name, Parameter.KEYWORD_ONLY, default=default, annotation=Annotated[kind, described]
    )


def flags_of(request: Any, **defaults: Any) -> list[Parameter]:
    """For the options of a dataclass. `defaults` are those that differ on the command line."""
    flags = (flag(declared) for declared in fields(request) if declared.metadata)
    return [one.replace(default=defaults.get(one.name, one.default)) for one in flags]


def output_options(formats: tuple[str, ...]) -> list[Parameter]:
    @dataclass
    class Output:
        output: str | None = option(None, "FILE", "Write here; the extension chooses the format.", "Output")
        format: str | None = option(None, "NAME", f"One of {', '.join(formats)}.", "Output")
        stats: str | None = option(
            None, "FILE", "Write sizes, minimality, engine and time as JSON.", "Output"
        )

    output, *others = fields(Output)
    return [flag(output, "-o"), *map(flag, others)]
