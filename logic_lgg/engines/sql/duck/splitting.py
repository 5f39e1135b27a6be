r"""Splits a block of lines into its terms, and triples of numbers for them, with whole-array operations only.

>>> split = split_block(b'<a> <p> "x y" .\n# odd\n<a> <p> <a> .\n')
>>> split.lines.tolist(), [[split.terms[number] for number in triple] for triple in split.triples.T]
([0, 2], [['<a>', '<p>', '"x y"'], ['<a>', '<p>', '<a>']])
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

__all__ = ["Split", "split_block"]

_WORD = 8
_SPACE, _TAB, _LINE_FEED, _DOT, _ANGLE, _QUOTE = b' \t\n.<"'
_KEPT_BYTES = np.array([(1 << 8 * (count or _WORD)) - 1 for count in range(_WORD)], "<u8")
_LAST_SALT = 8
_MULTIPLIER = 0x9E3779B97F4A7C15


class Split(NamedTuple):
    terms: list[str]
    """Not checked, and now and then one is there twice."""
    triples: Any
    """Three rows: the subjects, the properties and the objects, as places among the terms."""
    lines: Any
    """For each triple, the place of its line. The other lines do not have the build of a canonical triple."""
    bounds: Any
    """Where each line starts, and last where the block ends."""


def split_block(block: bytes | bytearray) -> Split:
    data = np.concatenate([np.frombuffer(block, np.uint8), np.zeros(_WORD, np.uint8)])
    marks = np.flatnonzero(data[:-_WORD] <= _SPACE)
    kinds = data[marks]
    feeds = np.flatnonzero(kinds == _LINE_FEED)
    bounds = np.concatenate([[0], marks[feeds] + 1])
    firsts = np.concatenate([[0], feeds[:-1] + 1])
    lines = np.flatnonzero(feeds - firsts >= 3)
    first, end = firsts[lines], bounds[lines + 1]
    cuts = np.stack([bounds[lines], marks[first] + 1, marks[first + 1] + 1, end - 2])
    gaps = data[cuts[1:] - 1]
    is_built = ((gaps == _SPACE) | (gaps == _TAB)).all(axis=0) & (data[cuts[3]] == _DOT) & (cuts[2] < cuts[3])
    is_built &= (data[cuts[0]] != _QUOTE) & (data[cuts[1]] == _ANGLE)
    lines, cuts = lines[is_built], cuts[:, is_built]
    data[cuts[1:] - 1] = _SPACE
    terms, numbers = _numbered(data, cuts[:3].ravel(), np.diff(cuts, axis=0).ravel())
    # A byte that is not UTF-8 becomes U+FFFD, which no canonical pattern accepts.
    text = b"\n".join([*terms, b""]).decode(errors="replace")
    return Split(text.split(" \n")[:-1], numbers.reshape(3, -1), lines, bounds)


def _numbered(data: Any, starts: Any, lengths: Any) -> tuple[list[bytes], Any]:
    """Slices of the data, each with the space after it. Those of as many words are handled as one matrix."""
    terms: list[bytes] = []
    numbers = np.empty(len(starts), np.int32)
    if not len(starts):
        return terms, numbers
    words = (lengths + _WORD - 1) // _WORD
    by_words = np.argsort(words.astype(np.min_scalar_type(words.max())), kind="stable")
    for group in np.split(by_words, np.flatnonzero(np.diff(words[by_words])) + 1):
        width = int(words[group[0]]) * _WORD
        windows = np.ndarray(len(data) - width + 1, f"V{width}", data, strides=1)
        rows = windows[starts[group]].view("<u8").reshape(len(group), -1)
        rows[:, -1] &= _KEPT_BYTES[lengths[group] % _WORD]
        chosen = _representatives(rows)
        distinct = np.flatnonzero(chosen == np.arange(len(rows)))
        places = np.empty(len(rows), np.int32)
        places[distinct] = np.arange(len(terms), len(terms) + len(distinct))
        numbers[group] = places[chosen]
        terms += rows.take(distinct, axis=0).view(f"S{width}").ravel().tolist()
    return terms, numbers


def _representatives(rows: Any, salt: int = 0) -> Any:
    """For each row the place of an equal one, which is nearly always the same for all that are equal.

    The rows meet in a hash table. Those that find another row in their slot try again with another hash.
    """
    bits = len(rows).bit_length() + 1
    weights = np.cumprod(np.full(rows.shape[1], _MULTIPLIER + 2 * salt, np.uint64))
    slots = ((rows @ weights) >> np.uint64(64 - bits)).view(np.int64)
    table = np.empty(1 << bits, np.intp)
    table[slots] = np.arange(len(rows))
    chosen = table[slots]
    unequal = np.zeros(len(rows), bool)
    unequal[np.flatnonzero(rows.take(chosen, axis=0) != rows) // rows.shape[1]] = True
    if len(rest := np.flatnonzero(unequal)):
        chosen[rest] = (
            rest if salt == _LAST_SALT else rest[_representatives(rows.take(rest, axis=0), salt + 1)]
        )
    return chosen
