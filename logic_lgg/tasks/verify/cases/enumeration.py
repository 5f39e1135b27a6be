"""Every case of a scope, as `rules/theorems/parts/cases.lp` declares them, streamed out of clingo."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import combinations, permutations, product

from logic_lgg.engines.grounding import Facts, grounded
from logic_lgg.model import Term, is_iri
from logic_lgg.programs import RuleLibrary
from logic_lgg.tasks.verify.cases.case import Case, Item, Layout, may_state, unknown_of
from logic_lgg.tasks.verify.cases.vocabulary import Trigger, Vocabulary

__all__ = ["all_cases"]

_Choice = tuple[int, ...]
"""An input's number, then a triple or an answer variable."""
_Symmetry = tuple[dict[int, int], dict[Term, Term]]
"""Where it sends inputs, and where terms."""

# With more symmetries than this only swaps are ruled out: some cases then come twice, but none is lost.
_MAX_SYMMETRIES = 100


def all_cases(layout: Layout, scope: int, vocabulary: Vocabulary, library: RuleLibrary) -> Iterator[Case]:
    room = scope - len(layout.inputs)
    if room < 0:
        return
    source = library.program("theorems/parts/cases").asp(vocabulary.terms)
    triggers = [t for t in vocabulary.triggers if len(t.premises) <= room + 1 and not layout.no_rules]
    source += "".join(map(_firing_rule, range(len(triggers)), triggers))
    named = set(layout.named)
    uses = [(number, c) for number, trigger in enumerate(triggers) for c in sorted(trigger.constants - named)]
    for are_queries in layout.variants:
        space = _Space(layout, are_queries, vocabulary)
        for topic in (None, *dict.fromkeys(number for number, _ in uses)):
            facts: Facts = {
                "scope": [(scope,)],
                "topic": [] if topic is None else [(topic,)],
                "uses": uses,
                "reserved": [(constant,) for _, constant in uses],
            }
            yield from space.cases(source, facts, None if topic is None else triggers[topic])


def _firing_rule(number: int, trigger: Trigger) -> str:
    atoms = (
        ",".join(f"V{-term}" if term < 0 else str(term) for term in triple) for triple in trigger.premises
    )
    return f"fires({number}) :- {', '.join(f'known(I,{atom})' for atom in atoms)}.\n"


class _Space:
    def __init__(self, layout: Layout, are_queries: Sequence[bool], vocabulary: Vocabulary) -> None:
        iris, literals, unknowns = layout.pool
        self._layout = layout
        self._is_query = dict(enumerate(are_queries, 1))
        self._iris = vocabulary.iris(iris, layout.named)
        self._constants = [*self._iris, *layout.resources, *layout.constants, *vocabulary.literals[:literals]]
        self._unknowns = {i: [unknown_of(i, number) for number in range(unknowns)] for i in self._is_query}

    def cases(self, source: str, facts: Facts, topic: Trigger | None) -> Iterator[Case]:
        choices = list(self._choices(topic))
        numbers = {choice: number for number, choice in enumerate(choices, 1)}
        images = [
            (symmetry, number, numbers[(inputs.get(input, input), *(terms.get(term, term) for term in rest))])
            for symmetry, (inputs, terms) in enumerate(self._symmetries())
            for (input, *rest), number in numbers.items()
        ]
        graphs = [input for input, is_query in self._is_query.items() if not is_query]
        facts = {
            **facts,
            "input": [(input,) for input in self._is_query],
            "may_state": [(number, *choice) for choice, number in numbers.items() if len(choice) == 4],
            "may_answer": [(number, *choice) for choice, number in numbers.items() if len(choice) == 2],
            "needs": list(product(graphs, self._layout.resources)),
            "image": images,
        }
        control = grounded(source, facts, "--models=0")
        with control.solve(yield_=True) as models:
            for model in models:
                chosen = (int(str(atom)[len("chosen(") : -1]) for atom in model.symbols(shown=True))
                yield self._case([choices[number - 1] for number in chosen])

    def _choices(self, topic: Trigger | None) -> Iterator[_Choice]:
        """A rule's constant is on offer at the places of a triple where the rule has it."""
        patterns = topic.patterns if topic else ()
        offered = [sorted({triple[place] for triple in patterns if triple[place] >= 0}) for place in range(3)]

        offered[1] += self._layout.properties

        def triples(own: Sequence[Term]) -> Iterator[tuple[Term, ...]]:
            places = (dict.fromkeys([*own, *constants]) for constants in offered)
            # That one resource is a property too is corner enough.
            return (triple for triple in product(*places) if triple[1] not in self._layout.resources[1:])

        for input, is_query in self._is_query.items():
            for s, p, o in triples([*self._constants, *self._unknowns[input]]):
                if may_state((s, p, o), is_query):
                    yield input, s, p, o
            yield from ((input, variable) for variable in self._unknowns[input] if is_query)
        if self._layout.ontology:
            for s, p, o in triples(list(filter(is_iri, self._constants))):
                if p in offered[1] and may_state((s, p, o), False):
                    yield 0, s, p, o

    def _symmetries(self) -> list[_Symmetry]:
        inputs = list(self._is_query)
        alike = self._layout.interchangeable and len(set(self._is_query.values())) == 1
        groups = [self._iris, *self._unknowns.values(), inputs if alike else []]
        if math.prod(math.factorial(len(group)) for group in groups) <= _MAX_SYMMETRIES:
            orders = [list(order) for order in product(*map(permutations, groups))][1:]
        else:
            orders = [
                [tuple({x: y, y: x}.get(z, z) if other is group else z for z in other) for other in groups]
                for group in groups
                for x, y in combinations(group, 2)
            ]
        symmetries = []
        for iris, *unknowns, order in orders:
            moves = dict(zip(inputs, order or inputs, strict=True))
            terms = dict(zip(self._iris, iris, strict=True))
            for input, target in moves.items():
                terms.update(zip(self._unknowns[input], unknowns[target - 1], strict=True))
            symmetries.append((moves, terms))
        return symmetries

    def _case(self, chosen: Sequence[_Choice]) -> Case:
        def item(input: int) -> Item:
            own = [choice for choice in chosen if choice[0] == input]
            head = tuple(choice[1] for choice in own if len(choice) == 2)
            triples = ((choice[1], choice[2], choice[3]) for choice in own if len(choice) == 4)
            return Item.of(triples, head if self._is_query.get(input) else None)

        case = {name: item(input) for input, name in enumerate(self._layout.inputs, 1)}
        return {**case, self._layout.ontology: item(0)} if self._layout.ontology else case
