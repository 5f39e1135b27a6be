"""The released version, exported from git so that a case can be measured beside it."""

from __future__ import annotations

import compileall
import subprocess
import tempfile
from pathlib import Path

from benchmarks.data import ROOT, SCRATCH

__all__ = ["COMMIT", "exported"]

COMMIT = "0321f72"


def exported() -> Path:
    """A folder for the front of PYTHONPATH. It is made once, with its bytecode, and kept."""
    folder = SCRATCH / f"release-{COMMIT}"
    if not folder.exists():
        command = ["git", "archive", COMMIT, "logic_lgg", "rules", "grammars"]
        archive = subprocess.run(command, cwd=ROOT, capture_output=True)
        if archive.returncode:
            raise SystemExit(f"cannot export the release {COMMIT}: {archive.stderr.decode().strip()}")
        SCRATCH.mkdir(parents=True, exist_ok=True)
        partial = Path(tempfile.mkdtemp(dir=SCRATCH))
        subprocess.run(["tar", "-x"], cwd=partial, input=archive.stdout, check=True)
        compileall.compile_dir(partial, quiet=1)
        partial.rename(folder)
    return folder
