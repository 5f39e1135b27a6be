"""The Python interface: one method for each command."""

from __future__ import annotations

import os
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, TypeVar

from logic_lgg.context import Call, Knowledge
from logic_lgg.engines.edits import note_unused_edits
from logic_lgg.engines.sql.connecting import memory_bytes
from logic_lgg.errors import LimitError
from logic_lgg.formats.reading import Source
from logic_lgg.formats.reading.iris import checked_prefixes
from logic_lgg.keywords import OVERRIDES, takes, with_options
from logic_lgg.model.memory import limiting_groundings
from logic_lgg.model.options import listed, taken
from logic_lgg.model.settings import DEFAULT_RULES, Logic, ReadOptions, Settings
from logic_lgg.model.threads import ONE_CALL_AT_A_TIME
from logic_lgg.results.pictured import Pictured, backdrop_of
from logic_lgg.results.report import Interrupted, Report
from logic_lgg.tasks.cluster.request import Request as ClusterRequest
from logic_lgg.tasks.common.request import Request as CommonRequest
from logic_lgg.tasks.diff.request import Request as DiffRequest
from logic_lgg.tasks.learn.request import Request as LearnRequest
from logic_lgg.tasks.lgg.request import Request as LggRequest
from logic_lgg.tasks.summarize.request import Request as SummarizeRequest
from logic_lgg.tasks.verify.request import Request as VerifyRequest

if TYPE_CHECKING:
    from rdflib.term import Identifier

    from logic_lgg.results import Result, Table
    from logic_lgg.results.count import Count
    from logic_lgg.results.diff import Diff
    from logic_lgg.tasks.ask import Shown
    from logic_lgg.tasks.cluster.report import Clustering
    from logic_lgg.tasks.common.result import CommonSubsumer
    from logic_lgg.tasks.entails import Entailment
    from logic_lgg.tasks.explain import Proof
    from logic_lgg.tasks.learn.result import LearnedQuery
    from logic_lgg.tasks.precision import Precision
    from logic_lgg.tasks.summarize.result import Summary
    from logic_lgg.tasks.verify.report import Verification

__all__ = ["Reasoner"]

Name = str | os.PathLike[str]
R = TypeVar("R", bound=Report)

_SEARCH = ("prune", "align", "timeout", "max_triples")


class Reasoner:
    """A set of entailment rules and an ontology, which is closed once and serves any number of calls.

    Each argument is the command-line option of the same name. An input is a path, an rdflib `Graph` or a
    `Query`. Where a method takes `prune`, `align`, `timeout` or `max_triples`, it overrides the reasoner's
    for that call. Failures are `LggError`s; notes and warnings go to the `logic_lgg` logger.
    """

    @with_options
    def __init__(
        self,
        rules: Name | Sequence[Name] = DEFAULT_RULES,
        ontology: Source | Sequence[Source] | None = None,
        **options: Any,
    ) -> None:
        logic = taken(Logic, {**options, "rules": rules, "ontology": ontology})
        prefix = checked_prefixes(listed(options.pop("prefix", None)))
        self._settings = taken(Settings, options, reading=taken(ReadOptions, options, prefix=prefix))
        with ONE_CALL_AT_A_TIME:
            self._knowledge = Knowledge.load(
                logic.rules, logic.without, logic.rules_dir, logic.ontology, self._settings
            )

    def _run(self, task: Callable[[Call], R], *, in_one_process: bool = True) -> R:
        with ONE_CALL_AT_A_TIME:
            started = time.monotonic()
            call = Call(self._knowledge, replace(self._settings, **OVERRIDES.get({})))
            try:
                with limiting_groundings(memory_bytes(self._settings.memory_limit)):
                    report = task(call)
            except LimitError:
                if call.budget.interrupted:
                    raise KeyboardInterrupt from None
                raise
            if in_one_process:  # what other processes load is not seen here
                note_unused_edits(self._knowledge.library)
        if isinstance(report, Pictured) and self._knowledge.ontology:
            backdrop_of(report).ontology = self._knowledge.ontology, self._knowledge.terms
        report.stats.update(engine=call.engine, seconds=round(time.monotonic() - started, 3))
        if call.budget.interrupted:
            raise Interrupted(report)
        return report

    def _run_for_stores(self, task: Callable[[Call], Result]) -> Result:
        """For a task whose result may be a query."""
        from logic_lgg.rewriting import for_stores

        return self._run(lambda call: for_stores(call, task(call), call.settings.rewrite))

    @takes(*_SEARCH, "rewrite", request=LggRequest)
    def lgg(self, *inputs: Source, request: LggRequest) -> Result:
        """The lgg of two or more graphs, or of two or more queries. Raises `NoLggError` if there is none."""
        from logic_lgg.tasks.lgg.task import lgg

        return self._run_for_stores(lambda call: lgg(call, inputs, request))

    @takes("rewrite")
    def saturate(self, *inputs: Source, inferred: bool = False, stats: bool = False) -> Result:
        """All that follows from a query, or from the merge of some graphs.

        `inferred` leaves the stated triples out. `stats` adds `stats["rules"]`: what each rule derived.
        """
        from logic_lgg.tasks.saturate import saturate

        return self._run_for_stores(lambda call: saturate(call, inputs, inferred=inferred, stats=stats))

    @takes("align", "timeout", request=DiffRequest)
    def diff(self, left: Source, right: Source, /, *, request: DiffRequest) -> Diff:
        """What each of two graphs or queries says that the other does not entail. True if there is any."""
        from logic_lgg.tasks.diff.task import diff

        return self._run(lambda call: diff(call, left, right, request))

    @takes("prune", "timeout", "rewrite")
    def prune(self, input: Source, /) -> Result:
        """One graph or query without its redundancy."""
        from logic_lgg.tasks.prune import prune

        return self._run_for_stores(lambda call: prune(call, input))

    @takes("align")
    def size(self, left: Source, right: Source, /) -> Count:
        """How many triples the unpruned lgg has, as an `int`, found without building them."""
        from logic_lgg.tasks.size import size

        return self._run(lambda call: size(call, left, right))

    @takes("align", "timeout")
    def entails(self, specific: Source, general: Source) -> Entailment:
        """Graph entailment, query entailment or query containment. The result is true if it holds."""
        from logic_lgg.tasks.entails import entails

        return self._run(lambda call: entails(call, specific, general))

    @takes("timeout")
    def answer(self, query: Source, *data: Source, count: bool = False) -> Table | Count:
        """The distinct answers of a query under entailment, or with `count` their number."""
        from logic_lgg.tasks.answer import answer

        return self._run(lambda call: answer(call, query, data, count=count))

    @takes("timeout")
    def rewrite(self, query: Source, /) -> Result:
        """The query, to be written for stores that do no reasoning. A `RuleError` if it cannot be."""
        from logic_lgg.tasks.rewrite import rewrite

        return self._run(lambda call: rewrite(call, query))

    @takes(*_SEARCH)
    def precision(self, *queries: Source, data: Source | Sequence[Source]) -> Precision:
        """How many answers the queries' lgg has with and without the ontology, and the gain."""
        from logic_lgg.tasks.precision import precision

        return self._run(lambda call: precision(call, queries, listed(data)))

    @takes("timeout")
    def explain(self, triple: str | Sequence[Identifier], *data: Source) -> Proof:
        """A proof of a triple, given as Turtle text or as three rdflib terms. False if there is none."""
        from logic_lgg.tasks.explain import explain

        return self._run(lambda call: explain(call, triple, data))

    @takes(*_SEARCH)
    def ask(self, program: Name, *inputs: Source) -> Shown:
        """The atoms that a clingo program over the inputs and their lggs shows."""
        from logic_lgg.tasks.ask import ask

        return self._run(lambda call: ask(call, program, inputs))

    @takes(request=VerifyRequest)
    def verify(self, *theorems: Name, request: VerifyRequest) -> Verification:
        """Search small cases for counterexamples to the named theorems or claim files; by default, all."""
        from logic_lgg.tasks.verify.task import verify

        return self._run(lambda call: verify(call, theorems, request), in_one_process=False)

    @takes("prune", "timeout", "max_triples", "rewrite", request=CommonRequest)
    def common(self, *data: Source, request: CommonRequest) -> CommonSubsumer:
        """What two or more resources of the data have in common, as a rooted graph and as a query."""
        from logic_lgg.tasks.common.task import common

        return self._run(lambda call: common(call, data, request))

    @takes("timeout", "max_triples", "rewrite", request=LearnRequest)
    def learn(self, *data: Source, request: LearnRequest) -> LearnedQuery:
        """A short query that finds the `resources` and not the `not_resources`.

        Raises `NoLggError` if there is none to give, as when no `conjunctive` one fits.
        """
        from logic_lgg.tasks.learn.task import learn

        return self._run(lambda call: learn(call, data, request))

    @takes("prune", "timeout", "rewrite", request=ClusterRequest)
    def cluster(self, *logs: Name, request: ClusterRequest) -> Clustering:
        """The kinds of query in logs, lists or folders of queries, each with a view that generalizes them."""
        from logic_lgg.tasks.cluster.task import cluster

        return self._run(lambda call: cluster(call, logs, request))

    @takes(request=SummarizeRequest)
    def summarize(self, *data: Source, request: SummarizeRequest) -> Summary:
        """A quotient summary of the saturated data. `kind` names a shipped equivalence or a file."""
        from logic_lgg.tasks.summarize.task import summarize

        return self._run(lambda call: summarize(call, data, request))
