"""What an equivalence says about one graph: from its program by clingo, or from a fast path."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from logic_lgg.engines.grounding import Facts, unique_model
from logic_lgg.engines.wrapping import wrapped_builtins
from logic_lgg.model import Budget, Term, Terms, Triple
from logic_lgg.programs import Program
from logic_lgg.stores.quotients.kinds import KEY, LINK, SCHEMA, STEP, TYPE, Kind, Standard

__all__ = ["Declaration", "declare"]


class Declaration(NamedTuple):
    """An RDF term is its code here. Any other value is something else that can be hashed."""

    nodes: Collection[Term]
    """The data nodes. Keys and steps of other nodes count for nothing."""
    keys: Iterable[tuple[Term, Hashable]]
    links: Iterable[tuple[Hashable, Hashable]]
    steps: Iterable[tuple[Term, Hashable, Hashable]]


def declare(
    triples: Collection[Triple], kind: Kind, terms: Terms, ontology_terms: Collection[Term], budget: Budget
) -> Declaration:
    if kind.standard:
        return _fast_path(triples, kind.standard, terms, ontology_terms)
    given: Facts = {"triple": triples, "ontology_term": [(term,) for term in ontology_terms]}
    data_nodes, data_triples = _run(
        kind.nodes, given, [("data_node", 1), ("data_triple", 3)], triples, terms, budget
    )
    given = {"triple": triples, "data_node": data_nodes, "data_triple": data_triples}
    keys, links, steps = _run(kind.equivalence, given, [KEY, LINK, STEP], triples, terms, budget, kind.file)
    return Declaration({node for (node,) in data_nodes}, keys, links, steps)


def _run(
    program: Program,
    given: Facts,
    wanted: Sequence[tuple[str, int]],
    triples: Collection[Triple],
    terms: Terms,
    budget: Budget,
    file: str | None = None,
) -> list[list[Any]]:
    """Terms are wrapped as rdf(12), or a key that is a count could be taken for one."""
    facts: dict[str, Any] = {
        predicate: [[f"rdf({term})" for term in row] for row in rows] for predicate, rows in given.items()
    }
    silent = Program(
        tuple(rule for rule in program.statements if rule.directive != "#show"), program.prefixes
    )
    shows = "".join(f"#show {predicate}/{arity}." for predicate, arity in wanted)
    builtins = wrapped_builtins(program, triples, terms, "rdf")
    model = unique_model(builtins + shows + silent.asp(terms, wrap="rdf"), facts, file, budget=budget)
    return [[tuple(map(_value, _arguments(text))) for text in model[predicate]] for predicate, _ in wanted]


def _arguments(text: str) -> Iterator[str]:
    argument = ""
    for piece in text.split(","):
        argument += piece
        if argument.count("(") == argument.count(")"):
            yield argument
            argument = ""
        else:
            argument += ","


def _value(text: str) -> Hashable:
    return int(text[4:-1]) if text.startswith("rdf(") and text[4:-1].lstrip("-").isdigit() else text


def _fast_path(
    triples: Collection[Triple], standard: Standard, terms: Terms, ontology_terms: Collection[Term]
) -> Declaration:
    rdf_type, schema = terms.constant(TYPE), set(map(terms.constant, SCHEMA))
    kept = {p for _, p, _ in triples}.union(ontology_terms)
    data, typings = [], []
    for triple in triples:
        s, p, o = triple
        if p in schema:
            kept.update((s, o))
        elif p == rdf_type:
            kept.add(o)
            typings.append(triple)
        else:
            data.append(triple)
    nodes = {node for s, _, o in triples for node in (s, o)} - kept
    keys: list[tuple[Term, Hashable]] = [(s, ("type", o)) for s, _, o in typings] if standard.typed else []
    active = nodes - {node for node, _ in keys}

    steps: list[tuple[Term, tuple[str, Term], Term]] = []
    if standard.forward or standard.has_cliques:
        steps += [(s, ("out", p), o) for s, p, o in data if s in active]
    if standard.backward or standard.has_cliques:
        steps += [(o, ("in", p), s) for s, p, o in data if o in active]
    if not standard.has_cliques:
        return Declaration(nodes, keys, (), steps)
    # A node's first property, on one side or for weak on either, stands for its clique.
    first: dict[tuple[Term, str], tuple[str, Term]] = {}
    by_side = standard.base == "strong"
    links = {
        (first.setdefault((node, label[0] if by_side else ""), label), label) for node, label, _ in steps
    }
    return Declaration(nodes, keys + [(node, label) for (node, _), label in first.items()], links, ())
