"""Where the benchmarks' inputs are, and inputs that are made on first use."""

from __future__ import annotations

import gzip
import re
import shutil
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from logic_lgg.files.atomic import replacing

__all__ = ["DATA", "EXAMPLES", "ROOT", "SCRATCH", "Generated", "lubm"]

ROOT = Path(__file__).resolve().parent.parent
EXAMPLES = ROOT / "examples"
DATA = ROOT.parent / "shared" / "data"
SCRATCH = ROOT / "build" / "bench"

_UNIVERSITY = re.compile(rb"University(?=[0-9])")


@dataclass(frozen=True)
class Generated:
    """A file that `write` fills when a command first needs it. It is kept under `build/bench/data`."""

    name: str
    write: Callable[[BinaryIO], object]

    def __fspath__(self) -> str:
        path = SCRATCH / "data" / self.name
        if not path.exists():
            path.parent.mkdir(parents=True, exist_ok=True)
            with replacing(path) as stream:
                self.write(stream)
        return str(path)


def lubm(copies: int = 1) -> Generated:
    """`lubm8` as plain N-Triples. Each further copy has universities of its own and shares the schema."""

    def write(stream: BinaryIO) -> None:
        with gzip.open(DATA / "lubm" / "lubm8.nt.gz") as source:
            shutil.copyfileobj(source, stream)
            for copy in range(1, copies):
                source.seek(0)
                while lines := source.readlines(1 << 22):
                    own = b"".join(line for line in lines if _UNIVERSITY.search(line))
                    stream.write(_UNIVERSITY.sub(b"University%dx" % copy, own))

    return Generated(f"lubm8-times-{copies}.nt", write)
