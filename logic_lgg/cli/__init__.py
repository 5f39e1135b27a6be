"""The `logic-lgg` command."""

from logic_lgg.cli.app import main

__all__ = ["main"]
