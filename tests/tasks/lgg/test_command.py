"""The main commands as a user meets them: output, status, exit codes and messages."""

import json
import logging
import os
import subprocess

import pytest
import typer
from rdflib import Variable
from typer.testing import CliRunner

from logic_lgg import InputError, Reasoner, parse_query
from logic_lgg.cli import command
from logic_lgg.cli.app import build_app
from tests.support import COMMAND, EXAMPLES, THOROUGH, run

GRAPHS = EXAMPLES / "publications/conference.ttl", EXAMPLES / "publications/journal.ttl"
QUERIES = EXAMPLES / "queries/conference.rq", EXAMPLES / "queries/journal.rq"


def test_status_and_stats(tmp_path):
    done = run("lgg", *GRAPHS, "-o", "lgg.nt", "--stats", "stats.json", cwd=tmp_path)
    stats = json.loads((tmp_path / "stats.json").read_text())
    assert (done.returncode, done.stdout) == (0, "")
    assert done.stderr == "inputs 5 + 8 triples, cover 16 (11 after shrinking), lgg 5, proved minimal\n"
    assert len((tmp_path / "lgg.nt").read_text().splitlines()) == 5
    assert {"version": 1, "triples": 5, "minimal": True, "engine": "clingo"}.items() <= stats.items()
    assert stats["seconds"] > 0


def test_size_prints_one_integer():
    assert run("size", *GRAPHS).stdout == "16\n"


def test_explain_adds_comments_and_keeps_the_graph():
    explained, plain = run("lgg", *GRAPHS, "--explain").stdout, run("lgg", *GRAPHS).stdout
    assert explained.startswith(plain)
    rows = [line.split() for line in explained.removeprefix(plain).splitlines() if line]
    assert all(row[0] == "#" for row in rows)
    assert ["ex:ConfPaper", "ex:JourPaper"] in [row[2:] for row in rows]


@pytest.mark.heavy
def test_same_bytes_whatever_the_hash_seed():
    outputs = {
        run(
            "lgg",
            *QUERIES,
            "--rules",
            "owl-rl",
            "--prune",
            "core",
            env={**os.environ, "PYTHONHASHSEED": seed},
        ).stdout
        for seed in ("123" if THOROUGH else "12")
    }
    assert len(outputs) == 1 and "SELECT" in outputs.pop()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([GRAPHS[0], "missing.ttl"], "missing.ttl: "),
        ([GRAPHS[0], "broken.ttl"], "broken.ttl:2:"),
        ([GRAPHS[0], QUERIES[0]], "conference.rq: this is a query, but"),
        ([QUERIES[0], "two.rq"], "two.rq: the arities differ: this query has 2 answer variables (?a ?b)"),
        ([GRAPHS[0]], "at least two inputs"),
        ([*GRAPHS, "--format", "turtel"], "did you mean 'turtle'?"),
        ([*GRAPHS, "--format", "sparql"], "cannot be written as 'sparql'"),
        ([*GRAPHS, "--prune", "ful"], "did you mean 'full'?"),
        ([*GRAPHS, "--timeout", "-1"], "--timeout is a number of seconds"),
        ([*GRAPHS, "--ontology", QUERIES[0]], "a graph is needed here"),
        ([*GRAPHS, "--stats", "./out.ttl"], "-o and --stats name the same file"),
    ],
)
def test_bad_input_exits_2_and_leaves_the_output_alone(arguments, message, tmp_path):
    (tmp_path / "broken.ttl").write_text("<urn:a> <urn:p> <urn:b> .\n<urn:a> <urn:p> .\n")
    (tmp_path / "two.rq").write_text("SELECT ?a ?b { ?a ?p ?b }")
    (tmp_path / "out.ttl").write_text("precious")
    done = run("lgg", *arguments, "-o", "out.ttl", cwd=tmp_path)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr
    assert (tmp_path / "out.ttl").read_text() == "precious"


def test_a_closed_pipe_is_quiet():
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([*COMMAND, "lgg", *GRAPHS], stdout=writing, stderr=subprocess.PIPE, text=True)
    os.close(writing)
    assert done.returncode == 0
    assert done.stderr.count("\n") == 1 and done.stderr.startswith("inputs")


@pytest.mark.parametrize(
    ("redirection", "status", "written"), [(">&-", 2, False), ("2>&-", 0, True), ("2>/dev/full", 0, True)]
)
def test_a_stream_that_cannot_be_written_spoils_nothing_else(redirection, status, written):
    shell = ["sh", "-c", f'"$@" {redirection}', "sh", *COMMAND, "prune", QUERIES[0]]
    done = subprocess.run(shell, capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (status, Reasoner().prune(QUERIES[0]).serialize() * written)
    assert "Traceback" not in done.stderr


@pytest.mark.parametrize("arguments", [["prune", GRAPHS[0]], ["lgg", *QUERIES]])
def test_the_name_of_a_table_never_becomes_a_file(arguments, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(command, "check_destination", lambda settings, place: None)
    outcome = CliRunner().invoke(build_app(arguments[:1]), [*map(str, arguments), "-o", "table:x"])
    assert isinstance(outcome.exception, InputError) and "./table:x" in str(outcome.exception)
    assert not os.listdir()


def test_every_command_takes_an_engine_and_says_when_it_cannot_use_it(caplog):
    for name, defined in typer.main.get_command(build_app()).commands.items():
        assert name == "rules" or "engine" in [parameter.name for parameter in defined.params], name
    with caplog.at_level(logging.INFO, "logic_lgg"):
        assert Reasoner(engine="pydatalog").prune(QUERIES[0]).stats["engine"] == "pydatalog"
        assert not caplog.text
        assert Reasoner(engine="duckdb").prune(QUERIES[0]).stats["engine"] == "clingo"
    assert "prune does not run on duckdb" in caplog.text


def test_misuse_from_python():
    with pytest.raises(InputError, match="not '5'"):
        Reasoner(timeout="5")
    with pytest.raises(InputError, match="--max-triples is a number"):
        Reasoner(max_triples=None)
    with pytest.raises(InputError, match="a query is saturated on its own"):
        Reasoner().saturate(GRAPHS[0], QUERIES[0])


XY, YX = (parse_query(f"SELECT {head} {{ ?x <urn:p> ?y . ?y <urn:q> ?x }}") for head in ("?x ?y", "?y ?x"))


def test_alignment_by_position_warns_when_names_disagree(caplog):
    result = Reasoner().lgg(XY, YX)
    assert "use --align name" in caplog.text
    assert result.query.variables == (Variable("x_y"), Variable("y_x"))
    assert all(isinstance(p, Variable) for s, p, _ in result.query.patterns if s in result.query.variables)


def test_alignment_by_name(caplog):
    result = Reasoner().lgg(XY, YX, align="name")
    assert not caplog.text
    assert (result.query.variables, set(result.query.patterns)) == (XY.variables, set(XY.patterns))
    with pytest.raises(InputError, match="needs the same answer variables"):
        Reasoner().lgg(XY, parse_query("SELECT ?x ?z { ?x <urn:p> ?z }"), align="name")


@pytest.mark.parametrize("level", ["full", "core"])
@pytest.mark.parametrize("rules", ["rdf", "rdfs", "owl-rl"])
def test_axioms_do_not_clutter_a_pruned_result(rules, level, tmp_path):
    (tmp_path / "empty.nt").write_text("")
    (tmp_path / "one.nt").write_text("<urn:a> <urn:p> <urn:b> .")
    reasoner = Reasoner(rules)
    axioms = set(reasoner.saturate(tmp_path / "empty.nt").graph)
    lgg = set(reasoner.lgg(tmp_path / "one.nt", tmp_path / "one.nt", prune=level).graph)
    assert axioms and lgg and not axioms & lgg
    assert len(lgg) == 1 or level == "core"


def test_axioms_do_not_swell_the_cover_of_queries_with_one_shape():
    result = Reasoner("rdfs").lgg(*QUERIES)
    assert result.minimal and len(result) == 1
    assert result.stats["shrunken_cover"] < 200 < 25_000 < result.stats["cover"]


def test_python_refuses_a_table_for_a_result_in_memory_as_the_command_does(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = Reasoner().lgg(*GRAPHS)
    with pytest.raises(InputError, match=r"write \./table:x"):
        result.write("table:x")
    assert not list(tmp_path.iterdir())
    result.write("./table:x")
    assert (tmp_path / "table:x").read_text() == result.serialize()
