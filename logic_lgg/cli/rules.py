"""The commands `rules list`, `rules show`, `rules check` and `rules copy`."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from logic_lgg.cli.options import flag
from logic_lgg.cli.terminal import say
from logic_lgg.formats.reading.iris import checked_prefixes
from logic_lgg.formats.writing import printable
from logic_lgg.model.settings import OPTIONS
from logic_lgg.programs import RuleLibrary, catalog
from logic_lgg.results import standard_output

__all__ = ["app"]

app = typer.Typer(
    no_args_is_help=True,
    help="List, show, check and copy the rule sets and the other programs.\n\nExample: logic-lgg rules list",
)

if TYPE_CHECKING:
    _RulesDir = str | None
    _Encoding = str | None
    _Prefix = list[str] | None
else:
    _RulesDir, _Encoding, _Prefix = (flag(OPTIONS[n]).annotation for n in ("rules_dir", "encoding", "prefix"))


@app.command("list")
def list_programs(rules_dir: _RulesDir = None, encoding: _Encoding = None) -> None:
    """The rule sets and the other programs, each with what it is for.

    Example: logic-lgg rules list
    """
    from logic_lgg.engines.edits import is_older

    _print(catalog.listing(RuleLibrary(rules_dir, encoding), is_older))


@app.command()
def show(
    name: Annotated[str, typer.Argument(metavar="NAME", help="A rule set, a program, one rule or a file.")],
    rules_dir: _RulesDir = None,
    encoding: _Encoding = None,
    prefix: _Prefix = None,
) -> None:
    """The text of a rule set, of another program, or of one rule.

    Example: logic-lgg rules show rdfs9
    """
    _print(catalog.text_of(_library(encoding, prefix, rules_dir), name))


@app.command()
def check(
    names: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="NAME_OR_FILE", help="Rule sets or files, which are united; or a copy's folder."
        ),
    ] = None,
    program: Annotated[
        bool,
        typer.Option(
            "--program", metavar="", help="The files are for ask, verify or summarize, not for --rules."
        ),
    ] = False,
    rules_dir: _RulesDir = None,
    encoding: _Encoding = None,
    prefix: _Prefix = None,
) -> None:
    """Check rule files without running them. With no name, check all rule sets and programs.

    Example: logic-lgg rules check rdfs owl-rl
    """
    _print(catalog.verdicts(names or [], rules_dir, partial(_library, encoding, prefix), general=program))


@app.command()
def copy(folder: Annotated[str, typer.Argument(metavar="DIR", help="Made if it is missing.")]) -> None:
    """Copy all shipped programs to a folder, to edit them and use them with --rules-dir. Overwrites nothing.

    Example: logic-lgg rules copy my-rules
    """
    copied, kept = catalog.copy_shipped(folder)
    already = f" and left the {kept} that were there as they are" if kept else ""
    say(f"copied {copied} file{'s' * (copied != 1)} to {folder}{already}; use them with --rules-dir {folder}")


def _library(encoding: str | None, prefixes: list[str] | None, folder: str | Path | None) -> RuleLibrary:
    return RuleLibrary(folder, encoding, prefixes=checked_prefixes(prefixes or []))


def _print(lines: Iterable[str]) -> None:
    with standard_output() as stream:
        for line in lines:
            stream.write(printable(line.expandtabs(4)).encode() + b"\n")
            stream.flush()
