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

from logic_lgg.errors import InputError, suggestion

__all__ = [
    "STANDARD_INPUT",
    "FilePath",
    "compression_of",
    "display_name",
    "open_bytes",
    "open_raw",
    "read_bytes",
]

FilePath = str | os.PathLike[str]
STANDARD_INPUT = "-"

_MAGIC = {"gzip": rb"\x1f\x8b", "bzip2": rb"BZh[1-9](1AY&SY|\x17rE8P\x90)", "xz": rb"\xfd7zXZ\x00"}
_MODULES = {"gzip": "gzip", "bzip2": "bz2", "xz": "lzma"}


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
        return stream.read()


@contextmanager
def open_bytes(path: FilePath) -> Iterator[IO[bytes]]:
    """The unpacked content as a stream. Damage that shows while it is read is an `InputError` too."""
    with open_raw(path) as stream:
        compression = compression_of(stream.read(10))
        stream.seek(0)
        if not compression:
            yield stream
            return
        module = import_module(_MODULES[compression])
        damage: tuple[type[Exception], ...] = (EOFError, OSError, zlib.error)
        if compression == "xz":
            damage += (module.LZMAError,)
        try:
            with module.open(stream) as unpacked:
                yield unpacked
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
            return io.BytesIO(stream.read())
    except (OSError, ValueError) as error:
        raise _cannot_open(path, error) from None


@lru_cache(maxsize=1)
def _drain(stream: Any) -> bytes:
    """Kept, since a second `-` would otherwise read as an empty graph."""
    if stream is None:
        raise OSError(errno.EBADF, "standard input is closed")
    content = getattr(stream, "buffer", stream).read()
    return content.encode("utf-8", "surrogatepass") if isinstance(content, str) else bytes(content)


def _cannot_open(path: FilePath, error: Exception) -> InputError:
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
