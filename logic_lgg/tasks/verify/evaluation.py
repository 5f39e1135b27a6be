"""Answers the questions that a claim asks about one case."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import Any

from logic_lgg.engines.fast_paths import is_edited
from logic_lgg.engines.values import equal_pairs, integers
from logic_lgg.errors import InputError, RuleError, suggestion
from logic_lgg.model import Term, Triple, is_iri, is_legal, is_literal
from logic_lgg.model.spelling import RDF, RDFS, XSD, is_container_property, literal_parts
from logic_lgg.model.values import Value as LiteralValue
from logic_lgg.model.values import less, value_of
from logic_lgg.stores.quotients.kinds import Kind
from logic_lgg.tasks.verify.cases import Case, Item, Layout
from logic_lgg.tasks.verify.cases.case import MAX_INPUTS, may_state, unknown_of
from logic_lgg.tasks.verify.commands import conclusions, least_size, rewritten_answers, top
from logic_lgg.tasks.verify.definitions import finds
from logic_lgg.tasks.verify.judge import maps_into
from logic_lgg.tasks.verify.operations import OPERATIONS, REACHES, admits_shortcut, predicted_size
from logic_lgg.tasks.verify.values import Expression, Value, term_of, term_value
from logic_lgg.tasks.verify.world import Workbench, World

__all__ = ["ClaimError", "Evaluation"]

_ENGINES = {"by_clingo": "clingo", "by_pydatalog": "pydatalog"}
_CONTEXTS = ("without_ontology", *_ENGINES)
_CANDIDATE = "generalization"
_VARIABLES = unknown_of(MAX_INPUTS, 0), unknown_of(MAX_INPUTS, 1), unknown_of(MAX_INPUTS, 2)
_ANY_TRIPLE = Item((_VARIABLES,), _VARIABLES)
_DATATYPE = re.compile(f"<({XSD}|{RDFS}Literal>|{RDF}(langString|XMLLiteral|HTML|PlainLiteral|JSON)>)")
_LABELS = {"reach": tuple(REACHES), "shape": ("union", "conjunctive"), "way": ("command", "program")}
_NEEDS = {
    "input": "a graph or a query",
    "alike": "all graphs, or all queries with as many answer variables",
    "graph": "a graph",
    "term": "an RDF term",
    "depth": "a number, 1 or more",
    "resource": "an IRI, or a subsumer",
    "kind": 'a kind of summary, such as "weak" or ("fw", 2)',
    **{kind: "one of " + ", ".join(f'"{label}"' for label in labels) for kind, labels in _LABELS.items()},
}


class ClaimError(RuleError):
    """The claim itself is at fault, whatever the case."""


class Evaluation:
    """A method for each predicate of `rewriting.PREDICATES`: a test, or the rows of its last arguments."""

    def __init__(self, bench: Workbench, world: World, layout: Layout, case: Case) -> None:
        ontology = None
        if layout.ontology:
            ontology = Item.of([*case[layout.ontology].triples, *layout.background])
            case = {**case, layout.ontology: ontology}
        self._bench = bench
        self._world = world._replace(ontology=ontology if ontology and ontology.triples else None)
        self._inputs = [case[name] for name in layout.inputs]
        self._case = case
        self._values: dict[Value, Item | None] = {}

    def item(self, value: Value) -> Item | None:
        """The graph or query that a value names; None if it does not exist."""
        if value not in self._values:
            self._values[value] = self._evaluated(value, self._world)
        return self._values[value]

    def _evaluated(self, value: Value, world: World) -> Item | None:
        if isinstance(value, int) or term_of(value) is not None or not value.name:
            raise ClaimError("a number, a tuple or an RDF term stands where a graph or a query is needed")
        name, arguments = value
        if not arguments and name in self._case:
            return self._case[name]
        if not arguments and name == "any_triple":
            return _ANY_TRIPLE
        if name == _CANDIDATE and len(arguments) == 1 and isinstance(arguments[0], int):
            return self._candidates[arguments[0] - 1] if 0 < arguments[0] <= len(self._candidates) else None
        if name in _CONTEXTS and len(arguments) == 1:
            return self._within(name, arguments[0], world)
        if name not in OPERATIONS or not arguments:
            known = [*OPERATIONS, *_CONTEXTS] if arguments else self._case
            raise ClaimError(
                f"unknown {'function' if arguments else 'input'} '{name}'{suggestion(name, known)}"
            )
        function, parameters = OPERATIONS[name]
        given = self._arguments(name, parameters, arguments, world)
        result: Item | None = None if given is None else self._bench.apply(function, world, *given)
        return result

    def _within(self, context: str, value: Value, world: World) -> Item | None:
        if context in _ENGINES:
            return self._evaluated(value, self._bench.comparable(world, _ENGINES[context]))
        return self._evaluated(value, world._replace(ontology=None))

    def _arguments(
        self, name: str, parameters: str, values: Sequence[Value], world: World
    ) -> list[Any] | None:
        """None if one of them does not exist."""
        kinds = parameters.split()
        repeats = kinds[-1] == "..." and bool(kinds.pop())
        if len(values) < len(kinds) or (len(values) > len(kinds) and not repeats):
            count = f"{len(kinds)}{' or more' * repeats} argument{'s' * (len(kinds) > 1)}"
            raise ClaimError(f"{name} takes {count}, not {len(values)}")
        given: list[Any] = []
        for position, value in enumerate(values):
            kind = kinds[min(position, len(kinds) - 1)]
            argument: Any
            if kind == "kind":
                argument = self._kind(value)
            elif kind in _LABELS:
                argument = label if (label := self._label(value)) in _LABELS[kind] else None
            elif kind == "depth":
                argument = value if isinstance(value, int) and value > 0 else None
            elif kind == "term" or (kind == "resource" and term_of(value) is not None):
                argument = term_of(value)
            elif (
                item := self.item(value) if world is self._world else self._evaluated(value, world)
            ) is None:
                return None
            else:
                first = next((g for g in given if isinstance(g, Item)), item) if kind == "alike" else item
                argument = (
                    item if _arity(item) == {"graph": None, "resource": 1}.get(kind, _arity(first)) else None
                )
            if argument is None:
                raise ClaimError(f"argument {position + 1} of {name} does not fit: it needs {_NEEDS[kind]}")
            given.append(argument)
        return given

    def _label(self, value: Value) -> str | None:
        term = term_of(value)
        return literal_parts(self._bench.terms.text(term))[0] if term and is_literal(term) else None

    def _kind(self, value: Value) -> Kind | None:
        depth = None
        if isinstance(value, Expression) and not value.name and len(value.arguments) == 2:
            value, depth = value.arguments
        if (label := self._label(value)) is None or isinstance(depth, Expression):
            return None
        try:
            return self._bench.kind(label, depth)
        except InputError as error:
            raise ClaimError(str(error)) from None

    def _saturated(self, item: Item) -> Item:
        return self._bench.saturation(self._world, item)

    @cached_property
    def _axioms(self) -> frozenset[Triple]:
        return frozenset(self._saturated(Item(())).triples)

    @cached_property
    def _candidates(self) -> list[Item]:
        if len(set(map(_arity, self._inputs))) > 1:
            raise ClaimError(f"{_CANDIDATE}/1 needs inputs that are {_NEEDS['alike']}")
        return self._bench.generalizations(tuple(map(self._saturated, self._inputs)), self._axioms)

    def rules_fire(self) -> bool:
        """Whether some input entails a triple that it does not state and that is no axiom."""
        return any(
            set(self._saturated(item).triples).difference(item.triples, self._axioms) for item in self._inputs
        )

    def exists(self, value: Value) -> bool:
        return self.item(value) is not None

    def is_query(self, value: Value) -> bool:
        return (item := self.item(value)) is not None and item.head is not None

    def identical(self, left: Value, right: Value) -> bool:
        return self.exists(left) and self.item(left) == self.item(right)

    def simply_entails(self, specific: Value, general: Value) -> bool:
        target, pattern = self.item(specific), self.item(general)
        return target is not None and pattern is not None and maps_into(pattern, target, self._bench.matcher)

    def entails(self, specific: Value, general: Value) -> bool:
        item = self.item(specific)
        # A cover is costly to saturate, and seldom needs it. An input's saturation is at hand.
        if item not in self._inputs and self.simply_entails(specific, general):
            return True
        return self.simply_entails(Expression("saturation", (specific,)), general)

    def simply_equivalent(self, left: Value, right: Value) -> bool:
        return self.simply_entails(left, right) and self.simply_entails(right, left)

    def equivalent(self, left: Value, right: Value) -> bool:
        return self.entails(left, right) and self.entails(right, left)

    def admits_shortcut(self, *values: Value) -> bool:
        given = self._arguments("admits_shortcut", "kind graph", values, self._world)
        return given is not None and admits_shortcut(self._bench, self._world, *given)

    def triple(self, value: Value) -> Iterator[Value]:
        for triple in (self.item(value) or Item(())).triples:
            yield _row(triple)

    def answer_variable(self, value: Value) -> Iterator[Value]:
        for position, term in enumerate((self.item(value) or Item(())).head or (), 1):
            yield Expression("", (position, term_value(term)))

    def size(self, value: Value) -> Iterator[Value]:
        if (item := self.item(value)) is not None:
            yield len(item.triples)

    def predicted_size(self, *values: Value) -> Iterator[Value]:
        if (size := self._run("predicted_size", predicted_size, "alike alike", values)) is not None:
            yield size

    def generalization(self) -> Iterator[Value]:
        return (Expression(_CANDIDATE, (number + 1,)) for number in range(len(self._candidates)))

    def answer(self, *values: Value) -> Iterator[Value]:
        given = self._arguments("answer", "input graph", values, self._world)
        return map(_row, self._answers(*given) if given else ())

    def _answers(self, query: Item, graph: Item) -> list[tuple[Term, ...]]:
        data = self._saturated(graph)
        rows: list[tuple[Term, ...]] = [()]
        # One column at a time, so that the ways to match the other variables are never listed.
        for width in range(len(head := query.head or ()) + 1):
            if width:
                rows = [(*row, term) for row in rows for term in sorted(data.terms)]
            asked = Item(query.triples, head[:width])
            rows = [row for row in rows if maps_into(asked, Item(data.triples, row), self._bench.matcher)]
        return rows

    def legal_answer(self, *values: Value) -> Iterator[Value]:
        if given := self._arguments("legal_answer", "input graph", values, self._world):
            query, graph = given
            for row in self._answers(query, graph):
                filled = query.renamed(dict(zip(query.head or (), row, strict=True))).triples
                verbs = {p for _, p, _ in query.triples}
                places = zip(query.head or (), row, strict=True)
                if all(may_state(t, True) for t in filled) and all(
                    is_iri(y) for x, y in places if x in verbs
                ):
                    yield _row(row)

    def _run(self, name: str, function: Callable[..., Any], parameters: str, values: Sequence[Value]) -> Any:
        """None if an argument does not exist."""
        given = self._arguments(name, parameters, values, self._world)
        return None if given is None else self._bench.apply(function, self._world, *given)

    def is_rewritable(self, *values: Value) -> bool:
        return self._run("is_rewritable", rewritten_answers, "input graph", values) is not None

    def is_rewritable_as_shipped(self, *values: Value) -> bool:
        given = self._arguments("is_rewritable_as_shipped", "input graph", values, self._world)
        is_own = is_edited(self._world.library, "rewriting")
        world = self._world._replace(library=self._bench.shipped) if is_own else self._world
        return given is not None and self._bench.apply(rewritten_answers, world, *given) is not None

    def rewritten_answer(self, *values: Value) -> Iterator[Value]:
        return map(_row, self._run("rewritten_answer", rewritten_answers, "input graph", values) or ())

    def is_called_least(self, *values: Value) -> bool:
        found = self._run("is_called_least", top, "depth alike alike", values)
        return bool(found and found[1])

    def concludes(self, *values: Value) -> Iterator[Value]:
        return map(_row, self._run("concludes", conclusions, "graph", values) or ())

    def finds(self, *values: Value) -> bool:
        given = self._arguments("finds", "input graph term", values, self._world)
        return given is not None and finds(given[0], given[1].triples, given[2], self._bench.terms)

    def least_fit(self, *values: Value) -> list[Value]:
        size = self._run("least_fit", least_size, "shape graph depth term ...", values)
        return [] if size is None else [size]

    def is_legal(self, value: Value) -> bool:
        return (item := self.item(value)) is not None and all(map(is_legal, item.triples))

    def is_standard_datatype(self, value: Value) -> bool:
        term = term_of(value)
        return term is not None and is_iri(term) and bool(_DATATYPE.match(self._bench.terms.text(term)))

    def is_iri(self, value: Value) -> bool:
        return (term := term_of(value)) is not None and is_iri(term)

    def is_literal(self, value: Value) -> bool:
        return (term := term_of(value)) is not None and is_literal(term)

    def is_constant(self, value: Value) -> bool:
        return (term := term_of(value)) is not None and term >= 0

    def is_unknown(self, value: Value) -> bool:
        return (term := term_of(value)) is not None and term < 0

    def is_container_property(self, value: Value) -> bool:
        term = term_of(value)
        return term is not None and term >= 0 and is_container_property(self._bench.terms.text(term))

    def has_datatype(self, value: Value) -> Iterator[Value]:
        if (term := term_of(value)) is not None and is_literal(term):
            yield term_value(self._bench.terms.iri(literal_parts(self._bench.terms.text(term))[1]))

    def value_less(self, left: Value, right: Value) -> bool:
        values = self._literals(left, right)
        return len(values) == 2 and less(*values.values())

    def value_equal(self, left: Value, right: Value) -> bool:
        asked = term_of(left), term_of(right)
        return any(pair == asked for pair in equal_pairs(self._literals(left, right)))

    def integer_value(self, value: Value) -> list[Value]:
        return [number for _, number in integers(self._literals(value))[0]]

    def _literals(self, *values: Value) -> dict[Term, LiteralValue | None]:
        terms = (term for term in map(term_of, values) if term is not None and is_literal(term))
        return {term: value_of(self._bench.terms.text(term)) for term in terms}


def _row(terms: Sequence[Term]) -> Value:
    return Expression("", tuple(map(term_value, terms)))


def _arity(item: Item) -> int | None:
    return None if item.head is None else len(item.head)
