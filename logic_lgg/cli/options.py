"""The options that commands share. Each but the output ones is an argument of `Reasoner`."""

from __future__ import annotations

import inspect
from typing import Annotated, Any

import typer

from logic_lgg.model.settings import ENGINES as ENGINE_NAMES
from logic_lgg.model.settings import Settings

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
    "output_options",
]

Options = list[inspect.Parameter]


def _option(panel: str, flags: str, kind: Any, default: Any, metavar: str | None, help: str) -> Options:
    names = flags.split()
    option = typer.Option(*names, metavar=metavar, help=help, rich_help_panel=panel)
    name = names[0].removeprefix("--").replace("-", "_")
    return [
        inspect.Parameter(
            name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=Annotated[kind, option]
        )
    ]


_LOGIC, _SEARCH, _ENGINE, _INPUT, _OUTPUT = "Logic", "Search", "Engine", "Input", "Output"
_TEXT, _TEXTS = str | None, list[str] | None

RULES = [
    *_option(
        _LOGIC, "--rules", _TEXTS, None, "NAME_OR_FILE", "Entailment rules; repeatable. Default: rdfs-core."
    ),
    *_option(_LOGIC, "--without", _TEXTS, None, "RULE", "Switch one named rule off; repeatable."),
    *_option(
        _LOGIC,
        "--rules-dir",
        _TEXT,
        None,
        "DIR",
        "Your copy of the rules; its files replace the shipped ones.",
    ),
]
ONTOLOGY = _option(_LOGIC, "--ontology", _TEXTS, None, "FILE", "Background knowledge; repeatable.")
ALIGN = _option(_LOGIC, "--align", str, Settings.align, "position|name", "How answer variables pair up.")
PRUNE = _option(
    _SEARCH,
    "--prune",
    str,
    Settings.prune,
    "full|core|none",
    "core drops what simple entailment gives back; full also what the rules and the ontology do.",
)
TIMEOUT = _option(
    _SEARCH, "--timeout", float, Settings.timeout, "SECONDS", "Budget for search; inf for none."
)
MAX_TRIPLES = _option(_SEARCH, "--max-triples", int, Settings.max_triples, "N", "Refuse a larger cover.")
ENGINE = _option(_ENGINE, "--engine", str, Settings.engine, "NAME", f"One of {', '.join(ENGINE_NAMES)}.")
ENGINES = [
    *ENGINE,
    *_option(
        _ENGINE, "--memory-limit", _TEXT, None, "SIZE", "DuckDB spills to disk beyond this, such as 2GB."
    ),
    *_option(_ENGINE, "--database", _TEXT, None, "URL", "The PostgreSQL server for --engine postgres."),
    *_option(_ENGINE, "--master", _TEXT, None, "URL", "The Spark master for --engine spark."),
]
READING = [
    *_option(
        _INPUT, "--input-format", _TEXT, None, "NAME", "The inputs' format, if it cannot be told from them."
    ),
    *_option(_INPUT, "--base", _TEXT, None, "IRI", "The base for relative IRIs."),
    *_option(_INPUT, "--encoding", _TEXT, None, "NAME", "For files that are not Unicode, such as cp1252."),
    *_option(_INPUT, "--lenient", bool, False, "", "Accept invalid IRIs; skip bad lines and count them."),
    *_option(_INPUT, "--relax", bool, False, "", "Drop FILTER, OPTIONAL, MINUS and VALUES from queries."),
]


def output_options(formats: tuple[str, ...]) -> Options:
    return [
        *_option(
            _OUTPUT, "--output -o", _TEXT, None, "FILE", "Write here; the extension chooses the format."
        ),
        *_option(_OUTPUT, "--format", _TEXT, None, "NAME", f"One of {', '.join(formats)}."),
        *_option(
            _OUTPUT, "--stats", _TEXT, None, "FILE", "Write sizes, minimality, engine and time as JSON."
        ),
    ]
