"""Making a counterexample small enough to read."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import chain, combinations

from logic_lgg.tasks.verify.cases.case import Case, Item, Layout
from logic_lgg.tasks.verify.cases.vocabulary import Vocabulary

__all__ = ["reduced"]


def reduced(case: Case, layout: Layout, vocabulary: Vocabulary, still_fails: Callable[[Case], bool]) -> Case:
    """A case that fails too, from which no answer variable and no one or two triples can go.

    Its constants are ex:a, ex:b and so on, wherever it does not matter what they are.
    """

    def simpler() -> Case | None:
        options = chain(_parts(case), _plainer(case, layout, vocabulary))
        return next((option for option in options if layout.admits(option) and still_fails(option)), None)

    while better := simpler():
        case = better
    return case


def _plainer(case: Case, layout: Layout, vocabulary: Vocabulary) -> Iterator[Case]:
    """Each has one of the first plain IRIs in place of another constant."""
    constants = sorted(
        {term for item in case.values() for term in item.terms if term >= 0} - set(layout.named)
    )
    iris = vocabulary.iris(len(constants), layout.named)
    schema = {p for _, p, _ in case[layout.ontology].triples} if layout.ontology else set()
    for unused in [iri for iri in iris if iri not in constants][:1]:
        for constant in (constant for constant in constants if constant not in iris):
            name = {constant: unused}.get
            if constant not in schema:
                yield {key: item.renamed({constant: unused}) for key, item in case.items()}
            as_nodes = {
                key: Item.of(((name(s, s), p, name(o, o)) for s, p, o in triples), head)
                for key, (triples, head) in case.items()
            }
            if as_nodes != case:
                yield as_nodes


def _parts(case: Case) -> Iterator[Case]:
    for position in range(max(len(item.head or ()) for item in case.values())):
        yield {
            name: Item(triples, head and head[:position] + head[position + 1 :])
            for name, (triples, head) in case.items()
        }
    stated = [(name, triple) for name, item in case.items() for triple in item.triples]
    for size in (1, 2):
        for gone in combinations(stated, size):
            yield {
                name: Item(tuple(triple for triple in triples if (name, triple) not in gone), head)
                for name, (triples, head) in case.items()
            }
