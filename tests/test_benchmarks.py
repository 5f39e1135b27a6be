"""The benchmark harness judges runs rightly, and its baseline computes covers."""

from dataclasses import replace

import pytest
from rdflib import RDF, RDFS, Namespace, Variable

from benchmarks import Case, Ratio, Release, python
from benchmarks.__main__ import find_cases, selected
from benchmarks.baseline import Input, cover, saturate
from benchmarks.harness import measure
from benchmarks.table import HEADER, row, verdict
from tests.support import sampled

EX = Namespace("http://example.org/")
THREE = python("-c", """open("stats.json", "w").write('{"triples": 3, "median": 0.004}'); print("hello")""")


def refuse(run):
    raise AssertionError(f"it said {run.stdout}")


@pytest.mark.parametrize(
    ("case", "expected", "shown"),
    [
        (Case("c", THREE, seconds=500, expect={"triples": 3}), "met", "3 triples"),
        (Case("c", THREE, check=lambda run: run.stdout), "", "3 triples, hello"),
        (Case("c", THREE, seconds=0.005, timed_by="median"), "met", "4 ms"),
        (Case("c", THREE, seconds=1e-6, megabytes=500), "missed", "**missed**"),
        (Case("c", THREE, triples_per_second=1e9), "missed", "triples/s"),
        (Case("c", python("-c", "b'x' * 90_000_000"), megabytes=80), "missed", "80 MB"),
        (Case("c", THREE, expect={"triples": 4}), "failed", "triples is 3, not 4"),
        (Case("c", THREE, check=refuse), "failed", "it said hello"),
        (Case("c", python("-c", "exit('a|b')")), "failed", r"exit status 1: a\|b"),
        (Case("c", python("-c", "import time; time.sleep(60)"), give_up_after=0.1), "failed", "stopped"),
    ],
)
def test_verdicts(case, expected, shown, tmp_path):
    outcome = measure(case, tmp_path, once=True)
    assert verdict(outcome) == expected
    assert shown in row(outcome)
    assert row(outcome).replace(r"\|", "").count("|") == HEADER.splitlines()[0].count("|")


def test_memory_of_the_harness_is_not_counted(tmp_path):
    ballast = b"x" * 150_000_000
    assert measure(Case("c", THREE), tmp_path, once=True).run.megabytes < len(ballast) / 2e6


def test_a_ratio_brings_its_other_case(tmp_path):
    other = Case("other", THREE, timed_by="median")
    cases = [Case(f"c{limit}", THREE, timed_by="median", ratio=Ratio("other", limit)) for limit in (1, 0.9)]
    assert selected({"ours": cases, "theirs": [other]}, ["ours"]) == [other, *cases]
    earlier = measure(other, tmp_path, once=True)
    # As if the machine had been quicker then.
    earlier = replace(earlier, run=replace(earlier.run, seconds=earlier.run.seconds / 2))
    outcomes = [earlier, *(measure(case, tmp_path, earlier, once=True) for case in cases)]
    assert list(map(verdict, outcomes)) == ["", "met", "missed"]
    with pytest.raises(ValueError, match="did you mean 'other'"):
        selected({"theirs": [other]}, ["othre"])


@pytest.mark.parametrize(
    ("release", "old", "expected", "shown"),
    sampled(
        [
            (Release(0.5), "SECONDS = 2", "met", "0.5 times the release (is 0.50 of 2.00 s)"),
            (Release(0.5), "SECONDS = 1.6", "missed", "is 0.62"),
            (Release(1, THREE), "exit(2)", "missed", "of 4 ms"),
            (Release(1), "exit(2)", "missed", "which exits 2"),
            (Release(1, required=False), "exit(2)", "", ""),
        ],
        every=3,
    ),
)
def test_a_case_beside_the_release(release, old, expected, shown, tmp_path, monkeypatch):
    (tmp_path / "logic_lgg.py").write_text(old)
    monkeypatch.setattr("benchmarks.harness.exported", lambda: tmp_path)
    figures = "{'median': getattr(logic_lgg, 'SECONDS', 1)}"
    command = python("-c", f"import json, logic_lgg; json.dump({figures}, open('stats.json', 'w'))")
    outcome = measure(Case("c", command, timed_by="median", release=release), tmp_path, once=True)
    assert verdict(outcome) == expected
    assert shown in row(outcome)


def test_the_shipped_cases_load():
    assert all(case.command for case in selected(find_cases(), []))


def test_baseline_generalizes_with_an_ontology():
    x = Variable("x")
    ontology = {(EX.Cat, RDFS.subClassOf, EX.Pet), (EX.Dog, RDFS.subClassOf, EX.Pet)}
    queries = [saturate(Input({(x, RDF.type, kind)}, (x,)), ontology, ontology) for kind in (EX.Cat, EX.Dog)]
    result = cover(*queries)
    assert len(result.triples) == 4
    assert (*result.head, RDF.type, EX.Pet) in result.triples
