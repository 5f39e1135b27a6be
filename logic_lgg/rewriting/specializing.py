"""Fills in the schema premises of the rules from the closed ontology, which leaves steps that read data.

From  rdfs9  and  Film subClassOf Work  comes the step  ?x a Work :- ?x a Film.

Some rules conclude schema triples from any data, as rdfs10 does with  C subClassOf C.  Such a step is also
put in the place of each schema premise that it fits. Where that does not come to an end, as when a
functional property makes terms equal, every rule that reads the conclusion gets an obstacle.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from logic_lgg.model import Terms
from logic_lgg.rewriting.known import Known
from logic_lgg.rewriting.schema import Schema
from logic_lgg.rewriting.steps import Atom, Cover, Slot, Step, StepIndex, open_tests, unifier, variables_of

__all__ = ["specialized"]

_MOST_FEEDERS = 100
# Of a step and a feeder, in one round. Ontologies such as DBpedia's have a few thousand.
_MOST_PAIRS = 200_000
_PLACES = ("R0", "R1", "R2")
_FEEDS_THE_SCHEMA = "lets the data add to the schema"
_TERM = "a term/1"


def specialized(schema: Schema, known: Known, terms: Terms) -> list[Step]:
    general = _distinct(schema.steps)
    fresh = list(general)
    steps: list[Step] = []
    feeders: dict[object, Step] = {}
    while fresh:
        steps += _instances(filter(schema.reads_data, fresh), schema, known, terms)
        concluding = _distinct(_inlined([step for step in steps if schema.covers(step.head)], steps))
        new = [step for step in concluding if _key(step) not in feeders]
        if len(fresh) * len(feeders) + len(general) * len(new) > _MOST_PAIRS:
            return [Step([*feeders.values(), *new][-1].rule, ("triple", _PLACES), (), (), _FEEDS_THE_SCHEMA)]
        pairs = [(step, feeder) for step in fresh for feeder in feeders.values()]
        for feeder in new:
            is_simple = len(feeder.body) <= 1 and all(atom[0] == "triple" for atom in feeder.body)
            if not (feeder.obstacle or (is_simple and len(feeders) < _MOST_FEEDERS)):
                feeders[_key(feeder)] = feeder._replace(obstacle=_FEEDS_THE_SCHEMA)
            pairs += [(step, feeders.setdefault(_key(feeder), feeder)) for step in general]
        seen = set(map(_key, general))
        resolved = _distinct(each for step, feeder in pairs for each in _fed(step, feeder, schema))
        fresh = [step for step in resolved if _key(step) not in seen]
        general += fresh
    return _grounded(_needed(list(_inlined(steps, steps))))


def _key(step: Step) -> object:
    return step.head, step.body, step.tests, bool(step.obstacle)


def _distinct(steps: Iterable[Step]) -> list[Step]:
    found: dict[object, Step] = {}
    for step in steps:
        if step.head not in step.body:
            step = step._replace(body=tuple(dict.fromkeys(step.body))).renamed()
            found.setdefault(_key(step), step)
    return list(found.values())


def _instances(general: Iterable[Step], schema: Schema, known: Known, terms: Terms) -> Iterator[Step]:
    for step in general:
        asked = [atom for atom in step.body if schema.covers(atom)]
        rest = step._replace(body=tuple(atom for atom in step.body if atom not in asked))
        filled = set(variables_of(asked))
        # Most steps keep a variable in each atom, and need no further look.
        may_be_known = any(filled.issuperset(variables_of([atom])) for atom in (rest.head, *rest.body))
        for binding in known.bindings(asked, {}):
            instance = rest.under(binding)
            if instance.tests:
                if (tests := open_tests(instance.tests, terms)) is None:
                    continue
                instance = instance._replace(tests=tests)
            if may_be_known:
                if _is_known(instance.head, known):
                    continue
                instance = instance._replace(body=tuple(a for a in instance.body if not _is_known(a, known)))
            if instance.head not in instance.body and (instance.body or instance.tests or instance.obstacle):
                yield instance


def _is_known(atom: Atom, known: Known) -> bool:
    return not variables_of([atom]) and bool(known.matching(atom))


def _resolved(step: Step, place: int, other: Step) -> Step | None:
    """With a premise replaced by those of a step that concludes it. The two share no variable."""
    atom = step.body[place]
    binding = unifier(atom[1], other.head[1]) if atom[0] == other.head[0] else None
    if binding is None:
        return None
    body = (*step.body[:place], *other.body, *step.body[place + 1 :])
    return Step(step.rule, step.head, body, (*step.tests, *other.tests)).under(binding)


def _fed(step: Step, feeder: Step, schema: Schema) -> Iterator[Step]:
    feeder = feeder.renamed("F")
    for place, atom in enumerate(step.body):
        if schema.covers(atom) and (resolved := _resolved(step, place, feeder)):
            if feeder.obstacle:
                yield Step(feeder.rule, resolved.head, (), (), feeder.obstacle)
            else:
                is_schema = schema.covers(resolved.head)
                yield resolved._replace(
                    rule=feeder.rule if is_schema else step.rule, tests=tuple(dict.fromkeys(resolved.tests))
                )


class _Recursive(Exception):
    """The helper that is its argument cannot be inlined."""


def _inlined(steps: Sequence[Step], definitions: Sequence[Step]) -> Iterator[Step]:
    """With each helper replaced by its definitions, unless it is recursive or has an obstacle."""
    helpers = [step for step in definitions if step.head[0] != "triple"]
    live = {"triple"}
    while found := {s.head[0] for s in helpers if live.issuperset(atom[0] for atom in s.body)} - live:
        live |= found
    index = StepIndex(helpers)
    kept = {"triple"} | {step.head[0] for step in helpers if step.obstacle}

    def expanded(step: Step, above: Sequence[frozenset[object]]) -> Iterator[Step]:
        """`above` has, for each premise, the helper atoms that it came from."""
        place = next((place for place, atom in enumerate(step.body) if atom[0] not in kept), None)
        if place is None:
            yield step
            return
        predicate, slots = atom = step.body[place]
        shape = predicate, tuple(slot if isinstance(slot, int) else None for slot in slots)
        if shape in above[place]:
            raise _Recursive(predicate)
        for other in filter(is_live, index.candidates(atom)):
            if resolved := _resolved(step, place, other.renamed("F")):
                inner = [above[place] | {shape}] * len(other.body)
                yield from expanded(resolved.renamed(), [*above[:place], *inner, *above[place + 1 :]])

    def is_live(step: Step) -> bool:
        return all(atom[0] in live for atom in step.body)

    def settled(step: Step) -> list[Step]:
        if all(atom[0] == "triple" for atom in step.body):
            return [step]
        while is_live(step):
            try:
                return _distinct(expanded(step.renamed(), [frozenset()] * len(step.body)))
            except _Recursive as recursive:
                kept.add(recursive.args[0])
        return []

    yield from (each for step in steps if step.head[0] == "triple" for each in settled(step))
    if steps is not definitions:
        yield from (each for step in steps if step.head[0] != "triple" for each in settled(step))
        return
    done = {"triple"}
    while waiting := kept - done:
        done |= waiting
        yield from (each for step in helpers if step.head[0] in waiting for each in settled(step))


def _needed(steps: list[Step]) -> list[Step]:
    """Less those whose head another step gets from just one of their premises."""
    if all(len(step.body) <= 1 for step in steps):
        return steps
    covers: dict[tuple[str, ...], Cover] = defaultdict(Cover)

    def parts(step: Step, tests: Sequence[Atom]) -> tuple[Cover, list[Slot]]:
        names, slots = zip(step.head, *tests, strict=True)
        return covers[names], [slot for some in slots for slot in some]

    def is_needless(step: Step) -> bool:
        choices = parts(step, ()), parts(step, step.tests)
        return any(cover.count(head, atom) for cover, head in choices for atom in step.body)

    for step in steps:
        if len(step.body) == 1:
            cover, head = parts(step, step.tests)
            cover.add(head, step.body[0])
    return [step for step in steps if len(step.body) <= 1 or not is_needless(step)]


def _grounded(steps: list[Step]) -> list[Step]:
    """A builtin holds only of terms that occur, so a variable that no premise binds gets one."""
    rule = None
    for number, step in enumerate(steps):
        if step.tests:
            datatypes = {slots[1] for name, slots in step.tests if name == "has_datatype"}
            held = datatypes.union(variables_of(step.body))
            if loose := [variable for variable in variables_of(step.tests) if variable not in held]:
                steps[number] = step._replace(body=(*step.body, *((_TERM, (each,)) for each in loose)))
                rule = step.rule
    if rule is None:
        return steps
    return [*steps, *(Step(rule, (_TERM, (place,)), (("triple", _PLACES),)) for place in _PLACES)]
