"""What keeps threads apart."""

import threading

__all__ = ["ONE_CALL_AT_A_TIME"]

ONE_CALL_AT_A_TIME = threading.RLock()
"""clingo's table of symbols is shared by the process, and is not safe to fill from several threads."""
