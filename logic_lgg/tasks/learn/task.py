"""The `learn` task: one query from all the resources, and the figures that say how far to trust it."""

from __future__ import annotations

import logging
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import TYPE_CHECKING, Any

from logic_lgg.context import Call
from logic_lgg.errors import InputError, NoLggError
from logic_lgg.formats.writing import Document
from logic_lgg.model import Description, OutOfBudget, Term
from logic_lgg.rewriting import NOTE, is_worth_a_note, sparql_text
from logic_lgg.stores import Store, open_store
from logic_lgg.tasks.learn.folds import cross_validated
from logic_lgg.tasks.learn.learner import Learned, Learner
from logic_lgg.tasks.learn.request import Request
from logic_lgg.tasks.learn.result import LearnedQuery
from logic_lgg.tasks.resources import for_a_first_result, for_the_search, labels_of, other_answers

if TYPE_CHECKING:
    from logic_lgg.formats.reading import Source

__all__ = ["learn", "learn_from"]

_log = logging.getLogger(__name__)

_NAMED_RESOURCES = 5


def learn(call: Call, sources: Sequence[Source], request: Request) -> LearnedQuery:
    if not sources and request.endpoint is None:
        raise InputError("learn needs the data: one or more graphs, or --endpoint URL")
    with open_store(call, sources, endpoint=request.endpoint) as store:
        store.restrict(request.only, request.ignore)
        with call.budget.interruptible():
            return learn_from(call, store, request)


def _check(positives: Sequence[Term], negatives: Sequence[Term], store: Store, request: Request) -> None:
    if both := sorted(map(store.display.term, set(positives).intersection(negatives))):
        more = f" and {len(both) - _NAMED_RESOURCES:,} more" * (len(both) > _NAMED_RESOURCES)
        names = ", ".join(both[:_NAMED_RESOURCES]) + more
        raise InputError(f"given both as an example and as a counterexample: {names}")
    if request.folds and request.folds > len(positives):
        raise InputError(
            f"--folds {request.folds} needs an example for each fold, but there are only {len(positives)}"
        )
    if request.folds and len(negatives) == 1:
        raise InputError("--folds needs two or more counterexamples, so that each search has one, or none")


def learn_from(call: Call, store: Store, request: Request) -> LearnedQuery:
    with call.within(for_a_first_result(call.budget)):
        positives, negatives = store.resources(request.resources), store.resources(request.not_resources)
    _check(positives, negatives, store, request)
    given = {*positives, *negatives}
    learner = Learner(call, store, request, given)
    if not negatives:
        _log.info(
            "there are no counterexamples, so other resources of the data serve as weak ones; "
            "name some with --not to sharpen the query"
        )
    with call.within(for_the_search(call.budget, matches=request.matches and store.is_remote)):
        learned = learner.learn(positives, negatives)
    missed = [term for term in positives if term not in learned.answers]
    let_in = [term for term in negatives if term in learned.answers]
    if not learned.branches:
        if learned.limit:
            raise learned.limit
        where = " in the properties that --only and --ignore leave" * bool(request.only or request.ignore)
        raise NoLggError(f"no query was found: the examples have too little in common{where}")
    _warn_if_unfinished(learned, request, call, is_open=bool(request.conjunctive and let_in))

    queries = [Description(b.patterns, (learner.root,), "learn", store.prefixes) for b in learned.branches]
    whole = queries[0].with_triples([pattern for query in queries for pattern in query.triples])
    answers = _answers(learned, queries, store)
    matches = other_answers(answers, given, call) if request.matches else None
    constants = (term for term in chain(*whole.triples) if term >= 0)
    labels = labels_of(chain(constants, missed, let_in, matches.terms if matches else ()), store, call)
    rewritten, filters = None, [branch.comparisons for branch in learned.branches]
    if call.settings.rewrite:
        rewritten = sparql_text(call, queries, store.scan(), filters)

    status, stats = _figures(learned, len(positives), len(negatives), missed, let_in, call)
    if matches:
        status.append(matches.tally)
        stats |= {"matches": len(matches.terms), "all_matches": matches.is_complete}
    if request.folds and (
        score := cross_validated(learner, positives, negatives, request.folds, request.seed, call.budget)
    ):
        status.append(
            f"on {request.folds} test folds precision {score.precision:.3f}, recall {score.recall:.3f}, "
            f"F1 {score.f1:.3f}"
        )
        stats |= {"folds": request.folds, "seed": request.seed, **score._asdict()}
    return LearnedQuery(
        learned.branches,
        Document(whole, call.terms),
        missed=missed,
        let_in=let_in,
        matches=matches,
        labels=labels,
        rewritten=rewritten,
        note=NOTE if not rewritten and is_worth_a_note(call, queries, store.scan()) else "",
        status=", ".join(status),
        stats=stats,
    )


def _figures(
    learned: Learned, examples: int, counterexamples: int, missed: list[Term], let_in: list[Term], call: Call
) -> tuple[list[str], dict[str, Any]]:
    """For the status line, and for --stats."""
    parts, fits = len(learned.branches), not (missed or let_in)
    status = [
        f"finds {examples - len(missed):,} of {_counted(examples, 'example')}"
        + f" and {len(let_in):,} of {_counted(counterexamples, 'counterexample')}" * bool(counterexamples),
        _counted(sum(len(branch.patterns) for branch in learned.branches), "pattern")
        + f" in {parts:,} parts" * (parts > 1),
    ]
    if counterexamples and fits:
        status.append("proved the smallest tree-shaped fit" if learned.is_smallest else "not proved smallest")
    return status, {
        "minimal": learned.is_smallest,
        "parts": parts,
        "size": sum(branch.size for branch in learned.branches),
        "depth": learned.depth,
        "examples": examples,
        "counterexamples": counterexamples,
        "fits": fits,
        "missed": [call.terms.text(term)[1:-1] for term in missed],
        "let_in": [call.terms.text(term)[1:-1] for term in let_in],
    }


def _answers(learned: Learned, queries: Sequence[Description], store: Store) -> Iterator[Term]:
    yield from learned.answers
    for query, branch in zip(queries, learned.branches, strict=True):
        yield from store.unread_matches(query, branch.comparisons)


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def _warn_if_unfinished(learned: Learned, request: Request, call: Call, *, is_open: bool) -> None:
    if not learned.limit:
        return
    cause = str(learned.limit)
    if isinstance(learned.limit, OutOfBudget):
        late = f"--timeout {call.settings.timeout or 0:g} ran out"
        cause = "stopped by Ctrl-C" if call.budget.interrupted else late
    _log.warning(
        "this is the best query so far%s%s: %s",
        f", at depth {learned.depth} of {request.depth}" * (learned.depth < request.depth),
        ", and it is open whether a basic graph pattern fits" * is_open,
        cause,
    )
