"""Inputs and outputs that are not files: a PostgreSQL table, and a folder of part files for Spark."""

from __future__ import annotations

import os
import re

__all__ = ["is_folder_name", "is_url", "table_name"]

_TABLE = "table:"


def table_name(place: object) -> str | None:
    """Only a `str` can name a table, so a `Path` is always a file.

    >>> table_name("table:rdf.triples"), table_name("./table:triples")
    ('rdf.triples', None)
    """
    return place.removeprefix(_TABLE) if isinstance(place, str) and place.startswith(_TABLE) else None


def is_url(place: object) -> bool:
    """Whether it is a path for one of Spark's file systems. The web is not among them."""
    return isinstance(place, str) and re.match(r"(?i)(?!https?:|ftp:)[a-z][a-z0-9]+://", place) is not None


def is_folder_name(place: str | os.PathLike[str]) -> bool:
    """Whether Spark writes part files there: a URL, a folder, or a new name that has no extension."""
    name = os.fspath(place)
    if is_url(name) or name.endswith(("/", os.sep)) or os.path.isdir(name):
        return True
    return not os.path.splitext(name)[1] and not os.path.lexists(name)
