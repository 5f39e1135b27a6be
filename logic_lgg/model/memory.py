"""How much memory this process may have. In a container that is far less than the machine's."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path

__all__ = ["available_memory", "size_text"]

_ROOT = Path("/")


def available_memory() -> int | None:
    """In bytes, with what is in use already: the least of the machine's, the cgroup's and `ulimit -v`."""
    limits = list(_cgroup_limits(_ROOT))
    with suppress(AttributeError, ValueError, OSError):
        limits.append(os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES"))
    with suppress(ImportError):
        import resource

        limits.append(resource.getrlimit(resource.RLIMIT_AS)[0])
    return min((limit for limit in limits if 0 < limit < 1 << 62), default=None)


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
