"""All rows of a SELECT as coded terms, from a server that may cap its answers without saying so."""

from __future__ import annotations

import logging
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from pyoxigraph import Literal, NamedNode

from logic_lgg.context import Call
from logic_lgg.errors import InputError
from logic_lgg.model import Term
from logic_lgg.model.spelling import language_fault
from logic_lgg.stores.endpoint.protocol import Connection

__all__ = ["Pager"]

_log = logging.getLogger(__name__)

_PAGE = 10_000
_DIRECTIONS = ("its:dir", "direction")
"""Where servers put the text direction of a literal."""


class Pager:
    def __init__(self, connection: Connection, call: Call) -> None:
        self._connection = connection
        self._call = call
        self._longest_page = 0
        self._warned = False
        self.partial_pages = 0
        """How often the server gave only a part of an answer."""

    def rows(self, variables: Sequence[str], pattern: str) -> Iterator[tuple[Term, ...]]:
        """The distinct rows. A page is the last if it is empty, or shorter than an earlier one."""
        listed = " ".join(f"?{name}" for name in variables)
        ordered = f"SELECT DISTINCT {listed} WHERE {{ {pattern} }} ORDER BY {listed}"
        seen: set[str] = set()
        offset = 0
        while True:
            # Virtuoso sorts no more than a page of rows unless the order is in a subquery.
            query = f"{ordered} LIMIT {_PAGE - offset}"
            if offset >= _PAGE:
                query = f"SELECT {listed} WHERE {{ {{ {ordered} }} }} LIMIT {_PAGE}"
            page, has_more, is_partial = self._connection.select(
                f"{query} OFFSET {offset}", self._call.budget
            )
            if is_partial and not self.partial_pages:
                message = "%s: the server gave a part of an answer, so the result may say less than it could"
                _log.warning(message, self._connection.name)
            self.partial_pages += is_partial
            blanks: dict[str, Term] = defaultdict(self._call.terms.unknown)
            yield from (tuple(self._term(row.get(name), blanks) for name in variables) for row in page)
            # The label of a blank node holds for one answer only, so such rows cannot be told from repeats.
            named = {repr(row) for row in page if all(term.get("type") != "bnode" for term in row.values())}
            if not seen.isdisjoint(named):
                cause = "the server gave rows twice while paging, so others may be missing"
                if named <= seen:
                    raise InputError(f"{cause}: it seems to ignore OFFSET", file=self._connection.name)
                _log.warning("%s: %s", self._connection.name, cause)
            seen |= named
            asked = _PAGE - offset if offset < _PAGE else _PAGE
            if not page or (len(page) < min(asked, self._longest_page) and not has_more):
                return
            self._longest_page = max(self._longest_page, len(page))
            offset += len(page)

    def _term(self, value: Mapping[str, Any] | None, blanks: Mapping[str, Term]) -> Term:
        """What is no valid RDF 1.1 term is read as a blank node, which says less but nothing false."""
        if value is None or "value" not in value:
            raise InputError("the server left a variable without a value", file=self._connection.name)
        kind, text, datatype = value.get("type"), value["value"], value.get("datatype")
        has_direction = any(value.get(key) for key in _DIRECTIONS) or "--" in str(value.get("xml:lang"))
        try:
            if kind == "uri":
                return self._call.terms.constant(str(NamedNode(text)))
            if kind in ("literal", "typed-literal") and not has_direction:
                language = value.get("xml:lang") or None
                typed = NamedNode(datatype) if datatype and not language else None
                spelled = str(Literal(text, datatype=typed))
                if not (language and language_fault(language)):
                    return self._call.terms.constant(spelled + (f"@{language.lower()}" if language else ""))
        except (ValueError, TypeError):
            pass
        if kind != "bnode" and not self._warned:
            self._warned = True
            message = "%s: %.100r %s; it and any like it count as blank nodes"
            fault = "has a text direction (RDF 1.2)" if has_direction else "is no valid RDF term"
            _log.warning(message, self._connection.name, text, fault)
        return blanks[repr(value)]
