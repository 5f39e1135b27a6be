"""The inputs of one call in a database, and their saturations."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from contextlib import ExitStack, closing
from functools import cached_property
from typing import Self

from logic_lgg.context import Call
from logic_lgg.engines.clashes import blaming, raise_clash
from logic_lgg.engines.sql.connecting import connect
from logic_lgg.engines.sql.decoding import Decoder
from logic_lgg.engines.sql.evaluation import Evaluation
from logic_lgg.engines.sql.flat import Key, plain
from logic_lgg.engines.sql.interning import Interned, interned
from logic_lgg.engines.sql.patterns import XSD_TERM
from logic_lgg.engines.sql.store import InMemory, Store
from logic_lgg.engines.sql.supplied import CONTAINERS, own_containers, terms_matching
from logic_lgg.engines.sql.tables import Relation, source, union
from logic_lgg.errors import abridged
from logic_lgg.formats.reading import Source
from logic_lgg.formats.reading.imports import note_missing_imports
from logic_lgg.formats.reading.namespaces import note_near_ontology
from logic_lgg.model import Description, Term, merged_prefixes
from logic_lgg.model.progress import progress
from logic_lgg.model.spelling import OWL
from logic_lgg.programs import Program
from logic_lgg.stores.database.programs import compiles, stages_of

__all__ = ["Workspace"]

_ABOUT_IMPORTS = [f"<{OWL}{name}>" for name in ("imports", "versionIRI", "Ontology")]


class Workspace:
    """A context manager. Each group of sources is merged into one graph, `stated[index]`.

    `needs` names the shipped programs that will run beside the entailment rules, of "background", "stand_ins"
    and "cover_graph"; `programs` are any others. With `entailment` false there are no rules and no ontology.
    """

    def __init__(
        self,
        call: Call,
        groups: Sequence[Sequence[Source | InMemory]],
        needs: Sequence[str] = ("background",),
        *,
        programs: Sequence[Program] = (),
        constants: Iterable[str] = (),
        entailment: bool = True,
    ) -> None:
        self.call = call
        self._together: dict[int, Relation] = {}
        knowledge = call.knowledge
        self.programs = {name: knowledge.library.program(name) for name in needs}
        if entailment:
            compiles(stages_of(knowledge, needs), insist=True)
        every = [*self.programs.values(), *programs, *[knowledge.rules] * entailment]
        ontology = knowledge.ontology if entailment else None
        loaded = [*groups, [InMemory(ontology, knowledge.terms)]] if ontology else groups
        with ExitStack() as stack:
            self.database = stack.enter_context(closing(connect(call.settings)))
            call.engine = self.database.name
            self.store = Store(self.database, loaded, call.settings.reading, every, constants)
            self.stated = self.store.graphs[: len(groups)]
            self.ontology = self.store.graphs[-1] if ontology else None
            self.decoder = Decoder(self.store, call.terms)
            inputs = iter(self.store.inputs)
            parts = [[next(inputs) for _ in group] for group in groups]
            self.inputs = [
                Description((), None, abridged(g.name for g in p), merged_prefixes(p)) for p in parts
            ]
            """The name and the prefixes of each group."""
            self._note_imports(groups)
            self._note_namespaces()
            self._resources = stack.pop_all()

    def _note_imports(self, groups: Sequence[Sequence[Source | InMemory]]) -> None:
        """For files and tables. Graphs that were in memory have had their note."""
        codes = self.store.codes(_ABOUT_IMPORTS)
        imports, version, ontology = (codes.get(text, 0) for text in _ABOUT_IMPORTS)
        if not imports:
            return
        noted: list[Description] = []
        others = list(self.call.knowledge.ontologies)
        for group, named, graph in zip(groups, self.inputs, self.stated, strict=True):
            where = f"c1 IN ({imports}, {version}) OR c2 = {ontology}"
            headers = tuple(self.database.store(f"SELECT * FROM {p.source} g WHERE {where}") for p in graph)
            are_files = all(isinstance(one, str | os.PathLike) for one in group)
            (noted if are_files else others).append(named.with_triples(self.decoder.rows(headers)))
        note_missing_imports(noted, others, self.call.terms)

    def _note_namespaces(self) -> None:
        name = abridged(named.name for named in self.inputs)
        note_near_ontology(name, self.call.knowledge.ontologies, self.call.terms, self.store.codes)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._resources.close()

    def detach(self) -> ExitStack:
        """Keep the database open after the block. The caller closes what is returned."""
        return self._resources.pop_all()

    def closure(self, *graphs: Relation) -> Relation:
        """The merge of the graphs and all that the rules derive from it."""
        graphs = tuple(filter(None, graphs))
        if len(graphs) > 1:
            both = union(f"SELECT * FROM {source(graph)} g" for graph in graphs)
            graphs = ((self.database.store(f"SELECT DISTINCT * FROM {both} u"),),)
        given = {plain("triple"): graph for graph in graphs}
        return self._closed(given)

    def _closed(self, given: Mapping[Key, Relation]) -> Relation:
        rules = self.call.knowledge.rules
        evaluation = Evaluation(self.store, rules, given)

        def clashes(predicate: str, arity: int) -> list[Sequence[Term]]:
            found = evaluation.relation(plain(predicate, arity))
            return self.decoder.rows(found, arity) if arity else [()] * bool(found)

        raise_clash(rules, clashes, self.call.terms)
        return self._triples(evaluation, "triple").relation

    def with_ontology(self, index: int) -> Relation:
        """The closure of one input and the ontology."""
        if index not in self._together:
            with blaming(self.inputs[index], self.call.knowledge.ontology if self.ontology else None):
                self._together[index] = self.closure(self.stated[index], self.ontology or ())
        return self._together[index]

    @cached_property
    def _background(self) -> Relation:
        if self.ontology is None:
            return ()
        rules, given = self.call.knowledge.rules, {plain("triple"): self.ontology}
        if (CONTAINERS.predicate, 1) in rules.builtins:
            given[CONTAINERS] = own_containers(self.store, rules, given)
        with blaming(self.call.knowledge.ontology):
            return self._closed(given)

    def saturated(self, index: int) -> Relation:
        """One input with the ontology as background, as generalized triples."""
        stated = self.stated[index]
        with progress(f"saturating {self.inputs[index].name}"):
            background, together = self._background, self.with_ontology(index)
            with blaming(self.inputs[index]):
                alone = together if self.ontology is None else self.closure(stated)
            given = {
                plain("stated"): stated,
                plain("alone"): alone,
                plain("together"): together,
                plain("background"): background,
            }
            wanted = {plain("xsd_term", 1): lambda: terms_matching(self.store, XSD_TERM)}
            evaluation = Evaluation(self.store, self.programs["background"], given, wanted)
            return self._triples(evaluation, "saturated").relation

    def legal(self, saturated: Relation) -> Interned:
        """A saturated graph as legal RDF, with the literal behind each stand-in."""
        return self._triples(
            Evaluation(self.store, self.programs["stand_ins"], {plain("saturated"): saturated}), "legal"
        )

    def _triples(self, evaluation: Evaluation, predicate: str) -> Interned:
        return interned(self.store, evaluation.facts(predicate))
