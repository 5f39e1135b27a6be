"""JSON-LD. The standard has a processor drop what it cannot map; here that is an error or a warning."""

from __future__ import annotations

import logging
import re
from collections.abc import Iterator, Sequence
from typing import Any

from logic_lgg.errors import InputError
from logic_lgg.formats.reading import schema_org
from logic_lgg.formats.reading.contexts import Contexts
from logic_lgg.formats.reading.damage import Damage, term_fault
from logic_lgg.formats.reading.iris import fault_of, is_absolute, mended
from logic_lgg.formats.reading.json_text import MAX_DEPTH, first_line_where, load_json, too_deep
from logic_lgg.formats.reading.stack import on_large_stack
from logic_lgg.formats.reading.statements import Parsed, is_unusual_tag, parse_strictly, parse_unchecked
from logic_lgg.model.settings import ReadOptions

__all__ = ["parse_jsonld"]

logger = logging.getLogger(__name__)


def parse_jsonld(text: str, options: ReadOptions, damage: Damage) -> Parsed:
    name, base = damage.name, options.base
    contexts = list(_contexts(load_json(text, name), name))
    named = Contexts(text, name, options)
    if any(isinstance(each, str) or (isinstance(each, dict) and "@import" in each) for each in contexts):
        text = named.inlined(contexts)
        contexts = list(_contexts(load_json(text, name), name))
    try:
        found = _unchecked(text, base, damage)
    except InputError as error:
        cause = error.cause
        error.line = error.line or first_line_where(text, lambda start: _outcome(start, base) == cause)
        raise
    unmapped = {p: None for _, p, _ in found if not is_absolute(p[1:])}
    triples: Sequence[Sequence[str]] = [triple for triple in found if triple[1] not in unmapped]
    if named.uses_schema_org:
        triples = _with_links_mended(triples, damage)
        _warn_of_other_vocabulary(contexts, name)
    terms = {term: None for triple in triples for term in triple}
    if not damage.lenient and (bad := next((term for term in terms if not damage.checked(term)), None)):
        line = first_line_where(text, lambda start: any(bad in triple for triple in _outcome(start, base)))
        raise InputError(term_fault(bad), file=name, line=line)
    triples = damage.usable(triples)
    if unmapped:
        keys = ", ".join(repr(key[1:-1]) for key in list(unmapped)[:5]) + ", ..." * (len(unmapped) > 5)
        tags = {term.rpartition('"@')[2] for term in terms if re.search(r'"@[\w-]+\Z', term)}
        # What is nested under such a key goes too, unless the strict parser would drop more than that.
        if not (damage.skipped or damage.mended or any(map(is_unusual_tag, tags))):
            triples = on_large_stack(lambda: parse_strictly(text, "jsonld", base, name)).triples
        if not triples:
            raise InputError(f"this is JSON, but not JSON-LD: no @context maps its keys ({keys})", file=name)
        logger.warning("%s: skipped the keys that @context does not map to an IRI: %s", name, keys)
    elif not found and re.match(r'\s*\[\s*["\d]', text):
        raise InputError("this is JSON, but not JSON-LD: it is a list of plain values", file=name)
    return Parsed(triples, _prefixes(contexts))


def _unchecked(text: str, base: str | None, damage: Damage) -> Sequence[Sequence[str]]:
    return on_large_stack(lambda: parse_unchecked(text, "jsonld", base, damage)).triples


def _outcome(text: str, base: str | None) -> Sequence[Sequence[str]]:
    """The triples, or the cause of the error. The parser gives neither a place."""
    try:
        return _unchecked(text, base, Damage("", lenient=True))
    except InputError as error:
        return error.cause


def _with_links_mended(triples: Sequence[Sequence[str]], damage: Damage) -> list[Sequence[str]]:
    """Web pages give schema.org's links as they come, and the target of a search as `...?q={words}`."""
    links = {f"<{schema_org.NAMESPACE}{name}>" for name in schema_org.LINKS}
    invalid = {o for _, p, o in triples if p in links and o[0] == "<" and fault_of(o[1:-1])}
    better = {link: f"<{iri}>" for link in invalid if not fault_of(iri := mended(link[1:-1]))}
    damage.mended += len(better)
    return [(better.get(s, s), p, better.get(o, o)) for s, p, o in triples]


def _warn_of_other_vocabulary(contexts: Sequence[Any], name: str) -> None:
    vocabularies = (each["@vocab"] for each in contexts if isinstance(each, dict) and "@vocab" in each)
    if other := [vocabulary for vocabulary in vocabularies if vocabulary != schema_org.NAMESPACE]:
        logger.warning(
            "%s: @vocab %s may take keys that schema.org's full context would keep; "
            "to be exact, pass a copy with --context https://schema.org=FILE",
            name,
            other[0] or "null",
        )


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
        raise too_deep(name)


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
