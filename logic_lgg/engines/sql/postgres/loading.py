"""Tables of N-Triples terms as inputs. Only rows that are not plainly canonical leave the server."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import TYPE_CHECKING

from logic_lgg.engines.sql.blocks import canonical_lines
from logic_lgg.engines.sql.loading import Staging
from logic_lgg.engines.sql.patterns import IMPLIED_DATATYPES, IRI, NODE, TERM
from logic_lgg.engines.sql.places import table_name
from logic_lgg.engines.sql.postgres.database import Postgres
from logic_lgg.errors import InputError
from logic_lgg.formats.reading.damage import Damage, TextTriple
from logic_lgg.formats.reading.lines import parse_lines
from logic_lgg.model import Description
from logic_lgg.model.progress import progress
from logic_lgg.model.settings import ReadOptions

if TYPE_CHECKING:
    from logic_lgg.formats.reading import Source

__all__ = ["TableStaging"]

_COLUMNS = (("s", "p", "o"), ("subject", "predicate", "object"), ("subject", "property", "object"))
_ONE_TERM = re.compile(
    r'[ \t]*(?:<[^>\r\n]*>|_:[^\s#<]+|"(?:[^"\\\r\n]|\\.)*"(?:@[\w-]+|\^\^<[^>\s]*>)?)[ \t]*'
)
_BATCH_ROWS = 20_000
_SHOWN = 200


class TableStaging(Staging):
    def __init__(self, database: Postgres) -> None:
        super().__init__(database)
        self._postgres = database

    def add(self, scope: int, source: Source, options: ReadOptions) -> Description:
        if table_name(source) is None:
            return super().add(scope, source, options)
        place, database = str(source), self._postgres
        columns = (f"CAST({column} AS TEXT){database.by_bytes}" for column in self._columns(place))
        named = ", ".join(f"{column} AS {name}" for column, name in zip(columns, "spo", strict=True))
        checks = [*map(database.matches, "spo", (NODE, IRI, TERM))]
        checks += (f"right(o, {len(ending)}) <> '{ending}'" for ending in IMPLIED_DATATYPES)
        with progress(f"loading {place}"):
            # A copy, so that every later step sees the same rows whatever others do to the table.
            copy = database.store(
                f"SELECT *, coalesce({' AND '.join(checks)}, FALSE) AS plain "
                f"FROM (SELECT {named} FROM {database.identifier(place)}) t"
            )
            self._scratch.append(copy)
            damage = Damage(place, options.lenient, "row")
            odd = database.rows(f"SELECT s, p, o FROM {copy.source} WHERE NOT plain ORDER BY s, p, o")
            tidied = self._uploaded(_blocks(odd, damage))
        damage.report()
        self._add_select(scope, f"SELECT s, p, o FROM {copy.source} WHERE plain UNION ALL {tidied}")
        return Description((), name=place)

    def _columns(self, place: str) -> list[str]:
        columns = self._postgres.columns(place)
        lower = {name.lower(): quoted for name, quoted in columns.items()}
        for names in _COLUMNS:
            if all(name in lower for name in names):
                return [lower[name] for name in names]
        if len(columns) != 3:
            raise InputError(
                "a table of triples has three columns, or has s, p, o or subject, predicate, object; "
                f"this one has {', '.join(columns) or 'none'}",
                file=place,
            )
        return list(columns.values())


def _blocks(rows: Iterator[Sequence[str | None]], damage: Damage) -> Iterator[bytes]:
    while batch := list(islice(rows, _BATCH_ROWS)):
        yield canonical_lines(triple for row in batch for triple in _parsed(row, damage))


def _parsed(row: Sequence[str | None], damage: Damage) -> list[TextTriple]:
    line = " ".join("NULL" if term is None else term for term in row)
    cause = "each column must hold one term in N-Triples syntax"
    if all(term and _ONE_TERM.fullmatch(term) for term in row):
        numbered = [(1, f"{line} .")]
        try:
            return list(parse_lines(numbered, Damage(damage.name, lenient=False)))
        except InputError as error:
            cause = error.cause
        trial = Damage(damage.name, lenient=True)
        if damage.lenient and (mended := list(parse_lines(numbered, trial))):
            damage.mended += trial.mended
            return mended
    damage.skip(f"in the row {line[:_SHOWN]!r}: {cause}")
    return []
