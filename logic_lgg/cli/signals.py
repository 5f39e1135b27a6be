"""Makes Ctrl-C and SIGTERM end a command by unwinding it, so that no scratch file stays."""

from __future__ import annotations

import os
import signal
import sys
import threading
import time
from contextlib import suppress

from logic_lgg.cli.terminal import say

__all__ = ["repeat_lost_interruptions", "say_interrupted", "unwind_on_sigterm"]

_CLEAN_UP_SECONDS = 3
_REPEAT_SECONDS = 0.05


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
    say(message)


def unwind_on_sigterm() -> None:
    """clingo can delay a Python handler for as long as it grounds, so a thread has the last word."""
    if os.name != "posix" or signal.getsignal(signal.SIGTERM) != signal.SIG_DFL:
        return
    signals, wake_up = os.pipe()
    os.set_blocking(wake_up, False)
    signal.set_wakeup_fd(wake_up, warn_on_full_buffer=False)

    def unwind(*_: object) -> None:
        raise KeyboardInterrupt

    def insist() -> None:
        while os.read(signals, 1)[0] != signal.SIGTERM:
            pass
        time.sleep(_CLEAN_UP_SECONDS)
        os._exit(128 + signal.SIGTERM)

    signal.signal(signal.SIGTERM, unwind)
    threading.Thread(target=insist, daemon=True).start()
