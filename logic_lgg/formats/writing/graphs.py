"""Turtle and N-Triples, a piece at a time."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from operator import itemgetter

from logic_lgg.errors import LggError
from logic_lgg.formats.writing.document import Document
from logic_lgg.formats.writing.escaping import printable
from logic_lgg.model import Term, Triple, is_iri, is_legal, is_literal

__all__ = ["legal_triples", "ntriples", "spellings", "statements", "turtle"]

_LINE = 100


def turtle(document: Document) -> Iterator[str]:
    triples = legal_triples(document)
    nodes, verbs = spellings(document, document.term, document.verb)
    prefixes = document.prefixes.used_in([*nodes.values(), *verbs.values()])
    for name, namespace in prefixes.items():
        yield f"@prefix {name}: <{printable(namespace)}> .\n"
    if prefixes:
        yield "\n"
    yield from statements(triples, nodes, verbs, document, margin="", gap="\n")


def ntriples(document: Document) -> Iterator[str]:
    def spell(constant: Term) -> str:
        return printable(document.terms.text(constant))

    triples = legal_triples(document)
    nodes, verbs = spellings(document, spell, spell)
    names = document.names
    for s, p, o in triples:
        subject = "_:" + names[s] if s < 0 else nodes[s]
        yield f"{subject} {verbs[p]} _:{names[o]} .\n" if o < 0 else f"{subject} {verbs[p]} {nodes[o]} .\n"


def legal_triples(document: Document) -> Sequence[Triple]:
    """The triples in order. Tasks remove generalized triples; one that slips through must not be written."""
    triples = document.triples
    subjects, properties = set(map(itemgetter(0), triples)), set(map(itemgetter(1), triples))
    if any(map(is_literal, subjects)) or not all(map(is_iri, properties)):
        culprit = next(triple for triple in triples if not is_legal(triple))
        raise LggError(f"RDF does not allow the triple {document.triple(culprit)}")
    return triples


def spellings(
    document: Document, node: Callable[[Term], str], verb: Callable[[Term], str]
) -> tuple[dict[Term, str], dict[Term, str]]:
    """Each constant subject or object, and each property, spelled once."""
    triples = document.triples
    constants = {s for s, _, _ in triples if s >= 0} | {o for _, _, o in triples if o >= 0}
    properties = dict.fromkeys(map(itemgetter(1), triples))
    return {term: node(term) for term in constants}, {term: verb(term) for term in properties}


def statements(
    triples: Sequence[Triple],
    nodes: Mapping[Term, str],
    verbs: Mapping[Term, str],
    document: Document,
    *,
    margin: str,
    gap: str,
) -> Iterator[str]:
    """Triples joined by `;` and `,`, as Turtle and SPARQL share them. `gap` goes between subjects."""
    names, sigil = document.names, "?" if document.variables else "_:"
    next_property, next_line = f" ;\n{margin}    ", f",\n{margin}        "
    subject = verb = None
    before = margin
    column = 0
    for s, p, o in triples:
        value = sigil + names[o] if o < 0 else nodes[o]
        if s != subject:
            subject, verb = s, p
            line = f"{sigil + names[s] if s < 0 else nodes[s]} {verbs[p]} {value}"
            column = len(line)
            yield before + line
            before = f" .\n{gap}{margin}"
        elif p != verb:
            verb = p
            line = f"{next_property}{verbs[p]} {value}"
            column = len(line)
            yield line
        elif (column := column + len(value) + 2) > _LINE:
            column = len(next_line) + len(value)
            yield next_line + value
        else:
            yield ", " + value
    if triples:
        yield " .\n"
