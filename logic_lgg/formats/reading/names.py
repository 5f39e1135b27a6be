"""From what a user types to IRIs, and near names for what was mistyped."""

from __future__ import annotations

import difflib
import heapq
import re
from collections.abc import Iterable, Mapping
from itertools import takewhile
from urllib.parse import unquote_plus

from logic_lgg.errors import InputError, suggestion
from logic_lgg.files.decoding import read_text
from logic_lgg.files.opening import display_name
from logic_lgg.formats.reading.iris import fault_of, mended, resolved
from logic_lgg.formats.writing import WELL_KNOWN_PREFIXES

__all__ = ["Names", "listed_in", "mistyped", "near_names"]

_ESCAPED = re.compile(r"\\([_~.\-!$&'()*+,;=/?#@%])")
# An IRI may hold spaces and line separators other than these, and marks that do not print.
_SPACES = " \t\r\n"
_LINE_END = re.compile(r"\r\n?|\n")
_WORD = re.compile(r"[^ \t]+")
_SURROGATE = re.compile(r"[\ud800-\udfff]")
_SEPARATORS = re.compile(r"[\W_]+")
_SHORTLIST = 100
_OFFERED = 3
_LONGER_NAME = 5
_LEAST_SIMILARITY = 0.6


def listed_in(path: str) -> list[str]:
    """One name a line. `#` starts a comment, and a heading such as `?film` is passed over."""
    names: list[str] = []
    for number, line in enumerate(_LINE_END.split(read_text(path)), 1):
        words = list(takewhile(lambda word: word[0] != "#", _WORD.findall(line)))
        if len(words) > 1:
            cause = f"expected one IRI or prefixed name, but this line has {len(words)} words"
            raise InputError(cause, file=display_name(path), line=number)
        if words and (names or not words[0].startswith("?")):
            names += words
    if not names:
        raise InputError("this file lists no resources", file=display_name(path))
    return names


class Names:
    """Reads names with the prefixes of the inputs, and with the well-known ones."""

    def __init__(self, prefixes: Mapping[str, str], base: str | None) -> None:
        self._prefixes = {**WELL_KNOWN_PREFIXES, **prefixes}
        self._base = base

    def readings(self, name: str) -> list[str]:
        """The valid IRIs that a name can mean, the likeliest first."""
        name = name.strip(_SPACES)
        if _SURROGATE.search(name):  # bytes that were no text
            return []
        prefix, colon, local = name.partition(":")
        iris = []
        if name[0] == "<" and name[-1] == ">":
            name = name[1:-1]
        elif colon and prefix in self._prefixes and not local.startswith("//"):
            iris.append(self._prefixes[prefix] + _ESCAPED.sub(r"\1", local))
        iris.append(name)
        if self._base and not colon:
            try:
                iris.append(resolved(name, self._base))
            except ValueError:
                return []
        spellings = (spelling for iri in iris for spelling in (iri, mended(iri)))
        return [iri for iri in dict.fromkeys(spellings) if fault_of(iri) is None]

    def is_namespace(self, iri: str) -> bool:
        return iri.endswith(("/", "#", ":")) or iri in self._prefixes.values()

    def fault(self, name: str) -> str:
        """The end of a message about a name that was not found, if the fault may be in its form."""
        prefix, colon, local = name.strip().partition(":")
        if not colon:
            return "" if self._base else " (it is neither a full IRI nor a prefixed name)"
        if prefix == "_":
            return " (a blank node's label holds only within its file, so a resource needs an IRI)"
        if prefix in self._prefixes or prefix.startswith("<") or local.startswith("//") or prefix == "urn":
            return ""
        near = suggestion(f"{prefix}:", (f"{known}:" for known in self._prefixes))
        return f" (no input declares the prefix '{prefix}:'{near})"


def _local(iri: str) -> str:
    iri = iri.rstrip("/#>")
    return iri[max(iri.rfind("/"), iri.rfind("#"), iri.find(":")) + 1 :]


def _plain(text: str) -> str:
    return _SEPARATORS.sub(" ", unquote_plus(text)).casefold().strip()


def mistyped(name: str, known: Iterable[str]) -> str | None:
    """An IRI that differs only in case, in the order of two letters, or in one letter of a longer name.

    >>> [mistyped(f"ex:{name}", ["ex:age", "ex:parent", "ex:P31"]) for name in ("aeg", "parnt", "ape", "P13")]
    ['ex:age', 'ex:parent', None, None]
    """
    wanted, local = name.casefold(), _local(name).rpartition(":")[2]

    def is_slip(other: str) -> bool:
        start = sum(takewhile(bool, map(str.__eq__, wanted, other)))
        own, theirs = wanted[start:], other[start:]
        if own == theirs or any(map(str.isdigit, local)):  # numbered names are all alike
            return own == theirs
        is_one_letter = own[1:] in (theirs, theirs[1:]) or own == theirs[1:]
        return own[1::-1] + own[2:] == theirs or (is_one_letter and len(local) >= _LONGER_NAME)

    return min((iri for iri in known if is_slip(iri.casefold())), default=None)


def near_names(name: str, known: Iterable[tuple[str, str]]) -> list[str]:
    """The IRIs whose last part, or whose label, is most like the last part of a name.

    `known` holds pairs of an IRI and a label, which may be empty. Shared runs of three letters make a
    shortlist, because comparing every name letter by letter would take minutes on a large graph.

    >>> near_names("ex:bicycle_theives", [("http://e.org/Bicycle_Thieves", ""), ("http://e.org/Rome", "")])
    ['http://e.org/Bicycle_Thieves']
    """
    wanted = _plain(_local(name.strip("<")))
    runs = {word[at : at + 3] for word in wanted.split() for at in range(max(1, len(word) - 2))}
    if not runs:
        return []
    shared = re.compile("|".join(map(re.escape, sorted(runs)))).findall
    texts = ((iri, (label or _local(iri)).casefold()) for iri, label in known)
    hits = (
        (len(found) / (len(wanted) + len(text)), iri, text) for iri, text in texts if (found := shared(text))
    )

    def similarity(one: str, other: str) -> float:
        return difflib.SequenceMatcher(None, one, other).ratio()

    ranked = sorted(
        (-similarity(wanted, _plain(text)), -similarity(name, iri), iri)
        for _, iri, text in heapq.nlargest(_SHORTLIST, hits)
    )
    return list({iri: None for score, _, iri in ranked if -score >= _LEAST_SIMILARITY})[:_OFFERED]
