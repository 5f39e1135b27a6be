"""Random cases over so few terms that they are full of cycles, joins and coincidences."""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from itertools import cycle

from logic_lgg.model import Term, Triple
from logic_lgg.model.spelling import XSD, literal_text
from logic_lgg.tasks.verify.cases.case import MAX_UNKNOWNS, Case, Item, Layout, may_state, unknown_of
from logic_lgg.tasks.verify.cases.traits import with_traits
from logic_lgg.tasks.verify.cases.vocabulary import Vocabulary

__all__ = ["blind_cases"]

_PROPERTIES = 2
_ODD_PROPERTY = 0.12
"""How often a node serves as a property."""


def blind_cases(
    layout: Layout, are_queries: Sequence[bool], seed: int, vocabulary: Vocabulary
) -> Iterator[Case]:
    """Endless. They draw on the terms that the claim declares, and on two more properties."""
    chance = random.Random(f"{seed} {are_queries} blind")
    (iris, literals, unknowns), (most, numbers) = layout.pool, layout.blind
    own = vocabulary.iris(_PROPERTIES + iris, layout.named)
    properties = [*own[:_PROPERTIES], *layout.properties]
    nodes = [*own[_PROPERTIES:], *layout.resources]
    texts = (literal_text(str(number), datatype=XSD + "integer") for number in range(1, numbers + 1))
    amounts = list(map(vocabulary.terms.constant, texts))
    values = [*vocabulary.literals[:literals], *layout.constants]
    # As in real data, numbers have properties of their own.
    measures = (own[:1] if layout.resources else properties) if amounts else []

    def drawn(input: int, is_query: bool, size: int, verbs: Sequence[Term]) -> list[Triple]:
        local = [*nodes, *(unknown_of(input, number) for number in range(unknowns if input else 0))]
        local = local or own[:1]
        triples: list[Triple] = []
        if amounts and layout.resources and input and not is_query:
            fresh = cycle(unknown_of(input, number) for number in range(MAX_UNKNOWNS))
            triples += with_traits(layout.resources, properties, local[: iris or 1], amounts, fresh, chance)
        described = {triple[0] for triple in triples}
        silent = [r for r in layout.resources if input and not is_query and r not in described]
        for s in [*silent, *chance.choices(local, k=size)]:
            p = chance.choice(verbs)
            o = chance.choice(amounts if p in measures else [*local, *values])
            if chance.random() < _ODD_PROPERTY and may_state((s, odd := chance.choice(local), o), is_query):
                p = odd
            elif p in layout.properties and not amounts and chance.random() < 0.5:
                # The claim's properties may be those of a schema, which speaks of properties and classes.
                s = s if s in layout.resources else chance.choice(own[:_PROPERTIES])
            triples.append((s, p, o))
        return triples

    while True:
        verbs = chance.sample(properties, chance.randint(1, len(properties)))
        width = chance.randint(0, 1)
        case = {}
        for input, (name, is_query) in enumerate(zip(layout.inputs, are_queries, strict=True), 1):
            item = Item.of(drawn(input, is_query, chance.randint(1, most), verbs))
            variables = sorted(term for term in item.terms if term < 0)
            case[name] = item._replace(head=tuple(variables[-1:] * width)) if is_query else item
        if layout.ontology:
            schema = drawn(0, False, chance.randint(0, 3), layout.properties) if layout.properties else []
            case[layout.ontology] = Item.of(schema)
        if len({len(item.head) for item in case.values() if item.head is not None}) <= 1:
            yield case
