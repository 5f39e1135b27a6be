"""The Python interface: one method for each command."""

from __future__ import annotations

import os
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, TypeVar

from logic_lgg.context import Call, Knowledge
from logic_lgg.errors import LimitError
from logic_lgg.model.settings import DEFAULT_RULES, ReadOptions, Settings
from logic_lgg.results.report import Interrupted, Report
from logic_lgg.tasks.lgg import lgg
from logic_lgg.tasks.prune import prune as pruned
from logic_lgg.tasks.saturate import saturate
from logic_lgg.tasks.size import size

if TYPE_CHECKING:
    from rdflib.term import Identifier

    from logic_lgg.formats.reading import Source
    from logic_lgg.results import Result, Table
    from logic_lgg.results.count import Count
    from logic_lgg.tasks.ask import Shown
    from logic_lgg.tasks.common import CommonSubsumer
    from logic_lgg.tasks.entails import Entailment
    from logic_lgg.tasks.explain import Proof
    from logic_lgg.tasks.precision import Precision
    from logic_lgg.tasks.summarize import Summary
    from logic_lgg.tasks.verify import Verification

__all__ = ["Reasoner"]

Name = str | os.PathLike[str]
R = TypeVar("R", bound=Report)

# clingo's table of symbols is shared by the process and is not safe to fill from several threads.
_ONE_CALL_AT_A_TIME = threading.RLock()


class Reasoner:
    """A set of entailment rules and an ontology, which is closed once and serves any number of calls.

    Each argument is the command-line option of the same name. An input is a path, an rdflib `Graph` or a
    `Query`. Where a method takes `prune`, `align`, `timeout` or `max_triples`, it overrides the reasoner's
    for that call. Failures are `LggError`s; notes and warnings go to the `logic_lgg` logger.
    """

    def __init__(
        self,
        rules: Name | Sequence[Name] = DEFAULT_RULES,
        ontology: Source | Sequence[Source] | None = None,
        *,
        without: str | Sequence[str] = (),
        rules_dir: Name | None = None,
        prune: str = Settings.prune,
        align: str = Settings.align,
        timeout: float | None = Settings.timeout,
        max_triples: int = Settings.max_triples,
        engine: str = Settings.engine,
        memory_limit: str | None = None,
        database: str | None = None,
        master: str | None = None,
        input_format: str | None = None,
        base: str | None = None,
        encoding: str | None = None,
        lenient: bool = False,
        relax: bool = False,
    ) -> None:
        reading = ReadOptions(input_format, base, encoding, lenient, relax)
        self._settings = Settings(
            engine, prune, align, timeout, max_triples, memory_limit, database, master, reading
        )
        with _ONE_CALL_AT_A_TIME:
            self._knowledge = Knowledge.load(
                _listed(rules), _listed(without), rules_dir, _listed(ontology), self._settings
            )

    def _run(self, task: Callable[[Call], R], **overrides: Any) -> R:
        settings = replace(self._settings, **{k: v for k, v in overrides.items() if v is not None})
        with _ONE_CALL_AT_A_TIME:
            started = time.monotonic()
            call = Call(self._knowledge, settings)
            try:
                report = task(call)
            except LimitError:
                if call.budget.interrupted:
                    raise KeyboardInterrupt from None
                raise
        report.stats.update(engine=call.engine, seconds=round(time.monotonic() - started, 3))
        if call.budget.interrupted:
            raise Interrupted(report)
        return report

    def lgg(
        self,
        *inputs: Source,
        prune: str | None = None,
        align: str | None = None,
        timeout: float | None = None,
        max_triples: int | None = None,
    ) -> Result:
        """The lgg of two or more graphs, or of two or more queries. Raises `NoLggError` if there is none."""
        return self._run(
            lambda call: lgg(call, inputs),
            prune=prune,
            align=align,
            timeout=timeout,
            max_triples=max_triples,
        )

    def saturate(self, *inputs: Source) -> Result:
        """All that follows from a query, or from the merge of some graphs."""
        return self._run(lambda call: saturate(call, inputs))

    def prune(self, input: Source, /, *, prune: str | None = None, timeout: float | None = None) -> Result:
        """One graph or query without its redundancy."""
        return self._run(lambda call: pruned(call, input), prune=prune, timeout=timeout)

    def size(self, left: Source, right: Source, /, *, align: str | None = None) -> Count:
        """How many triples the unpruned lgg has, as an `int`, found without building them."""
        return self._run(lambda call: size(call, left, right), align=align)

    def entails(
        self, specific: Source, general: Source, *, align: str | None = None, timeout: float | None = None
    ) -> Entailment:
        """Graph entailment, query entailment or query containment. The result is true if it holds."""
        from logic_lgg.tasks.entails import entails

        return self._run(lambda call: entails(call, specific, general), align=align, timeout=timeout)

    def answer(
        self, query: Source, *data: Source, count: bool = False, timeout: float | None = None
    ) -> Table | Count:
        """The distinct answers of a query under entailment, or with `count` their number."""
        from logic_lgg.tasks.answer import answer

        return self._run(lambda call: answer(call, query, data, count=count), timeout=timeout)

    def precision(
        self,
        *queries: Source,
        data: Source | Sequence[Source],
        prune: str | None = None,
        align: str | None = None,
        timeout: float | None = None,
        max_triples: int | None = None,
    ) -> Precision:
        """How many answers the queries' lgg has with and without the ontology, and the gain."""
        from logic_lgg.tasks.precision import precision

        return self._run(
            lambda call: precision(call, queries, _listed(data)),
            prune=prune,
            align=align,
            timeout=timeout,
            max_triples=max_triples,
        )

    def explain(
        self, triple: str | Sequence[Identifier], *data: Source, timeout: float | None = None
    ) -> Proof:
        """A proof of a triple, given as Turtle text or as three rdflib terms. False if there is none."""
        from logic_lgg.tasks.explain import explain

        return self._run(lambda call: explain(call, triple, data), timeout=timeout)

    def ask(
        self,
        program: Name,
        *inputs: Source,
        prune: str | None = None,
        align: str | None = None,
        timeout: float | None = None,
        max_triples: int | None = None,
    ) -> Shown:
        """The atoms that a clingo program over the inputs and their lggs shows."""
        from logic_lgg.tasks.ask import ask

        return self._run(
            lambda call: ask(call, program, inputs),
            prune=prune,
            align=align,
            timeout=timeout,
            max_triples=max_triples,
        )

    def verify(
        self,
        *theorems: Name,
        scope: int | None = None,
        seed: int | None = None,
        cases: int | None = None,
        counterexamples: Name | None = None,
        replay: Name | None = None,
        timeout: float | None = None,
    ) -> Verification:
        """Search small cases for counterexamples to the named theorems or claim files; by default, all."""
        from logic_lgg.tasks.verify import verify

        return self._run(
            lambda call: verify(
                call,
                theorems,
                scope=scope,
                seed=seed,
                cases=cases,
                counterexamples=counterexamples,
                replay=replay,
                timeout=timeout,
            )
        )

    def common(
        self,
        *data: Source,
        resources: Sequence[str],
        depth: int = 2,
        ignore: str | Sequence[str] = (),
        only: str | Sequence[str] = (),
        incoming: bool = False,
        any_property: bool = False,
        greedy: bool = False,
        matches: bool = False,
        endpoint: str | None = None,
        prune: str | None = None,
        timeout: float | None = None,
        max_triples: int | None = None,
    ) -> CommonSubsumer:
        """What two or more resources of the data have in common, as a rooted graph and as a query."""
        from logic_lgg.tasks.common import Request, common

        request = Request(
            resources=tuple(_listed(resources)),
            depth=depth,
            ignore=tuple(_listed(ignore)),
            only=tuple(_listed(only)),
            incoming=incoming,
            any_property=any_property,
            greedy=greedy,
            matches=matches,
            endpoint=endpoint,
        )
        return self._run(
            lambda call: common(call, data, request), prune=prune, timeout=timeout, max_triples=max_triples
        )

    def summarize(
        self, *data: Source, kind: Name = "weak", depth: int | None = None, counts: bool = False
    ) -> Summary:
        """A quotient summary of the saturated data. `kind` names a shipped equivalence or a file."""
        from logic_lgg.tasks.summarize import summarize

        return self._run(lambda call: summarize(call, data, kind=kind, depth=depth, counts=counts))


def _listed(one_or_more: Any) -> list[Any]:
    """Paths, names and rdflib graphs can be iterated too, so only plain collections count as several."""
    if one_or_more is None:
        return []
    if isinstance(one_or_more, list | tuple | Iterator):
        return list(one_or_more)
    return sorted(one_or_more, key=str) if isinstance(one_or_more, set | frozenset) else [one_or_more]
