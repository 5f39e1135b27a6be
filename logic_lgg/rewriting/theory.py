"""What rewriting knows of one set of rules and one ontology. It is worked out when first needed, and kept."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain
from typing import Any, NamedTuple

from logic_lgg.context import Call
from logic_lgg.engines.evaluation import evaluate
from logic_lgg.engines.fast_paths import is_standard
from logic_lgg.engines.grounding import Facts, rows
from logic_lgg.engines.incremental import IncrementalClosure
from logic_lgg.engines.joins import Closure
from logic_lgg.model import Term, Terms, Triple
from logic_lgg.programs import Program, RuleLibrary
from logic_lgg.rewriting.known import Known
from logic_lgg.rewriting.schema import PROGRAM, Schema, Variables, is_usable
from logic_lgg.rewriting.specializing import specialized
from logic_lgg.rewriting.steps import Atom, Binding, Slot, Step, StepIndex, bound_atoms, unifier

__all__ = ["Theory", "Unfolding", "theory_for"]

_MOST_REMEMBERED = 100_000
# Up to here, a table of all that the ontology says about its classes and properties is still small.
_SMALL_VOCABULARY = 200


class Unfolding(NamedTuple):
    """An atom follows from `body` and `tests`, with some of its variables bound."""

    step: Step
    binding: Binding
    body: tuple[Atom, ...]
    tests: tuple[Atom, ...]


def theory_for(call: Call, data: Iterable[Triple] = ()) -> Theory:
    """The schema triples among the data count as part of the ontology."""
    knowledge = call.knowledge
    saturator, ontology = knowledge.saturator, knowledge.ontology.triples if knowledge.ontology else ()
    if Theory not in knowledge.kept:
        closure = saturator.on_ontology if saturator.is_incremental else None
        knowledge.kept[Theory] = Theory(
            knowledge.library, knowledge.rules, ontology, knowledge.terms, closure
        )
    theory: Theory = knowledge.kept[Theory]
    own = [triple for triple in theory.schema.among(data) if not theory.closure.holds(triple)]
    return Theory(knowledge.library, knowledge.rules, [*ontology, *own], call.terms) if own else theory


class Theory:
    def __init__(
        self,
        library: RuleLibrary,
        rules: Program,
        ontology: Sequence[Triple],
        terms: Terms,
        closure: Closure | None = None,
    ) -> None:
        self._library = library
        self._terms = terms
        self._unfoldings: dict[Atom, list[Unfolding]] = {}
        self.schema = Schema(library, rules, ontology, terms)
        usable = Program(tuple(filter(is_usable, rules.rules)), rules.prefixes)
        self.closure = closure or IncrementalClosure(usable, ontology, terms)
        self.known = Known(self.closure, usable, ontology, terms)
        self.verdicts: dict[Atom, bool] = {}
        """For the patterns that were asked about, whether reasoning adds to their matches."""
        self.unions: dict[object, Any] = {}
        """The unions that were made last, as `Unfolder` keeps them."""

    @cached_property
    def terms_used(self) -> frozenset[Term]:
        return frozenset(chain.from_iterable(self.known.rows("triple")))

    @cached_property
    def vocabulary(self) -> frozenset[Term]:
        """The terms that are taken to be no subjects or values of the data; none for a small ontology."""
        triples = self.known.rows("triple")
        vocabulary = self.schema.vocabulary(triples)
        if len(vocabulary) <= _SMALL_VOCABULARY:
            return frozenset()
        return vocabulary | self.schema.annotations(triples, vocabulary)

    @cached_property
    def _steps(self) -> StepIndex:
        return StepIndex(specialized(self.schema, self.known, self._terms))

    def unfoldings(self, atoms: Sequence[Atom]) -> list[list[Unfolding]]:
        """One step back from each atom. Their variables must be in lower case, unlike those of the steps."""
        if len(self._unfoldings) > _MOST_REMEMBERED:
            self._unfoldings.clear()
        new: dict[Atom, list[Unfolding]] = {atom: [] for atom in atoms if atom not in self._unfoldings}
        pairs = [(atom, step) for atom in new for step in self._steps.candidates(atom)]
        if pairs and not is_standard(self._library, PROGRAM):
            unifiers = self._declared(pairs)
        else:
            unifiers = (unifier(atom[1], step.head[1]) for atom, step in pairs)
        for (atom, step), binding in zip(pairs, unifiers, strict=True):
            if binding is not None:
                own = {slot: binding[slot] for slot in atom[1] if slot in binding}
                body, tests = bound_atoms(step.body, binding), step.tests and bound_atoms(step.tests, binding)
                new[atom].append(Unfolding(step, own, body, tests))
        self._unfoldings.update(new)
        return [self._unfoldings[atom] for atom in atoms]

    def _declared(self, pairs: Sequence[tuple[Atom, Step]]) -> Iterator[dict[Slot, Slot] | None]:
        variables = Variables()

        def places(atoms: Iterable[Atom]) -> list[tuple[int, int, int]]:
            return [
                (n, *place) for n, atom in enumerate(atoms) for place in enumerate(variables.coded(atom[1]))
            ]

        facts: Facts = {
            "goal": places(atom for atom, _ in pairs),
            "conclusion": places(step.head for _, step in pairs),
            "tried": [(number, number) for number in range(len(pairs))],
            **variables.facts(),
        }
        shown = [("applies", 2), ("unified", 4)]
        model = evaluate(self._library.program(PROGRAM), {}, shown, Terms(self._terms), "clingo", facts)
        names = {code: variable for variable, code in variables.items()}
        equal: dict[int, list[tuple[Slot, Slot]]] = defaultdict(list)
        for number, _, one, other in rows(model["unified"]):
            equal[number].append((names.get(one, one), names.get(other, other)))
        applying = {number for number, _ in rows(model["applies"])}
        for number in range(len(pairs)):
            left, right = [pair[0] for pair in equal[number]], [pair[1] for pair in equal[number]]
            yield unifier(left, right) if number in applying else None
