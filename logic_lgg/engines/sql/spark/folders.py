"""A folder of part files, on any of Spark's file systems, that appears whole or not at all."""

from __future__ import annotations

import logging
import os
import re
from collections.abc import Callable, Iterable
from contextlib import ExitStack, suppress
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from py4j.protocol import Py4JJavaError  # type: ignore[import-untyped]
from pyspark.errors import PySparkException

from logic_lgg.engines.sql.places import is_url
from logic_lgg.errors import InputError
from logic_lgg.files.atomic import replacing
from logic_lgg.model import leftovers

__all__ = ["Content", "Folder", "download", "literal", "spark_path"]

_log = logging.getLogger(__name__)

_READ_BYTES = 1 << 20


def spark_path(place: str | os.PathLike[str]) -> str:
    """A cluster's default file system need not be the local one."""
    return str(place) if is_url(place) else f"file:{os.path.abspath(place)}"


def literal(path: str) -> str:
    """The pattern that matches this path alone."""
    return re.sub(r"[*?\[\]{}\\]", r"\\\g<0>", path)


def download(session: Any, url: str, target: str) -> None:
    path_of = session._jvm.org.apache.hadoop.fs.Path
    files = path_of(url).getFileSystem(session._jsc.hadoopConfiguration())
    files.copyToLocalFile(False, path_of(url), path_of(spark_path(target)), True)


class Content(NamedTuple):
    frames: Iterable[Any]
    """For the executors to write."""
    blocks: Iterable[bytes]
    """The same, for the driver."""
    lines: int


class Folder:
    def __init__(self, session: Any, place: str) -> None:
        self._session, self._place = session, place
        self._above = os.path.dirname(os.path.abspath(place))
        self._path_of = session._jvm.org.apache.hadoop.fs.Path
        self._path = self._path_of(spark_path(place))
        self._files = self._path.getFileSystem(session._jsc.hadoopConfiguration())
        self._is_local = self._files.getScheme() == "file"
        if self._is_local:
            self._files = self._files.getRawFileSystem()  # no hidden checksum files

    def check(self) -> None:
        files, path = self._files, self._path
        if files.exists(path) and (files.isFile(path) or len(files.listStatus(path))):
            raise InputError(
                "this exists, and Spark never overwrites; name a new or empty folder", file=self._place
            )
        if not is_url(self._place) and not os.access(self._above, os.W_OK):
            raise InputError("cannot write: the folder above it is missing or read-only", file=self._place)

    def write(self, content: Content, *, confirm: Callable[[], None], stop: Callable[[], None]) -> None:
        """The parts, numbered in order.

        `confirm` may raise before the folder appears. `stop` ends the tasks that still write after a failure.
        """
        files, child = self._files, self._path_of
        scratch = child(self._path.getParent(), f".logic-lgg-{os.urandom(6).hex()}.tmp")
        whole = child(scratch, "whole")
        with ExitStack() as stack:
            if self._is_local:  # without the JVM, which may be what failed
                stack.enter_context(leftovers.scratch(_on_disk(scratch)))
            else:
                stack.callback(files.delete, scratch, True)
            try:
                files.mkdirs(whole)
                parts = self._by_executors(content, scratch, confirm)
                if parts is None:
                    parts = [self._by_driver(content, scratch, confirm)]
                for number, part in enumerate(parts):
                    self._move(part, child(whole, f"part-{number:05}.nt"))
                files.create(child(whole, "_SUCCESS")).close()
                self.check()
                confirm()
                files.delete(self._path, False)
                self._move(whole, self._path)
            except BaseException:
                stop()
                raise

    def _by_executors(self, content: Content, scratch: Any, confirm: Callable[[], None]) -> list[Any] | None:
        """None if their disk is not the driver's. Spark itself reports success then."""
        if self._is_local and not self._is_shared(scratch):
            confirm()
            _log.info(
                "%s: the executors do not share this disk, so it is written through the driver", self._place
            )
            return None
        parts: list[Any] = []
        for number, frame in enumerate(content.frames):
            folder = self._path_of(scratch, str(number))
            frame.write.option("compression", "none").text(folder.toString())
            found = {
                status.getPath().getName(): status.getPath() for status in self._files.listStatus(folder)
            }
            names = (name for name in found if name.startswith("part-"))
            parts += map(found.get, sorted(names, key=lambda name: int(name.split("-")[1])))
        if self._is_local and (arrived := sum(_lines(_on_disk(part)) for part in parts)) != content.lines:
            _log.warning(
                "%s: only %s of %s triples arrived from the executors, so it is written through the driver; "
                "an executor with a disk of its own may keep a folder %s",
                *(self._place, f"{arrived:,}", f"{content.lines:,}", _on_disk(scratch)),
            )
            return None
        return parts

    def _is_shared(self, scratch: Any) -> bool:
        """Whether some tasks can read what the driver writes. Asked before they leave anything behind."""
        context = self._session.sparkContext
        if context._jsc.sc().isLocal():
            return True
        folder = self._path_of(scratch, "probe")
        _on_disk(folder).mkdir()
        for number in range(tasks := context.defaultParallelism):
            (_on_disk(folder) / str(number)).write_text("seen\n")
        with suppress(Py4JJavaError, PySparkException):
            return bool(self._session.read.text(literal(folder.toString())).count() == tasks)
        return False

    def _by_driver(self, content: Content, scratch: Any, confirm: Callable[[], None]) -> Any:
        part = self._path_of(scratch, "part")
        with replacing(_on_disk(part)) as stream:
            for block in content.blocks:
                confirm()
                stream.write(block)
        return part

    def _move(self, old: Any, new: Any) -> None:
        if not self._files.rename(old, new):
            raise InputError(f"cannot write: {old.toString()} could not be renamed", file=self._place)


def _on_disk(path: Any) -> Path:
    return Path(path.toUri().getPath())


def _lines(path: Path) -> int:
    with open(path, "rb") as file:
        return sum(block.count(b"\n") for block in iter(partial(file.read, _READ_BYTES), b""))
