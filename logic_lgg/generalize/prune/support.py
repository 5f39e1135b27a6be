"""What a saturation loses when one stated triple is withdrawn, without saturating again."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator

from logic_lgg.context import Call
from logic_lgg.model import Description, Triple

__all__ = ["Support"]

_Implication = tuple[Hashable, Iterable[Hashable]]


def _implications(description: Description, call: Call) -> Iterator[_Implication]:
    """The ground rule instances behind the saturation. A bare triple means "is in the saturation"."""
    stated, saturator, terms, budget = description.triples, call.knowledge.saturator, call.terms, call.budget
    follows: list[Triple] = []
    worlds = []
    for closure in filter(None, (saturator.on_ontology, saturator.on_nothing)):
        # What follows alone also follows with the ontology, unless the ontology has it already.
        if follows and set(closure.add(stated, terms, budget=budget).triples).issubset(follows):
            break
        worlds.append(closure.add(stated, terms, with_steps=True, budget=budget))
        follows += worlds[-1].triples
    matchable = saturator.matchable(follows, terms) if description.is_query else None
    mentions = defaultdict(list)
    for triple in stated:
        yield triple, [("stated", triple)]
        for term in triple:
            mentions[term].append(triple)
    for world, addition in enumerate(worlds):
        present = set(addition.triples)
        for triple in stated:
            if triple in present:
                yield (world, ("triple", triple)), [("stated", triple)]
        for fact in addition.given:
            term = fact[1][0]
            if fact[0] == "is_container_property" or term not in mentions or saturator.is_rule_constant(term):
                yield (world, fact), []
            else:
                yield from (((world, fact), [("stated", triple)]) for triple in mentions[term])
        for step in addition.steps:
            yield (world, step.conclusion), [(world, premise) for premise in step.premises]
        for triple in filter(matchable, addition.triples):
            yield triple, [(world, ("triple", triple))]


class Support:
    """Each fact remembers one derivation. A withdrawal takes back what rests on it, then derives anew."""

    def __init__(self, description: Description, call: Call) -> None:
        self._budget = call.budget
        codes: dict[Hashable, int] = defaultdict(lambda: len(codes))
        self._steps = [
            (codes[conclusion], [codes[premise] for premise in premises])
            for conclusion, premises in call.budget.checked(_implications(description, call))
        ]
        self._assumptions = {triple: codes["stated", triple] for triple in description.triples}
        self._triples: dict[int, Triple] = {
            code: key for key, code in codes.items() if isinstance(key, tuple) and len(key) == 3
        }
        self._deriving: list[list[int]] = [[] for _ in codes]
        self._using: list[list[int]] = [[] for _ in codes]
        for number, (conclusion, premises) in call.budget.checked(enumerate(self._steps)):
            self._deriving[conclusion].append(number)
            for premise in premises:
                self._using[premise].append(number)
        self._reason: dict[int, int] = dict.fromkeys(self._assumptions.values(), -1)
        self._before: dict[int, int] = {}
        self._derive(range(len(self._steps)))

    def saturation(self) -> list[Triple]:
        return [triple for code, triple in self._triples.items() if code in self._reason]

    def withdraw(self, triple: Triple) -> list[Triple]:
        """The triples that leave the saturation when this one is not stated any more."""
        reason, steps = self._reason, self._steps
        doubted = [self._assumptions[triple]]
        self._before = {doubted[0]: reason.pop(doubted[0])}
        for fact in doubted:
            for number in self._using[fact]:
                conclusion = steps[number][0]
                if reason.get(conclusion) == number:
                    self._before[conclusion] = reason.pop(conclusion)
                    doubted.append(conclusion)
        self._derive(number for fact in doubted for number in self._deriving[fact])
        return [self._triples[fact] for fact in doubted if fact not in reason and fact in self._triples]

    def restore(self) -> None:
        """Undo the last withdrawal."""
        self._reason.update(self._before)

    def _derive(self, numbers: Iterable[int]) -> None:
        reason, steps = self._reason, self._steps
        holds = reason.__contains__
        pending = list(numbers)
        for number in self._budget.checked(pending):
            conclusion, premises = steps[number]
            if conclusion not in reason and all(map(holds, premises)):
                reason[conclusion] = number
                pending += self._using[conclusion]
