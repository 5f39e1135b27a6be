"""A folder of part files, on any of Spark's file systems, that appears whole or not at all."""

from __future__ import annotations

import os
import shutil
from collections.abc import Callable, Iterable
from typing import Any

from logic_lgg.engines.sql.places import is_url
from logic_lgg.errors import InputError

__all__ = ["Folder", "spark_path"]


def spark_path(place: str | os.PathLike[str]) -> str:
    """A cluster's default file system need not be the local one."""
    return str(place) if is_url(place) else f"file:{os.path.abspath(place)}"


class Folder:
    def __init__(self, session: Any, place: str) -> None:
        self._place = place
        self._above = os.path.dirname(os.path.abspath(place))
        self._path_of = session._jvm.org.apache.hadoop.fs.Path
        self._path = self._path_of(spark_path(place))
        self._files = self._path.getFileSystem(session._jsc.hadoopConfiguration())
        if self._files.getScheme() == "file":
            self._files = self._files.getRawFileSystem()  # no hidden checksum files

    def check(self) -> None:
        files, path = self._files, self._path
        if files.exists(path) and (files.isFile(path) or len(files.listStatus(path))):
            raise InputError(
                "this exists, and Spark never overwrites; name a new or empty folder", file=self._place
            )
        if not is_url(self._place) and not os.access(self._above, os.W_OK):
            raise InputError("cannot write: the folder above it is missing or read-only", file=self._place)

    def write(self, frames: Iterable[Any], *, confirm: Callable[[], None], stop: Callable[[], None]) -> None:
        """The frames' parts, numbered in order.

        `confirm` may raise before the folder appears. `stop` ends the tasks that still write after a failure.
        """
        files, child = self._files, self._path_of
        scratch_name = f".logic-lgg-{os.urandom(6).hex()}.tmp"
        scratch = child(self._path.getParent(), scratch_name)
        whole = child(scratch, "whole")
        try:
            files.mkdirs(whole)
            parts: list[Any] = []
            for number, frame in enumerate(frames):
                folder = child(scratch, str(number))
                frame.write.option("compression", "none").text(folder.toString())
                found = {status.getPath().getName(): status.getPath() for status in files.listStatus(folder)}
                names = sorted(
                    (name for name in found if name.startswith("part-")), key=lambda n: int(n.split("-")[1])
                )
                parts += map(found.get, names)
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
        finally:
            if is_url(self._place):
                files.delete(scratch, True)
            else:  # without the JVM, which may be what failed
                shutil.rmtree(os.path.join(self._above, scratch_name), ignore_errors=True)

    def _move(self, old: Any, new: Any) -> None:
        if not self._files.rename(old, new):
            raise InputError(f"cannot write: {old.toString()} could not be renamed", file=self._place)
