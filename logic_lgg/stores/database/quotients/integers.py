"""Two things that standard SQL lacks: a hash of integers, and a way to send many of them."""

from __future__ import annotations

from collections.abc import Iterable

from logic_lgg.engines.sql.database import Database
from logic_lgg.engines.sql.tables import Part

__all__ = ["hashed", "uploaded"]

_HASHES = {
    "duckdb": "hash(xor(hash(xor(hash({0}), hash({seed}))), hash({1})))",
    "postgres": "hashtextextended(concat({0}, ' ', {1}), {seed})",
    "spark": "xxhash64({seed}, {0}, {1})",
}


def hashed(database: Database, one: str, other: str, seed: int) -> str:
    """SQL for 64 bits that look random."""
    return _HASHES[database.name].format(one, other, seed=seed)


def uploaded(database: Database, pairs: Iterable[tuple[int, int]]) -> Part:
    lines = database.upload(["".join(f"{one} {other}\n" for one, other in pairs).encode()])
    one, other = (f"CAST(split_part(line, ' ', {place}) AS BIGINT)" for place in (1, 2))
    return database.store(f"SELECT {one} AS c0, {other} AS c1 FROM {lines.source} l")
