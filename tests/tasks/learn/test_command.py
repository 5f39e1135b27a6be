"""The command: its files, formats and exit statuses, its limits, and an endpoint in place of files."""

import json
import logging
import signal

import pytest

from logic_lgg import Interrupted, LimitError
from logic_lgg.model import Budget
from logic_lgg.stores.endpoint import store
from logic_lgg.tasks.learn import learner, search
from tests.support import EXAMPLES, run
from tests.tasks.common.conftest import front, oxigraph  # noqa: F401
from tests.tasks.learn.support import PLAIN, body

FOLDER = EXAMPLES / "aunts"
FAMILY = FOLDER / "family.ttl"
LISTS = ["--resources", FOLDER / "aunts.txt", "--not-resources", FOLDER / "others.txt", "--ignore", ":born"]
ROYALS = "http://example.org/royals/"


def royals(names):
    return [ROYALS + name.removeprefix(":") for name in names.split()]


AUNTS = {
    "resources": royals(LISTS[1].read_text()),
    "not_resources": royals(LISTS[3].read_text()),
    "ignore": ROYALS + "born",
}


@pytest.fixture(scope="session")
def served(tmp_path_factory):
    copy = tmp_path_factory.mktemp("royals") / FAMILY.name
    copy.write_bytes(FAMILY.read_bytes())
    return [copy]


def test_lists_matches_and_figures(tmp_path):
    done = run(
        "learn", FAMILY, *LISTS, "--format", "tsv", "--folds", 3, "--seed", 4, "--stats", tmp_path / "s"
    )
    assert (done.returncode, done.stdout.split()) == (0, ["?x", f"<{ROYALS}Meghan>"])
    stats = json.loads((tmp_path / "s").read_text())
    assert (stats["fits"], stats["parts"], stats["folds"], stats["seed"]) == (True, 2, 3, 4)
    assert f"recall {stats['recall']:.3f}, F1 {stats['f1']:.3f}" in done.stderr


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        ([*LISTS, "--conjunctive", "--depth", 1], 1, "cannot be excluded"),
        ([*LISTS, "--not", ":Zara"], 2, "as a counterexample: :Zara"),
        (["-r", ":Anne", "--not", ":Zarah"], 2, "did you mean :Zara?"),
    ],
)
def test_exit_statuses(arguments, status, words):
    done = run("learn", FAMILY, *arguments)
    assert (done.returncode, done.stdout) == (status, "")
    assert words in done.stderr


def test_every_engine_and_the_declared_program_give_the_same_query():
    arguments = [
        "learn",
        FAMILY,
        "-r",
        ":Anne",
        "-r",
        ":Zara",
        "--not",
        ":Peter",
        "--not",
        ":Sophie",
        "--depth",
        1,
    ]
    plain = run(*arguments)
    assert "proved the smallest" in plain.stderr
    for other in (["--engine", "duckdb"], ["--declared"]):
        done = run(*arguments, *other)
        assert (done.stdout, done.stderr) == (plain.stdout, plain.stderr)


def test_ctrl_c_gives_the_best_so_far(monkeypatch, caplog):
    improve = search._Pool.improve

    def interrupted(pool):
        signal.raise_signal(signal.SIGINT)
        return improve(pool)

    monkeypatch.setattr(search._Pool, "improve", interrupted)
    with pytest.raises(Interrupted) as caught:
        PLAIN.learn(FAMILY, **AUNTS, folds=2)
    result = caught.value.result
    assert len(result) and not (result.stats["fits"] or result.minimal or "f1" in result.stats)
    assert "best query so far: stopped by Ctrl-C" in caplog.text


def test_a_limit_is_never_taken_for_a_no(monkeypatch, caplog):
    def late(*_):
        Budget(0).check()

    monkeypatch.setattr(learner, "fitting_pattern", late)
    assert PLAIN.learn(FAMILY, **AUNTS, conjunctive=True).let_in
    assert "it is open whether a basic graph pattern fits: --timeout 60 ran out" in caplog.text


def test_no_time_at_all_is_a_limit():
    with pytest.raises(LimitError):
        PLAIN.learn(FAMILY, **AUNTS, timeout=0)


@pytest.mark.parametrize(
    "options",
    [
        AUNTS,
        {"resources": royals("George Mia Charlotte"), "not_resources": royals("Anne Louise Harry")},
        {"resources": royals("Anne Zara Sophie Meghan Serena Mia Louise Camilla")},
    ],
)
def test_an_endpoint_gives_what_its_files_give(front, options):  # noqa: F811
    local = PLAIN.learn(FAMILY, matches=True, **options)
    remote = PLAIN.learn(endpoint=front().url, matches=True, **options)
    assert remote.matches and (remote.matches, remote.stats["size"]) == (local.matches, local.stats["size"])


def test_an_endpoint_is_not_read_without_bound(front, monkeypatch, caplog):  # noqa: F811
    caplog.set_level(logging.WARNING)
    monkeypatch.setattr(store, "_MOST_NEARBY", 2)
    result = PLAIN.learn(endpoint=front().url, **AUNTS)
    assert result.stats["depth"] == 1 and body(result)
    assert "at depth 1 of 4: depth 2 would read" in caplog.text
