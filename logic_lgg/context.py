"""What the tasks of one `Reasoner` share, and what one call adds to it."""

from __future__ import annotations

import logging
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from logic_lgg.engines.builtins import builtin_facts
from logic_lgg.engines.clashes import blaming
from logic_lgg.engines.saturator import Saturator
from logic_lgg.errors import InputError
from logic_lgg.formats.reading import Source, read_branches, read_together
from logic_lgg.model import Budget, Description, Terms, merged
from logic_lgg.model.progress import progress
from logic_lgg.model.settings import DEFAULT_RULES, Settings
from logic_lgg.model.unions import only_branch
from logic_lgg.programs import Program, RuleLibrary

__all__ = ["Call", "Knowledge"]


@dataclass(frozen=True)
class Knowledge:
    """The rules and the ontology, coded in a dictionary that no call changes."""

    library: RuleLibrary
    rules: Program
    ontology: Description | None
    terms: Terms
    engine: str = "clingo"
    """What evaluates programs in memory: clingo or pydatalog."""
    ontologies: tuple[Description, ...] = ()
    """The parts of `ontology`, as they were read."""
    options: tuple[str, ...] = ()
    """The command-line words that choose these rules."""
    may_join: bool = True
    """False if clingo was asked for by name."""

    def __post_init__(self) -> None:
        # The ontology is closed when a call first needs it: too late to code its literals' datatypes.
        builtin_facts(self.rules, self.ontology.triples if self.ontology else (), self.terms)

    @classmethod
    def load(
        cls,
        rules: Sequence[str | os.PathLike[str]],
        without: Sequence[str],
        rules_dir: str | os.PathLike[str] | None,
        ontology: Sequence[Source],
        settings: Settings,
    ) -> Knowledge:
        encoding, prefixes = settings.reading.encoding, settings.reading.prefix
        library = RuleLibrary(rules_dir, encoding, declared=settings.declared, prefixes=prefixes)
        program = library.entailment(rules, without)
        terms = Terms()
        for text in program.constants:
            terms.constant(text)
        # --input-format speaks of the inputs; an ontology is often in another format.
        reading = replace(settings.reading, input_format=None)
        parts = tuple(read_together(ontology, terms, reading))
        named = {
            "--rules": [] if list(rules) == [DEFAULT_RULES] else rules,
            "--without": without,
            "--rules-dir": [rules_dir],
            "--prefix": list(map("=".join, prefixes)),
        }
        options = (
            tuple(
                word for flag, names in named.items() for name in names if name for word in (flag, str(name))
            )
            + ("--declared",) * settings.declared
        )
        engine = "pydatalog" if settings.engine == "pydatalog" else "clingo"
        whole = _merged_graphs(parts) if parts else None
        return cls(library, program, whole, terms, engine, parts, options, settings.engine != "clingo")

    @cached_property
    def kept(self) -> dict[type, Any]:
        """What the layers above work out from this knowledge alone, by its class."""
        return {}

    @cached_property
    def saturator(self) -> Saturator:
        return Saturator(
            self.library, self.rules, self.ontology, self.terms, self.engine, may_join=self.may_join
        )


@dataclass
class Call:
    """One use of a `Reasoner`, with its own terms and its own budget."""

    knowledge: Knowledge
    settings: Settings
    terms: Terms = field(init=False)
    budget: Budget = field(init=False)
    engine: str = field(init=False)
    """The engine that did the work; a task that uses another one says so here."""
    _inputs_read: int = field(init=False, default=0)

    def __post_init__(self) -> None:
        self.terms = Terms(self.knowledge.terms)
        self.budget = Budget(self.settings.timeout)
        self.engine = self.knowledge.engine

    def stay_in_memory(self, task: str, *, needs_grounder: bool = False) -> None:
        """For a task that the engine which was asked for may not be able to do."""
        self.engine = "clingo" if needs_grounder else self.engine
        if self.settings.engine not in ("auto", self.engine):
            logging.getLogger(__name__).info(
                "%s does not run on %s, so %s does this", task, self.settings.engine, self.engine
            )

    def restart_clock(self) -> None:
        """The timeout is for search, so a long load must not use it up."""
        self.budget = Budget(self.settings.timeout)

    @contextmanager
    def within(self, budget: Budget) -> Iterator[None]:
        """Another budget for one phase of the task."""
        whole, self.budget = self.budget, budget
        try:
            yield
        finally:
            self.budget = whole

    def read(self, source: Source) -> Description:
        """A graph, or a query that is one basic graph pattern."""
        return only_branch(self.read_branches(source))

    def read_branches(self, source: Source) -> list[Description]:
        """A graph alone, or the branches of a query: see `model.unions`."""
        self._inputs_read += 1
        ontologies = self.knowledge.ontologies
        return read_branches(source, self.terms, self.settings.reading, ontologies, self._inputs_read)

    def read_query(self, source: Source, advice: str) -> Description:
        return only_branch(self.read_union(source, advice))

    def read_union(self, source: Source, advice: str) -> list[Description]:
        """As `read_branches`, but a graph is refused."""
        branches = self.read_branches(source)
        if not branches[0].is_query:
            raise InputError(f"this is a graph, but a query is needed here; {advice}", file=branches[0].name)
        return branches

    def read_together(self, sources: Sequence[Source]) -> Sequence[Description]:
        """Parts of one whole, so that one may import another."""
        return read_together(sources, self.terms, self.settings.reading, self.knowledge.ontologies)

    def read_data(self, sources: Sequence[Source]) -> Description:
        """The merge of one or more graphs."""
        if not sources:
            raise InputError("at least one graph is needed")
        return _merged_graphs(self.read_together(sources))

    def saturate(self, description: Description) -> Description:
        """The saturation with the ontology as background, as generalized triples. Read all inputs first."""
        return self.knowledge.saturator.saturate(description, self.terms)

    def close(self, graph: Description) -> Description:
        """All generalized triples that follow from a graph and the ontology together."""
        ontology = self.knowledge.ontology
        whole = graph if ontology is None else merged([graph, ontology])
        with progress(f"saturating {graph.name}"), blaming(graph, ontology):
            return whole.with_triples(self.knowledge.saturator.closure(whole.triples, self.terms))


def _merged_graphs(graphs: Sequence[Description]) -> Description:
    for graph in graphs:
        if graph.is_query:
            raise InputError("this is a query, but a graph is needed here", file=graph.name)
    return merged(graphs)
