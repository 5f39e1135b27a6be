"""Splits blocks of nodes until those in one block have the same steps to the same blocks.

>>> chain = Refinement(dict.fromkeys([1, 2, 3], 0), [(1, 0, 2), (2, 0, 3)])
>>> chain.run(Budget(), rounds=1); chain.block
{1: 0, 2: 0, 3: 1}
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from logic_lgg.model import Budget
from logic_lgg.model.progress import progress

__all__ = ["Refinement"]


class Refinement:
    """Round k gives k-bisimilarity, and all rounds together take O(steps log nodes).

    A round looks only at what the last one changed. The largest part of a block keeps the block's number,
    so a node moves at most log n times. The numbers follow from colours and labels, not from nodes' codes.
    """

    def __init__(self, colours: Mapping[int, Any], steps: Iterable[tuple[int, int, int]]) -> None:
        """Colours can be sorted, and labels are not negative. Both ends of a step have a colour."""
        numbers = {colour: number for number, colour in enumerate(sorted(set(colours.values())))}
        self.block = block = {node: numbers[colour] for node, colour in colours.items()}
        self.members: list[set[int]] = [set() for _ in numbers]
        for node, number in block.items():
            self.members[number].add(node)
        # A label and a block make one integer, an item: label * len(block) + block.
        self._sources: dict[int, list[tuple[int, int]]] = defaultdict(list)
        self._items: dict[int, dict[int, int]] = {
            node: {} for members in self.members if len(members) > 1 for node in members
        }
        """For each node that is not yet alone, how many of its steps give each item."""
        for node, label, target in steps:
            if (items := self._items.get(node)) is not None:
                offset = label * len(block)
                self._sources[target].append((node, offset))
                item = offset + block[target]
                items[item] = items.get(item, 0) + 1
        self._changed: dict[int, Any] = {node: list(items) for node, items in self._items.items() if items}
        """The items that each node has gained or lost since it was last compared."""

    def run(self, budget: Budget, rounds: int | None = None) -> None:
        """Raises OutOfBudget."""
        with progress("telling nodes apart") as task:
            while self._changed and task.done != rounds:
                budget.check()
                changed, self._changed = self._changed, {}
                self.split({node: tuple(sorted(items)) for node, items in changed.items()})
                task.done += 1

    def split(self, marks: Mapping[int, Any]) -> None:
        """Part the nodes of each block by their marks, and from those that have none."""
        parts: dict[int, dict[Any, list[int]]] = defaultdict(lambda: defaultdict(list))
        for node, mark in marks.items():
            parts[self.block[node]][mark].append(node)
        for number in sorted(parts):
            groups = [group for _, group in sorted(parts[number].items())]
            largest, members = max(groups, key=len), self.members[number]
            unmarked = len(members) - sum(map(len, groups))
            if unmarked < len(largest):
                groups = [group for group in groups if group is not largest]
                if unmarked:
                    groups.append([node for node in members if node not in marks])
            for group in groups:
                self._move(group, number)

    def _move(self, group: list[int], old: int) -> None:
        new = len(self.members)
        self.members.append(set(group))
        self.members[old].difference_update(group)
        for members in (self.members[old], self.members[new]):
            if len(members) == 1:
                self._items.pop(next(iter(members)), None)
        all_items, changed = self._items, self._changed
        for target in group:
            self.block[target] = new
            for node, offset in self._sources.get(target, ()):
                if (items := all_items.get(node)) is None:
                    continue
                lost, gained = offset + old, offset + new
                if gained in items:
                    items[gained] += 1
                else:
                    items[gained] = 1
                    changed.setdefault(node, []).append(gained)
                items[lost] -= 1
                if not items[lost]:
                    del items[lost]
                    changed[node].append(lost)
