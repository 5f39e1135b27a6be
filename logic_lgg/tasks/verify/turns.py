"""Shares the time, and the cores, among the searches of a run."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from logic_lgg.model import Budget, OutOfBudget
from logic_lgg.model.progress import progress
from logic_lgg.tasks.verify.report import Outcome
from logic_lgg.tasks.verify.search import Search
from logic_lgg.tasks.verify.workers import copies, running

__all__ = ["outcomes_of"]

_STEPS = 1_000
_SEARCHES_FOR_A_COPY = 2


class _News(NamedTuple):
    number: int
    outcome: Outcome
    share_done: float
    """1 once the search is over."""

    @property
    def is_settled(self) -> bool:
        return self.share_done == 1 or self.outcome.counterexample is not None


def outcomes_of(searches: Sequence[Search], budget: Budget, *, side_by_side: bool) -> list[Outcome]:
    """Unless time runs out, they are the same however many processes there are."""
    latest = [_News(number, search.outcome, 0) for number, search in enumerate(searches)]

    def unfinished() -> list[tuple[int, Search]]:
        return [(news.number, searches[news.number]) for news in latest if not news.is_settled]

    with progress("verifying", _STEPS * len(searches)) as task:

        def hear(news: _News) -> None:
            latest[news.number] = news
            task.done = round(_STEPS * sum(each.share_done for each in latest))

        if side_by_side and (groups := min(copies(), len(searches) // _SEARCHES_FOR_A_COPY)) > 1:
            jobs = [partial(_in_turns, dict(unfinished()[group::groups])) for group in range(groups)]
            with running(jobs, budget) as messages:
                for news in messages:
                    hear(news)
        _in_turns(dict(unfinished()), hear)
    for news in latest:
        news.outcome.cut_short = not news.is_settled
    return [news.outcome for news in latest]


def _in_turns(searches: Mapping[int, Search], tell: Callable[[_News], None]) -> None:
    """The next turn goes to the search that has had the least time, so that a time limit is shared evenly."""
    waiting = dict(searches)

    def report(number: int) -> None:
        search = searches[number]
        tell(_News(number, search.outcome, search.share_done if number in waiting else 1))

    with suppress(OutOfBudget):
        while waiting:
            number = min(waiting, key=lambda number: waiting[number].seconds)
            if not waiting[number].take_turn(partial(report, number)):
                del waiting[number]
            report(number)
