"""One PostgreSQL session. All scratch tables are temporary, so the server drops them however a run ends."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from typing import Any

import psycopg
from psycopg import sql
from psycopg.conninfo import conninfo_to_dict

from logic_lgg.engines.sql.database import Database
from logic_lgg.engines.sql.flat import Key
from logic_lgg.engines.sql.places import table_name
from logic_lgg.engines.sql.tables import Part, Relation, conjunction
from logic_lgg.engines.sql.writing import Labels, terms_select
from logic_lgg.errors import InputError, LggError, LimitError

__all__ = ["Postgres"]

_OLDEST = 14
_BATCH_ROWS = 20_000
_LONGEST_NAME = 63
_NAME = r'"(?:[^"]|"")+"|[^."][^.]*'
_SESSION = {
    "join_collapse_limit": "1",  # see joins.py
    "enable_nestloop": "off",  # there are no indexes, so a wrong estimate would cost quadratic time
    "jit": "off",
    "cursor_tuple_fraction": "1",
    "work_mem": "128MB",
    "temp_buffers": "256MB",
}


class Postgres(Database):
    name = "postgres"
    string = "TEXT"
    by_bytes = ' COLLATE "C"'

    def __init__(self, url: str) -> None:
        super().__init__()
        self._connection = _connect(url)
        info = self._connection.info
        if info.server_version < _OLDEST * 10_000 or info.parameter_status("server_encoding") != "UTF8":
            self.close()
            raise InputError(f"--database must name a UTF8 database on PostgreSQL {_OLDEST} or later")
        for setting, value in _SESSION.items():
            self._execute(f"SET {setting} = '{value}'")

    @contextmanager
    def explained(self, place: str | None = None) -> Iterator[None]:
        """`place` is the user's table, if a statement names one."""
        try:
            yield
        except psycopg.Error as error:
            message = error.diag.message_primary or str(error).partition("\n")[0]
            if isinstance(error, psycopg.errors.DuplicateTable):
                raise InputError(
                    "this table exists, and is never overwritten; name a new one", file=place
                ) from None
            if self._connection.closed:
                raise LggError(f"the connection to the database was lost: {message}") from None
            if (error.sqlstate or "").startswith(("53", "54", "57")):  # resources, limits, timeouts
                raise LimitError(f"PostgreSQL reached a limit: {message}") from None
            raise InputError(f"PostgreSQL refused: {message}", file=place) from None

    def _execute(self, statement: str) -> int:
        with self.explained():
            return self._connection.execute(statement.encode()).rowcount

    def identifier(self, place: str) -> str:
        """The quoted form of `table:NAME` or `table:SCHEMA.NAME`."""
        match = re.fullmatch(rf"(?:({_NAME})\.)?({_NAME})", table_name(place) or "")
        written = [name for name in match.groups() if name] if match else []
        names = [name[1:-1].replace('""', '"') if name[0] == '"' else name for name in written]
        if not names or any(not name.isprintable() or len(name.encode()) > _LONGEST_NAME for name in names):
            raise InputError(
                f"name a table as table:NAME or table:SCHEMA.NAME, in at most {_LONGEST_NAME} bytes each",
                file=place,
            )
        return sql.Identifier(*names).as_string(self._connection)

    def columns(self, place: str) -> dict[str, str]:
        """The name of each column of a user's table, and its quoted form."""
        with self.explained(place):
            found = self._connection.execute(f"SELECT * FROM {self.identifier(place)} LIMIT 0".encode())
        return {c.name: sql.Identifier(c.name).as_string(self._connection) for c in found.description or ()}

    def store(self, select: str) -> Part:
        name = next(self._names)
        rows = self._execute(f"CREATE TEMPORARY TABLE {name} AS {select}")
        self._execute(f"ANALYZE {name}")
        return Part(name, rows)

    def drop(self, parts: Iterable[Part]) -> None:
        for part in parts:
            self._execute(f"DROP TABLE pg_temp.{part.source}")

    def rows(self, select: str) -> Iterator[Any]:
        with self.explained(), self._connection.cursor(next(self._names), withhold=True) as cursor:
            cursor.execute(select.encode())
            while batch := cursor.fetchmany(_BATCH_ROWS):
                yield from batch

    def upload(self, blocks: Iterable[bytes]) -> Part:
        name, rows = next(self._names), 0
        self._execute(f"CREATE TEMPORARY TABLE {name} (line TEXT{self.by_bytes})")
        # One COPY for each block, because the blocks may come from a cursor on this connection.
        for block in blocks:
            with self.explained(), self._connection.cursor() as cursor:
                with cursor.copy(f"COPY {name} FROM STDIN".encode()) as copy:
                    copy.write(block.replace(b"\\", b"\\\\"))
                rows += cursor.rowcount
        self._execute(f"ANALYZE {name}")
        return Part(name, rows)

    def matches(self, column: str, pattern: str) -> str:
        return f"{column} ~ {sql.Literal(f'^(?:{pattern})$').as_string(self._connection)}"

    def difference(self, select: str, known: str, columns: Sequence[str]) -> str:
        same = conjunction(f"k.{column} = f.{column}" for column in columns)
        return f"SELECT f.* FROM ({select}) f WHERE NOT EXISTS (SELECT 1 FROM {known} k WHERE {same})"

    def check_destination(self, place: str) -> None:
        self._create(place, [], keep=False)

    def export(self, place: str, dictionary: Part, shaped: Mapping[Key, Relation], labels: Labels) -> None:
        selects = [
            terms_select(self.string, dictionary, key, relation, labels) for key, relation in shaped.items()
        ]
        self._create(place, selects, keep=True)

    def _create(self, place: str, selects: Sequence[str], *, keep: bool) -> None:
        table, execute = self.identifier(place), self._connection.execute
        with self.explained(place), self._connection.transaction(force_rollback=not keep):
            execute(f"CREATE TABLE {table} (s TEXT NOT NULL, p TEXT NOT NULL, o TEXT NOT NULL)".encode())
            for select in selects:
                execute(f"INSERT INTO {table} SELECT s, p, o FROM ({select}) w".encode())

    def cancel(self) -> None:
        with suppress(psycopg.Error):
            self._connection.cancel_safe()

    def close(self) -> None:
        self._connection.close()


def _connect(url: str) -> psycopg.Connection[Any]:
    """libpq quotes what it cannot parse, and takes pieces of an unescaped password for a host or a port."""
    advice = (
        "in a URL such as postgresql://user:password@host/name, percent-encode any @, / or % of the password"
    )
    try:
        given = conninfo_to_dict(url)
    except (psycopg.Error, ValueError):
        raise InputError(f"--database is neither a URL nor a connection string; {advice}") from None
    defaults = {"connect_timeout": 10, "application_name": "logic-lgg"}
    settings: dict[str, Any] = {**defaults, **given, "client_encoding": "UTF8"}
    try:
        return psycopg.connect(**settings, autocommit=True, prepare_threshold=None)
    except (psycopg.Error, ValueError) as error:
        is_ambiguous = re.match(r"\w+://[^:@]*:.*[@/].*@", url, re.DOTALL)
        cause = advice if is_ambiguous else str(error).partition("\n")[0].removeprefix("connection failed: ")
        raise InputError(f"cannot connect to the database: {cause}") from None
