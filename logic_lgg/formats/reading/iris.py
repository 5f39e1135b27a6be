"""Checking, resolving and mending IRIs.

>>> mended("http://example.org/50% [off]")
'http://example.org/50%25%20%5Boff%5D'
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from itertools import chain
from urllib.parse import quote

from pyoxigraph import NamedNode, RdfFormat, parse

from logic_lgg.errors import InputError

__all__ = ["checked_base", "checked_prefixes", "fault_of", "is_absolute", "mended", "resolved"]

_SCHEME = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:")
_DECLARATION = re.compile(r"((?:[^\W\d_](?:[\w.-]*[\w-])?)?):?=(?:<(.+)>|(.+))")
_FORBIDDEN = re.compile(r'[\x00-\x20<>"{}|\\^`\[\]\x7f-\x9f\ufff0-\uffff]|%(?![0-9A-Fa-f]{2})')


def is_absolute(iri: str) -> bool:
    return _SCHEME.match(iri) is not None


def fault_of(iri: str) -> str | None:
    """Why this is not an absolute IRI, or `None` if it is one."""
    try:
        NamedNode(iri)
    except ValueError as error:
        return str(error)
    return None


def checked_base(base: str | None) -> str | None:
    if base is not None and (fault := fault_of(base)):
        raise InputError(f"the base {base!r} is not an absolute IRI such as http://example.org/ ({fault})")
    return base


def checked_prefixes(given: Iterable[Mapping[str, str] | str]) -> tuple[tuple[str, str], ...]:
    """What `--prefix` declares.

    >>> checked_prefixes(["ex=http://example.org/?id=", "o:=<urn:o:>"])
    (('ex', 'http://example.org/?id='), ('o', 'urn:o:'))
    """
    prefixes: dict[str, str] = {}
    spelled = ([f"{k}={v}" for k, v in one.items()] if isinstance(one, Mapping) else [one] for one in given)
    for item in chain.from_iterable(spelled):
        match = _DECLARATION.fullmatch(item) if isinstance(item, str) else None
        if not match:
            raise InputError(f"--prefix is NAME=IRI, as in ex=http://example.org/, not {item!r}")
        name, iri = match[1], match[2] or match[3]
        if fault := fault_of(iri):
            raise InputError(f"--prefix {name}: {iri!r} is not an absolute IRI ({fault})")
        if prefixes.setdefault(name, iri) != iri:
            raise InputError(f"--prefix gives '{name}:' two namespaces, <{prefixes[name]}> and <{iri}>")
    return tuple(prefixes.items())


def resolved(reference: str, base: str) -> str:
    """Resolved by the Turtle parser, so that graphs and queries agree. An invalid IRI is a `ValueError`."""
    escaped = "".join(f"\\U{ord(character):08X}" for character in reference)
    try:
        (quad,) = parse(f"<{escaped}> a [] .", RdfFormat.TURTLE, base_iri=base)
    except SyntaxError as error:
        raise ValueError(error.msg.partition(": ")[2]) from None
    return str(quad.subject)[1:-1]


def mended(iri: str) -> str:
    """With the characters that no IRI may hold percent-encoded. It may still be invalid."""
    start, mark, fragment = _FORBIDDEN.sub(lambda m: quote(m[0], safe=""), iri.strip()).partition("#")
    return start + mark + fragment.replace("#", "%23")
