"""Speed and memory of whole processes, against their targets. Run with `make bench`.

A module in `cases/` lists its cases:

    from benchmarks import Case, Ratio, Release, logic_lgg, lubm

    CASES = [
        Case("saturate-1m", logic_lgg("saturate", lubm(), "-o", "out.nt"), expect={"triples": 1_227_866}),
        Case("saturate-10m", logic_lgg("saturate", lubm(10), "-o", "out.nt"), ratio=Ratio("saturate-1m", 12)),
        Case("size", logic_lgg("size", lubm(), lubm()), release=Release(0.5)),  # twice as fast as it
    ]
"""

from benchmarks.data import DATA, EXAMPLES, ROOT, Generated, lubm
from benchmarks.harness import Case, Ratio, Release, Run, logic_lgg, python

__all__ = [
    "DATA",
    "EXAMPLES",
    "ROOT",
    "Case",
    "Generated",
    "Ratio",
    "Release",
    "Run",
    "logic_lgg",
    "lubm",
    "python",
]
