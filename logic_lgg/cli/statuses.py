"""The exit status that no error carries."""

__all__ = ["INTERRUPTED"]

INTERRUPTED = 130
"""After Ctrl-C or SIGTERM."""
