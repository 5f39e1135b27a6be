"""The options of a `Reasoner`, as plain data."""

from __future__ import annotations

from dataclasses import dataclass, field
from numbers import Real

from logic_lgg.errors import InputError, suggestion

__all__ = ["ALIGNMENTS", "DEFAULT_RULES", "ENGINES", "PRUNE_LEVELS", "ReadOptions", "Settings"]

DEFAULT_RULES = "rdfs-core"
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

    def __post_init__(self) -> None:
        for option, choices in (("engine", ENGINES), ("prune", PRUNE_LEVELS), ("align", ALIGNMENTS)):
            value = getattr(self, option)
            if value not in choices:
                raise InputError(
                    f"--{option} is one of {', '.join(choices)}, not '{value}'"
                    + suggestion(str(value), choices)
                )
        if self.timeout is not None and not _is_amount(self.timeout):
            raise InputError(f"--timeout is a number of seconds, 0 or more, not {self.timeout!r}")
        if not _is_amount(self.max_triples):
            raise InputError(f"--max-triples is a number, 0 or more, not {self.max_triples!r}")


def _is_amount(value: object) -> bool:
    return isinstance(value, Real) and float(value) >= 0
