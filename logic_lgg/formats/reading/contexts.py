"""JSON-LD contexts that a document only names. They come from files or `schema_org`, never the network."""

from __future__ import annotations

import json
import logging
import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any
from urllib.parse import unquote, urljoin, urlsplit

from logic_lgg.errors import InputError
from logic_lgg.files.decoding import read_text
from logic_lgg.formats.reading import schema_org
from logic_lgg.formats.reading.iris import is_absolute
from logic_lgg.formats.reading.json_text import STRING, load_json, too_deep
from logic_lgg.model.settings import ReadOptions

__all__ = ["Contexts"]

logger = logging.getLogger(__name__)

_MOST_INCLUDED = 200
_KEY = re.compile(rf"({STRING})(\s*:\s*)?")


@dataclass(frozen=True)
class _Origin:
    """A document, or a context file that it led to."""

    path: str
    url: str = ""
    parents: tuple[str, ...] = ()


class Contexts:
    def __init__(self, text: str, name: str, options: ReadOptions) -> None:
        self.uses_schema_org = False
        self._text = text
        self._name = name
        self._document = _Origin(name, options.base or "")
        self._encoding = options.encoding
        self._copies = {_loosely(url): file for url, file in options.context_copies()}
        self._files: dict[str, Any] = {}
        self._included = 0
        self._verbatim = {"@value"}
        """The keys whose value may be a JSON literal, in which `@context` means nothing."""

    def inlined(self, own: Sequence[Any]) -> str:
        """The document with each context in the place of its name, and everything on the line that it had.

        `own` are the contexts that it spells out, which may stand after the keys that they define.
        """
        self._verbatim.update(*(_verbatim_terms(each) for each in own if isinstance(each, dict)))
        text, decoder = self._text, json.JSONDecoder(parse_int=float)
        written: dict[str, str] = {}
        pieces: list[str] = []
        copied = position = 0
        while key := _KEY.search(text, position):
            position = key.end()
            if key[2] and key[1][1:-1] in self._verbatim:
                position = decoder.raw_decode(text, position)[1]
            elif key[2] and key[1] == '"@context"':
                context, position = decoder.raw_decode(text, position)
                source = text[key.end() : position]
                if source not in written:
                    whole = self._whole(context, key.end())
                    written[source] = (
                        source if whole == context else json.dumps(whole) + "\n" * source.count("\n")
                    )
                pieces += text[copied : key.end()], written[source]
                copied = position
        return "".join([*pieces, text[copied:]])

    def _whole(self, context: Any, offset: int) -> Any:
        self._included = 0
        try:
            return self._resolved(context, self._document)
        except RecursionError:
            raise too_deep(self._name) from None
        except InputError as error:
            if error.file is None:
                error.file, error.line = self._name, self._text.count("\n", 0, offset) + 1
            raise

    def _resolved(self, context: Any, origin: _Origin) -> Any:
        if isinstance(context, str):
            return self._named(context, origin)
        if isinstance(context, list):
            parts = (self._resolved(part, origin) for part in context)
            return [each for part in parts for each in (part if isinstance(part, list) else [part])]
        if not isinstance(context, dict):
            return context
        whole = {}
        if isinstance(context.get("@import"), str):
            imported = self._named(context["@import"], origin)
            if not isinstance(imported, dict):
                raise InputError(f"@import needs a context that is one object, unlike {context['@import']!r}")
            whole = dict(imported)
        for term, definition in context.items():
            # The standard lets only the document itself set the base.
            if (term == "@import" and isinstance(definition, str)) or (term == "@base" and origin.parents):
                continue
            if isinstance(definition, dict) and "@context" in definition:
                definition = definition | {"@context": self._resolved(definition["@context"], origin)}
            whole[term] = definition
        self._verbatim |= _verbatim_terms(whole)
        return whole

    def _named(self, reference: str, origin: _Origin) -> Any:
        self._included += 1
        if self._included > _MOST_INCLUDED:
            raise InputError(f"this context includes others more than {_MOST_INCLUDED} times")
        try:
            url = urljoin(origin.url, reference)
            path = self._copy_of([reference, url]) or self._beside(reference, origin)
        except ValueError as error:
            raise InputError(f"the context {reference[:200]!r} is not a URL: {error}") from None
        if path is None and any(map(schema_org.is_context, (reference, url))):
            self.uses_schema_org = True
            return schema_org.context(self._text)
        if path is None and is_absolute(reference) and not reference.startswith("file:"):
            raise InputError(
                f"the remote context {reference!r} is never fetched; "
                f"download it, and pass --context {reference}=FILE"
            )
        if path is None:
            raise InputError(
                f"the context {reference!r} is no file beside {os.path.basename(origin.path) or 'this'}; "
                f"put it there, or pass --context {reference}=FILE"
            )
        if (real := os.path.realpath(path)) in origin.parents:
            raise InputError(f"the context {reference!r} includes itself")
        if path not in self._files:
            self._files[path] = self._load(path)
            if is_absolute(reference) and not self._copy_of([reference]) and not url.startswith("file:"):
                logger.info("%s: the context %s is read from %s", self._name, reference, path)
        return self._resolved(self._files[path], _Origin(path, url, (*origin.parents, real)))

    def _copy_of(self, spellings: Sequence[str]) -> str | None:
        return next(filter(None, (self._copies.get(_loosely(url)) for url in spellings)), None)

    def _beside(self, reference: str, origin: _Origin) -> str | None:
        """A relative reference is a path. A URL has a copy if a file has the last part of its name."""
        parts = urlsplit(reference)
        folder, name = os.path.dirname(origin.path), unquote(parts.path)
        if parts.netloc or parts.scheme not in ("", "file"):
            name = name.rpartition("/")[2]
            if name == os.path.basename(origin.path):
                return None
        path = os.path.normpath(os.path.join(folder, name))
        return path if os.path.isfile(path) else None

    def _load(self, path: str) -> Any:
        document = load_json(read_text(path, self._encoding), path)
        if not isinstance(document, dict) or "@context" not in document:
            raise InputError('a context file is a JSON object with the key "@context"', file=path)
        return document["@context"]


def _verbatim_terms(context: dict[str, Any]) -> set[str]:
    def meanings(definition: Any) -> list[Any]:
        return (
            [definition.get("@id"), definition.get("@type")] if isinstance(definition, dict) else [definition]
        )

    return {term for term in context if any(each in ("@json", "@value") for each in meanings(context[term]))}


def _loosely(url: str) -> str:
    """Documents name one context with `http` and `https`, and with and without a last slash."""
    return "schema.org" if schema_org.is_context(url) else re.sub("^https:", "http:", url).rstrip("/#")
