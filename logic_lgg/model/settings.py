"""The options of a `Reasoner`, as plain data."""

from __future__ import annotations

from dataclasses import dataclass, field

__all__ = ["ALIGNMENTS", "ENGINES", "PRUNE_LEVELS", "ReadOptions", "Settings"]

ENGINES = ("auto", "clingo", "duckdb", "postgres", "spark", "pydatalog")
PRUNE_LEVELS = ("full", "core", "none")
ALIGNMENTS = ("position", "name")


@dataclass(frozen=True)
class ReadOptions:
    input_format: str | None = None
    base: str | None = None
    encoding: str | None = None
    lenient: bool = False
    relax: bool = False


@dataclass(frozen=True)
class Settings:
    engine: str = "auto"
    prune: str = "full"
    align: str = "position"
    timeout: float | None = 60
    max_triples: int = 50_000_000
    memory_limit: str | None = None
    database: str | None = field(default=None, repr=False)  # may hold a password
    master: str | None = None
    reading: ReadOptions = ReadOptions()
