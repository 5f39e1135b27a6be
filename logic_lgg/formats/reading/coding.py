"""From triples of text to distinct triples of integers."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import cached_property

from logic_lgg.model import Term, Terms, Triple

__all__ = ["coded"]

# The parser names an anonymous node by a random 128-bit number in hexadecimal, without leading zeros.
_RANDOM = re.compile(r"[0-9a-f]{20,32}")


def coded(triples: Iterable[Sequence[str]], terms: Terms, source: str = "") -> list[Triple]:
    """In order of first use. Labels that look random are kept only if the text `source` has them."""
    codes = _Codes(terms, source)
    return list({(codes[s], codes[p], codes[o]): None for s, p, o in triples})


class _Codes(dict[str, Term]):
    def __init__(self, terms: Terms, source: str) -> None:
        self._terms = terms
        self._source = source

    @cached_property
    def _written(self) -> set[str]:
        return {*re.findall(r"_:([0-9a-f]{20,32})", self._source)} | {
            *re.findall(r"""nodeID\s*=\s*["']([0-9a-f]{20,32})""", self._source)
        }

    def __missing__(self, text: str) -> Term:
        if text[0] != "_":
            code = self._terms.constant(text)
        else:
            label = text[2:]
            code = self._terms.unknown(
                "" if _RANDOM.fullmatch(label) and label not in self._written else label
            )
        self[text] = code
        return code
