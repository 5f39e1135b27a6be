"""The paper's running example, and sizes from a separate implementation."""

import pytest

from logic_lgg import Reasoner
from tests.support import DATA, sampled
from tests.tasks.summarize.support import SAMPLES, classes, ntriples, parsed

PAPER = SAMPLES / "publications.ttl"


@pytest.mark.parametrize("engine_name", ["clingo", "duckdb"])
def test_the_running_example_has_the_nodes_that_the_paper_lists(engine_name):
    reasoner = Reasoner(engine=engine_name)
    weak, strong = (reasoner.summarize(PAPER, kind=kind) for kind in ("weak", "strong"))
    assert classes(weak) == {"r1 r2 r3 r4 r5", "a1 a2", "t1 t2 t3 t4", "e1 e2", "c1", "r6"}
    assert classes(strong) == {"r1 r2 r3 r5", "r4", "a1", "t1 t2 t3 t4", "e1", "e2", "c1", "a2", "r6"}
    assert len(weak) == 6 + 3, "one edge for each data property, and three types"
    typed = reasoner.summarize(PAPER, kind="typed-weak")
    assert classes(typed) == {"r1", "r2 r3", "r4 r5", "r6", "a1 a2", "t1 t2 t3 t4", "e1 e2", "c1"}


@pytest.mark.parametrize(
    ("kind", "text", "expected"),
    [
        ("strong", "x p u. y q v. z p u. z q v", {"x y z", "u", "v"}),
        ("weak", "C p u. C q v. x p u. y q v. w a C", {"x", "y", "u", "v", "w"}),
        ("typed-weak", "t a C. t p u. t q v. x p u. y q v", {"t", "x", "y", "u", "v"}),
        ("typed-fw", "s a C. t a C. s q u. x p s. y p t. z p u", {"s t", "x y", "z", "u"}),
        ("weak", 'x zip "1". y staff "1". z staff w', {"x", "y z", '"1" w'}),
    ],
    ids=["joined cliques", "a class joins none", "nor does a typed node", "types first", "literals"],
)
def test_cases_where_the_definitions_need_care(kind, text, expected, write):
    assert classes(Reasoner().summarize(write("g.nt", ntriples(parsed(text))), kind=kind)) == expected


@pytest.mark.heavy
@pytest.mark.shared
@pytest.mark.parametrize(
    ("rules", "kind", "triples"),
    sampled(
        [
            ("rdfs-core", "weak", 160),
            ("simple", "weak", 112),
            ("simple", "strong", 137),
            ("simple", "typed-weak", 188),
            ("rdfs-core", "strong", 193),
            ("rdfs-core", "typed-weak", 265),
        ],
        every=6,
    ),
)
def test_lubm8(rules, kind, triples):
    summary = Reasoner(rules).summarize(DATA / "lubm" / "lubm8.nt.gz", kind=kind, counts="typed" in kind)
    assert (len(summary), summary.stats["engine"]) == (triples, "duckdb")
    assert summary.stats["shortcut"] == (triples in (160, 193))
    if "typed" in kind:
        counted = sum(int(o) for _, p, o in summary.graph if p.endswith("count:triples"))
        assert counted == (1_001_500 if rules == "simple" else 1_227_866)
