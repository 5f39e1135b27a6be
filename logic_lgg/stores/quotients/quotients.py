"""The quotient of a graph in memory, and the shortcut to that of its saturation."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping
from typing import NamedTuple

from logic_lgg.engines.fast_paths import is_standard
from logic_lgg.model import Budget, Term, Terms, Triple
from logic_lgg.programs import Program, RuleLibrary
from logic_lgg.stores.quotients.declarations import declare
from logic_lgg.stores.quotients.kinds import SCHEMA, TYPE, Kind
from logic_lgg.stores.quotients.partition import partition

__all__ = ["Quotient", "graph_admits_shortcut", "quotient", "rules_admit_shortcut", "shortcut"]

_TEN_RULES = "entailment/rdfs-core"


class Quotient(NamedTuple):
    """Each class of data nodes goes by its least member, so equal partitions give equal quotients."""

    triples: Mapping[Triple, int]
    """With how many triples of the summarized graph each stands for."""
    representative: Mapping[Term, Term]
    """Of each data node. The other nodes stand for themselves."""


def quotient(
    triples: Collection[Triple],
    kind: Kind,
    terms: Terms,
    budget: Budget | None = None,
    ontology_terms: Collection[Term] = (),
) -> Quotient:
    """The summary of exactly these distinct, generalized triples."""
    budget = budget or Budget()
    representative = partition(declare(triples, kind, terms, ontology_terms, budget), kind.depth, budget)
    image = representative.get
    return Quotient(Counter((image(s, s), p, image(o, o)) for s, p, o in triples), representative)


def shortcut(
    triples: Collection[Triple],
    kind: Kind,
    terms: Terms,
    saturate: Callable[[list[Triple]], Collection[Triple]],
    budget: Budget | None = None,
) -> Quotient:
    """Summarize, saturate, summarize, whether or not that is right. The counts are not the graph's."""
    first = quotient(triples, kind, terms, budget)
    second = quotient(saturate(list(first.triples)), kind, terms, budget)
    image = second.representative.get
    return Quotient(second.triples, {node: image(by, by) for node, by in first.representative.items()})


def rules_admit_shortcut(kind: Kind, rules: Program, library: RuleLibrary) -> bool:
    """Whether the kind is a shipped one without types, and each rule is one of the ten."""
    if kind.standard is None or kind.standard.typed or rules.clauses is None:
        return False
    with library.browsing():
        ten = library.program(_TEN_RULES)
        return set(rules.clauses) <= set(ten.clauses or ()) and is_standard(library, _TEN_RULES)


def graph_admits_shortcut(triples: Iterable[Triple], terms: Terms) -> bool:
    """Whether the ten rules can neither turn a data triple into a typing or a constraint, nor the reverse.

    Nor may rdf:type be a mere data node, since the first derived typing would make it a property node.
    """
    rdf_type, subproperty = terms.constant(TYPE), terms.constant(SCHEMA[0])
    reserved = {rdf_type, *map(terms.constant, SCHEMA)}
    mentions_type = has_typing = False
    for s, p, o in triples:
        if p == subproperty and (s in reserved or o in reserved):
            return False
        mentions_type = mentions_type or rdf_type in (s, o)
        has_typing = has_typing or p == rdf_type
    return has_typing or not mentions_type
