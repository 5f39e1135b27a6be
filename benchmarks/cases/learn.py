"""Queries from examples: quality beside the published figures, and time."""

import gzip
import random
from typing import BinaryIO

from benchmarks import DATA, Case, Generated, Run, logic_lgg, lubm, python

_FAMILY = sorted(f"family/{path.parent.name}" for path in DATA.glob("learning/family/*/pos.txt"))


def _task(name: str, tasks: list[str], target: float, published: str) -> Case:
    def check(run: Run) -> str:
        f1 = run.stats["f1"]
        assert f1 >= target, f"F1 is {f1:.3f}, but the target is {target}"
        return f"F1 {f1:.3f}; published: {published}"

    return Case(
        f"learn-{name}",
        python("-m", "benchmarks.learning", *tasks),
        title=f"learn: one search on {name}, once it is loaded",
        seconds=0.3,
        timed_by="search",
        check=check,
    )


def _advised(stream: BinaryIO) -> None:
    """100 of the teaching assistants whose advisor is a full professor."""
    with gzip.open(DATA / "lubm" / "lubm8.nt.gz") as lines:
        wanted = (b"#advisor>", b"#FullProfessor>", b"#teachingAssistantOf>")
        triples = [line.split()[:3] for line in lines if any(word in line for word in wanted)]
    professors = {s for s, _, o in triples if o.endswith(b"#FullProfessor>")}
    assistants = {s for s, p, _ in triples if p.endswith(b"#teachingAssistantOf>")}
    advised = sorted({s for s, p, o in triples if p.endswith(b"#advisor>") and o in professors} & assistants)
    stream.writelines(student + b"\n" for student in random.Random(0).sample(advised, 100))


def _names_the_advisor(run: Run) -> None:
    assert all(word in run.stdout for word in ("advisor", "FullProfessor")), run.stdout


CASES = [
    _task("aunt", ["family/Aunt"], 0.99, "1.000"),
    _task("cousin", ["family/Cousin"], 0.99, "1.000"),
    _task("uncle", ["family/Uncle"], 0.99, "0.985"),
    _task("family", _FAMILY, 0.98, "none for all 18"),
    _task("lymphography", ["lymphography"], 0.84, "0.84"),
    _task("mammographic", ["mammographic"], 0.81, "0.81"),
    _task("pyrimidine", ["pyrimidine"], 0.91, "0.91"),
    Case(
        "learn-lubm8",
        logic_lgg("learn", lubm(), "--resources", Generated("advised.txt", _advised)),
        title="learn: 100 examples in lubm8, with weak counterexamples",
        seconds=10,
        expect={"missed": [], "parts": 1, "triples": 3},
        check=_names_the_advisor,
    ),
]
