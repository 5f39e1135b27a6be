"""What the tasks about given resources do alike: share out their time, and list and label what else fits."""

from __future__ import annotations

import logging
import math
from collections.abc import Collection, Iterable

from logic_lgg.context import Call
from logic_lgg.errors import LggError
from logic_lgg.model import Budget, Term, is_literal
from logic_lgg.results.resources import Resources
from logic_lgg.stores import Store

__all__ = ["for_a_first_result", "for_the_search", "labels_of", "other_answers"]

_log = logging.getLogger(__name__)

_MOST_LABEL_SECONDS = 15.0
_MATCHES_SHARE = 0.25
"""Of the time that is left when the search starts, so much is kept for the matches."""
# What a first result, and then the matches and the labels, get even if the time is used up.
_FIRST_SECONDS = 5.0
_GRACE_SECONDS = 1.0


def _at_least(budget: Budget, seconds: float) -> Budget:
    """The budget, stretched if it has less than so many seconds left, but never by more than its length."""
    if budget.seconds is not None:
        seconds = min(seconds, budget.seconds)
    return budget if budget.remaining >= seconds else budget.with_grace(seconds - budget.remaining)


def for_a_first_result(budget: Budget) -> Budget:
    return _at_least(budget, _FIRST_SECONDS)


def for_the_search(budget: Budget, *, matches: bool) -> Budget:
    is_shared = matches and math.isfinite(budget.remaining)
    return budget.less(_MATCHES_SHARE * budget.remaining) if is_shared else budget


def other_answers(answers: Iterable[Term], given: Collection[Term], call: Call) -> Resources:
    """The matches, as far as the answers can be had. They must not be sought before they are iterated."""
    found: set[Term] = set()
    is_complete = True
    try:
        with call.within(_at_least(call.budget, _GRACE_SECONDS)):
            found.update(answers)
    except LggError as error:
        _log.warning("the list of matches is incomplete: %s", error)
        is_complete = False
    others = (term for term in found.difference(given) if not is_literal(term))
    return Resources("matches", sorted(others, key=call.terms.sort_key), is_complete)


def labels_of(terms: Iterable[Term], store: Store, call: Call) -> dict[Term, str]:
    with call.within(Budget(min(_MOST_LABEL_SECONDS, max(_GRACE_SECONDS, call.budget.remaining)))):
        return store.labels(set(terms))
