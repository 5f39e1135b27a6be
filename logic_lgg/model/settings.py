"""The options of a `Reasoner`, which commands share."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from numbers import Real
from typing import Any

from logic_lgg.errors import InputError, suggestion
from logic_lgg.model.options import option

__all__ = ["DEFAULT_RULES", "ENGINES", "OPTIONS", "Logic", "ReadOptions", "Settings"]

DEFAULT_RULES = "rdfs-core"
ENGINES = ("auto", "clingo", "duckdb", "postgres", "spark", "pydatalog")
PRUNE_LEVELS = ("full", "core", "none")
ALIGNMENTS = ("position", "name")


_LOGIC, _SEARCH, _ENGINE, _INPUT, _ENDPOINT = "Logic", "Search", "Engine", "Input", "Endpoint"


@dataclass(frozen=True)
class Logic:
    rules: tuple[Any, ...] = option(
        (),
        "NAME_OR_FILE",
        f"A set, or a .lp or .rq file of entailment rules; repeatable. Default: {DEFAULT_RULES}.",
        _LOGIC,
    )
    without: tuple[str, ...] = option((), "RULE", "Switch one named rule off; repeatable.", _LOGIC)
    rules_dir: str | None = option(
        None, "DIR", "Your copy of the rules; its files replace the shipped ones.", _LOGIC
    )
    ontology: tuple[Any, ...] = option((), "FILE", "Background knowledge; repeatable.", _LOGIC)


@dataclass(frozen=True)
class ReadOptions:
    input_format: str | None = option(
        None, "NAME", "The inputs' format, if it cannot be told from them.", _INPUT
    )
    base: str | None = option(None, "IRI", "The base for relative IRIs.", _INPUT)
    encoding: str | None = option(None, "NAME", "For files that are not Unicode, such as cp1252.", _INPUT)
    lenient: bool = option(False, "", "Accept invalid IRIs; skip bad lines and count them.", _INPUT)
    relax: bool = option(False, "", "Read any SPARQL query: keep its patterns, and drop the rest.", _INPUT)
    prefix: tuple[Any, ...] = option(
        (), "NAME=IRI", "A prefix that queries do not declare; repeatable.", _INPUT
    )
    """A `Reasoner` makes pairs of a name and a namespace of these."""
    context: tuple[Any, ...] = option((), "URL=FILE", "A copy of a JSON-LD context; repeatable.", _INPUT)

    def __post_init__(self) -> None:
        self.context_copies()

    def context_copies(self) -> list[tuple[str, str]]:
        """Each URL with its file. `context` holds mappings, or strings as the command line gives them."""
        copies = []
        for given in self.context:
            pairs = given.items() if isinstance(given, Mapping) else [str(given).rpartition("=")[::2]]
            for url, file in pairs:
                if not (url and file and isinstance(file, str | os.PathLike)):
                    raise InputError(f"--context takes URL=FILE, not {given!r}")
                copies.append((str(url), os.path.expanduser(file)))
        return copies


@dataclass(frozen=True)
class Settings:
    engine: str = option("auto", "NAME", f"One of {', '.join(ENGINES)}.", _ENGINE)
    prune: str = option(
        "full",
        "|".join(PRUNE_LEVELS),
        "core drops what simple entailment gives back; full also what the rules and the ontology do.",
        _SEARCH,
    )
    align: str = option("position", "|".join(ALIGNMENTS), "How answer variables pair up.", _LOGIC)
    timeout: float | None = option(60, "SECONDS", "Budget for search; inf for none.", _SEARCH, kind=float)
    max_triples: int = option(50_000_000, "N", "Refuse a larger cover.", _SEARCH)
    rewrite: bool = option(False, "", "Write a query for stores that do no reasoning.", "Output")
    declared: bool = option(False, "", "No fast paths: clingo grounds each program in rules/. Slow.", _LOGIC)
    memory_limit: str | None = option(
        None, "SIZE", "Such as 2GB. Beyond it DuckDB spills to disk, and a grounding stops.", _ENGINE
    )
    database: str | None = option(
        None, "URL", "The PostgreSQL server for --engine postgres.", _ENGINE, secret=True
    )
    master: str | None = option(None, "URL", "The Spark master for --engine spark.", _ENGINE)
    endpoint_timeout: float | None = option(
        None,
        "SECONDS",
        "How long the endpoint may be silent before it is asked again. Default: 70.",
        _ENDPOINT,
        kind=float | None,
    )
    contact: str | None = option(
        None, "TEXT", "Your e-mail or web address, for the User-Agent header.", _ENDPOINT
    )
    reading: ReadOptions = field(default_factory=ReadOptions)

    @property
    def names_engine(self) -> bool:
        return self.engine != "auto" or bool(self.database or self.master)

    def __post_init__(self) -> None:
        for name, choices in (("engine", ENGINES), ("prune", PRUNE_LEVELS), ("align", ALIGNMENTS)):
            value = getattr(self, name)
            if value not in choices:
                raise InputError(
                    f"--{name} is one of {', '.join(choices)}, not '{value}'"
                    + suggestion(str(value), choices)
                )
        if self.timeout is not None and not _is_amount(self.timeout):
            raise InputError(f"--timeout is a number of seconds, 0 or more, not {self.timeout!r}")
        if (silence := self.endpoint_timeout) is not None and not (_is_amount(silence) and silence):
            raise InputError(f"--endpoint-timeout is a number of seconds above 0, not {silence!r}")
        if not _is_amount(self.max_triples):
            raise InputError(f"--max-triples is a number, 0 or more, not {self.max_triples!r}")


OPTIONS = {one.name: one for part in (Logic, Settings, ReadOptions) for one in fields(part) if one.metadata}


def _is_amount(value: object) -> bool:
    return isinstance(value, Real) and float(value) >= 0
