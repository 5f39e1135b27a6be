"""Whether a store that does no reasoning can miss answers of a query."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from logic_lgg.context import Call
from logic_lgg.model import Description, Triple
from logic_lgg.rewriting.known import Question
from logic_lgg.rewriting.steps import Atom, Slot, Step, slot_of, unifier, variables_of
from logic_lgg.rewriting.theory import Theory, theory_for
from logic_lgg.rewriting.ways import way_to

__all__ = ["needs_reasoning"]

_MOST_REMEMBERED = 10_000


def needs_reasoning(call: Call, branches: Sequence[Description], data: Iterable[Triple] = ()) -> bool:
    """True if the ontology matches some pattern, or some rule gives it from other triples of the data."""
    if not (call.knowledge.rules.rules or call.knowledge.ontology):
        return False
    theory = theory_for(call, data)
    triples = (triple for branch in branches for triple in branch.triples)
    slots = dict.fromkeys(tuple(map(slot_of, triple)) for triple in triples)
    patterns = list(dict.fromkeys(way_to((), ("triple", each)).atom for each in slots))
    verdicts = theory.verdicts
    if len(verdicts) > _MOST_REMEMBERED:
        verdicts.clear()
    if not any(map(verdicts.get, patterns)):
        new = [pattern for pattern in patterns if pattern not in verdicts]
        verdicts.update(zip(new, _gain(new, theory), strict=True))
    return any(map(verdicts.get, patterns))


def _gain(patterns: Sequence[Atom], theory: Theory) -> list[bool]:
    """Most rules need one look at the closed ontology. Only the others are specialized in full."""
    schema = theory.schema
    steps = [step for step in schema.steps if step.head[0] == "triple" and schema.reads_data(step)]
    questions, doubtful = [], set()
    for pattern in patterns:
        asked: list[Question] = [([pattern], [])]
        for step in steps:
            if (binding := unifier(pattern[1], step.head[1])) is None:
                continue
            step = step.under(binding)
            if step.tests or any(atom[0] != "triple" and not schema.covers(atom) for atom in step.body):
                doubtful.add(pattern)
            elif step.head not in step.body:
                premises = [atom for atom in step.body if schema.covers(atom)]
                asked.append((premises, _differences(step, premises)))
        questions.append(asked)
    return [
        found or (pattern in doubtful and bool(theory.unfoldings([pattern])[0]))
        for pattern, found in zip(patterns, theory.known.have_any(questions), strict=True)
    ]


def _differences(step: Step, premises: Sequence[Atom]) -> list[tuple[Slot, Slot]]:
    """Pairs of which one must differ, or the step only repeats a premise, as with  C subClassOf C."""
    filled = variables_of(premises)
    for atom in step.body:
        if atom not in premises:
            pairs = [pair for pair in zip(atom[1], step.head[1], strict=True) if pair[0] != pair[1]]
            if all(isinstance(slot, int) or slot in filled for pair in pairs for slot in pair):
                return pairs
    return []
