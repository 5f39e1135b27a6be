"""The bytes of an input: from a file, a pipe or standard input, and unpacked if they are compressed."""

from __future__ import annotations

import errno
import io
import os
import re
import sys
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import lru_cache
from importlib import import_module
from typing import IO, Any

from logic_lgg.errors import InputError, LimitError, suggestion
from logic_lgg.model.memory import available_memory, size_text

__all__ = [
    "STANDARD_INPUT",
    "UNPACKERS",
    "FilePath",
    "cannot_open",
    "compression_of",
    "display_name",
    "open_bytes",
    "open_raw",
    "read_bytes",
]

FilePath = str | os.PathLike[str]
STANDARD_INPUT = "-"

_MAGIC = {"gzip": rb"\x1f\x8b", "bzip2": rb"BZh[1-9](1AY&SY|\x17rE8P\x90)", "xz": rb"\xfd7zXZ\x00"}
UNPACKERS = {"gzip": "gzip", "bzip2": "bz2", "xz": "lzma"}
_PIECE_BYTES = 1 << 20
_COPIES = 3
"""Reading holds a text at least so many times: decoded, as the parser takes it, and as terms."""
_MOST_GROWTH = 200
"""RDF dumps unpack to a small part of this, even the very regular ones."""
_FREE_BYTES = 100_000_000


def display_name(path: FilePath) -> str:
    """What messages call an input."""
    if path == STANDARD_INPUT:
        return "<stdin>"
    name = os.fspath(path)
    # Python keeps the bytes that the locale cannot decode as surrogates. Most often they are UTF-8.
    with suppress(UnicodeError):
        name = name.encode("utf-8", "surrogateescape").decode()
    return name.encode("utf-8", "backslashreplace").decode()


def compression_of(start: bytes) -> str | None:
    """`gzip`, `bzip2`, `xz` or `None`, from the first ten bytes."""
    return next((name for name, magic in _MAGIC.items() if re.match(magic, start)), None)


def read_bytes(path: FilePath) -> bytes:
    with open_bytes(path) as stream:
        if isinstance(stream.raw if isinstance(stream, io.BufferedReader) else None, io.FileIO):
            _refuse_beyond_memory(os.fstat(stream.fileno()).st_size, path)
        return _read_all(stream, path)


def _read_all(stream: IO[Any], path: FilePath) -> bytes:
    content = io.BytesIO()
    while piece := stream.read(_PIECE_BYTES):
        content.write(piece.encode("utf-8", "surrogatepass") if isinstance(piece, str) else piece)
        _refuse_beyond_memory(content.tell(), path)
    return content.getvalue()


def _refuse_beyond_memory(size: int, path: FilePath) -> None:
    if size >= _PIECE_BYTES and (memory := available_memory()) and size * _COPIES > memory:
        raise LimitError(
            f"this holds more than {size_text(memory / _COPIES)}, too much to read in {size_text(memory)} of "
            "memory; only files of N-Triples or N-Quads in UTF-8 can be streamed, by the database engines",
            file=display_name(path),
        )


class _Unpacking(io.RawIOBase):
    """Stops a small file that would unpack to a huge one, long before it has."""

    def __init__(self, unpacked: IO[bytes], packed: IO[bytes], name: str) -> None:
        self._unpacked = unpacked
        self._packed = packed
        self._name = name
        self._size = 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        piece = self._unpacked.read(min(len(buffer), _PIECE_BYTES))
        self._size += len(piece)
        if self._size > _FREE_BYTES and self._size > _MOST_GROWTH * self._packed.tell():
            raise LimitError(
                f"this unpacks to more than {size_text(_FREE_BYTES)} and more than {_MOST_GROWTH} times its "
                "size, which is the limit; if it is sound, unpack it first",
                file=self._name,
            )
        buffer[: len(piece)] = piece
        return len(piece)


@contextmanager
def open_bytes(path: FilePath) -> Iterator[IO[bytes]]:
    """The unpacked content as a stream. Damage that shows while it is read is an `InputError` too."""
    with open_raw(path) as stream:
        compression = compression_of(stream.read(10))
        stream.seek(0)
        if not compression:
            yield stream
            return
        module = import_module(UNPACKERS[compression])
        damage: tuple[type[Exception], ...] = (EOFError, OSError, zlib.error)
        if compression == "xz":
            damage += (module.LZMAError,)
        try:
            with module.open(stream) as unpacked:
                yield io.BufferedReader(_Unpacking(unpacked, stream, display_name(path)))
        except damage as error:
            if isinstance(error, OSError) and error.errno:  # a full disk, say, and no fault of the input
                raise
            cause = f"the {compression} data is damaged or cut short ({error})"
            raise InputError(cause, file=display_name(path)) from None


def open_raw(path: FilePath) -> IO[bytes]:
    """The bytes as they are stored, in a stream that can seek."""
    try:
        if path == STANDARD_INPUT:
            return io.BytesIO(_drain(sys.stdin))
        stream = open(path, "rb")  # noqa: SIM115 (the caller closes it)
        if stream.seekable():
            return stream
        with stream:
            return io.BytesIO(_read_all(stream, path))
    except (OSError, ValueError) as error:
        raise cannot_open(path, error) from None


@lru_cache(maxsize=1)
def _drain(stream: Any) -> bytes:
    """Kept, since a second `-` would otherwise read as an empty graph."""
    if stream is None:
        raise OSError(errno.EBADF, "standard input is closed")
    return _read_all(getattr(stream, "buffer", stream), STANDARD_INPUT)


def cannot_open(path: FilePath, error: Exception) -> InputError:
    name = display_name(path)
    if not name:
        return InputError("the file name is empty")
    if os.path.isdir(path):
        return InputError("this is a folder, but a file is needed", file=name)
    if re.match(r"(https?|ftp)://", name):
        return InputError("this is a URL, and inputs are never fetched; download it first", file=name)
    if name.startswith("file://"):
        return InputError("this is a URL, but a file name is needed; leave out 'file://'", file=name)
    if "\n" in name or re.search(r"(?i)\{.*\?.*\}|\)\s*:-|@prefix |<\w+:.*> ", name):
        return InputError(
            f"{name[:40]!r} looks like text, but a file name is needed; "
            "save it, pipe it to '-', or in Python pass parse_query(text) or an rdflib Graph"
        )
    if isinstance(error, FileNotFoundError):
        folder, file = os.path.split(os.fspath(path))
        near = ""
        with suppress(OSError):
            near = suggestion(file, os.listdir(folder or "."))
        return InputError(f"no such file{near}", file=name)
    return InputError(f"cannot be read: {getattr(error, 'strerror', None) or error}", file=name)
