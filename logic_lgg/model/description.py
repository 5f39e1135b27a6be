"""A graph or a query over coded terms. The lgg literature calls both a description."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from logic_lgg.errors import abridged
from logic_lgg.model.terms import Term, Triple

__all__ = ["Description", "Origins", "merged", "merged_prefixes", "unknowns_of"]

Origins = Mapping[Term, tuple[Term, ...]]
"""For each unknown of a generalization, the term that it stands for in each input."""


@dataclass(frozen=True)
class Description:
    """Distinct triples, in an order that depends on the input alone."""

    triples: Sequence[Triple]
    head: tuple[Term, ...] | None = None
    """The answer variables of a query (none for ASK); `None` for a graph."""
    name: str = ""
    """What messages call it: the file name as the user gave it."""
    prefixes: Mapping[str, str] = field(default_factory=dict)
    columns: tuple[str, ...] = ()
    """The names of the answer columns, without `?`, where the head cannot tell them: see `model.unions`."""

    @property
    def is_query(self) -> bool:
        return self.head is not None

    @property
    def unit(self) -> str:
        """What messages call its triples."""
        return "patterns" if self.is_query else "triples"

    def with_triples(self, triples: Iterable[Triple]) -> Description:
        return replace(self, triples=list(triples))

    def renamed(self, names: Mapping[Term, Term]) -> Description:
        """With some terms replaced, each by a different one."""
        name = names.get
        triples = [(name(s, s), name(p, p), name(o, o)) for s, p, o in self.triples]
        head = None if self.head is None else tuple(name(term, term) for term in self.head)
        return replace(self, triples=triples, head=head)


def unknowns_of(triples: Iterable[Triple]) -> list[Term]:
    """In order of first use."""
    return list({term: None for triple in triples for term in triple if term < 0})


def merged_prefixes(descriptions: Iterable[Description]) -> dict[str, str]:
    """All namespaces that the descriptions name. A prefix that is taken gets a number."""
    prefixes: dict[str, str] = {}
    for description in descriptions:
        for prefix, namespace in description.prefixes.items():
            if namespace not in prefixes.values():
                name, number = prefix, 1
                while name in prefixes:
                    number += 1
                    name = f"{prefix or 'ns'}{number}"
                prefixes[name] = namespace
    return prefixes


def merged(graphs: Sequence[Description]) -> Description:
    """The RDF merge. Readers give each input unknowns of its own, so a union is enough."""
    if len(graphs) == 1:
        return graphs[0]
    triples = list({triple: None for graph in graphs for triple in graph.triples})
    return Description(triples, None, abridged(graph.name for graph in graphs), merged_prefixes(graphs))
