"""The files of an input folder. Spark passes over those whose names start with _ or a dot."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from logic_lgg.engines.sql.places import is_url
from logic_lgg.engines.sql.spark.folders import literal, spark_path
from logic_lgg.errors import InputError

__all__ = ["Entry", "Listing", "listing"]

_HIDDEN = re.compile(r"(?:^|/)(?:\.|_(?![^/]*=))|\._COPYING_$")
_GRAPH = re.compile(r"\.n[tq](?:\.\w+)?$", re.IGNORECASE)
_NO_DATA = re.compile(r"(?:^|/)(?:_temporary/|\.[^/]*/|\._)|\.(?:crc|_COPYING_|swp)$")
"""Unfinished output, a tool's folder, or the companion of another file, whatever its extension."""
_USUAL = re.compile(r"(?:^|/)_SUCCESS$|\.crc$")


class Entry(NamedTuple):
    name: str
    """Within the folder."""
    place: str


class Listing(NamedTuple):
    pattern: str
    """What Spark is to read."""
    visible: list[Entry]
    hidden: list[Entry]
    """Graphs that the driver must read."""
    skipped: list[str]


def listing(session: Any, place: str | os.PathLike[str]) -> Listing:
    """A URL is taken as a pattern only if nothing has that very name."""
    pattern = literal(spark_path(place))
    if is_url(place):
        path = session._jvm.org.apache.hadoop.fs.Path(str(place))
        files = path.getFileSystem(session._jsc.hadoopConfiguration())
        if files.exists(path):
            status = files.getFileStatus(path)
            roots = files.listStatus(path) if status.isDirectory() else [status]
        else:
            pattern, roots = str(place), files.globStatus(path) or []
        entries = list(_remote(files, roots, ""))
    else:
        entries = list(_local(os.fspath(place)))
    found = Listing(pattern, [], [], [])
    for entry in sorted(entries):
        if not _HIDDEN.search(entry.name):
            found.visible.append(entry)
        elif _GRAPH.search(entry.name) and not _NO_DATA.search(entry.name):
            found.hidden.append(entry)
        elif not _USUAL.search(entry.name):
            found.skipped.append(entry.name)
    return found


def _local(folder: str) -> Iterator[Entry]:
    def refuse(error: OSError) -> None:
        raise InputError(f"cannot read: {(error.strerror or str(error)).lower()}", file=error.filename)

    for above, _, names in os.walk(folder, onerror=refuse, followlinks=True):
        for path in (os.path.join(above, name) for name in names):
            yield Entry(os.path.relpath(path, folder).replace(os.sep, "/"), path)


def _remote(files: Any, statuses: Any, above: str) -> Iterator[Entry]:
    for status in statuses:
        path = status.getPath()
        if status.isDirectory():
            yield from _remote(files, files.listStatus(path), f"{above}{path.getName()}/")
        else:
            yield Entry(above + path.getName(), path.toString())
