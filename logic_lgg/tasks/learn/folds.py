"""Seeded, stratified cross-validation."""

from __future__ import annotations

import logging
import random
from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple

from logic_lgg.errors import LimitError
from logic_lgg.model import Budget, Term
from logic_lgg.model.progress import progress
from logic_lgg.tasks.learn.learner import Learner

__all__ = ["Score", "cross_validated", "split"]

_log = logging.getLogger(__name__)


class Score(NamedTuple):
    precision: float
    recall: float
    f1: float


def split(positives: Sequence[Term], negatives: Sequence[Term], count: int, seed: int) -> list[set[Term]]:
    """Dealt like cards, so that the folds differ by at most one in each kind and in all."""
    shuffler = random.Random(seed)
    deck = [*shuffler.sample(positives, len(positives)), *shuffler.sample(negatives, len(negatives))]
    return [set(deck[first::count]) for first in range(count)]


def cross_validated(
    learner: Learner,
    positives: Sequence[Term],
    negatives: Sequence[Term],
    count: int,
    seed: int,
    budget: Budget,
) -> Score | None:
    """The means over the test folds, or None if a limit left a fold unfinished."""
    wanted, scores = set(positives), []
    with progress("cross-validating", count) as task:
        try:
            for fold in split(positives, negatives or learner.others(positives), count, seed):
                budget.check()
                examples, counterexamples = (
                    [t for t in side if t not in fold] for side in (positives, negatives)
                )
                learned = learner.learn(examples, counterexamples, hidden=fold)
                budget.check()
                found = learned.answers & fold
                right, expected = len(found & wanted), len(fold & wanted)
                scores.append(
                    Score(right / max(1, len(found)), right / expected, 2 * right / (len(found) + expected))
                )
                task.done += 1
        except LimitError as limit:
            _log.warning(
                "there is no cross-validation: %d of %d folds were finished (%s)", len(scores), count, limit
            )
            return None
    return Score(*map(fmean, zip(*scores, strict=True)))
