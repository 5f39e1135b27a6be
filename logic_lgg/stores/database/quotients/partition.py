"""The classes of equivalent nodes that keys, links and steps declare, in a database."""

from __future__ import annotations

import logging
from collections import defaultdict
from typing import NamedTuple

from logic_lgg.engines.sql.database import Database
from logic_lgg.engines.sql.tables import Part, union
from logic_lgg.model import Budget
from logic_lgg.model.progress import progress
from logic_lgg.stores.database.quotients.declarations import Declaration
from logic_lgg.stores.database.quotients.integers import hashed, uploaded
from logic_lgg.stores.quotients.partition import components, refined

__all__ = ["Blocks", "grouped", "partition", "replaced"]

_log = logging.getLogger(__name__)

MOST_LINKS = 100_000
"""So many links are fetched; more are first contracted in the database."""
MOST_ROUNDS = 16
"""Each round in SQL reads all steps, so a chain would take quadratic time. Later rounds run in memory."""

_FIRST_MEMBER = "coalesce(min(CASE WHEN c0 >= 0 THEN c0 END), max(c0))"
"""Codes follow the order of the texts, and those of blank nodes are negative."""


class Blocks(NamedTuple):
    nodes: Part
    """Each node, and the first member of its block."""
    firsts: Part
    """The first member of each block, the block that it was split from, and its size."""


def replaced(table: str, image: str, *columns: str, others: str = "") -> str:
    """A SELECT of some columns of a table `t`, with each value that the table `image` maps replaced."""
    values = ", ".join(f"coalesce(i_{column}.c1, t.{column}) AS {column}" for column in columns)
    joins = " ".join(f"LEFT JOIN {image} i_{column} ON i_{column}.c0 = t.{column}" for column in columns)
    return f"SELECT {values}{others and ', '}{others} FROM {table} t {joins}"


def partition(database: Database, declaration: Declaration, depth: int | None, budget: Budget) -> Part:
    """Each data node with its class's first member: its least constant, if it has one."""
    nodes, keys, links, steps = declaration
    items = None
    if keys:
        if links and links.rows:
            keys = f"({replaced(keys, _roots(database, links, budget).source, 'c1', others='t.c0')})"
        items = f"SELECT c0, c1, 0 AS c2 FROM {keys} k"
    blocks = _split(database, f"(SELECT c0, 0 AS c1 FROM {nodes} n)", items)
    with progress("telling nodes apart") as task:
        while steps and task.done != depth:
            budget.check()
            if task.done == MOST_ROUNDS:
                return _finish_in_memory(database, blocks, steps, depth and depth - task.done, budget)
            before = blocks
            items = replaced(steps, before.nodes.source, "c2", others="t.c0, t.c1")
            blocks = _split(database, before.nodes.source, items)
            database.drop(before)
            task.done += 1
            if blocks.firsts.rows == before.firsts.rows:
                break
    return blocks.nodes


def _split(database: Database, blocks: str, items: str | None) -> Blocks:
    """Part the nodes of each block by their sets of items, which are told apart by 128-bit digests."""
    marks = f"SELECT c0, c1, 0 AS x, 0 AS y FROM {blocks} b"
    if items:
        x, y = (f"bit_xor({hashed(database, 'c1', 'c2', seed)})" for seed in (1, 2))
        distinct = f"SELECT DISTINCT c0, c1, c2 FROM ({items}) i"
        digests = f"SELECT c0, {x} AS x, {y} AS y FROM ({distinct}) d GROUP BY c0"
        marks = (
            "SELECT b.c0, b.c1, coalesce(x, 0) AS x, coalesce(y, 0) AS y "
            f"FROM {blocks} b LEFT JOIN ({digests}) d ON d.c0 = b.c0"
        )
    return grouped(database, marks)


def grouped(database: Database, marks: str) -> Blocks:
    """From a SELECT of each node, its block so far, and two numbers `x` and `y` that part that block."""
    marked = database.store(marks)
    firsts = database.store(
        f"SELECT {_FIRST_MEMBER} AS c0, c1, count(*) AS c2, x, y FROM {marked.source} m GROUP BY c1, x, y"
    )
    nodes = database.store(
        f"SELECT m.c0, f.c0 AS c1 FROM {marked.source} m JOIN {firsts.source} f "
        "ON f.c1 = m.c1 AND f.x = m.x AND f.y = m.y"
    )
    database.drop([marked])
    return Blocks(nodes, firsts)


def _roots(database: Database, links: Part, budget: Budget, seed: int = 1) -> Part:
    """Maps linked values to one value of their component, which itself may be missing."""
    if links.rows <= MOST_LINKS:
        return uploaded(database, components(database.rows(f"SELECT c0, c1 FROM {links.source} l")).items())
    budget.check()
    # Each value tosses a coin, and tails joins a neighbour with heads. A quarter or more go.
    both = union(f"SELECT {ends} FROM {links.source} l" for ends in ("c0, c1", "c1 AS c0, c0 AS c1"))
    tails, heads = (f"{hashed(database, f'CAST({end} AS BIGINT)', '0', seed)} % 2" for end in ("c0", "c1"))
    moves = database.store(
        f"SELECT c0, min(c1) AS c1 FROM {both} b WHERE {tails} = 0 AND {heads} <> 0 GROUP BY c0"
    )
    contracted = database.store(
        "SELECT DISTINCT least(c0, c1) AS c0, greatest(c0, c1) AS c1 "
        f"FROM ({replaced(links.source, moves.source, 'c0', 'c1')}) r WHERE c0 <> c1"
    )
    rest = _roots(database, contracted, budget, seed + 1)
    moved = replaced(moves.source, rest.source, "c1", others="t.c0")
    roots = database.store(f"SELECT c0, c1 FROM ({moved}) m UNION ALL SELECT c0, c1 FROM {rest.source} r")
    database.drop([moves, contracted, rest])
    return roots


def _finish_in_memory(
    database: Database, blocks: Blocks, steps: str, depth: int | None, budget: Budget
) -> Part:
    unsettled = uploaded(database, ((block, block) for block in _unsettled(database, blocks, steps)))
    chosen = f"SELECT b.c0, b.c1 FROM {blocks.nodes.source} b JOIN {unsettled.source} u ON u.c0 = b.c1"
    open_nodes = database.store(chosen)
    settled = database.store(
        database.difference(f"SELECT * FROM {blocks.nodes.source} b", open_nodes.source, ["c0"])
    )
    if open_nodes.rows > MOST_LINKS:
        _log.info(
            "%s nodes lie on paths longer than %d steps and are told apart in memory; --depth bounds that",
            f"{open_nodes.rows:,}",
            MOST_ROUNDS,
        )
    own_steps = f"(SELECT s.* FROM {steps} s JOIN {open_nodes.source} n ON n.c0 = s.c0)"
    to_blocks = replaced(own_steps, settled.source, "c2", others="t.c0, t.c1")
    fetched = f"SELECT DISTINCT c0, c1, c2 FROM ({to_blocks}) r"
    start = dict(database.rows(f"SELECT c0, c1 FROM {open_nodes.source} n"))
    finished = uploaded(database, refined(start, database.rows(fetched), depth, budget).items())
    both = union(f"SELECT c0, c1 FROM {part.source} p" for part in (settled, finished))
    return _split(database, both, None).nodes


def _unsettled(database: Database, blocks: Blocks, steps: str) -> set[int]:
    """The blocks that may yet split: those of several nodes that lead to one that just did, or that may."""
    firsts = blocks.firsts.source
    between = replaced(steps, blocks.nodes.source, "c0", "c2")
    select = f"SELECT DISTINCT s.c0, s.c2 FROM ({between}) s JOIN {firsts} f ON f.c0 = s.c0 WHERE f.c2 > 1"
    sources: dict[int, list[int]] = defaultdict(list)
    for block, target in database.rows(select):
        sources[target].append(block)
    divided = f"SELECT c1 FROM {firsts} f GROUP BY c1 HAVING count(*) > 1"
    waiting = [
        block for (block,) in database.rows(f"SELECT c0 FROM {firsts} f JOIN ({divided}) d ON d.c1 = f.c1")
    ]
    unsettled: set[int] = set()
    while waiting:
        found = sources.pop(waiting.pop(), ())
        unsettled.update(found)
        waiting += found
    return unsettled
