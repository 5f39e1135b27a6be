"""The product as the user has it, set up for the ontology of a case, with a memory for what recurs."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cache, cached_property, lru_cache, partial
from typing import Any, NamedTuple

from logic_lgg.context import Call, Knowledge
from logic_lgg.engines.clashes import Clash
from logic_lgg.engines.grounding import ModelCountError
from logic_lgg.engines.pydatalog import inexpressible
from logic_lgg.errors import LggError, RuleError
from logic_lgg.generalize.homomorphism import Matcher
from logic_lgg.model import Budget, Description, Term, Terms
from logic_lgg.model.settings import Settings
from logic_lgg.programs import Program, RuleLibrary
from logic_lgg.programs.culprits import Overflow
from logic_lgg.stores.quotients.kinds import load_kind
from logic_lgg.tasks.verify.candidates import generalizations
from logic_lgg.tasks.verify.cases import Item, Scratch, Vocabulary
from logic_lgg.tasks.verify.slices import Slices
from logic_lgg.tasks.verify.soundness import Interpretations, standard_rules

__all__ = ["Inconsistent", "Workbench", "World", "evaluated_programs"]

_REMEMBERED_WORLDS = 8
_REMEMBERED_RESULTS = 4_000
_EVALUATED = ("background", "stand_ins", "cover_graph", "cover_query")


class Inconsistent(LggError):
    """The case says nothing about a claim, as when the rules give one of its graphs no single saturation."""


class World(NamedTuple):
    library: RuleLibrary
    rules: Program
    ontology: Item | None
    engine: str


class Workbench:
    """All worlds of one run. They share one dictionary and one budget."""

    def __init__(self, knowledge: Knowledge, budget: Budget, *, has_users_rules: bool = True) -> None:
        self.has_users_rules = has_users_rules
        self.terms = Scratch(knowledge.terms)
        self.vocabulary = Vocabulary(knowledge.rules, self.terms)
        self.world = World(knowledge.library, knowledge.rules, None, knowledge.engine)
        self.budget = budget
        self.shipped = RuleLibrary(declared=knowledge.library.declared)
        self._knowledge = lru_cache(_REMEMBERED_WORLDS)(self._new_knowledge)
        self.saturation = lru_cache(_REMEMBERED_RESULTS)(self._saturation)
        self.apply = lru_cache(_REMEMBERED_RESULTS)(self._apply)
        self.generalizations = lru_cache(_REMEMBERED_RESULTS)(generalizations)
        self.kind = cache(partial(load_kind, knowledge.library))
        self.interpretations = Interpretations(knowledge.library, self.terms)
        self._expressible = cache(_expressible)
        self._second_library = _ExpressibleLibrary(knowledge.library)

    def under(self, rule_sets: Sequence[str]) -> Workbench:
        """For a claim about some shipped rule sets. It has a dictionary of its own."""
        rules = self.shipped.entailment(map(self.shipped.path, rule_sets))
        terms = Terms()
        for text in rules.constants:
            terms.constant(text)
        knowledge = Knowledge(self.world.library, rules, None, terms, self.world.engine)
        return Workbench(knowledge, self.budget, has_users_rules=False)

    @cached_property
    def standard_rules(self) -> dict[str, Program]:
        return standard_rules(self.world.rules)

    @cached_property
    def slices(self) -> Slices:
        return Slices(self.world.rules, self.terms)

    @property
    def matcher(self) -> Matcher:
        """With the shipped meaning of a homomorphism: an edited one is what is being judged."""
        return Matcher(self.shipped, self.terms, self.budget)

    def comparable(self, world: World, engine: str) -> World:
        """The world without what pyDatalog cannot express, so that both evaluators can run all the rest."""
        return World(self._second_library, self._expressible(world.rules), world.ontology, engine)

    def not_cross_checked(self) -> list[str]:
        return [
            str(rule.error(f"{rule.title} {reason}, so {what} is not cross-checked with pyDatalog"))
            for what, program in evaluated_programs(self.world.library, self.world.rules).items()
            for rule, reason in inexpressible(program).items()
        ]

    def _new_knowledge(self, world: World) -> Knowledge:
        ontology = world.ontology.description if world.ontology else None
        # Where evaluators are compared, by_clingo must be clingo.
        may_join = world.library is not self._second_library
        return Knowledge(world.library, world.rules, ontology, self.terms, world.engine, may_join=may_join)

    def call(self, world: World, prune: str = "full") -> Call:
        return _CaseCall(self, world, self._knowledge(world), Settings(world.engine, prune, timeout=None))

    def apart(self, world: World, items: Sequence[Item]) -> list[Any]:
        """Descriptions that share no unknown, except those of the ontology."""
        background = world.ontology.terms if world.ontology else set()
        taken: set[Term] = set()
        descriptions = []
        for item in items:
            own = {term for term in (*item.terms, *(item.head or ())) if term < 0} - background
            descriptions.append(
                item.renamed({term: self.terms.unknown() for term in sorted(own & taken)}).description
            )
            taken |= own
        return descriptions

    def _saturation(self, world: World, item: Item) -> Item:
        with _consistent(world):
            saturated = self._knowledge(world).saturator.saturate(item.description, self.terms)
        return Item.of(saturated.triples, saturated.head)

    def closure(self, world: World, item: Item, *, may_join: bool = True) -> Item:
        """By the entailment rules alone."""
        knowledge = self._knowledge(world) if may_join else replace(self._knowledge(world), may_join=False)
        with _consistent(world):
            return Item.of(knowledge.saturator.closure(item.triples, self.terms), item.head)

    def _apply(self, operation: Callable[..., Any], world: World, *arguments: Any) -> Any:
        items = [argument for argument in (world.ontology, *arguments) if isinstance(argument, Item)]
        self.terms.rewind(items)
        try:
            result = operation(self, world, *arguments)
        except Clash as clash:  # pruning closes a graph by itself
            raise Inconsistent(clash.cause) from None
        # A result that was cut short is neither to be judged nor to be remembered.
        self.budget.check()
        return result


@contextmanager
def _consistent(world: World) -> Iterator[None]:
    try:
        yield
    except RuleError as error:
        # A count of models is the fault of another program than the rules.
        if isinstance(error, Overflow | ModelCountError) or (
            world.rules.monotone and not isinstance(error, Clash)
        ):
            raise
        raise Inconsistent(error.cause) from None


class _CaseCall(Call):
    """Its sources are descriptions already."""

    def __init__(self, bench: Workbench, world: World, knowledge: Knowledge, settings: Settings) -> None:
        super().__init__(knowledge, settings)
        self.terms, self.budget = bench.terms, bench.budget
        self._bench, self._world = bench, world

    def read(self, source: Any) -> Description:
        assert isinstance(source, Description)
        return source

    def read_branches(self, source: Any) -> list[Description]:
        return [self.read(source)]

    def saturate(self, description: Description) -> Description:
        saturated = self._bench.saturation(
            self._world, Item.of(description.triples, description.head)
        ).triples
        stated = filter(set(saturated).__contains__, description.triples)
        return description.with_triples(dict.fromkeys([*stated, *saturated]))


def evaluated_programs(library: RuleLibrary, rules: Program) -> dict[str, Program]:
    """What `--engine` applies to, each under what a message about one of its rules calls it."""
    return {"it": rules} | {f"{name}.lp": library.program(name) for name in _EVALUATED}


def _expressible(rules: Program) -> Program:
    beyond = inexpressible(rules)
    return Program(tuple(rule for rule in rules.statements if rule not in beyond), rules.prefixes)


class _ExpressibleLibrary(RuleLibrary):
    """The user's programs, but the shipped version of each that pyDatalog cannot express."""

    def __init__(self, own: RuleLibrary) -> None:
        super().__init__(declared=own.declared)
        self._own = own
        self._chosen: dict[str, Program] = {}

    def program(self, name: str) -> Program:
        if name not in self._chosen:
            own = self._own.program(name)
            self._chosen[name] = super().program(name) if name in _EVALUATED and inexpressible(own) else own
        return self._chosen[name]
