"""What the rules of a set did to a graph, asked of its closure."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from logic_lgg.model.spelling import RDF
from logic_lgg.programs.datalog import BUILTINS, TRIPLE, VALUE_TESTS, Constant, Signature, Variable
from logic_lgg.programs.forms import Form
from logic_lgg.programs.program import Program
from logic_lgg.programs.provenance import is_shipped
from logic_lgg.programs.rewriting import with_head
from logic_lgg.programs.rule import Rule

__all__ = [
    "RDF_TYPE",
    "Probes",
    "Vocabulary",
    "compared",
    "lacking",
    "own_rules",
    "probes",
    "surely_idle",
    "with_helpers",
]

RDF_TYPE = f"<{RDF}type>"


class Vocabulary(NamedTuple):
    """Of a closure, as canonical texts."""

    properties: Collection[str]
    classes: Collection[str]
    """Those that have a member."""


class Probes(NamedTuple):
    program: Program
    """Given a closure, it derives no triple, but lists the conclusions of each rule under a predicate."""
    predicates: Mapping[str, str]
    """By the name of the rule."""


def probes(rules: Program) -> Probes:
    names = dict.fromkeys(rule.name for rule in rules.rules if TRIPLE in rule.defines)
    predicates = {name: f"__by{number}" for number, name in enumerate(names)}
    needed = rules.rested_on({TRIPLE})
    statements = (
        with_head(rule, predicates[rule.name]) if TRIPLE in rule.defines else rule
        for rule in rules.rules
        if rule.defines & needed
    )
    return Probes(replace(rules, statements=tuple(statements)), predicates)


def own_rules(rules: Program) -> dict[str, list[Rule]]:
    """The statements that conclude a triple, by name, for each rule that is not as it was shipped."""
    concluding = [rule for rule in rules.rules if rule.code.startswith(TRIPLE[0])]
    own = {rule.name for rule in concluding if not is_shipped(rule) and TRIPLE in rule.defines}
    named: dict[str, list[Rule]] = {}
    for rule in concluding:
        if rule.name in own and TRIPLE in rule.defines:
            named.setdefault(rule.name, []).append(rule)
    return named


def surely_idle(rules: Program, vocabulary: Vocabulary) -> list[str]:
    """The user's rules that need or conclude a property or a class which the closure does not have."""
    possible = {TRIPLE, *BUILTINS}

    def can_fire(rule: Rule) -> bool:
        return any(
            not any(_absent(form, vocabulary)) and all(atom.signature in possible for atom in form.positive)
            for form in rule.forms
            if form.heads
        )

    while more := [rule for rule in rules.rules if not rule.defines <= possible and can_fire(rule)]:
        possible.update(*(rule.defines for rule in more))
    return [name for name, own in own_rules(rules).items() if not any(map(can_fire, own))]


def with_helpers(rules: Program, own: Sequence[Rule]) -> list[Form]:
    """The forms of some statements, and of the rules for the helpers that they rest on."""
    found = list(own)
    helpers: set[Signature] = set()
    for rule in found:  # grows by the rules of the helpers
        new = rule.reads - helpers - {TRIPLE}
        helpers |= new
        found += [other for other in rules.rules if other.defines & new]
    return [form for rule in found for form in rule.forms]


def lacking(forms: Iterable[Form], vocabulary: Vocabulary) -> list[tuple[str, Collection[str]]]:
    """Each property or class that the forms ask about in vain, with those that there are."""
    bodies = (Form(positive=[*form.positive, *form.negative]) for form in forms)
    return list(dict(pair for body in bodies for pair in _absent(body, vocabulary)).items())


def compared(forms: Iterable[Form]) -> Iterator[tuple[str, str]]:
    """Each property with a literal that its values are compared with."""
    for form in forms:
        for test in (atom.arguments for atom in form.positive if atom.signature in VALUE_TESTS):
            for _, verb, value in (atom.arguments for atom in form.positive if atom.signature == TRIPLE):
                if isinstance(verb, Constant) and isinstance(value, Variable) and value in test:
                    yield from ((verb.text, limit.text) for limit in test if isinstance(limit, Constant))


def _absent(form: Form, vocabulary: Vocabulary) -> Iterator[tuple[str, Collection[str]]]:
    for atom in (*form.positive, *form.heads):
        if atom.signature != TRIPLE or not isinstance(verb := atom.arguments[1], Constant):
            continue
        if verb.text == RDF_TYPE and isinstance(value := atom.arguments[2], Constant):
            if value.text not in vocabulary.classes:
                yield value.text, vocabulary.classes
        elif verb.text not in vocabulary.properties:
            yield verb.text, vocabulary.properties
