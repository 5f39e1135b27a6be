"""A grounding that would fill the memory or kill clingo is an error that names the rule."""

import os
import resource
import subprocess
import sys
from pathlib import Path

import pytest

from logic_lgg import LimitError, Reasoner, RuleError
from logic_lgg.generalize import cover
from logic_lgg.model import Terms, memory
from logic_lgg.programs import RuleLibrary, culprits
from tests.support import COMMAND, ROOT, sampled

DATA = "".join(f":s{n} :p :o{n} .\n" for n in range(300))
EXPLODING = """triple(O, "rdf:value", S) :- triple(S, "rdfs:seeAlso", O).
% explodes: any four subjects go together
four(A, B, C, D) :- triple(A, _, _), triple(B, _, _), triple(C, _, _), triple(D, _, _).
triple(A, "rdf:value", D) :- four(A, _, _, D).
"""
LEAST = "k(2147483647). least(K + 1) :- k(K). minus(-1). half(K / J) :- k(K), k(J).\n"
TRAPS = [
    "n((K + 1) / (-1)) :- k(K).",
    "n(X \\ Y) :- least(X), minus(Y).",
    "n(X) :- least(0 - X).",
    "n(X) :- least(-1 * X).",
    "n(S) :- S = #sum { X / Y : least(X), minus(Y) }.",
]
USE = "\ntriple(S, P, S) :- triple(S, P, _), n(_), half(_).\n"
TOO_LARGE = "this rule computes too large a number"


def capped(*command, most=1_500_000_000):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (most, most))

    return subprocess.run(command, capture_output=True, text=True, preexec_fn=cap, timeout=120)


@pytest.mark.parametrize("trap", TRAPS)
def test_arithmetic_that_would_kill_clingo_in_a_rule_set(trap, file):
    with pytest.raises(RuleError, match=rf"r\.lp:3: {TOO_LARGE}"):
        Reasoner(file("r.lp", LEAST + trap + USE)).saturate(file("a.ttl", ":a :p :b ."))


def test_harmless_division_keeps_its_meaning(file):
    rules = file("r.lp", "k(7; 0; -2). n(X / Y) :- k(X), k(Y), X / Y = -3. half(X) :- k(9 - X)." + USE)
    assert len(Reasoner(rules).saturate(file("a.ttl", ":a :p :b ."))) == 2


def test_arithmetic_beside_a_constraint_is_tried_when_the_rules_are_loaded(file):
    with pytest.raises(RuleError, match=rf"r\.lp:3: {TOO_LARGE}"):
        Reasoner(file("r.lp", LEAST + TRAPS[0] + USE + ":- n(3).")).saturate(file("a.ttl", ":a :p :b ."))


def test_arithmetic_in_a_question(file):
    with pytest.raises(RuleError, match=rf"q\.lp:3: {TOO_LARGE}"):
        Reasoner().ask(file("q.lp", f"{LEAST}{TRAPS[1]} #show n/1."), file("a.ttl", ":a :p :b ."))


def test_arithmetic_in_an_edited_program(file):
    Path("mine").mkdir()
    Path("mine/cover_graph.lp").write_text(
        LEAST + TRAPS[0] + "\n" + (ROOT / "rules/cover_graph.lp").read_text()
    )
    graph = file("a.ttl", ":a :p :b .")
    with pytest.raises(RuleError, match=rf"cover_graph\.lp:2: {TOO_LARGE}"):
        Reasoner(rules_dir="mine").lgg(graph, graph, prune="none")


def test_arithmetic_in_a_claim_is_no_counterexample(file):
    with pytest.raises(RuleError, match=rf"c\.lp:3: {TOO_LARGE}"):
        Reasoner().verify(file("c.lp", f"{LEAST}{TRAPS[0]}\ngraph(g). :- n(3), entails(g, g)."))


def test_arithmetic_in_the_rules_of_a_claim_excludes_no_case(file):
    claim = file("c.lp", "graph(g). :- not entails(g, saturation(g)).")
    with pytest.raises(RuleError, match=rf"r\.lp:3: {TOO_LARGE}"):
        Reasoner(file("r.lp", LEAST + TRAPS[0] + USE)).verify(claim)


def test_shipped_rules_are_grounded_once(file, monkeypatch):
    monkeypatch.delattr(os, "waitpid")  # which every copy of the process needs
    assert len(Reasoner("owl-rl").saturate(file("a.ttl", ":a :p :b ."))) > 1
    assert "!" not in RuleLibrary().program("homomorphism").asp(Terms()).replace("!=", "")


IN_PYTHON = """
import resource, logic_lgg
before = resource.getrlimit(resource.RLIMIT_DATA)
reasoner = logic_lgg.Reasoner("r.lp", memory_limit="100MB")
try:
    reasoner.saturate("a.ttl")
except logic_lgg.LimitError as error:
    print(error)
print(len(reasoner.saturate("b.ttl")), resource.getrlimit(resource.RLIMIT_DATA) == before)
"""


@pytest.mark.heavy
def test_python_gets_an_exception_and_can_go_on(file):
    file("r.lp", EXPLODING), file("a.ttl", DATA), file("b.ttl", ":a :p :b .")
    done = capped(sys.executable, "-c", IN_PYTHON)
    error, after = done.stdout.splitlines()
    assert "r.lp:4: out of memory while grounding rule 'explodes' (--memory-limit is 100 MB)" in error
    assert (after, done.stderr) == ("2 True", "")


@pytest.mark.heavy
@pytest.mark.parametrize(
    "words",
    sampled(
        [
            "lgg a.ttl a.ttl --rules r.lp",
            "entails b.ttl b.ttl --ontology a.ttl --rules r.lp",
            "explain <urn:a>_<urn:b>_<urn:c> a.ttl --rules r.lp",
            "ask q.lp a.ttl",
        ]
    ),
)
def test_memory_limit_ends_a_command_with_the_name_of_the_rule(words, file):
    file("r.lp", EXPLODING), file("a.ttl", DATA), file("b.ttl", ":a :p :b .")
    file(
        "q.lp", "n(1..300).\n% explodes: any four\nfour(A, B, C, D) :- n(A), n(B), n(C), n(D).\n#show four/4."
    )
    done = capped(*COMMAND, *(word.replace("_", " ") for word in words.split()), "--memory-limit", "100MB")
    assert done.returncode == 3, done.stderr
    assert ".lp:4: out of memory while grounding rule 'explodes'" in done.stderr


def test_the_room_is_what_the_container_leaves(monkeypatch):
    monkeypatch.setattr(memory, "available_memory", lambda: 1_000_000_000)
    monkeypatch.setattr(memory, "_in_use", lambda: (300_000_000, 0))
    monkeypatch.setattr(memory, "_unused", lambda: 5_000_000_000)
    monkeypatch.setattr(memory, "_attainable", memory._attainable.__wrapped__)
    assert memory.grounding_room()[:3] == (600_000_000, 0, "this process may have 1.0 GB")
    with memory.limiting_groundings(200_000_000):
        assert memory.grounding_room().size == 200_000_000
    monkeypatch.setattr(memory, "_unused", lambda: 200_000_000)
    assert memory.grounding_room().size == 150_000_000


def test_without_a_rule_to_blame_the_limit_is_still_told():
    error = culprits.memory_error(
        [culprits.Added("base", "a."), culprits.Grounded("base")], memory.grounding_room()
    )
    assert isinstance(error, LimitError) and str(error).startswith("out of memory while grounding (this")


@pytest.mark.heavy
def test_a_reasoner_that_lives_until_the_end_leaves_quietly(file):
    file("a.ttl", ":a :p :b .")
    script = (
        "import sys, logic_lgg\n"
        "reasoner = logic_lgg.Reasoner(ontology='a.ttl')\n"
        "reasoner.saturate('a.ttl')\n"
        "sys.kept = dict(sys.modules)"  # so that they are emptied one by one, as under a test runner
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize(
    ("name", "options", "advice"),
    [
        ("a.ttl", {"prune": "none"}, "With --engine duckdb, lgg streams it"),
        ("a.rq", {"prune": "none", "engine": "duckdb"}, "Try --prune core, .*; or smaller inputs"),
    ],
)
def test_the_advice_on_a_large_cover_names_no_option_that_was_given(name, options, advice, file, monkeypatch):
    monkeypatch.setattr(cover, "available_memory", lambda: 1)
    source = file(name, ":a :p :b ." if name == "a.ttl" else "SELECT ?x { ?x :p :b }")
    with pytest.raises(LimitError, match=rf"MB\. {advice}$"):
        Reasoner(**options).lgg(source, source)
