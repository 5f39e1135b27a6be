"""The lines of a file or a pipe of any length, unpacked and decoded as they are read."""

from __future__ import annotations

import io
import sys
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from importlib import import_module
from typing import IO, Any, TextIO

from logic_lgg.files.decoding import codec_named, marked_encoding, refuse_other_kinds
from logic_lgg.files.opening import (
    STANDARD_INPUT,
    UNPACKERS,
    FilePath,
    cannot_open,
    compression_of,
    display_name,
)

__all__ = ["TextStream", "open_text"]

_START_BYTES = 4096


class _Bytes(io.RawIOBase):
    """A stream whose first bytes can be looked at, and which ends quietly where its packing is damaged."""

    def __init__(self, stream: IO[bytes], damage: tuple[type[Exception], ...] = ()) -> None:
        self._stream: Any = stream
        self._damage = damage
        self.is_damaged = False
        self.position = 0
        self.start = b""
        while len(self.start) < _START_BYTES and (piece := self._piece(_START_BYTES)):
            self.start += piece
        self._unread = self.start

    def _piece(self, size: int) -> bytes:
        try:
            return b"" if self.is_damaged else bytes(self._stream.read1(size))
        except self._damage:
            self.is_damaged = True
            return b""

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        piece, self._unread = self._unread[: len(buffer)], self._unread[len(buffer) :]
        piece = piece or self._piece(len(buffer))
        buffer[: len(piece)] = piece
        self.position += len(piece)
        return len(piece)


class TextStream:
    """Bytes that are not UTF-8 arrive as lone surrogates, so that they cost only their own line."""

    def __init__(self, stored: _Bytes, unpacked: _Bytes) -> None:
        self._stored = stored
        self._unpacked = unpacked
        marked = marked_encoding(unpacked.start) or "utf-8"
        errors = "surrogateescape" if marked == "utf-8" else "replace"
        self.text: TextIO = io.TextIOWrapper(io.BufferedReader(unpacked, 1 << 16), marked, errors)

    @property
    def position(self) -> int:
        """How many of the stored bytes have been read."""
        return self._stored.position

    @property
    def is_damaged(self) -> bool:
        """Whether the compressed data broke off."""
        return self._unpacked.is_damaged


@contextmanager
def open_text(path: FilePath, encoding: str | None = None) -> Iterator[TextStream]:
    """Nothing is held, so there is no limit on what a file unpacks to. `encoding` is only checked."""
    name = display_name(path)
    if encoding:
        codec_named(encoding, None)
    with ExitStack() as stack:
        try:
            is_piped = path == STANDARD_INPUT and sys.stdin is not None
            stored = unpacked = _Bytes(
                sys.stdin.buffer if is_piped else stack.enter_context(open(path, "rb"))
            )
        except (OSError, ValueError) as error:
            raise cannot_open(path, error) from None
        if compression := compression_of(stored.start):
            module = import_module(UNPACKERS[compression])
            damage = (EOFError, OSError, zlib.error, getattr(module, "LZMAError", OSError))
            unpacked = _Bytes(stack.enter_context(module.open(io.BufferedReader(stored))), damage)
        refuse_other_kinds(unpacked.start, name)
        yield TextStream(stored, unpacked)
