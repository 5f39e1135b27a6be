"""--declared: every command gives an equivalent result, and enters no fast path."""

import sys

import pytest

from logic_lgg import Reasoner
from logic_lgg.cli.app import COMMANDS
from logic_lgg.generalize import whole
from logic_lgg.results.result import coded_description
from logic_lgg.stores import choice
from tests.support import EXAMPLES, run

GRAPHS = EXAMPLES / "publications/conference.ttl", EXAMPLES / "publications/journal.ttl"
QUERIES = EXAMPLES / "queries/conference.rq", EXAMPLES / "queries/journal.rq"
VERSIONS = EXAMPLES / "diff/before.ttl", EXAMPLES / "diff/after.ttl"
ONTOLOGY = EXAMPLES / "queries/ontology.ttl"
FILMS = (EXAMPLES / "films/three.txt").read_text().splitlines()[1:]

FAST_PATHS = {
    "JoinedClosure.add",
    "Saturator._no_rule_can_fire",
    "Support.__init__",
    "Domains.start",
    "_Retraction.__init__",
    "Pairing.__init__",
    "shrink",
    "around_differences",
    "more_general",
    "product",
    "_fast_path",
    "shortcut",
    "joined_parts",
    "smallest_fit",
    "Joins._scan",
}


def equivalent(one, other):
    simple = Reasoner("simple")
    one, other = (each.query if coded_description(each).is_query else each.graph for each in (one, other))
    return simple.entails(one, other) and simple.entails(other, one)


def same_text(one, other):
    return str(one) == str(other)


def fit_alike(one, other):
    return len({(len(each), each.minimal, *each.missed, *each.let_in) for each in (one, other)}) == 1


CALLS = {
    "lgg": (lambda r: r.lgg(*GRAPHS), equivalent),
    "lgg of queries": (lambda r: r.lgg(*QUERIES), equivalent),
    "lgg of versions": (lambda r: r.lgg(*VERSIONS), equivalent),
    "saturate": (lambda r: r.saturate(GRAPHS[1]), equivalent),
    "prune": (lambda r: r.prune(GRAPHS[1]), equivalent),
    "size": (lambda r: r.size(*GRAPHS), same_text),
    "entails": (lambda r: r.entails(*QUERIES), lambda one, other: bool(one) == bool(other)),
    "answer": (lambda r: r.answer(QUERIES[1], GRAPHS[1]), same_text),
    "rewrite": (lambda r: r.rewrite(QUERIES[1]), same_text),
    "precision": (lambda r: r.precision(*QUERIES, data=GRAPHS), same_text),
    "explain": (lambda r: r.explain("ex:i2 a ex:Publication", GRAPHS[1]), same_text),
    "ask": (lambda r: r.ask(EXAMPLES / "ask/covered-values.lp", *GRAPHS), same_text),
    "diff": (lambda r: r.diff(*VERSIONS), same_text),
    "common": (lambda r: r.common(EXAMPLES / "films/films.ttl", resources=FILMS), equivalent),
    "summarize": (lambda r: r.summarize(EXAMPLES / "summaries/library.ttl", kind="strong"), same_text),
    "cluster": (
        lambda r: r.cluster(EXAMPLES / "cluster/access.log", top=2),
        lambda one, other: one.serialize() == other.serialize(),
    ),
    "learn": (
        lambda r: r.learn(
            EXAMPLES / "aunts/family.ttl", resources=[":Anne", ":Margaret"], not_resources=[":Charles"]
        ),
        fit_alike,
    ),
    "verify": (
        lambda r: r.verify("theorem-3", cases=2, scope=1),
        lambda one, other: bool(one) and bool(other),
    ),
}


def watched(call, reasoner):
    """The result, and the fast paths that it entered."""
    entered = set()

    def note(frame, event, _):
        if event == "call" and "logic_lgg" in frame.f_code.co_filename:
            entered.add(frame.f_code.co_qualname)

    sys.setprofile(note)
    try:
        return call(reasoner), entered & FAST_PATHS
    finally:
        sys.setprofile(None)


@pytest.fixture(autouse=True)
def _small_inputs_take_the_ways_of_large_ones(monkeypatch):
    monkeypatch.setattr(whole, "_TRY_ENTAILMENT_ABOVE", {"cover_graph": 0, "cover_query": 0})


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=[pytest.mark.heavy] * (name == "verify")) for name in CALLS]
)
def test_the_result_is_equivalent_and_no_fast_path_is_entered(name):
    call, agree = CALLS[name]
    ontology = None if name in ("verify", "summarize") else ONTOLOGY
    declared, entered = watched(call, Reasoner(ontology=ontology, declared=True))
    assert not entered
    assert agree(declared, call(Reasoner(ontology=ontology)))


@pytest.mark.heavy
def test_the_watched_functions_are_entered_otherwise():
    calls = [call for name, (call, _) in CALLS.items() if name != "verify"]
    entered = watched(lambda r: [call(r) for call in calls], Reasoner(ontology=ONTOLOGY))[1]
    entered |= watched(CALLS["summarize"][0], Reasoner())[1]
    assert entered == FAST_PATHS


@pytest.mark.heavy
def test_duckdb_is_used_only_if_it_is_named(monkeypatch):
    monkeypatch.setattr(choice, "LARGE", 1)
    monkeypatch.setattr(choice, "_STREAMED_COVER", 1)
    options = [{}, {"declared": True}, {"declared": True, "engine": "duckdb"}]
    covers = [Reasoner(**each).lgg(*GRAPHS, prune="none") for each in options]
    assert [cover.stats["engine"] for cover in covers] == ["duckdb", "clingo", "duckdb"]
    assert len({len(cover) for cover in covers}) == 1


def test_every_command_is_tried():
    assert set(COMMANDS) - {"rules"} <= set(CALLS)


@pytest.mark.heavy
def test_the_flag():
    done = run("lgg", *GRAPHS, "--declared")
    assert done.returncode == 0
    assert "shrinking" not in done.stderr and "shrinking" in run("lgg", *GRAPHS).stderr
