"""Notes on names that look the same in two files, and are not."""

from __future__ import annotations

import logging
import re
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from weakref import WeakKeyDictionary

from logic_lgg.model import Description, Term, Terms, is_iri
from logic_lgg.model.spelling import RDF, RDFS

__all__ = ["note_near_namespaces", "note_near_ontology", "note_relative_iris"]

logger = logging.getLogger(__name__)

_ABOUT_CLASSES = (f"<{RDF}type>", f"<{RDFS}subClassOf>")
_WEB_NAME = re.compile(r"<http(s?)://(www\.)?(.+)([/#])([^/#]*)>")
_noted: WeakKeyDictionary[Terms, set[object]] = WeakKeyDictionary()
"""A call has its own terms, and may have hundreds of inputs with the same trait."""


def note_relative_iris(graph: Description, terms: Terms, text: str) -> None:
    """For a file that was read against its own URL."""
    if "file:/" in text or "base" in _noted.get(terms, ()):
        return
    texts = map(terms.text, filter(is_iri, _terms_of(graph)))
    if example := min((iri for iri in texts if iri.startswith("<file:")), default=None):
        _noted.setdefault(terms, set()).add("base")
        logger.info(
            "%s: relative IRIs are resolved against the file's own place, as in %s, so other files may not "
            "share them; give all files one base with --base",
            graph.name,
            example,
        )


def note_near_namespaces(
    graphs: Iterable[Description], ontologies: Sequence[Description], terms: Terms
) -> None:
    """For a class or a property that an ontology, the rules or an earlier input spell otherwise."""
    typing = set(map(terms.find, _ABOUT_CLASSES))
    for graph in graphs:
        names = {p for _, p, _ in graph.triples} | {o for _, p, o in graph.triples if p in typing}
        near = [
            (name, code, difference)
            for name in sorted(filter(is_iri, names))
            for other, difference in _near_spellings(terms.text(name))
            if (code := terms.find(other)) is not None
        ]
        if near:
            own, known = _terms_of(graph), {each.name: _terms_of(each) for each in ontologies}
            for name, other, difference in near:
                if other not in own and not any(name in each for each in known.values()):
                    holder = next((each for each in known if other in known[each]), "another input or a rule")
                    _note(graph.name, terms.text(name), holder, terms.text(other), difference, terms)


def note_near_ontology(
    name: str,
    ontologies: Sequence[Description],
    terms: Terms,
    present: Callable[[list[str]], Collection[str]],
) -> None:
    """The same for data in a database. Of some terms, `present` gives those that it has."""
    known = {terms.text(term): each.name for each in ontologies for term in _terms_of(each) if is_iri(term)}
    near = {
        other: (text, difference)
        for text in known
        for other, difference in _near_spellings(text)
        if other not in known
    }
    for other in sorted(near.keys() & present(list(near))):
        text, difference = near[other]
        _note(name, other, known[text], text, difference, terms)


def _note(name: str, iri: str, holder: str, other: str, difference: str, terms: Terms) -> None:
    namespaces = frozenset(re.sub("[^/#]*$", "", text) for text in (iri, other))
    if namespaces not in (noted := _noted.setdefault(terms, set())):
        noted.add(namespaces)
        logger.info(
            "%s has %s, but %s has %s; the namespaces differ only in %s, and their names never match",
            *(name, iri, holder, other, difference),
        )


def _near_spellings(iri: str) -> Iterator[tuple[str, str]]:
    if parts := _WEB_NAME.fullmatch(iri):
        s, www, middle, mark, local = parts.groups("")
        yield f"<http{'' if s else 's'}://{www}{middle}{mark}{local}>", "http and https"
        yield f"<http{s}://{'' if www else 'www.'}{middle}{mark}{local}>", "www."
        yield f"<http{s}://{www}{middle}{'/' if mark == '#' else '#'}{local}>", "# and /"


def _terms_of(graph: Description) -> set[Term]:
    return {term for triple in graph.triples for term in triple}
