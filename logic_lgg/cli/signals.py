"""Makes Ctrl-C and SIGTERM end a command, by unwinding it or else by force, so that no scratch file stays."""

from __future__ import annotations

import atexit
import os
import select
import signal
import sys
import threading
import time
from contextlib import suppress

from logic_lgg.cli.statuses import INTERRUPTED
from logic_lgg.cli.terminal import say
from logic_lgg.model.budget import winding_up
from logic_lgg.model.leftovers import remove_leftovers

__all__ = ["end_on_signals", "repeat_lost_interruptions", "say_interrupted"]

_PATIENCE_SECONDS = 2
_CLEAN_UP_SECONDS = 1
_REPEAT_SECONDS = 0.05
_END_OF_BARS = b"\r\x1b[2K\x1b[?25h"
"""Clears the line, and shows the cursor again."""

_due, _said = threading.Event(), threading.Event()


def repeat_lost_interruptions() -> None:
    """Python prints and drops what a finalizer raises, so a Ctrl-C that lands in one is sent again."""
    if os.name != "posix":
        return
    usual = sys.unraisablehook

    def repeat(lost: sys.UnraisableHookArgs) -> None:
        if not issubclass(lost.exc_type, KeyboardInterrupt):
            usual(lost)
            return
        later = threading.Timer(_REPEAT_SECONDS, os.kill, [os.getpid(), signal.SIGINT])
        later.daemon = True
        with suppress(RuntimeError):  # no thread starts once the process is ending
            later.start()

    sys.unraisablehook = repeat


def say_interrupted(message: str = "interrupted") -> None:
    """The last word: objects that were left half built may fail in their finalizers, to no one's concern."""
    sys.unraisablehook = lambda lost: None
    _said.set()
    say(message)


def end_on_signals() -> None:
    """clingo can delay a Python handler for as long as it grounds, so a thread has the last word."""
    if os.name != "posix":
        return
    signals, wake_up = os.pipe()
    os.set_blocking(wake_up, False)
    signal.set_wakeup_fd(wake_up, warn_on_full_buffer=False)
    # A copy of the process gets the terminal's Ctrl-C too, which must not count as a second one.
    os.register_at_fork(after_in_child=lambda: signal.set_wakeup_fd(-1))

    def unwind(*_: object) -> None:
        raise KeyboardInterrupt

    if signal.getsignal(signal.SIGTERM) == signal.SIG_DFL:
        signal.signal(signal.SIGTERM, unwind)
    # While Python frees its objects, which can take long, neither the thread nor a handler runs.
    atexit.register(lambda: _end_now() if _due.is_set() or _said.is_set() else None)
    threading.Thread(target=_insist, args=[signals], daemon=True).start()


def _insist(signals: int) -> None:
    def is_repeated_within(seconds: float) -> bool:
        return bool(select.select([signals], [], [], seconds)[0])

    if _next_signal(signals) == signal.SIGINT:
        if _is_taken_gently():
            if not (is_repeated_within(_PATIENCE_SECONDS) or winding_up.is_set() or _said.is_set()):
                say("note: finishing this step; a second Ctrl-C stops at once")
            _next_signal(signals)
        else:
            is_repeated_within(_PATIENCE_SECONDS)
    _due.set()
    time.sleep(_CLEAN_UP_SECONDS)
    _end_now()


def _next_signal(signals: int) -> int:
    while (number := os.read(signals, 1)[0]) not in (signal.SIGINT, signal.SIGTERM):
        pass
    return number


def _is_taken_gently() -> bool:
    """Whether the handler of the first Ctrl-C, which may have run by now, lets the command go on."""
    return signal.getsignal(signal.SIGINT) is not signal.default_int_handler or winding_up.is_set()


def _end_now() -> None:
    try:
        remove_leftovers()
        # Not through sys.stderr, whose lock another thread may hold.
        if os.isatty(2):
            os.write(2, _END_OF_BARS)
        if not _said.is_set():
            os.write(2, b"interrupted\n")
    finally:
        os._exit(INTERRUPTED)
