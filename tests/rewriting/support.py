"""Oxigraph, which does no reasoning, as the judge of rewritten queries."""

import gzip
from collections import Counter
from pathlib import Path

import pyoxigraph
from rdflib import BNode


def plain_store(*paths):
    store = pyoxigraph.Store()
    for path in map(Path, paths):
        text = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
        format = pyoxigraph.RdfFormat.RDF_XML if path.suffix == ".owl" else pyoxigraph.RdfFormat.TURTLE
        store.load(text, format, base_iri=path.resolve().as_uri())
    return store


def found(store, text):
    """The rows of a query. They are counted, as blank nodes all look alike."""
    solutions = store.query(text)
    if isinstance(solutions, pyoxigraph.QueryBoolean):
        return Counter([()] * bool(solutions))
    return Counter(
        tuple("_" if isinstance(term, pyoxigraph.BlankNode) else term and term.value for term in row)
        for row in solutions
    )


def entailed(reasoner, query, *data):
    return counted(reasoner.answer(query, *data))


def counted(rows):
    return Counter(
        tuple("_" if isinstance(term, BNode) else None if term is None else str(term) for term in row)
        for row in rows
    )
