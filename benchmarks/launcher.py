"""Runs one command and records its time and peak memory: `launcher.py REPORT SECONDS COMMAND...`.

Linux counts the memory of the process that starts a command towards that command's peak. This one is small,
whatever the harness has loaded to check results.
"""

from __future__ import annotations

import json
import os
import signal
import sys
import time

__all__ = ["main"]


def main(report: str, limit: str, *command: str) -> None:
    start = time.perf_counter()
    process = os.posix_spawn(command[0], command, os.environ, setpgroup=0)
    stopped = False

    def stop(*_: object) -> None:
        nonlocal stopped
        stopped = True
        os.killpg(process, signal.SIGKILL)

    for number in (signal.SIGALRM, signal.SIGINT, signal.SIGTERM):
        signal.signal(number, stop)
    signal.setitimer(signal.ITIMER_REAL, float(limit))
    _, status, usage = os.wait4(process, 0)
    signal.setitimer(signal.ITIMER_REAL, 0)
    figures = {
        "seconds": time.perf_counter() - start,
        "cpu_seconds": usage.ru_utime + usage.ru_stime,
        "megabytes": usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6,
        "exit_status": None if stopped else os.waitstatus_to_exitcode(status),
    }
    with open(report, "w") as stream:
        json.dump(figures, stream)


if __name__ == "__main__":
    main(*sys.argv[1:])
