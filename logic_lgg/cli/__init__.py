"""The `logic-lgg` command."""

from typing import NoReturn

from logic_lgg.cli.statuses import INTERRUPTED

__all__ = ["main"]


def main() -> NoReturn:
    """Loading the command takes long enough for a Ctrl-C to land in it."""
    try:
        from logic_lgg.cli.app import run

        run()
    except KeyboardInterrupt:
        raise SystemExit(INTERRUPTED) from None
