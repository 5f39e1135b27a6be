"""Queries in SPARQL and in the papers' notation."""

from __future__ import annotations

from collections.abc import Iterator

from logic_lgg.formats.writing.document import Document
from logic_lgg.formats.writing.escaping import printable, sparql_safe
from logic_lgg.formats.writing.graphs import spellings, statements
from logic_lgg.model import Term

__all__ = ["prologue", "rule", "sparql"]


def sparql(document: Document) -> Iterator[str]:
    nodes, verbs, head = _spelled(document)
    yield from prologue(document, [*nodes.values(), *verbs.values()])
    selected = [
        spelled if spelled == f"?{column}" else f"({spelled} AS ?{column})"
        for spelled, column in zip(head, document.columns, strict=True)
    ]
    yield f"SELECT DISTINCT {' '.join(selected)} WHERE {{\n" if selected else "ASK {\n"
    yield from statements(document.triples, nodes, verbs, document, margin="  ", gap="")
    yield "}\n"


def rule(document: Document) -> Iterator[str]:
    nodes, verbs, head = _spelled(document)
    yield from prologue(document, [*nodes.values(), *verbs.values()])
    yield f"q({', '.join(head)}) :-"
    separator = "\n    "
    for s, p, o in document.triples:
        yield f"{separator}{nodes.get(s) or document.term(s)} {verbs[p]} {nodes.get(o) or document.term(o)}"
        separator = ",\n    "
    yield "\n"


def _spelled(document: Document) -> tuple[dict[Term, str], dict[Term, str], list[str]]:
    def node(term: Term) -> str:
        return sparql_safe(document.term(term))

    nodes, verbs = spellings(document, node, lambda term: sparql_safe(document.verb(term)))
    return nodes, verbs, [node(term) for term in document.description.head or ()]


def prologue(document: Document, spelled: list[str]) -> Iterator[str]:
    prefixes = document.prefixes.used_in(spelled)
    for name, namespace in prefixes.items():
        yield f"PREFIX {name}: <{sparql_safe(printable(namespace))}>\n"
    if prefixes:
        yield "\n"
