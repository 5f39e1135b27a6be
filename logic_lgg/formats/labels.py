"""The name by which people know a resource."""

from __future__ import annotations

from collections.abc import Collection, Iterable

from logic_lgg.formats.writing.naming import local_name
from logic_lgg.formats.writing.prefixes import WELL_KNOWN_PREFIXES
from logic_lgg.model import Term, Terms, Triple, is_iri, is_literal
from logic_lgg.model.spelling import RDFS, literal_parts

__all__ = ["LABEL_PROPERTIES", "best_labels", "labellings"]

LABEL_PROPERTIES = (
    RDFS + "label",
    "http://www.w3.org/2004/02/skos/core#prefLabel",
    "http://schema.org/name",
    "https://schema.org/name",
    "http://xmlns.com/foaf/0.1/name",
    "http://purl.org/dc/terms/title",
)
"""The best first. In files, any other property that is called label, name or title comes after them."""


def _rank(iri: str) -> int | None:
    if iri in LABEL_PROPERTIES:
        return LABEL_PROPERTIES.index(iri)
    return len(LABEL_PROPERTIES) if local_name(iri) in ("label", "name", "title") else None


def labellings(triples: Iterable[Triple], terms: Terms) -> list[Triple]:
    """The triples that give a label."""
    candidates = [triple for triple in triples if is_literal(triple[2]) and is_iri(triple[1])]
    properties = {p for p in {triple[1] for triple in candidates} if _rank(terms.text(p)[1:-1]) is not None}
    return [triple for triple in candidates if triple[1] in properties]


def best_labels(triples: Iterable[Triple], wanted: Collection[Term], terms: Terms) -> dict[Term, str]:
    """A label in English or in no language goes before the others."""
    ranked, claims = [], _direct_claims(wanted, terms)
    for s, p, o in labellings((t for t in triples if t[0] in wanted or t[0] in claims), terms):
        text, _, language = literal_parts(terms.text(o))
        if text.strip():
            is_foreign = (language or "en").partition("-")[0] != "en"
            ranked.append((is_foreign, _rank(terms.text(p)[1:-1]), " ".join(text.split()), s))
    best = {s: text for _, _, text, s in sorted(ranked, reverse=True)}
    lent = {claim: best[entity] for entity, claim in claims.items() if entity in best}
    return lent | {term: text for term, text in best.items() if term in wanted}


def _direct_claims(wanted: Iterable[Term], terms: Terms) -> dict[Term, Term]:
    """Wikidata labels the entity wd:P57, and states facts with wdt:P57."""
    entity, claim = (f"<{WELL_KNOWN_PREFIXES[name]}" for name in ("wd", "wdt"))
    texts = ((term, terms.text(term)) for term in wanted if is_iri(term))
    found = (
        (terms.find(text.replace(claim, entity)), term) for term, text in texts if text.startswith(claim)
    )
    return {labelled: term for labelled, term in found if labelled is not None}
