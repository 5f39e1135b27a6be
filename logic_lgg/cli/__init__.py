"""The `logic-lgg` command."""

from typing import NoReturn

__all__ = ["INTERRUPTED", "main"]

INTERRUPTED = 130
"""The exit status after Ctrl-C."""


def main() -> NoReturn:
    """Loading the command takes long enough for a Ctrl-C to land in it."""
    try:
        from logic_lgg.cli.app import run

        run()
    except KeyboardInterrupt:
        raise SystemExit(INTERRUPTED) from None
