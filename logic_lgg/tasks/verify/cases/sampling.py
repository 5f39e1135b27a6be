"""Random cases whose inputs resemble each other and make the rules fire.

Triples drawn blindly hardly ever do either. So a few cases at a time share a plot: the premises of one or two
rules, of which an ontology may hold some. Each input retells it, with parts left out, renamed or added.
"""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import count, cycle

from logic_lgg.model import Term, Triple, is_iri, is_literal
from logic_lgg.tasks.verify.cases.blind import blind_cases
from logic_lgg.tasks.verify.cases.case import MAX_UNKNOWNS, Case, Item, Layout, matched, may_state, unknown_of
from logic_lgg.tasks.verify.cases.vocabulary import Trigger, Vocabulary

__all__ = ["random_cases"]

_IRIS = 6
# Closing an ontology costs as much as several cases do.
_CASES_PER_PLOT = 4


@dataclass
class _Plot:
    premises: list[Triple] = field(default_factory=list)
    conclusions: list[Triple] = field(default_factory=list)
    blockers: list[Triple] = field(default_factory=list)
    background: list[Triple] = field(default_factory=list)
    """The premises that the ontology holds."""
    is_schema_question: bool = False
    """Whether queries ask for what the ontology says, which is where their saturation is at its oddest."""


def random_cases(layout: Layout, seed: int, vocabulary: Vocabulary) -> Iterator[Case]:
    """Endless. Claims with inputs of the same kinds get the same cases, and so share the work on them."""
    kinds = [_stream, blind_cases] if layout.blind[0] else [_stream]
    kinds = kinds[-1:] if layout.no_rules else kinds
    streams = [kind(layout, variant, seed, vocabulary) for kind in kinds for variant in layout.variants]
    return map(next, cycle(streams))


def _stream(layout: Layout, are_queries: Sequence[bool], seed: int, vocabulary: Vocabulary) -> Iterator[Case]:
    teller = _Teller(layout, vocabulary, random.Random(f"{seed} {are_queries}"))
    for trigger in teller.turns():
        plot = teller.plot(trigger)
        background = {layout.ontology: teller.ontology(plot)} if layout.ontology else {}
        for _ in range(_CASES_PER_PLOT):
            yield {**teller.inputs(plot, are_queries), **background}


class _Teller:
    def __init__(self, layout: Layout, vocabulary: Vocabulary, chance: random.Random) -> None:
        self._layout = layout
        self._vocabulary = vocabulary
        self._chance = chance
        self._iris = vocabulary.iris(_IRIS, layout.named)
        self._own = {*self._iris, *vocabulary.literals}

    def _often(self, probability: float) -> bool:
        return self._chance.random() < probability

    def turns(self) -> Iterator[Trigger | None]:
        """Each rule in turn, the user's own as often as all others together. None is a plot without rules."""
        triggers = self._chance.sample(self._vocabulary.triggers, len(self._vocabulary.triggers))
        groups = [[trigger for trigger in triggers if trigger.is_shipped == own] for own in (False, True)]
        rounds = cycle([cycle(group) for group in groups if group])
        for turn in count(1):
            yield next(next(rounds)) if triggers and turn % 5 else None

    def plot(self, trigger: Trigger | None) -> _Plot:
        chance, plot = self._chance, _Plot()
        if trigger is None:
            first, second, *nodes = chance.sample(self._iris, chance.randint(4, _IRIS))
            properties = [
                first,
                first,
                second,
                *self._layout.properties,
                *filter(is_iri, self._layout.constants),
            ]
            values = [*nodes, *nodes, *self._vocabulary.literals[:1], *self._layout.constants]
            for _ in range(chance.randint(2, 4)):
                plot.premises.append((chance.choice(nodes), chance.choice(properties), chance.choice(values)))
            return plot
        self._add(plot, trigger, {})
        if len(plot.premises) < 4 and self._often(0.4):
            sequels = [
                (other, bound)
                for other in self._vocabulary.triggers
                for premise in other.premises
                if len(other.premises) < 4
                and (bound := matched(premise, plot.conclusions[0], {})) is not None
            ]
            if sequels:
                self._add(plot, *chance.choice(sequels))
        if self._layout.ontology:
            schema = [triple for triple in plot.premises if triple[1] not in self._own]
            plot.is_schema_question = self._often(0.15)
            plot.background = [
                triple
                for triple in schema
                if may_state(triple, False) and (plot.is_schema_question or self._often(0.6))
            ]
            plot.is_schema_question &= plot.background == plot.premises
        return plot

    def _add(self, plot: _Plot, trigger: Trigger, values: dict[Term, Term]) -> None:
        chance, vocabulary = self._chance, self._vocabulary
        used = {term for triple in plot.premises for term in triple}
        unused = [iri for iri in chance.sample(self._iris, _IRIS) if iri not in used]
        nodes = {term for triple in trigger.premises for term in triple[:2]}
        # A literal that a rule says something about is a corner of its own.
        described = {triple[0] for triple in trigger.conclusions}
        values = {**trigger.samples, **values}
        for variable in dict.fromkeys(term for triple in trigger.patterns for term in triple if term < 0):
            if variable in values:
                continue
            if variable not in nodes and variable in described and self._often(0.6):
                values[variable] = chance.choice(vocabulary.literals)
            elif variable not in nodes and self._often(0.2):
                values[variable] = chance.choice([*vocabulary.literals, vocabulary.datatype])
            elif self._often(0.04):
                constants = [*chance.choice(vocabulary.triggers).constants, *self._layout.named]
                values[variable] = chance.choice(sorted(filter(is_iri, constants)) or self._iris)
            else:
                values[variable] = unused.pop() if unused and self._often(0.9) else chance.choice(self._iris)

        def instances(patterns: Sequence[Triple]) -> tuple[Triple, ...]:
            return Item(tuple(patterns)).renamed(values).triples

        plot.premises += [triple for triple in instances(trigger.premises) if triple not in plot.conclusions]
        plot.conclusions += instances(trigger.conclusions)
        plot.blockers += instances(trigger.blockers)

    def ontology(self, plot: _Plot) -> Item:
        ontology = Item.of(plot.background)
        nodes = sorted(ontology.terms.intersection(self._iris))
        if nodes and self._often(0.15):
            return ontology.renamed({self._chance.choice(nodes): unknown_of(0, 0)})
        return ontology

    def inputs(self, plot: _Plot, are_queries: Sequence[bool]) -> dict[str, Item]:
        data = [triple for triple in plot.premises if triple not in plot.background] or plot.premises
        topics = [term for s, _, o in data for term in (s, s, o) if term in self._own] or self._iris
        answers = self._chance.choices(topics, k=self._chance.choice((0, 1, 1, 1, 1, 2)))
        inputs: dict[str, Item] = {}
        for input, (name, is_query) in enumerate(zip(self._layout.inputs, are_queries, strict=True), 1):
            unknowns = cycle([unknown_of(input, number) for number in range(MAX_UNKNOWNS)])
            earlier = [item for item in inputs.values() if item.head is not None]
            if is_query and earlier and self._often(0.5 if plot.is_schema_question else 0.3):
                inputs[name] = self._loosened(earlier[-1], plot, unknowns)
            elif is_query and plot.is_schema_question:
                asked = [triple for triple in (*plot.premises, *plot.conclusions) if may_state(triple, True)]
                inputs[name] = Item((self._chance.choice(asked),), ())
            elif is_query:
                inputs[name] = self._query(plot, answers, unknowns, twice=len(are_queries) == 1)
            else:
                # Next to a query a graph is data, and should have answers.
                inputs[name] = self._graph(plot, topics[0], unknowns, 0.3 if any(are_queries) else 1)
        return inputs

    def _graph(self, plot: _Plot, topic: Term, unknowns: Iterator[Term], liberty: float) -> Item:
        triples = []
        for resource in self._layout.resources:
            told = self._retold(plot, {topic: resource}, unknowns, False, liberty)
            triples += told
            if all(triple[0] != resource for triple in told):
                triples.append((resource, self._iris[0], self._chance.choice(self._iris)))
        if self._layout.resources and self._often(0.2):
            # A shared value that links back to the resources, which retelling a plot hardly ever gives.
            there, value, back = self._chance.choices(self._iris, k=3)
            triples += [t for r in self._layout.resources for t in ((r, there, value), (value, back, r))]
        if not self._layout.resources:
            for _ in range(self._chance.randint(1, 3) if len(self._layout.inputs) == 1 else 1):
                triples += self._retold(plot, {}, unknowns, False, liberty)
        if self._layout.properties:
            triples += self._data(plot, [next(unknowns), next(unknowns)])
        return Item.of(triples)

    def _data(self, plot: _Plot, nodes: list[Term]) -> list[Triple]:
        """Triples about other nodes, with the plot's terms as their properties and the claim's values."""
        choice, told = self._chance.choice, Item.of(plot.premises).terms
        nodes += [iri for iri in self._iris if iri not in told][:2]
        terms = [iri for iri in self._iris if iri in told] or self._iris
        return [
            (choice(nodes), choice(self._layout.properties), choice(terms))
            if self._often(0.25)
            else (choice(nodes), choice(terms), choice(nodes))
            for _ in range(self._chance.randint(1, 4))
        ]

    def _query(self, plot: _Plot, answers: Sequence[Term], unknowns: Iterator[Term], *, twice: bool) -> Item:
        names = {term: next(unknowns) for term in answers}
        triples = [t for _ in range(1 + twice) for t in self._retold(plot, names, unknowns, True, 1)]
        if answers and not any(term < 0 for triple in triples for term in triple):
            triples.append((names[answers[0]], self._iris[0], next(unknowns)))
        variables = sorted({term for triple in triples for term in triple if term < 0})
        head = (
            names[term] if names[term] in variables and self._often(0.9) else self._chance.choice(variables)
            for term in answers
        )
        return Item.of(triples, tuple(head))

    def _loosened(self, query: Item, plot: _Plot, unknowns: Iterator[Term]) -> Item:
        """A query that this one is likely to entail."""
        head = query.head or ()
        triples = [t for t in query.triples if self._often(0.75) or not set(head).isdisjoint(t)]
        triples = triples or list(query.triples)
        triples += [triple for triple in plot.conclusions if may_state(triple, True) and self._often(0.2)]
        loose = Item.of(triples, head)
        vague = [
            term
            for term in sorted(loose.terms)
            if term < 0 or self._often(0.3 if term in self._own else 0.05)
        ]
        return loose.renamed(dict(zip(vague, unknowns, strict=False)))

    def _other_route(self, plot: _Plot) -> Sequence[Triple]:
        """Other premises with the same conclusion."""
        premises = Item.of(plot.premises)
        passing = [iri for iri in self._iris if iri in premises.terms and iri not in plot.conclusions[-1]]
        spare = [iri for iri in self._iris if iri not in premises.terms]
        return premises.renamed(dict(zip(passing, spare, strict=False))).triples

    def _retold(
        self, plot: _Plot, names: dict[Term, Term], unknowns: Iterator[Term], is_query: bool, liberty: float
    ) -> list[Triple]:
        """`liberty` scales how much is left out and renamed."""
        chance, often = self._chance, self._often
        only_the_end = bool(plot.conclusions) and often(0.2 * liberty)
        triples = [triple for triple in plot.conclusions if only_the_end or often(0.2)]
        triples += [triple for triple in plot.blockers if often(0.4)]
        for triple in () if only_the_end else plot.premises:
            if often(0.2) if triple in plot.background else not often(0.1 * liberty):
                triples.append(triple)
        if plot.conclusions and often(0.2 * liberty):
            triples = [*(triple for triple in triples if often(0.4)), *self._other_route(plot)]
        terms = [term for s, _, o in plot.premises for term in (s, o)]
        while often(0.3) or (not triples and often(0.9)):
            s, p, o = chance.choice(triples or plot.premises)
            other = chance.choice(terms if often(0.6) else self._iris)
            triples.append(chance.choice(((other, p, o), (s, p, other), (o, p, s), (o, p, other))))
        names = dict(names)
        properties = {triple[1] for triple in (*plot.premises, *plot.conclusions)}
        for term in dict.fromkeys(term for triple in triples for term in triple):
            if term in names or (term not in self._own and not (is_query and often(0.15))):
                continue
            if often(liberty * (0.15 * is_query if term in properties else 0.3)):
                names[term] = next(unknowns)
            elif term in self._own and often(0.15 * liberty):
                names[term] = chance.choice(self._vocabulary.literals if is_literal(term) else self._iris)
        return [
            triple for triple in Item(tuple(triples)).renamed(names).triples if may_state(triple, is_query)
        ]
