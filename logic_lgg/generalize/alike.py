"""The branches of a long VALUES differ only in their constants, so work on one of them serves for all."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from itertools import chain

from logic_lgg.context import Call, Knowledge
from logic_lgg.model import Description, Term, is_iri
from logic_lgg.model.progress import progress
from logic_lgg.model.spelling import literal_parts
from logic_lgg.programs.datalog import INTEGER_VALUE, VALUE_EQUAL, VALUE_LESS

__all__ = ["alike", "is_told_apart", "reads_values", "saturate_each", "terms_of"]

_W3C = "http://www.w3.org/"
"""Datatypes and rdf:_1, rdf:_2, ... matter to programs that do not name them."""


def terms_of(query: Description) -> list[Term]:
    """In an order in which those of alike queries correspond."""
    return list(dict.fromkeys(chain(query.head or (), *query.triples)))


def alike(queries: Sequence[Description], kind: Callable[[Description, Term], Hashable]) -> list[list[int]]:
    """The places of queries that are the same but for their variables, and for constants of one kind."""
    groups = defaultdict(list)
    for place, query in enumerate(queries):
        numbers = {term: number for number, term in enumerate(terms_of(query))}
        kinds = tuple(None if term < 0 else kind(query, term) for term in numbers)
        groups[kinds, *map(numbers.__getitem__, chain(query.head or (), *query.triples))].append(place)
    return list(groups.values())


def reads_values(knowledge: Knowledge) -> bool:
    return not {INTEGER_VALUE, VALUE_EQUAL, VALUE_LESS}.isdisjoint(knowledge.rules.builtins)


def is_told_apart(constant: str, knowledge: Knowledge) -> bool:
    """Whether the rules or the ontology may treat it otherwise than any other IRI, or literal of its type."""
    if knowledge.terms.find(constant) is not None:
        return True
    return constant.startswith(_W3C, 1) if constant[0] == "<" else reads_values(knowledge)


def saturate_each(inputs: Sequence[Description], call: Call) -> list[Description]:
    """As `Call.saturate` gives them. No rule tells apart constants that neither it nor the ontology has."""
    knowledge = call.knowledge

    def kind(_: Description, constant: Term) -> Hashable:
        text = call.terms.text(constant)
        if is_told_apart(text, knowledge):
            return constant
        if is_iri(constant):
            return "an IRI"
        datatype = literal_parts(text)[1]
        return datatype if datatype.startswith(_W3C) else constant

    groups = [[place] for place in range(len(inputs))]
    if len(inputs) > 2 and all(one.is_query for one in inputs) and knowledge.saturator.is_incremental:
        groups = alike(inputs, kind)
    saturated = list(inputs)
    with progress("saturating the inputs", len(groups)) as task:
        for first, *others in groups:
            saturated[first] = call.saturate(inputs[first])
            for other in others:
                names = dict(zip(terms_of(inputs[first]), terms_of(inputs[other]), strict=True))
                saturated[other] = inputs[other].with_triples(saturated[first].renamed(names).triples)
            task.done += 1
    return saturated
