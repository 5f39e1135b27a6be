"""Which properties count, as `--only` and `--ignore` say."""

from __future__ import annotations

import logging
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from logic_lgg.errors import InputError
from logic_lgg.formats.reading.names import Names, near_names
from logic_lgg.formats.writing import Display
from logic_lgg.model import Terms, Triple, is_iri
from logic_lgg.model.spelling import literal_text

__all__ = ["Relevance"]

_log = logging.getLogger(__name__)


class _Choice(NamedTuple):
    option: str
    name: str
    iri: str
    is_namespace: bool

    def covers(self, iri: str) -> bool:
        return iri.startswith(self.iri) if self.is_namespace else iri == self.iri

    def condition(self) -> str:
        return f"STRSTARTS(STR(?p), {literal_text(self.iri)})" if self.is_namespace else f"?p = <{self.iri}>"


class Relevance:
    def __init__(self, only: Sequence[str], ignore: Sequence[str], names: Names) -> None:
        def choice(option: str, name: str) -> _Choice:
            if not isinstance(name, str) or not name.strip():
                raise InputError(f"{option} needs an IRI or a prefixed name, not {name!r}")
            readings = names.readings(name)
            if not readings or names.fault(name):
                raise InputError(f"{option} {name} names no property or namespace{names.fault(name)}")
            return _Choice(option, name, readings[0], names.is_namespace(readings[0]))

        self._only = [choice("--only", name) for name in only]
        self._ignored = [choice("--ignore", name) for name in ignore]

    def _allows(self, iri: str) -> bool:
        chosen = not self._only or any(choice.covers(iri) for choice in self._only)
        return chosen and not any(choice.covers(iri) for choice in self._ignored)

    def among(self, triples: Collection[Triple], terms: Terms) -> Iterable[Triple]:
        if not (self._only or self._ignored):
            return triples
        properties = {triple[1] for triple in triples}
        # An unknown property is none of those that are named.
        allowed = {p for p in properties if self._allows(terms.text(p)[1:-1] if is_iri(p) else "")}
        return (triple for triple in triples if triple[1] in allowed)

    def sparql_filter(self) -> str:
        """The same test, on `?p`."""
        only, ignored = (" || ".join(map(_Choice.condition, some)) for some in (self._only, self._ignored))
        return f" FILTER({only})" * bool(only) + f" FILTER(!({ignored}))" * bool(ignored)

    def warn_of_idle_choices(self, triples: Iterable[Triple], display: Display) -> None:
        if not (self._only or self._ignored):
            return
        properties = [display.terms.text(p)[1:-1] for p in {triple[1] for triple in triples} if is_iri(p)]
        for choice in (*self._only, *self._ignored):
            if not any(map(choice.covers, properties)):
                near = (
                    [] if choice.is_namespace else near_names(choice.iri, ((iri, "") for iri in properties))
                )
                offer = f"; did you mean {display.prefixes.constant(f'<{near[0]}>')}?" if near else ""
                _log.warning("%s %s matches no property of the data%s", choice.option, choice.name, offer)
