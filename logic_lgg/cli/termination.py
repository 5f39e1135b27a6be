"""Ending on SIGTERM, as `kill` and `timeout` send it, like on an interruption: no scratch file stays."""

from __future__ import annotations

import os
import signal
import threading
import time

__all__ = ["unwind_on_sigterm"]

_CLEAN_UP_SECONDS = 3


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
