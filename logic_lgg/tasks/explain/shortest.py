"""The proof with the fewest rule applications, among those that a tracer can list.

The size of a proof is one more than the sum of its premises' sizes (Knuth's extension of Dijkstra's
algorithm). A premise is thus always smaller than its conclusion, so no proof runs in a circle.
"""

from __future__ import annotations

import heapq
import math
from collections import defaultdict
from collections.abc import Container

from logic_lgg.model import Budget
from logic_lgg.tasks.explain.tracing import Application, Tracer

__all__ = ["Proofs"]


class Proofs:
    def __init__(self, tracer: Tracer, given: Container[str], budget: Budget) -> None:
        tracer.limit(budget)
        self._tracer = tracer
        self._given = given
        self._budget = budget
        self._sizes: dict[str, int] = {}
        self._users: dict[str, list[Application]] = defaultdict(list)
        self.best: dict[str, Application] = {}
        """The last step of the shortest proof known for each derived fact."""

    def size(self, fact: str) -> float:
        return 0 if fact in self._given else self._sizes.get(fact, math.inf)

    def search(self, goal: str) -> None:
        """Raises OutOfBudget; `best` then still holds proofs, though maybe not the shortest."""
        # Wanted facts, by the fewest steps that a proof of the goal has besides those that prove the fact.
        waiting: dict[int, dict[str, None]] = defaultdict(dict, {0: {goal: None}})
        expanded: set[str] = set()
        while waiting and (outside := min(waiting)) + 1 < self.size(goal):
            self._budget.check()
            facts = [fact for fact in waiting.pop(outside) if fact not in expanded]
            expanded.update(facts)
            for application in self._tracer.applications(facts) if facts else ():
                derived = [premise for premise in application.premises if premise not in self._given]
                for premise in derived:
                    self._users[premise].append(application)
                    waiting[outside + len(derived)][premise] = None
                self._offer(application)

    def _offer(self, application: Application) -> None:
        improved: list[tuple[int, str]] = []
        applications = [application]
        while True:
            self._budget.check()
            for one in applications:
                size = 1 + sum(map(self.size, one.premises))
                if size < self.size(one.conclusion):
                    self._sizes[one.conclusion], self.best[one.conclusion] = int(size), one
                    heapq.heappush(improved, (int(size), one.conclusion))
            if not improved:
                return
            size, fact = heapq.heappop(improved)
            applications = self._users[fact] if size == self._sizes[fact] else []
