"""JSON-LD. The standard has a processor drop what it cannot map; here that is an error or a warning."""

from __future__ import annotations

import json
import logging
import re
from bisect import bisect_left
from collections.abc import Iterator
from typing import Any

from logic_lgg.errors import InputError
from logic_lgg.files.decoding import place
from logic_lgg.formats.reading.damage import Damage, term_fault
from logic_lgg.formats.reading.iris import is_absolute
from logic_lgg.formats.reading.statements import Parsed, parse_strictly, parse_tolerantly

__all__ = ["MAX_DEPTH", "parse_jsonld"]

logger = logging.getLogger(__name__)

MAX_DEPTH = 500
_LONGEST_SEARCHED = 20_000_000
_PUNCTUATION = re.compile(r'"(?:[^"\\]|\\.)*+"|[][{},]')


def parse_jsonld(text: str, base: str | None, damage: Damage) -> Parsed:
    name = damage.name
    contexts = list(_contexts(_load(text, name), name))
    try:
        found = parse_tolerantly(text, "jsonld", base, damage, raw=True).triples
    except InputError as error:
        remotes = (context.get("@import") if isinstance(context, dict) else context for context in contexts)
        remote = next((remote for remote in remotes if isinstance(remote, str)), None)
        if remote is None or "remote context" not in error.cause:
            error.line = error.line or _line_of(error.cause, text, base)
            raise
        cause = f"the remote context {remote!r} is never fetched; put its content in the file's @context"
        raise _error_near(f'"{remote}"', cause, text, name) from None
    unmapped = {p: None for _, p, _ in found if not is_absolute(p[1:])}
    triples = [triple for triple in found if triple[1] not in unmapped]
    if not damage.lenient:
        for term in {term: None for triple in triples for term in triple}:
            if damage.checked(term) is None:
                # The term may be written relative or compact, so look for its last part.
                ending = re.split(r'[/#@"]', term.rstrip(">"))[-1]
                raise _error_near(f'{ending}"', term_fault(term), text, name)
    triples = list(damage.usable(triples))
    if unmapped:
        keys = ", ".join(repr(key[1:-1]) for key in list(unmapped)[:5]) + ", ..." * (len(unmapped) > 5)
        if not (damage.skipped or damage.mended):  # what is nested under such a key goes too
            triples = list(parse_strictly(text, "jsonld", base, name).triples)
        if not triples:
            raise InputError(f"this is JSON, but not JSON-LD: no @context maps its keys ({keys})", file=name)
        logger.warning("%s: skipped the keys that @context does not map to an IRI: %s", name, keys)
    elif not found and re.match(r'\s*\[\s*["\d]', text):
        raise InputError("this is JSON, but not JSON-LD: it is a list of plain values", file=name)
    return Parsed(triples, _prefixes(contexts))


def _load(text: str, name: str) -> Any:
    try:
        return json.loads(text, parse_int=float)  # int() refuses very long numbers
    except json.JSONDecodeError as error:
        cause = "bad JSON: " + re.sub("( starting)? at$", "", error.msg[0].lower() + error.msg[1:])
        raise InputError(cause, file=name, line=error.lineno, column=error.colno) from None
    except RecursionError:
        raise _too_deep(name) from None


def _contexts(document: Any, name: str) -> Iterator[Any]:
    """Each context of the document, outermost first."""
    level = [document]
    for _ in range(MAX_DEPTH + 1):
        below: list[Any] = []
        for value in level:
            if isinstance(value, dict):
                context = value.get("@context", [])
                yield from context if isinstance(context, list) else [context]
                below += value.values()
            elif isinstance(value, list):
                below += value
        level = below
    if level:
        raise _too_deep(name)


def _prefixes(contexts: list[Any]) -> dict[str, str]:
    prefixes: dict[str, str] = {}
    for context in contexts:
        for key, value in context.items() if isinstance(context, dict) else ():
            explicit = isinstance(value, dict) and value.get("@prefix") is True
            iri = value.get("@id") if explicit else value
            if not isinstance(iri, str) or (key.startswith("@") and key != "@vocab"):
                continue
            if is_absolute(iri) and (explicit or iri.endswith(("/", "#", ":"))):
                prefixes.setdefault(key.removeprefix("@vocab"), iri)
    return prefixes


def _line_of(cause: str, text: str, base: str | None) -> int | None:
    """The parser gives a fault of structure no place. It ends the shortest start of the text that has it."""
    if len(text) > _LONGEST_SEARCHED:
        return None
    cuts = []
    closers = ""
    for token in _PUNCTUATION.finditer(text):
        if token[0] in "[{":
            closers = ("]" if token[0] == "[" else "}") + closers
        elif token[0] in ",]}":
            cuts.append((token.start(), closers))
            closers = closers.removeprefix(token[0])

    def has_fault(cut: tuple[int, str]) -> bool:
        try:
            parse_tolerantly(text[: cut[0]] + cut[1], "jsonld", base, Damage("", lenient=True), raw=True)
        except InputError as error:
            return error.cause == cause
        return False

    first = bisect_left(cuts, True, key=has_fault)
    return text[: cuts[first][0]].rstrip().count("\n") + 1 if first < len(cuts) else None


def _error_near(snippet: str, cause: str, text: str, name: str) -> InputError:
    offset = text.find(snippet) if len(snippet) > 1 else -1
    return InputError(cause, file=name, line=place(text, offset)[0] if offset >= 0 else None)


def _too_deep(name: str) -> InputError:
    return InputError(f"the JSON is nested more than {MAX_DEPTH} deep", file=name)
