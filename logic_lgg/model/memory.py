"""How much memory this process may have. In a container that is far less than the machine's."""

from __future__ import annotations

import mmap
import os
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

__all__ = ["Room", "available_memory", "bounded_memory", "grounding_room", "limiting_groundings", "size_text"]

_ROOT = Path("/")
_GROUNDING_SHARE = 0.9
"""Of the available memory. At all of it the system would kill the process without a word."""
_LEAST_ROOM = 64_000_000

_grounding_limit: ContextVar[int | None] = ContextVar("grounding_limit", default=None)


class Room(NamedTuple):
    size: int
    """By how many bytes the process may grow."""
    data: int
    """The bytes that count against its data limit already; 0 where that is not known."""
    bound: str
    advice: str


def available_memory() -> int | None:
    """In bytes, with what is in use already: the least of the machine's, the cgroup's and `ulimit -v`."""
    limits = list(_cgroup_limits(_ROOT))
    with suppress(AttributeError, ValueError, OSError):
        limits.append(os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES"))
    with suppress(ImportError):
        import resource

        limits.append(resource.getrlimit(resource.RLIMIT_AS)[0])
    return min((limit for limit in limits if 0 < limit < 1 << 62), default=None)


@contextmanager
def limiting_groundings(limit: int | None) -> Iterator[None]:
    """Within this block, --memory-limit is so many bytes."""
    token = _grounding_limit.set(limit)
    try:
        yield
    finally:
        _grounding_limit.reset(token)


def grounding_room(share: float = _GROUNDING_SHARE) -> Room:
    """--memory-limit counts what a grounding adds, since a Python program may hold much else."""
    limit, available = _grounding_limit.get(), _attainable(int(time.monotonic()))
    resident, data = _in_use()
    free = max(int(available * share) - resident, _LEAST_ROOM)
    if limit and limit < free:
        return Room(limit, data, f"--memory-limit is {size_text(limit)}", "raise --memory-limit")
    return Room(
        free, data, f"this process may have {size_text(available)}", "use a smaller input or more memory"
    )


@contextmanager
def bounded_memory(room: Room) -> Iterator[None]:
    """Within this block, an allocation beyond the room fails, in any thread. Only Linux has such a limit."""
    if not room.data:
        yield
        return
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_DATA)
    most = room.data + room.size
    try:
        resource.setrlimit(resource.RLIMIT_DATA, (soft if 0 <= soft < most else most, hard))
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_DATA, (soft, hard))


@lru_cache(maxsize=1)
def _attainable(second: int) -> int:
    """Looked up once a second, since it takes as long as a small grounding."""
    available = available_memory() or 1 << 60
    return min(available, _in_use()[0] + (_unused() or available))


def _unused() -> int | None:
    """The bytes that other processes leave of the machine's memory."""
    with suppress(OSError, IndexError), open("/proc/meminfo", "rb", buffering=0) as file:
        return int(file.read(200).partition(b"MemAvailable:")[2].split()[0]) * 1024
    return None


def _in_use() -> tuple[int, int]:
    """The bytes that are resident, and those that count as data."""
    try:
        file = os.open("/proc/self/statm", os.O_RDONLY)
    except OSError:
        return 0, 0
    try:
        pages = os.read(file, 200).split()
    finally:
        os.close(file)
    return int(pages[1]) * mmap.PAGESIZE, int(pages[5]) * mmap.PAGESIZE


def size_text(size: float) -> str:
    """
    >>> size_text(256e6), size_text(3.25e9)
    ('256 MB', '3.2 GB')
    """
    return f"{size / 1e6:.0f} MB" if size < 5e8 else f"{size / 1e9:,.1f} GB"


@cache
def _cgroup_limits(root: Path) -> tuple[int, ...]:
    limits = []
    for file in _limit_files(root):
        with suppress(OSError, ValueError):  # no limit is spelled "max"
            limits.append(int(file.read_text()))
    return tuple(limits)


def _limit_files(root: Path) -> Iterator[Path]:
    """A group is held to the limits of those above it too. A container may see its own group as the top."""
    try:
        lines = (root / "proc/self/cgroup").read_text(errors="surrogateescape").splitlines()
    except OSError:
        return
    for line in lines:
        controllers, _, path = line.partition(":")[2].partition(":")
        if not controllers or "memory" in controllers.split(","):
            file = "memory.limit_in_bytes" if controllers else "memory.max"  # version 1, version 2
            group = Path(path.lstrip("/"))
            for folder in (group, *group.parents):
                yield root / "sys/fs/cgroup" / controllers / folder / file
