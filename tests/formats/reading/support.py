"""What was read, as text that a test can compare."""

import pytest
from pyoxigraph import BlankNode, CanonicalizationAlgorithm, Dataset, Literal, NamedNode, Quad

from logic_lgg.errors import InputError
from logic_lgg.formats.reading import read
from logic_lgg.model import Terms, unknowns_of
from logic_lgg.model.settings import ReadOptions


def lines(source, **options):
    """The head, if any, and the triples in order. An unknown is `?label`, or `_1`, `_2`... without one."""
    terms = Terms()
    found = read(source, terms, ReadOptions(**options))
    anonymous = [unknown for unknown in unknowns_of(found.triples) if not terms.label(unknown)]
    names = {unknown: f"_{number}" for number, unknown in enumerate(anonymous, 1)}

    def show(row):
        return " ".join(terms.text(t) if t >= 0 else names.get(t) or f"?{terms.label(t)}" for t in row)

    return ([f"({show(found.head)})"] if found.is_query else []) + list(map(show, found.triples))


def error(source, **options):
    """The message, from the line number on."""
    with pytest.raises(InputError) as caught:
        lines(source, **options)
    return str(caught.value).removeprefix(f"{caught.value.file}:").strip()


def canonical(triples):
    """A value that is equal for triples of text that differ only in their `_:` labels."""
    dataset = Dataset()
    for triple in set(triples):
        statement = BlankNode()
        for position, text in zip("spo", triple, strict=True):
            term = BlankNode("b" + text.encode().hex()) if text.startswith("_:") else Literal(text)
            dataset.add(Quad(statement, NamedNode(f"urn:{position}"), term))
    dataset.canonicalize(CanonicalizationAlgorithm.UNSTABLE)
    return sorted(map(str, dataset))


def shape(source, **options):
    terms = Terms()
    triples = read(source, terms, ReadOptions(**options)).triples
    return canonical(tuple(terms.text(t) if t >= 0 else f"_:{t}" for t in triple) for triple in triples)
