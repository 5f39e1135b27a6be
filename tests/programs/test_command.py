"""The `rules` command, as a process."""

import subprocess

import pytest

from logic_lgg.files.shipped import shipped
from tests.support import COMMAND, run

RULE = '% mine: a rule.\ntriple(X, "ex:p", Y) :- triple(X, "ex:q", Y)'


@pytest.mark.heavy
def test_copy_edit_list_check_and_use(tmp_path):
    assert run("rules", "copy", "mine", cwd=tmp_path).returncode == 0
    originals = {path.relative_to(shipped("rules")) for path in shipped("rules").rglob("*.lp")}
    assert {path.relative_to(tmp_path / "mine") for path in tmp_path.rglob("*.lp")} == originals

    core = tmp_path / "mine" / "entailment" / "rdfs-core.lp"
    edited = core.read_bytes() + b'\n% back\ntriple(O, "<urn:q>", S) :- triple(S, "<urn:p>", O).\n'
    core.write_bytes(edited)
    (tmp_path / "mine" / "cover_graph.lp").unlink()
    assert "copied 1 file " in run("rules", "copy", "mine", cwd=tmp_path).stderr
    assert core.read_bytes() == edited

    listed = run("rules", "list", "--rules-dir", "mine", cwd=tmp_path).stdout
    [line] = [line for line in listed.splitlines() if "(edited)" in line]
    assert line.split()[:3] == ["rdfs-core", "11", "rules"]
    checked = run("rules", "check", "mine", cwd=tmp_path)
    assert (checked.returncode, checked.stderr, len(checked.stdout.splitlines())) == (0, "", len(originals))
    saturated = run(
        "saturate",
        "-",
        "--rules-dir",
        "mine",
        "--format",
        "ntriples",
        cwd=tmp_path,
        input="<urn:a> <urn:p> <urn:b> .",
    )
    assert "<urn:b> <urn:q> <urn:a> ." in saturated.stdout


def test_copy_onto_a_file(tmp_path):
    (tmp_path / "taken").write_text("mine")
    done = run("rules", "copy", tmp_path / "taken")
    assert (done.returncode, (tmp_path / "taken").read_text()) == (2, "mine")
    assert "cannot make this folder" in done.stderr


def test_show():
    assert run("rules", "show", "rdfs-core").stdout == (
        shipped("rules") / "entailment/rdfs-core.lp"
    ).read_text("utf-8")
    assert "% rdfD2" in run("rules", "show", "rdfs").stdout
    assert [line.split(":")[0] for line in run("rules", "show", "ext1").stdout.splitlines()] == [
        "% In rdfs-core",
        "% ext1",
        'triple(P, "rdfs',
    ]
    missing = run("rules", "show", "cover-graph")
    assert missing.returncode == 2 and "did you mean 'cover_graph'" in missing.stderr


@pytest.mark.parametrize(
    ("name", "text", "options", "status", "message"),
    [
        ("a.lp", f"{RULE}, X != Y.", [], 0, "warning: a.lp:2: rule 'mine' uses !="),
        ("a.lp", f"{RULE}, 1 + 1 = 2.", [], 0, "only clingo can run it, as rule 'mine' uses arithmetic"),
        ("a.lp", f"{RULE}, not triple(Z, Z, Z).", [], 2, "error: a.lp:2:1: unsafe variable Z"),
        ("a.lp", "a(X) :- lgg(X, _, _). #show a/1.", [], 0, "a valid program of 1 rule"),
        ("a.lp", "{ a }.", ["--program"], 0, "a valid program"),
        ("cover_graph.lp", "cover(S, P, O) :- lefft(S, P, O).", [], 2, "did you mean 'left/3'"),
        ("background.lp", f"{RULE}.", [], 0, "a valid set of 1 rule"),
    ],
)
def test_check(write, tmp_path, name, text, options, status, message):
    write(text, name)
    done = run("rules", "check", name, *options, cwd=tmp_path)
    assert done.returncode == status
    assert message in done.stdout + done.stderr


def test_check_standard_input():
    done = run("rules", "check", "-", input='#include "rdfs-core.lp".')
    assert done.returncode == 0 and "a valid set of 10 rules" in done.stdout


def test_list_gives_the_names_that_the_commands_take():
    names = {line.split()[0] for line in run("rules", "list").stdout.splitlines() if line.startswith(" ")}
    assert {"rdfs", "weak", "theorem-1", "cover_graph"} <= names
    assert not any("/" in name for name in names)
    assert run("rules", "show", "weak").stdout.startswith("% Weak equivalence")
    assert run("rules", "check", "weak").stdout.startswith("weak: a valid program")


def test_a_full_disk_is_a_limit():
    with open("/dev/full", "w") as full:
        done = subprocess.run([*COMMAND, "rules", "list"], stdout=full, stderr=subprocess.PIPE, text=True)
    assert done.returncode == 3
    assert done.stderr == "error: cannot write to standard output: No space left on device\n"
