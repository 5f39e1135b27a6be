"""Paths, and the real command, for tests."""

import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
EXAMPLES = ROOT / "examples"
DATA = ROOT.parent / "shared" / "data"
COMMAND = [sys.executable, "-m", "logic_lgg"]


def run(*arguments, **options):
    """Run logic-lgg in a process of its own. Whatever happens, no traceback may show."""
    done = subprocess.run([*COMMAND, *map(str, arguments)], capture_output=True, encoding="utf-8", **options)
    assert "Traceback" not in done.stderr, done.stderr
    return done
