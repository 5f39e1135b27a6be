"""Where a result goes: standard output, or a file whose name asks for a format and for compression."""

from __future__ import annotations

import logging
import os
import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib import import_module
from pathlib import PurePath
from typing import BinaryIO, cast

from logic_lgg.engines.sql.places import table_name
from logic_lgg.errors import InputError, LimitError, suggestion
from logic_lgg.files.atomic import replacing

__all__ = ["format_for", "format_named", "is_folder", "opened", "refuse_table", "standard_output"]

_COMPRESSED = (".gz", ".bz2", ".xz")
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
} | dict.fromkeys((".hdt", ".jpeg", ".jpg", ".parquet", ".pdf", ".png", ".xlsx", ".zip", ".zst"), ())


def format_named(name: str, formats: Sequence[str], subject: str = "this result") -> str:
    """The one of `formats` that has this name, or this usual spelling or extension.

    >>> [format_named(name, ["ntriples", "jsonld"]) for name in ("N-Triples", "nt", "json-ld")]
    ['ntriples', 'ntriples', 'jsonld']
    """
    plain = re.sub(r"[-/_. ]", "", name.lower())
    for format in (name, plain, *_FORMATS.get(f".{plain}", ())):
        if format in formats:
            return format
    is_typo = f".{plain}" not in _FORMATS and not any(plain in named for named in _FORMATS.values())
    advice = suggestion(plain, formats) if is_typo else ""
    raise InputError(f"{subject} cannot be written as '{name}', only as {', '.join(formats)}{advice}")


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


def is_folder(path: str | os.PathLike[str]) -> bool:
    """Whether it is one, or asks for one by its final slash."""
    return os.path.isdir(path) or os.fspath(path).endswith(("/", os.sep))


def refuse_table(place: str | os.PathLike[str]) -> None:
    """For a result that only a file can hold."""
    if table_name(place) is not None:
        raise InputError(
            "a table can only hold the graph that saturate, summarize or lgg (without --explain) makes on "
            f"PostgreSQL; for a file of this name, write ./{place}",
            file=os.fspath(place),
        )


@contextmanager
def opened(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """As `replacing`, and compressed if the name ends in `.gz`, `.bz2` or `.xz`."""
    refuse_table(path)
    suffix = PurePath(path).suffix.lower()
    with replacing(path) as stream:
        if suffix == ".gz":
            import gzip

            # No name and no time, so that the same result gives the same bytes.
            with gzip.GzipFile("", "wb", compresslevel=6, fileobj=stream, mtime=0) as zipped:
                yield cast(BinaryIO, zipped)
        elif suffix in _COMPRESSED:
            with import_module("bz2" if suffix == ".bz2" else "lzma").open(stream, "wb") as packed:
                yield packed
        else:
            yield stream


@contextmanager
def standard_output() -> Iterator[BinaryIO]:
    """It takes bytes, whatever the locale. A reader that has left ends the block quietly."""
    if sys.stdout is None:
        raise InputError("cannot write to standard output: it is closed")
    try:
        with suppress(BrokenPipeError):
            yield sys.stdout.buffer
            sys.stdout.buffer.flush()
    except OSError as error:
        raise LimitError(f"cannot write to standard output: {error.strerror}") from None
