"""Cases that make a rule fire by design, where random ones do so by chance.

The first input holds the premises of the rule. The next reaches its conclusion through other terms, or
states it, so that the two share it only if the rule is applied. This is told with and without an ontology,
and once more with a literal wherever the conclusion can hold one.
"""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from itertools import chain, count, cycle, islice, zip_longest

from logic_lgg.model import Term, Triple, is_iri
from logic_lgg.tasks.verify.cases.case import Case, Item, Layout, may_state, unknown_of
from logic_lgg.tasks.verify.cases.vocabulary import Trigger, Vocabulary

__all__ = ["designed_cases"]


def designed_cases(layout: Layout, seed: int, vocabulary: Vocabulary) -> Iterator[Case]:
    """The user's own rules come first, and among the others those with several premises."""
    if layout.no_rules:
        return
    triggers = random.Random(seed).sample(vocabulary.triggers, len(vocabulary.triggers))
    triggers.sort(key=lambda trigger: (trigger.is_shipped, len(trigger.premises) < 2))
    variants = cycle(layout.variants)
    told: set[tuple[Item, ...]] = set()
    for is_shipped in (False, True):
        tellings = (
            _tellings(trigger, layout, vocabulary, turn)
            for turn, trigger in enumerate(triggers)
            if trigger.is_shipped == is_shipped
        )
        # Each rule has its first case before any has its second.
        for stories, background in filter(None, chain(*zip_longest(*tellings))):
            case = _case(stories, background, layout, next(variants))
            if layout.admits(case) and (items := tuple(case.values())) not in told:
                told.add(items)
                yield case


_Telling = tuple[list[list[Triple]], list[Triple]]
"""Two routes to one conclusion, and what the ontology holds."""


def _tellings(trigger: Trigger, layout: Layout, vocabulary: Vocabulary, turn: int) -> Iterator[_Telling]:
    variables = list(dict.fromkeys(term for triple in trigger.patterns for term in triple if term < 0))
    iris = vocabulary.iris(2 * len(variables), layout.named)
    values = {**dict(zip(variables, iris, strict=False)), **trigger.samples}
    concluded = {term for triple in trigger.conclusions for term in triple}
    nodes = {term for triple in trigger.premises for term in triple[:2]}
    free = [variable for variable in variables if variable not in trigger.samples]
    ends = [variable for variable in free if variable in concluded and variable not in nodes]
    detour = {
        variable: iri
        for variable, iri in zip(free, iris[len(variables) :], strict=False)
        if variable not in concluded
    }

    def told(names: dict[Term, Term], *, with_ontology: bool) -> _Telling:
        first, second = (
            list(Item(trigger.premises).renamed({**values, **route, **names}).triples)
            for route in ({}, detour)
        )
        schema = [triple for triple in (*first, *second) if triple[1] in trigger.constants]
        # The inputs keep at least one premise.
        movable = schema if len(schema) < 2 * len(first) else [first[0], second[0]] * (len(first) > 1)
        background = movable if with_ontology and layout.ontology else []
        own = [[triple for triple in route if triple not in background] or route for route in (first, second)]
        return own, background

    described = {triple[0] for triple in trigger.conclusions}
    for variable in filter(described.__contains__, ends):
        # What is said about a literal is shared only together with the triples that lead to it.
        (first, second), background = told({variable: vocabulary.literals[0]}, with_ontology=False)
        leading = [triple for triple in first if triple[2] == vocabulary.literals[0]]
        yield [first, second + leading], background
    yield told({}, with_ontology=bool(turn % 2))
    (first, _), background = told({}, with_ontology=not turn % 2)
    yield [first, list(Item(trigger.conclusions).renamed(values).triples)], background
    for variable in ends:
        yield told({variable: vocabulary.literals[0]}, with_ontology=not turn % 2)


def _case(
    stories: list[list[Triple]], background: list[Triple], layout: Layout, are_queries: Sequence[bool]
) -> Case:
    first, second = (Item.of(story).terms for story in stories)
    shared = [term for s, _, o in stories[0] for term in (s, o) if term in second and is_iri(term)]
    topic = shared[0] if shared else min(first)
    case = {}
    for input, name, is_query, story in zip(count(1), layout.inputs, are_queries, cycle(stories)):
        if is_query:
            variable = unknown_of(input, 0)
            item = Item.of(story, (topic,)).renamed({topic: variable})
        elif layout.resources:
            parts = zip(layout.resources, islice(cycle(stories), len(layout.resources)), strict=True)
            item = Item.of(t for root, part in parts for t in Item.of(part).renamed({topic: root}).triples)
        else:
            # Next to a query a graph is data, and should have answers.
            item = Item.of(chain(*stories) if any(are_queries) else story)
        case[name] = item._replace(triples=tuple(t for t in item.triples if may_state(t, is_query)))
    if layout.ontology:
        case[layout.ontology] = Item.of(triple for triple in background if may_state(triple, False))
    return case
