"""The entailment rules as steps, and which of their premises `rules/rewriting.lp` calls schema."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence
from itertools import count

from logic_lgg.engines.evaluation import evaluate
from logic_lgg.engines.grounding import Facts, rows
from logic_lgg.model import Term, Terms, Triple
from logic_lgg.model.spelling import OWL, RDF, RDFS
from logic_lgg.programs import Program, Rule, RuleLibrary, datalog
from logic_lgg.programs.forms import Form
from logic_lgg.rewriting.steps import Atom, Slot, Step, unifier

__all__ = ["PROGRAM", "Schema", "Variables", "is_usable"]

PROGRAM = "rewriting"
_DECLARED = ("schema_property", "schema_class", "relates_terms", "kind_of_term")
# Far below the code of any blank node.
_FIRST_VARIABLE = -(2**30)
_ANY = "any term"
_REFLEXIVE = (
    *(RDFS + name for name in ("subClassOf", "subPropertyOf")),
    *(OWL + name for name in ("equivalentClass", "equivalentProperty", "sameAs")),
)


class Variables(dict[Slot, int]):
    """Numbers for variables, so that clingo can be told of steps."""

    def coded(self, slots: Iterable[Slot]) -> list[int]:
        return [s if isinstance(s, int) else self.setdefault(s, _FIRST_VARIABLE - len(self)) for s in slots]

    def facts(self) -> Facts:
        return {"variable": [(code,) for code in self.values()]}


def is_usable(rule: Rule) -> bool:
    """Whether a rule concludes no less from more data."""
    return Program((rule,), {}).monotone


class Schema:
    """`terms` codes the rules' constants and the ontology, and does not grow."""

    def __init__(
        self, library: RuleLibrary, rules: Program, ontology: Sequence[Triple], terms: Terms
    ) -> None:
        self.rdf_type = terms.find(f"<{RDF}type>")
        self._reflexive = {terms.find(f"<{iri}>") for iri in _REFLEXIVE}
        self.steps = _with_properties([step for rule in rules.rules for step in _steps(rule, terms)])

        variables, own = Variables(), Terms(terms)
        premises = [
            (number, *variables.coded(slots))
            for number, step in enumerate(self.steps)
            for predicate, slots in step.body
            if predicate == "triple"
        ]
        read = {term for premise in premises for term in premise[1:]}
        classes = {o for _, p, o in ontology if p == self.rdf_type}
        is_below = terms.find(f"<{RDFS}subClassOf>")
        subclasses = [(s, o) for s, p, o in ontology if p == is_below]
        facts: Facts = {
            "premise": premises,
            "stated_property": [(p,) for p in read.intersection(triple[1] for triple in ontology)],
            "stated_class": [(c,) for c in read & classes],
            "subclass": subclasses,
            **variables.facts(),
        }
        model = evaluate(
            library.program(PROGRAM), {}, [(name, 1) for name in _DECLARED], own, "clingo", facts
        )
        properties, classes, self._relations, self._kinds = (
            {term for (term,) in rows(model[name])} for name in _DECLARED
        )
        self.properties = properties & read
        self.classes = classes & {*map(terms.constant, rules.constants), *(below for below, _ in subclasses)}

        # A helper is schema unless some rule for it reads the data.
        self._helpers = {step.head[0] for step in self.steps} - {"triple"}
        while reading := {s.head[0] for s in self.steps if s.head[0] in self._helpers and self.reads_data(s)}:
            self._helpers -= reading

    def covers(self, atom: Atom) -> bool:
        predicate, slots = atom
        if predicate != "triple":
            return predicate in self._helpers
        return slots[1] in self.properties or (slots[1] == self.rdf_type and slots[2] in self.classes)

    def reads_data(self, step: Step) -> bool:
        held = {slot for _, slots in step.body for slot in slots}
        tested = (slots[0] for _, slots in step.tests)
        return (
            bool(step.obstacle)
            or not all(map(self.covers, step.body))
            or any(isinstance(slot, str) and slot not in held for slot in tested)
        )

    def among(self, triples: Iterable[Triple]) -> list[Triple]:
        """The schema triples, less those which hold of any term and itself."""
        return [
            (s, p, o)
            for s, p, o in triples
            if (p in self.properties and (s != o or p not in self._reflexive))
            or (p == self.rdf_type and o in self.classes)
        ]

    def vocabulary(self, ontology: Iterable[Sequence[Term]]) -> frozenset[Term]:
        """Its classes and properties."""
        found: set[Term] = set()
        for s, p, o in ontology:
            if p in self._relations or (p == self.rdf_type and o in self._kinds):
                found.add(s)
                found.add(o)
        return frozenset(found)

    def annotations(self, ontology: Iterable[Sequence[Term]], vocabulary: Container[Term]) -> set[Term]:
        """The values with which it describes its classes and properties, such as their labels."""
        return {o for s, p, o in ontology if s in vocabulary and p not in self.properties}


def _steps(rule: Rule, terms: Terms) -> Iterator[Step]:
    """A rule that SPARQL cannot follow keeps only its heads, to be named if a query needs it."""
    if rule.code.startswith(datalog.CLASH):
        return
    obstacle = rule.why_not_datalog or ("" if is_usable(rule) else "uses negation or builds terms")
    for form in rule.forms:
        yield from _form_steps(rule, form, obstacle, terms)


def _form_steps(rule: Rule, form: Form, obstacle: str, terms: Terms) -> Iterator[Step]:
    others = count()

    def slot(argument: datalog.Argument) -> Slot:
        if isinstance(argument, datalog.Constant):
            return terms.constant(argument.text)
        if isinstance(argument, datalog.Variable) and argument.name != "_":
            return argument.name
        return argument if isinstance(argument, int) else f"_{next(others)}"

    def coded(atom: datalog.Atom, sign: str = "") -> Atom:
        is_helper = atom.signature != datalog.TRIPLE and atom.signature not in datalog.BUILTINS
        name = sign + atom.predicate + f"/{len(atom.arguments)}" * is_helper
        return name, tuple(map(slot, atom.arguments))

    sides: dict[str, tuple[list[Slot], list[Slot]]] = {"=": ([], []), "!=": ([], [])}
    for comparison in form.comparisons:
        if comparison.operator in sides:
            sides[comparison.operator][0].append(slot(comparison.left))
            sides[comparison.operator][1].append(slot(comparison.right))
        else:
            obstacle = obstacle or f"uses {comparison.operator}"
    if any(atom.signature == datalog.INTEGER_VALUE for atom in (*form.positive, *form.negative)):
        obstacle = obstacle or "uses integer_value"
    if any(isinstance(a, datalog.Compound) for atom in form.positive for a in atom.arguments):
        obstacle = obstacle or "reads built terms"
    body = tuple(coded(atom) for atom in form.positive if atom.signature not in datalog.BUILTINS)
    tests = (
        *(coded(atom) for atom in form.positive if atom.signature in datalog.BUILTINS),
        *(coded(atom, "not ") for atom in form.negative),
        *(("not =", pair) for pair in zip(*sides["!="], strict=True)),
    )
    for head in map(coded, form.heads):
        if obstacle:
            yield Step(rule, head, (), (), obstacle).renamed()
        elif (equal := unifier(*sides["="])) is not None:
            yield Step(rule, head, body, tests).under(equal).renamed()


def _with_properties(steps: Sequence[Step]) -> list[Step]:
    """A premise whose property is one of those that the rules list becomes one premise for each."""
    listed: dict[tuple[str, int], set[Slot]] = defaultdict(set)

    def values(slot: Slot, step: Step) -> set[Slot]:
        if isinstance(slot, int):
            return {slot}
        helpers = (atom for atom in step.body if atom[0] != "triple" and slot in atom[1])
        columns = (listed[predicate, slots.index(slot)] for predicate, slots in helpers)
        return next((column for column in columns if _ANY not in column), {_ANY})

    size = -1
    while size != (size := sum(map(len, listed.values()))):
        for step in (step for step in steps if step.head[0] != "triple"):
            for place, slot in enumerate(step.head[1]):
                listed[step.head[0], place] |= values(slot, step)

    def filled(step: Step) -> list[Step]:
        for predicate, slots in step.body:
            if (
                predicate == "triple"
                and isinstance(slots[1], str)
                and _ANY not in (own := values(slots[1], step))
            ):
                return [each for value in sorted(own) for each in filled(step.under({slots[1]: value}))]
        return [step]

    return [each for step in steps for each in filled(step)]
