"""What the name of an output file asks for: a format, and compression."""

from __future__ import annotations

import logging
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import PurePath
from typing import BinaryIO, cast

from logic_lgg.files.atomic import replacing

__all__ = ["format_for", "opened"]

_COMPRESSED = (".gz", ".bz2")
_FORMATS = {
    ".csv": ("csv",),
    ".dot": ("dot",),
    ".gv": ("dot",),
    ".htm": ("html",),
    ".html": ("html",),
    ".json": ("json", "jsonld"),
    ".jsonld": ("jsonld",),
    ".n3": ("turtle",),
    ".nq": ("ntriples",),
    ".nt": ("ntriples",),
    ".owl": ("rdfxml",),
    ".pdf": (),
    ".png": (),
    ".rdf": ("rdfxml",),
    ".rq": ("sparql",),
    ".rule": ("rule",),
    ".sparql": ("sparql",),
    ".srj": ("json",),
    ".svg": ("svg",),
    ".trig": ("turtle",),
    ".tsv": ("tsv",),
    ".ttl": ("turtle",),
    ".xml": ("rdfxml",),
}


def format_for(path: str | os.PathLike[str], formats: Sequence[str]) -> str:
    """The one of `formats` that the file's extension names, or else the first.

    >>> format_for("lgg.NT.gz", ["turtle", "ntriples"]), format_for("lgg.out", ["turtle", "ntriples"])
    ('ntriples', 'turtle')
    """
    name = PurePath(os.fspath(path).lower())
    suffix = PurePath(name.stem).suffix if name.suffix in _COMPRESSED else name.suffix
    for format in _FORMATS.get(suffix, ()):
        if format in formats:
            return format
    if suffix in _FORMATS:
        logging.getLogger(__name__).warning(
            "%s: this result has no %s form, so it is written as %s", os.fspath(path), suffix, formats[0]
        )
    return formats[0]


@contextmanager
def opened(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """As `replacing`, and compressed if the name ends in `.gz` or `.bz2`."""
    suffix = PurePath(path).suffix.lower()
    with replacing(path) as stream:
        if suffix == ".gz":
            import gzip

            # No name and no time, so that the same result gives the same bytes.
            with gzip.GzipFile("", "wb", compresslevel=6, fileobj=stream, mtime=0) as zipped:
                yield cast(BinaryIO, zipped)
        elif suffix == ".bz2":
            import bz2

            with bz2.BZ2File(stream, "wb") as packed:
                yield cast(BinaryIO, packed)
        else:
            yield stream
