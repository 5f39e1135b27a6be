"""Summaries of lubm8 against its saturation, ten times the data, and long chains."""

from __future__ import annotations

from typing import Any, BinaryIO

from benchmarks import Case, Generated, Ratio, logic_lgg, lubm

__all__ = ["CASES"]

_SATURATE = "saturate-lubm8"


def _lubm(kind: str, copies: int, ratio: Ratio, triples: int) -> Case:
    return Case(
        f"summarize-{kind}" + "-10m" * (copies > 1),
        logic_lgg("summarize", lubm(copies), "--kind", kind, "-o", "out.nt"),
        f"{kind} summary of {'ten copies of ' * (copies > 1)}lubm8",
        ratio=ratio,
        expect={"triples": triples},
    )


def _chain(length: int, name: str, **targets: Any) -> Case:
    def write(stream: BinaryIO) -> None:
        stream.writelines(b"<urn:x:%d> <urn:x:next> <urn:x:%d> .\n" % (n, n + 1) for n in range(length))

    command = logic_lgg("summarize", Generated(f"chain-{length}.nt", write), "--kind", "fw", "-o", "out.nt")
    return Case(name, command, f"fw summary of a chain of {length:,}", expect={"triples": length}, **targets)


CASES = [
    _lubm("weak", 1, Ratio(_SATURATE, 1), 160),
    _lubm("strong", 1, Ratio(_SATURATE, 1), 193),
    _lubm("fw", 1, Ratio(_SATURATE, 3), 1987),
    _lubm("weak", 10, Ratio("summarize-weak", 12), 160),
    _lubm("strong", 10, Ratio("summarize-strong", 12), 193),
    _lubm("fw", 10, Ratio("summarize-fw", 12), 1987),
    _chain(20_000, "summarize-chain"),
    _chain(200_000, "summarize-long-chain", ratio=Ratio("summarize-chain", 12)),
]
