"""The command: counterexamples as files, their replay, limits, and the same bytes each time."""

import json
import os
import shlex
import signal

import pytest

from logic_lgg import InputError, Interrupted, Reasoner, RuleError
from logic_lgg.tasks.verify.trial import Trials
from tests.support import EXAMPLES, run

RULES = EXAMPLES / "verify" / "unreviewed.lp"
CLAIM = EXAMPLES / "verify" / "saturate-later.lp"


@pytest.mark.heavy
def test_a_counterexample_is_written_and_its_command_replays_it(tmp_path):
    found = run("verify", "theorem-4", "--rules", RULES, cwd=tmp_path)
    assert found.returncode == 1 and "counterexample to theorem-4" in found.stderr
    folder = tmp_path / "counterexamples" / "theorem-4"
    assert sorted(path.name for path in folder.iterdir()) == ["g.ttl", "o.ttl", "q.rq"]
    [command] = [line.split("replay: ")[1] for line in found.stdout.splitlines() if "replay: " in line]
    again = run(*shlex.split(command)[1:], cwd=tmp_path)
    assert again.returncode == 1 and "COUNTEREXAMPLE in the replayed case" in again.stdout
    mended = Reasoner().verify("theorem-4", replay=folder)
    assert mended and str(mended.outcomes[0]).startswith("no counterexample in the replayed case")


@pytest.mark.heavy
def test_the_same_bytes_whatever_the_hash_seed(tmp_path):
    arguments = (
        "verify",
        "size-bound",
        "theorem-8",
        "--scope",
        0,
        "--cases",
        10,
        "--seed",
        3,
        "--format",
        "json",
    )
    first, second = (run(*arguments, cwd=tmp_path, env={**os.environ, "PYTHONHASHSEED": n}) for n in "12")
    assert first.returncode == 0 and first.stdout == second.stdout
    report = json.loads(first.stdout)
    assert (report["version"], report["seed"]) == (1, 3)
    assert [claim["counterexample"] is None for claim in report["claims"]] == [False, True, True]


@pytest.mark.heavy
def test_list(tmp_path):
    listed = run("verify", "--list", cwd=tmp_path)
    assert listed.returncode == 0 and not listed.stderr and not list(tmp_path.iterdir())
    assert (
        listed.stdout.startswith("theorem-1 ") and "(known false) A pruned lgg is no larger" in listed.stdout
    )


@pytest.mark.heavy
def test_files_that_were_changed_are_not_overwritten(tmp_path):
    def folder():
        command = Reasoner().verify(CLAIM, counterexamples=tmp_path).outcomes[0].counterexample.command
        return shlex.split(command)[-1]

    assert folder() == folder() == str(tmp_path / "saturate-later")
    (tmp_path / "saturate-later" / "g1.ttl").write_text("# mine")
    assert folder() == str(tmp_path / "saturate-later-2")
    assert (tmp_path / "saturate-later" / "g1.ttl").read_text() == "# mine"


def test_a_counterexample_is_shown_even_if_it_cannot_be_written(tmp_path, caplog):
    (tmp_path / "file").touch()
    verification = Reasoner().verify(CLAIM, counterexamples=tmp_path / "file")
    assert "cannot write the counterexample" in caplog.text and "g1 = " in verification.serialize()


def test_replay_takes_ones_own_files(tmp_path):
    for name, source in (("q1.rq", "conference.rq"), ("q2.rq", "journal.rq"), ("o.ttl", "ontology.ttl")):
        (tmp_path / name).write_bytes((EXAMPLES / "queries" / source).read_bytes())
    for theorem in ("theorem-6", "theorem-8", "proposition-5"):
        [outcome] = Reasoner().verify(theorem, replay=tmp_path).outcomes
        assert (outcome.nontrivial, outcome.rules_fired, outcome.failed) == (1, 1, False)
    with pytest.raises(InputError, match=r"needs one file for its input q3, such as q3\.rq"):
        Reasoner().verify("proposition-3", replay=tmp_path)
    (tmp_path / "q2.rq").write_text("ASK { ?x ?y ?z }")
    with pytest.raises(InputError, match="as many answer variables"):
        Reasoner().verify("theorem-8", replay=tmp_path)


def test_no_time_is_no_answer(caplog):
    verification = Reasoner().verify("theorem-3", timeout=0)
    assert verification.exit_status == 3 and str(verification.outcomes[0]) == "not tested: time ran out"
    assert "--timeout 0 cut 2 of 2 claims short" in caplog.text


def test_a_chosen_number_of_cases_is_not_cut_short_by_the_default_limit():
    assert Reasoner(timeout=0).verify("theorem-2", scope=0, cases=5).outcomes[0].cases == 5


@pytest.mark.heavy
@pytest.mark.parametrize("claim", ["theorem-3", CLAIM])
def test_other_processes_come_to_the_same_outcome(claim, monkeypatch):
    def outcome():
        return Reasoner().verify(claim, scope=0, cases=40).outcomes[0]

    alone = outcome()
    monkeypatch.setattr("logic_lgg.tasks.verify.search._OWN_CASES", 0)
    monkeypatch.setattr("logic_lgg.tasks.verify.search._BATCH", 7)
    assert outcome() == alone
    monkeypatch.delattr(os, "fork")
    assert outcome() == alone


def test_ctrl_c_gives_what_was_found_so_far(monkeypatch):
    verdict, calls = Trials.verdict, []

    def interrupting(self, case):
        calls.append(case)
        if len(calls) == 5:
            signal.raise_signal(signal.SIGINT)
        return verdict(self, case)

    monkeypatch.setattr(Trials, "verdict", interrupting)
    with pytest.raises(Interrupted) as raised:
        Reasoner().verify("theorem-2")
    assert all(outcome.cut_short for outcome in raised.value.result.outcomes)
    assert raised.value.result.stats["cases"] in (4, 5)


SEVERAL = "fixed-answers", "query-lgg-exists", CLAIM, "stand-ins"


@pytest.fixture
def two_cores(monkeypatch):
    monkeypatch.setattr("logic_lgg.tasks.verify.turns.copies", lambda: 2)


def test_claims_side_by_side_come_to_the_same_outcomes(two_cores, monkeypatch):
    tried_here, verdict = [], Trials.verdict
    monkeypatch.setattr(Trials, "verdict", lambda *given: tried_here.append(1) or verdict(*given))
    shared = Reasoner().verify(*SEVERAL)
    assert not tried_here and [one.failed for one in shared.outcomes] == [False, False, True, False, False]
    monkeypatch.delattr(os, "fork")
    assert Reasoner().verify(*SEVERAL).outcomes == shared.outcomes and tried_here


def test_a_copy_that_dies_loses_no_claim(two_cores, monkeypatch):
    parent, verdict = os.getpid(), Trials.verdict
    monkeypatch.setattr(
        Trials, "verdict", lambda *given: verdict(*given) if os.getpid() == parent else os._exit(1)
    )
    outcomes = Reasoner().verify(*SEVERAL).outcomes
    assert all(outcome.cases and not outcome.cut_short for outcome in outcomes)


def test_the_error_of_a_claim_is_raised_from_beside_others(two_cores, claim):
    with pytest.raises(RuleError, match="unknown function 'saturatoin'"):
        Reasoner().verify(claim("graph(g). :- not exists(saturatoin(g))."), *SEVERAL)


def test_ctrl_c_keeps_a_counterexample_that_a_copy_is_shrinking(two_cores, monkeypatch):
    parent = os.getpid()

    def interrupting(*_):
        os.kill(parent, signal.SIGINT)
        signal.pause()

    monkeypatch.setattr("logic_lgg.tasks.verify.search.reduced", interrupting)
    with pytest.raises(Interrupted) as raised:
        Reasoner().verify(CLAIM, "fixed-answers", "stand-ins")
    found = raised.value.result.outcomes[0]
    assert found.failed and not found.cut_short


def test_a_counterexample_outlives_the_copy_that_found_it(two_cores, monkeypatch):
    parent = os.getpid()

    def dying(*_):
        assert os.getpid() != parent, "the search was begun anew"
        os._exit(1)

    monkeypatch.setattr("logic_lgg.tasks.verify.search.reduced", dying)
    assert Reasoner().verify(CLAIM, "fixed-answers", "stand-ins").outcomes[0].failed
