"""The terms that cases are made of, and for each rule the triples that make it fire."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count, islice
from pathlib import Path
from string import ascii_lowercase

from logic_lgg.files.shipped import shipped
from logic_lgg.model import Term, Terms, Triple
from logic_lgg.model.spelling import RDF, XSD, literal_text
from logic_lgg.programs import Program, Rule
from logic_lgg.programs.datalog import (
    BUILTINS,
    TRIPLE,
    Argument,
    Atom,
    Compound,
    Constant,
    Signature,
    Variable,
)
from logic_lgg.programs.forms import Form
from logic_lgg.tasks.verify.cases.comparisons import passing

__all__ = ["NAMESPACE", "Trigger", "Vocabulary"]

NAMESPACE = "http://example.org/"

_WAYS_TO_FIRE = 3
_WAYS_TO_PASS = 6
_MAX_PREMISES = 12
_MAX_UNFOLDINGS = 2_000


@dataclass(frozen=True)
class Trigger:
    """One way for a rule to fire, with its helper predicates spelled out. Variables are negative."""

    premises: tuple[Triple, ...]
    conclusions: tuple[Triple, ...]
    blockers: tuple[Triple, ...]
    """What the rule negates."""
    samples: Mapping[Term, Term]
    """For each variable that a builtin restricts to literals or container properties, a value that passes."""
    is_shipped: bool

    @property
    def patterns(self) -> tuple[Triple, ...]:
        return *self.premises, *self.conclusions, *self.blockers

    @property
    def constants(self) -> frozenset[Term]:
        return frozenset(term for triple in self.patterns for term in triple if term >= 0)


class Vocabulary:
    def __init__(self, rules: Program, terms: Terms) -> None:
        self.terms = terms
        self._rules = rules
        self.literals = [
            terms.constant(literal_text("v")),
            terms.constant(literal_text("7", datatype=XSD + "int")),
        ]
        self.datatype = terms.iri(XSD + "string")
        self._definitions: dict[Signature, list[Form]] = defaultdict(list)
        for rule in rules.rules:
            for form in _forms(rule):
                self._definitions[form.heads[0].signature].append(form)
        self._copies = count()
        arguments = (term for rule in rules.rules for form in rule.forms for term in form.arguments())
        self._numbers = sorted({term for term in arguments if isinstance(term, int)})
        triggers = (trigger for rule in rules.rules for trigger in self._triggers(rule))
        self.triggers = list(
            {(trigger.patterns, *trigger.samples.values()): trigger for trigger in triggers}.values()
        )

    def iris(self, how_many: int, besides: Sequence[Term]) -> list[Term]:
        """ex:a, ex:b and so on, less those that the rules speak of."""
        texts = (f"<{NAMESPACE}{letter}{lap or ''}>" for lap in count() for letter in ascii_lowercase)
        codes = (self.terms.constant(text) for text in texts if text not in self._rules.constants)
        return list(islice((code for code in codes if code not in besides), how_many))

    def _triggers(self, rule: Rule) -> Iterator[Trigger]:
        is_shipped = Path(rule.file).resolve().is_relative_to(shipped("rules"))
        for form in _forms(rule):
            if form.heads[0].signature == TRIPLE:
                for flat in islice(self._unfolded(form), _WAYS_TO_FIRE):
                    for literals in list(islice(passing(flat, self._numbers), _WAYS_TO_PASS)) or [{}]:
                        if trigger := self._coded(flat, literals, is_shipped):
                            yield trigger

    def _unfolded(self, form: Form) -> Iterator[Form]:
        """The forms without helper predicates that imply this one, shortest derivation first."""
        queue = [form]
        for current in islice(queue, _MAX_UNFOLDINGS):
            helper = next(filter(_is_helper, current.positive), None)
            if helper is None:
                yield current
                continue
            rest = [atom for atom in current.positive if atom is not helper]
            for definition in self._definitions[helper.signature]:
                copy = _renamed(definition, next(self._copies))
                joined = Form(current.heads, rest + copy.positive, current.negative + copy.negative)
                unified = _unified(joined, list(zip(helper.arguments, copy.heads[0].arguments, strict=True)))
                if unified and len(unified.positive) <= _MAX_PREMISES:
                    queue.append(unified)

    def _coded(self, form: Form, literals: Mapping[Variable, str], is_shipped: bool) -> Trigger | None:
        variables: dict[Argument, Term] = defaultdict(lambda: -len(variables) - 1)

        def code(argument: Argument) -> Term:
            return (
                self.terms.constant(argument.text) if isinstance(argument, Constant) else variables[argument]
            )

        def triples(atoms: Sequence[Atom]) -> tuple[Triple, ...]:
            rows = (atom.arguments for atom in atoms if atom.signature == TRIPLE)
            return tuple(dict.fromkeys((code(s), code(p), code(o)) for s, p, o in rows))

        blockers = list(form.negative)
        for helper in filter(_is_helper, form.negative):
            blockers += next(self._unfolded(Form(positive=[helper])), Form()).positive
        trigger = Trigger(triples(form.positive), triples(form.heads), triples(blockers), {}, is_shipped)
        samples = {}
        for atom in sorted(form.positive, key=lambda atom: atom.predicate == "has_datatype"):
            if atom.predicate == "is_container_property":
                samples[code(atom.arguments[0])] = self.terms.iri(RDF + "_1")
            elif atom.predicate in ("is_literal", "has_datatype"):
                samples[code(atom.arguments[0])] = self._literal(atom.arguments[-1])
        samples |= {code(variable): self.terms.constant(text) for variable, text in literals.items()}
        return replace(trigger, samples=samples) if trigger.premises else None

    def _literal(self, datatype: Argument) -> Term:
        if not isinstance(datatype, Constant):
            return self.literals[0]
        if datatype.text == f"<{RDF}langString>":
            return self.terms.constant(literal_text("v", language="en"))
        return self.terms.constant(literal_text("1", datatype=datatype.text[1:-1]))


def _is_helper(atom: Atom) -> bool:
    return atom.signature != TRIPLE and atom.signature not in BUILTINS


def _forms(rule: Rule) -> list[Form]:
    """Its forms that derive something, with equations applied. What an aggregate counts is a premise too."""
    heads = [head for form in rule.forms if not form.is_element for head in form.heads]
    forms = []
    for form in rule.forms if heads else ():
        equations = [(c.left, c.right) for c in form.comparisons if c.operator == "="]
        headed = replace(form, heads=form.heads or heads[:1])
        forms.append(_unified(headed, equations) or headed)
    return forms


def _substituted(argument: Argument, values: Mapping[Argument, Argument], suffix: str = "") -> Argument:
    if isinstance(argument, Compound):
        return Compound(
            argument.name, tuple(_substituted(part, values, suffix) for part in argument.arguments)
        )
    if isinstance(argument, Variable):
        return values.get(argument, Variable(argument.name + suffix))
    return argument


def _mapped(form: Form, values: Mapping[Argument, Argument], suffix: str = "") -> Form:
    def mapped(atoms: Sequence[Atom]) -> list[Atom]:
        return [Atom(a.predicate, tuple(_substituted(x, values, suffix) for x in a.arguments)) for a in atoms]

    return Form(mapped(form.heads), mapped(form.positive), mapped(form.negative))


def _renamed(form: Form, copy: int) -> Form:
    return _mapped(form, {}, f"/{copy}")


def _unified(form: Form, equations: list[tuple[Argument, Argument]]) -> Form | None:
    """None if two constants clash. Numbers never do, since they may be computed."""
    while equations:
        left, right = sorted(equations.pop(), key=lambda side: isinstance(side, Variable))
        if isinstance(right, Variable):
            values: dict[Argument, Argument] = {right: left}
            form = _mapped(form, values)
            equations = [(_substituted(a, values), _substituted(b, values)) for a, b in equations]
        elif isinstance(left, Compound) and isinstance(right, Compound):
            if (left.name, len(left.arguments)) != (right.name, len(right.arguments)):
                return None
            equations += zip(left.arguments, right.arguments, strict=True)
        elif isinstance(left, Constant) and left != right:
            return None
    return form
