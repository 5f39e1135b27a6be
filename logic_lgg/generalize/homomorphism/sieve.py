"""Intersecting many large sets quickly, with a bit mask for each.

>>> evens, thirds = set(range(0, 3000, 2)), set(range(0, 3000, 3))
>>> Sieve().intersection([evens, thirds], [{0, 2, 6, 7, *range(5000, 6000)}]) == {0, 6}
True
"""

from __future__ import annotations

import re

from logic_lgg.model import Term

__all__ = ["Sieve"]

_LARGE = 100
_SPARSE = 4
_ONE = re.compile("1")
_MAX_BITS = 1 << 31


class Sieve:
    """Masks stay good when a member leaves all lasting sets at once. After any other change, `clear`."""

    def __init__(self) -> None:
        self._members: list[Term] = []
        self._bits: dict[Term, int] = {}
        self._masks: dict[int, tuple[set[Term], int, int]] = {}
        """By the identity of a set: the set, which keeps that identity taken, its size then, and its mask."""

    def clear(self) -> None:
        self._masks.clear()

    def intersection(self, lasting: list[set[Term]], passing: list[set[Term]]) -> set[Term]:
        """Only the `lasting` sets, which will be met again, are worth a mask."""
        smallest, *others = sorted(lasting + passing, key=len)
        if len(smallest) > _LARGE and len(lasting) > 1:
            mask = -1
            for members in lasting:
                mask &= self._mask(members)
            if _SPARSE * mask.bit_count() < len(smallest):
                return self._unmasked(mask).intersection(lasting[0], *passing)
        return smallest.intersection(*others)

    def _mask(self, members: set[Term]) -> int:
        known = self._masks.get(id(members))
        if known and 2 * len(members) > known[1]:
            return known[2]
        if len(self._masks) * len(self._bits) > _MAX_BITS:
            self.clear()
        for member in members.difference(self._bits):
            self._bits[member] = len(self._members)
            self._members.append(member)
        digits = bytearray(len(self._bits) // 8 + 1)
        for bit in map(self._bits.__getitem__, members):
            digits[bit >> 3] |= 1 << (bit & 7)
        mask = int.from_bytes(digits, "little")
        self._masks[id(members)] = members, len(members), mask
        return mask

    def _unmasked(self, mask: int) -> set[Term]:
        found: set[Term] = set()
        # A few bits are quicker picked off one by one than looked for in the digits.
        while mask and len(found) < _LARGE:
            bit = mask.bit_length() - 1
            found.add(self._members[bit])
            mask ^= 1 << bit
        if mask:
            top = mask.bit_length() - 1
            found.update(self._members[top - one.start()] for one in _ONE.finditer(f"{mask:b}"))
        return found
