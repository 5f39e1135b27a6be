"""`rules/learn.lp` run by clingo, for `--declared` and for when a user has edited it."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain

import numpy as np

from logic_lgg.context import Call
from logic_lgg.engines.builtins import builtin_facts
from logic_lgg.engines.grounding import Facts, Model, first_model, grounded, rows
from logic_lgg.errors import RuleError
from logic_lgg.model import OutOfBudget, Triple
from logic_lgg.tasks.learn.examples import Examples
from logic_lgg.tasks.learn.graph import Graph
from logic_lgg.tasks.learn.smallest import Smallest
from logic_lgg.tasks.learn.trees import Bound, Condition, Step, Tree

__all__ = ["PROGRAM", "declared_fit"]

PROGRAM = "learn"


def declared_fit(
    graph: Graph, examples: Examples, depth: int, most: int, call: Call, *, conjunctive: bool
) -> Smallest:
    """Tries the sizes up to `most`, as far as the time allows."""
    program = call.knowledge.library.program(PROGRAM)
    resources = [(graph.terms[node],) for node in examples.nodes.tolist()]
    for size in range(1, most + 1):
        triples = _around(graph, examples, min(depth, size))
        facts: Facts = {
            "data": triples,
            "has_literals": [(graph.properties[n // 2],) for n in np.flatnonzero(graph.has_literals)],
            "example": resources[: examples.positives],
            "counterexample": resources[examples.positives :],
            "at_most": [] if conjunctive else _order(graph, triples),
            "depth": [(min(depth, size),)],
            "size": [(size,)],
            "conjunctive": [()] * conjunctive,
            **builtin_facts(program, triples, call.terms),
        }
        try:
            model = first_model(grounded(program.asp(call.terms), facts, budget=call.budget), call.budget)
        except OutOfBudget:
            return Smallest(None, size)
        if model is not None:
            try:
                return Smallest(_parts(model, graph), size)
            except (LookupError, ValueError, RecursionError):
                file = str(call.knowledge.library.path(PROGRAM))
                raise RuleError("a model of this program is no query over the data", file=file) from None
    return Smallest(None, most + 1)


def _around(graph: Graph, examples: Examples, depth: int) -> list[Triple]:
    found: set[Triple] = set()
    nodes = examples.nodes
    for level in range(depth):
        positions, bundles = graph.bundles(nodes, at_root=not level)
        origins, ends = graph.ends(bundles)
        edges = np.column_stack([nodes[positions][origins], graph.bundle_labels[bundles][origins], ends])
        for node, label, end in edges.tolist():
            s, o = (end, node) if label % 2 else (node, end)
            found.add((graph.terms[s], graph.properties[label // 2], graph.terms[o]))
        nodes = np.unique(ends)
    return sorted(found)


def _order(graph: Graph, triples: Iterable[Triple]) -> list[tuple[int, int]]:
    nodes = np.unique(graph.numbers(list(chain.from_iterable(triple[::2] for triple in triples))))
    values = nodes[graph.scales[nodes] >= 0]
    return [
        (graph.terms[low], graph.terms[high])
        for high in values.tolist()
        for low in values[graph.answers([Bound(high, True, int(graph.scales[high]))])[values]].tolist()
    ]


def _parts(model: Model, graph: Graph) -> list[Tree]:
    numbers = {term: number for number, term in enumerate(graph.terms)}
    labels = {i: 2 * graph.properties.index(p) + backward for i, p, backward in rows(model["follows"])}
    ends = {i: numbers[constant] for i, constant in rows(model["ends"])}
    bounds = {i: (numbers[value], bool(is_upper)) for i, value, is_upper in rows(model["bounds"])}

    def condition(number: int) -> Condition:
        if number in bounds:
            return Bound(*bounds[number], int(graph.scales[bounds[number][0]]))
        return Step(labels[number], ends[number] if number in ends else tree("below", number))

    def tree(predicate: str, owner: int) -> Tree:
        return frozenset(condition(i) for i, j in rows(model[predicate]) if j == owner)

    if not (firsts := sorted({first for _, first in rows(model["part"])})):
        raise ValueError("no part")
    return [tree("part", first) for first in firsts]
