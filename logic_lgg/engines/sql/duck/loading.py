"""Loads blocks of lines into DuckDB, several at a time.

Each block is split at its spaces, and its distinct terms get keys of their own. Only those terms are checked,
and only they are kept as text. A block with a term that is not plainly canonical is tidied and loaded again.
"""

from __future__ import annotations

import glob
import threading
from codecs import BOM_UTF8
from collections import deque
from collections.abc import Iterable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from itertools import count

import duckdb

from logic_lgg.engines.sql.blocks import Block
from logic_lgg.engines.sql.duck.database import DuckDB, quoted
from logic_lgg.engines.sql.loading import Staging, coded_select, scoped
from logic_lgg.engines.sql.patterns import IMPLIED_DATATYPES, TERM
from logic_lgg.engines.sql.tables import Part

__all__ = ["BlockStaging"]

_MOST_WORKERS = 8
_DELIMITER = "\x01"
_SPLIT = """
CREATE TEMP TABLE split AS
SELECT w[1] AS s, coalesce(w[2], '') AS p,
       CASE WHEN w[-1] <> '.' OR len(w) < 4 THEN '' WHEN len(w) = 4 THEN w[3]
            ELSE substr(line, length(w[1]) + length(w[2]) + 3)[:-3] END AS o
FROM (SELECT line, string_split(line, ' ') AS w
      FROM read_csv({path}, columns = {{'line': 'VARCHAR'}}, delim = {delimiter}, quote = '', escape = '',
                    new_line = '\\n', header = false, auto_detect = false, hive_partitioning = false,
                    compression = 'none', max_line_size = {size}, buffer_size = {size})
      WHERE NOT starts_with(line, '#'))
"""
_TERMS = """
CREATE TEMP TABLE terms AS
SELECT text, CAST(row_number() OVER () AS INTEGER) AS id
FROM (SELECT s AS text FROM split UNION SELECT p FROM split UNION SELECT o FROM split)
"""
_ODD = f"""
SELECT (SELECT count(*) FROM split WHERE starts_with(s, '"') OR NOT starts_with(p, '<'))
     + (SELECT count(*) FROM terms WHERE NOT regexp_full_match(text, {quoted(TERM)})
        {"".join(f" OR ends_with(text, {quoted(ending)})" for ending in IMPLIED_DATATYPES)})
"""


class BlockStaging(Staging):
    def __init__(self, database: DuckDB) -> None:
        super().__init__(database)
        self._duck = database
        self._files = count()
        self._keys = 0
        self._lock = threading.Lock()
        database.execute("CREATE TABLE staged_terms (scope INTEGER, key BIGINT, text VARCHAR)")
        database.execute("CREATE TABLE staged_triples (scope INTEGER, s BIGINT, p BIGINT, o BIGINT)")

    def add_blocks(self, scope: int, blocks: Iterable[Block]) -> None:
        workers = min(self._duck.threads, _MOST_WORKERS)
        running: deque[Future[None]] = deque()
        try:
            with ThreadPoolExecutor(workers) as pool:
                for block in blocks:
                    running.append(pool.submit(self._add_block, scope, block))
                    # Waiting in order bounds the memory, and makes the first bad line the one reported.
                    if len(running) > workers:
                        running.popleft().result()
                while running:
                    running.popleft().result()
        except Exception:
            for table in ("staged_terms", "staged_triples"):
                self._duck.execute(f"DELETE FROM {table} WHERE scope = {scope}")
            raise

    def _add_block(self, scope: int, block: Block) -> None:
        with self._duck.explained():
            if block.file is None or not self._load(scope, block.data, checked=True):
                self._load(scope, block.canonical(), checked=False)

    def _load(self, scope: int, data: bytes, *, checked: bool) -> bool:
        """False if a check failed, and then nothing is loaded."""
        if checked and (_DELIMITER.encode() in data or data.startswith(BOM_UTF8)):
            return False  # the CSV reader would drop these
        path = self._duck.folder / f"block{next(self._files)}"
        with self._duck.connection.cursor() as cursor:
            try:
                path.write_bytes(data)
                name = quoted(glob.escape(str(path)))
                cursor.execute(_SPLIT.format(path=name, delimiter=quoted(_DELIMITER), size=len(data) + 64))
            except duckdb.InvalidInputException:
                if checked:
                    return False  # not UTF-8
                raise
            finally:
                path.unlink(missing_ok=True)
            terms = cursor.execute(_TERMS).fetchall()[0][0]
            if checked and cursor.execute(_ODD).fetchall()[0][0]:
                return False
            with self._lock:
                first, self._keys = self._keys, self._keys + terms
            start = f"CAST({first} AS BIGINT)"
            cursor.execute(
                f"INSERT INTO staged_terms SELECT {scope}, {start} + id, {scoped('text', scope)} FROM terms"
            )
            keys = f"SELECT {scope}, {start} + c0, {start} + c1, {start} + c2"
            cursor.execute(
                f"INSERT INTO staged_triples {keys} FROM ({coded_select('split', 'terms', 'text')})"
            )
        return True

    def texts(self) -> str:
        return "staged_terms"

    def coded(self, dictionary: Part, groups: Sequence[Sequence[int]]) -> list[Part]:
        database = self._duck
        codes = database.store(f"SELECT key, id FROM staged_terms JOIN {dictionary.source} USING (text)")
        database.execute("DROP TABLE staged_terms")
        parts = []
        for group in groups:
            scopes = ", ".join(map(str, group))
            select = coded_select(
                f"(SELECT * FROM staged_triples WHERE scope IN ({scopes}))", codes.source, "key"
            )
            parts.append(database.store(f"SELECT DISTINCT * FROM ({select})"))
        database.execute("DROP TABLE staged_triples")
        database.drop([codes])
        return parts
