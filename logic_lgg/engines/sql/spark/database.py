"""Spark SQL as a database: a scratch table is a view of rows that the executors keep."""

from __future__ import annotations

import math
import os
import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from functools import reduce
from itertools import islice
from typing import Any

from py4j.protocol import Py4JError  # type: ignore[import-untyped]
from pyspark.errors import PySparkException

from logic_lgg.engines.sql.database import Database
from logic_lgg.engines.sql.flat import Key
from logic_lgg.engines.sql.patterns import possessive
from logic_lgg.engines.sql.spark.folders import Content, Folder
from logic_lgg.engines.sql.spark.session import explanation, new_session
from logic_lgg.engines.sql.tables import Part, Relation, conjunction, size
from logic_lgg.engines.sql.writing import Labels, lines_select
from logic_lgg.model.interruptions import HeldInterruption, holding_interruption

__all__ = ["Spark"]

_ROW_BITS = 33
"""monotonically_increasing_id() is a row's partition, shifted by this, plus its place in the partition."""

TASK_ROWS = 500_000
"""About how many rows one task should read, pair or write."""

ONE_TASK_ROWS = 50_000
_ONE_TASK = {
    "spark.sql.adaptive.enabled": "false",
    "spark.sql.autoBroadcastJoinThreshold": "-1",
    "spark.sql.codegen.wholeStage": "false",
    "spark.sql.codegen.factoryMode": "NO_CODEGEN",
}
"""While all tables are tiny, planning, compiling and sending take far longer than the work."""

_UPLOAD_BYTES = 2 << 20
_BATCH_ROWS = 10_000
_STOP_SECONDS, _POLL_SECONDS = 2, 0.05
_FAILURES = (Py4JError, PySparkException, ConnectionError)


class Spark(Database):
    name = "spark"
    string = "STRING"

    def __init__(self, master: str | None, memory: int | None) -> None:
        super().__init__()
        self.session = new_session(master, memory)
        self._tag = f"logic-lgg-{os.urandom(6).hex()}"
        with self.explained():
            self._usual = {setting: self.session.conf.get(setting) for setting in _ONE_TASK}
        self._largest = self._partitions = -1
        self.expect(0)

    @contextmanager
    def explained(self) -> Iterator[HeldInterruption]:
        """Ctrl-C cancels the jobs, and is raised afterwards.

        Raised inside py4j, it would have the JVM close all connections some time later, also those that
        are cleaning up by then.
        """
        with holding_interruption() as interruption, self.cancelling(interruption.is_pending):
            try:
                self.session.sparkContext.addJobTag(self._tag)
                yield interruption
            except _FAILURES as error:
                raise explanation(error) from None

    def expect(self, rows: int) -> None:
        """Suit the settings to the largest table so far. Spark merges partitions that turn out small."""
        if rows <= self._largest:
            return
        self._largest = rows
        with self.explained():
            parallelism = self.session.sparkContext.defaultParallelism
            self._partitions = 1 if self._is_tiny else max(parallelism, math.ceil(rows / TASK_ROWS))
            self.session.conf.set("spark.sql.shuffle.partitions", str(self._partitions))
            for setting, value in (_ONE_TASK if self._is_tiny else self._usual).items():
                self.session.conf.set(setting, value)

    @property
    def _is_tiny(self) -> bool:
        return self._largest < ONE_TASK_ROWS

    def store(self, select: str) -> Part:
        with self.explained():
            return self.keep(self.session.sql(select))

    def keep(self, frame: Any) -> Part:
        # The checkpoint cuts the plan off. Caching first gives it its true size, where it would otherwise
        # inherit an estimate that is multiplied up with every round.
        cached = frame.persist()
        rows, name = cached.count(), next(self._names)
        self.expect(rows)
        kept = cached.coalesce(1) if self._is_tiny else cached.select("*")
        kept.localCheckpoint().createOrReplaceTempView(name)
        cached.unpersist()
        return Part(name, rows)

    def drop(self, parts: Iterable[Part]) -> None:
        with self.explained():
            for part in parts:
                self.session.catalog.dropTempView(part.source)

    def rows(self, select: str) -> Iterator[Any]:
        with self.explained():
            rows = self.session.sql(select).toLocalIterator(prefetchPartitions=True)
        while True:
            with self.explained():  # not across the yield, which would hold Ctrl-C back in the caller
                batch = list(islice(rows, _BATCH_ROWS))
            yield from map(tuple, batch)
            if len(batch) < _BATCH_ROWS:
                return

    def upload(self, blocks: Iterable[bytes]) -> Part:
        select = "SELECT line FROM (SELECT explode(split(:text, '\\n')) AS line) l WHERE line <> ''"
        pieces = []
        for text in _pieces(blocks):
            with self.explained():
                pieces.append(self.session.sql(select, args={"text": text}).localCheckpoint())
        with self.explained():
            return self.keep(
                reduce(lambda a, b: a.union(b), pieces, self.session.sql(select, args={"text": ""}))
            )

    def matches(self, column: str, pattern: str) -> str:
        escaped = f"\\A(?:{possessive(pattern)})\\z".replace("\\", "\\\\").replace("'", "\\'")
        return f"{column} RLIKE '{escaped}'"

    def numbered(self, select: str, order: str, columns: str) -> Part:
        """A window over all rows would be one task, so each partition of the sorted rows counts its own."""
        if self._is_tiny:
            return super().numbered(select, order, columns)
        ordered = self.store(f"SELECT * FROM ({select}) u ORDER BY {order}")
        places = f"(SELECT *, monotonically_increasing_id() AS place FROM {ordered.source})"
        marked = f"(SELECT *, shiftright(place, {_ROW_BITS}) AS part FROM {places} p)"
        sizes = f"(SELECT part, count(*) AS size FROM {marked} m GROUP BY part)"
        starts = f"(SELECT part, sum(size) OVER (ORDER BY part) - size AS before FROM {sizes} s)"
        number = f"before + place - shiftleft(part, {_ROW_BITS}) + 1 AS n"
        numbers = (
            f"SELECT {self.small_side_hint('s')}*, {number} FROM {marked} m JOIN {starts} s USING (part)"
        )
        table = self.store(f"SELECT {columns} FROM ({numbers}) r")
        self.drop([ordered])
        return table

    def small_side_hint(self, alias: str) -> str:
        return "" if self._is_tiny else f"/*+ BROADCAST({alias}) */ "

    def pairing(self, left: str, right: str, keys: Sequence[str]) -> str:
        """The left rows of a heavy key are dealt into blocks, and its right rows are sent to each block."""
        listed = ", ".join(keys)
        lefts, rights = (
            f"(SELECT {listed}, count(*) AS n FROM {side} t GROUP BY {listed})" for side in (left, right)
        )
        blocks = f"CAST(least(l.n, ceil(l.n * r.n * 4 / {TASK_ROWS})) AS INT)"
        counts = f"{lefts} l JOIN {rights} r USING ({listed})"
        plan = self.store(f"SELECT {listed}, l.n * r.n AS pairs, {blocks} AS blocks FROM {counts}")
        ((pairs,),) = self.rows(f"SELECT coalesce(sum(pairs), 0) FROM {plan.source}")
        self.expect(pairs)
        on = conjunction(f"t.{key} = k.{key}" for key in keys)
        # A fixed number of partitions, or Spark would merge them, judging by the small input.
        spread = f"/*+ REPARTITION({self._partitions}, {listed}, block) */"

        def dealt(side: str, block: str) -> str:
            rows = f"SELECT t.*, {block} AS block FROM {side} t JOIN {plan.source} k ON {on}"
            return f"(SELECT /*+ MERGE */ * FROM (SELECT {spread} * FROM ({rows}) d) m)"

        sides = dealt(left, "pmod(xxhash64(t.*), blocks)"), dealt(right, "explode(sequence(0L, blocks - 1))")
        return super().pairing(*sides, [*keys, "block"])

    def check_destination(self, place: str) -> None:
        with self.explained():
            Folder(self.session, place).check()

    def export(self, place: str, dictionary: Part, shaped: Mapping[Key, Relation], labels: Labels) -> None:
        lines = sum(map(size, shaped.values()))
        self.expect(lines)
        selects = (
            lines_select(self.string, dictionary, key, relation, labels) for key, relation in shaped.items()
        )
        blocks = (
            block
            for key, relation in shaped.items()
            for _, block in self.lines(dictionary, key, relation, labels)
        )
        content = Content(map(self.session.sql, selects), blocks, lines)
        with self.explained() as interruption:
            Folder(self.session, place).write(content, confirm=interruption.release, stop=self._stop_tasks)

    def _stop_tasks(self) -> None:
        """A cancelled job fails at once, while its tasks may go on to create files for a moment."""
        self.cancel()
        context, deadline = self.session.sparkContext, time.monotonic() + _STOP_SECONDS
        with suppress(*_FAILURES):
            jobs = context._jsc.sc().statusTracker().getJobIdsForTag(self._tag)
            last = max(jobs, default=-1)
            while _is_running(context.statusTracker(), last) and time.monotonic() < deadline:
                time.sleep(_POLL_SECONDS)

    def cancel(self) -> None:
        with suppress(*_FAILURES):
            self.session.sparkContext.cancelJobsWithTag(self._tag)

    def close(self) -> None:
        """Spark frees the rows of the views once nothing refers to this session."""
        with suppress(*_FAILURES, AttributeError):  # the context may be gone when the process ends
            self.session.sparkContext.removeJobTag(self._tag)


def _is_running(tracker: Any, number: int) -> bool:
    job = tracker.getJobInfo(number)
    if not job:
        return False
    stages = filter(None, map(tracker.getStageInfo, job.stageIds))
    return job.status == "RUNNING" or any(stage.numActiveTasks for stage in stages)


def _pieces(blocks: Iterable[bytes]) -> Iterator[str]:
    for block in blocks:
        start = 0
        while start < len(block):
            end = block.find(b"\n", start + _UPLOAD_BYTES) + 1 or len(block)
            yield block[start:end].decode()
            start = end
