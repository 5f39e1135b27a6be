"""N-Triples that the executors read themselves. Only the odd lines come to the driver."""

from __future__ import annotations

import logging
import os
import re
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from itertools import groupby, islice
from operator import itemgetter
from typing import TYPE_CHECKING

from logic_lgg.engines.sql.blocks import LineFile, NotLines
from logic_lgg.engines.sql.loading import Staging, split_lines
from logic_lgg.engines.sql.patterns import IMPLIED_DATATYPES, LINE
from logic_lgg.engines.sql.places import is_url
from logic_lgg.engines.sql.spark.database import Spark
from logic_lgg.engines.sql.spark.folders import download, spark_path
from logic_lgg.engines.sql.spark.listing import Entry, listing
from logic_lgg.engines.sql.tables import Part
from logic_lgg.errors import InputError, LggError, LimitError, abridged
from logic_lgg.files.opening import FilePath, compression_of, display_name
from logic_lgg.model import Description
from logic_lgg.model.leftovers import scratch
from logic_lgg.model.progress import progress
from logic_lgg.model.settings import ReadOptions

if TYPE_CHECKING:
    from logic_lgg.formats.reading import Source

__all__ = ["PathStaging"]

_log = logging.getLogger(__name__)

_LINE_BYTES = 100
_BATCH_LINES = 20_000
_EXTENSIONS = {".gz": "gzip", ".bz2": "bzip2"}
_PATTERN = re.compile(r"[*?\[\]{}\\,:%]")


class PathStaging(Staging):
    def __init__(self, database: Spark) -> None:
        super().__init__(database)
        self._spark = database

    def add(self, scope: int, source: Source, options: ReadOptions) -> Description:
        """A URL or a folder is one graph, however many files it has."""
        if not isinstance(source, str | os.PathLike) or not (is_url(source) or os.path.isdir(source)):
            return super().add(scope, source, options)
        name, files = display_name(source), {}

        def file_at(url: str) -> LineFile:
            base = url.rpartition("/")[2]
            files[url] = LineFile(
                name if name.endswith(base) else f"{name.rstrip('/')}/{base}", options, quads=False
            )
            return files[url]

        if options.encoding:
            raise InputError("Spark reads folders and URLs as UTF-8, so --encoding cannot apply", file=name)
        try:
            with progress(f"loading {name}"):
                self._add_select(scope, self._read_folder(source, file_at))
        except NotLines:
            raise InputError(
                "Spark reads folders and URLs as N-Triples, but this holds Turtle", file=name
            ) from None
        for file in files.values():
            file.report()
        return Description((), name=name)

    def add_file(self, scope: int, path: FilePath, file: LineFile) -> None:
        if _suits_spark(path):
            try:
                self._add_select(scope, self._read(spark_path(path), 1, lambda _: file))
                return
            except (InputError, LimitError):
                raise
            except LggError:
                pass  # the executors cannot see it, or it is damaged, which the driver then explains
        super().add_file(scope, path, file)

    def _read_folder(self, source: FilePath, file_at: Callable[[str], LineFile]) -> str:
        name = display_name(source)
        with self._spark.explained():
            found = listing(self._spark.session, source)
        if found.skipped:
            _log.warning("%s: skipped hidden files: %s", name, abridged(found.skipped))
        selects, left = [], found.hidden
        if found.visible or not left:
            try:
                selects.append(self._read(found.pattern, len(found.visible), file_at))
            except (InputError, LimitError):
                raise
            except LggError:
                if not found.visible or not spark_path(source).startswith("file:"):
                    raise
                _log.info("%s: the executors cannot read this, so it goes through the driver", name)
                left = found.visible + left
        if left:
            selects.append(self._uploaded(block for entry in left for block in self._blocks(entry, file_at)))
        return " UNION ALL ".join(selects)

    def _blocks(self, entry: Entry, file_at: Callable[[str], LineFile]) -> Iterator[bytes]:
        with ExitStack() as stack:
            path = entry.place
            if is_url(path) or path.startswith("file:"):
                folder = tempfile.mkdtemp(prefix="logic-lgg-")
                stack.enter_context(scratch(folder))
                path = os.path.join(folder, entry.name.rpartition("/")[2])
                with self._spark.explained():
                    download(self._spark.session, entry.place, path)
            yield from (block.canonical() for block in file_at(entry.place).blocks(path))

    def _read(self, pattern: str, files: int, file_at: Callable[[str], LineFile]) -> str:
        spark = self._spark
        checks = [
            spark.matches("value", LINE),
            *(f"NOT endswith(value, '{end} .')" for end in IMPLIED_DATATYPES),
        ]
        with spark.explained():
            text = spark.session.read.option("recursiveFileLookup", "true").text(pattern)
            if len(text.inputFiles()) < files:  # executors list a wide folder, and pass over what they lack
                raise LggError(f"Spark sees only some of the {files:,} files", file=pattern)
            spark.expect(int(text._jdf.queryExecution().analyzed().stats().sizeInBytes()) // _LINE_BYTES)
            lines = spark.keep(
                text.selectExpr(
                    "value AS line",
                    f"{' AND '.join(checks)} AS plain",
                    "_metadata.file_path AS file",
                    "_metadata.file_block_start AS start",
                    "monotonically_increasing_id() AS place",
                )
            )
        self._scratch.append(lines)
        tidied = self._uploaded(self._tidied(lines, file_at))
        plain = split_lines(f"(SELECT line FROM {lines.source} WHERE plain)")
        return f"{plain} UNION ALL {tidied}"

    def _tidied(self, lines: Part, file_at: Callable[[str], LineFile]) -> Iterator[bytes]:
        odd = f"(SELECT * FROM {lines.source} WHERE NOT plain AND line <> '')"
        if not list(self._spark.rows(f"SELECT 1 FROM {odd} o LIMIT 1")):
            return
        extent = "count(*) AS size, min(place) AS lowest"
        splits = f"SELECT file, start, {extent} FROM {lines.source} GROUP BY file, start"
        starts = (
            f"SELECT *, sum(size) OVER (PARTITION BY file ORDER BY start) - size AS before FROM ({splits}) s"
        )
        numbered = "file, before + place - lowest + 1 AS n, CAST(line AS BINARY)"
        rows = self._spark.rows(
            f"SELECT {numbered} FROM {odd} o JOIN ({starts}) s USING (file, start) ORDER BY file, n"
        )
        for url, found in groupby(rows, itemgetter(0)):
            file = file_at(url)
            texts = ((number, line.decode("utf-8", "surrogateescape")) for _, number, line in found)
            while batch := list(islice(texts, _BATCH_LINES)):
                yield file.parse(batch)


def _suits_spark(path: FilePath) -> bool:
    """Spark skips hidden files, expands patterns, and goes by the extension to unpack a file."""
    name = os.path.abspath(path)
    if (
        not os.path.isfile(path)
        or os.path.basename(name)[0] in "._"
        or _PATTERN.search(name)
        or name.startswith("/dev/")
    ):
        return False
    with open(path, "rb") as raw:
        return compression_of(raw.read(10)) == _EXTENSIONS.get(os.path.splitext(name)[1])
