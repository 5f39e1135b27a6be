"""JSON-LD: one flat node object for each subject, with prefixes, and every literal as a string."""

from __future__ import annotations

import json
from collections.abc import Iterator
from itertools import chain, groupby
from operator import itemgetter

from logic_lgg.formats.writing.document import Document
from logic_lgg.formats.writing.escaping import json_line
from logic_lgg.formats.writing.graphs import legal_triples, spellings
from logic_lgg.formats.writing.ordering import RDF_TYPE
from logic_lgg.formats.writing.prefixes import Prefixes
from logic_lgg.model import Term, is_iri, is_literal
from logic_lgg.model.spelling import XSD, literal_parts

__all__ = ["jsonld"]


def jsonld(document: Document) -> Iterator[str]:
    triples, terms = legal_triples(document), document.terms
    prefixes = _safe_prefixes(document)
    compacted: list[str] = []

    def compact(iri: str) -> str:
        short = prefixes.constant(f"<{iri}>")
        if short[0] == "<" or short[-1] == ":":
            return iri
        compacted.append(short)
        return short

    def value(term: Term) -> str:
        """The identifier of an IRI, or the whole value of a literal."""
        if is_iri(term):
            return json_line(compact(terms.text(term)[1:-1]))
        lexical, datatype, language = literal_parts(terms.text(term))
        if language:
            return json_line({"@value": lexical, "@language": language})
        if datatype == XSD + "string":
            return json_line(lexical)
        return json_line({"@value": lexical, "@type": compact(datatype)})

    rdf_type = terms.find(RDF_TYPE)
    if any(p == rdf_type and is_literal(o) for _, p, o in triples):
        rdf_type = None  # "@type" takes no literals
    values, keys = spellings(document, value, lambda term: '"@type"' if term == rdf_type else value(term))

    def identifier(term: Term) -> str:
        return values[term] if term >= 0 else f'"_:{document.name(term)}"'

    context = json.dumps(prefixes.used_in(compacted), indent=2).replace("\n", "\n  ")
    yield f'{{\n  "@context": {context},\n  "@graph": ['
    separator = "\n"
    for s, described in groupby(triples, itemgetter(0)):
        yield f'{separator}    {{\n      "@id": {identifier(s)}'
        for p, group in groupby(described, itemgetter(1)):
            items = [
                identifier(o) if p == rdf_type or is_literal(o) else f'{{"@id": {identifier(o)}}}'
                for _, _, o in group
            ]
            listed = items[0] if len(items) == 1 else "[\n        " + ",\n        ".join(items) + "\n      ]"
            yield f",\n      {keys[p]}: {listed}"
        yield "\n    }"
        separator = ",\n"
    yield "\n  ]\n}\n"


def _safe_prefixes(document: Document) -> Prefixes:
    """JSON-LD would misread the IRI `geo:1,2` beside a prefix `geo`, and ignores some namespaces."""
    texts = (document.terms.text(term) for term in set(chain.from_iterable(document.triples)) if term >= 0)
    schemes = {text.rpartition("<")[2].partition(":")[0] for text in texts if text[-1] == ">"}
    return document.prefixes.only(
        lambda name, namespace: name != "" and name not in schemes and namespace[-1] in ":/?#[]@"
    )
