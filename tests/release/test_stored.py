"""What users stored with the release opens whole: a rule folder, a claim, a counterexample and a table."""

import json
import logging
import shutil

import pytest
from rdflib import Graph
from rdflib.compare import isomorphic

from logic_lgg import Reasoner
from logic_lgg.files.shipped import shipped
from logic_lgg.programs import Program, RuleLibrary
from tests.release.recording import STORED
from tests.support import run, sampled

RULES = STORED / "rules"
PAPERS = "conference.ttl", "journal.ttl"
QUERIES = "conference.rq", "journal.rq"
FILMS = ["dbr:Bicycle_Thieves", "dbr:The_Hawks_and_the_Sparrows"]
KINDS = sorted(path.stem for path in (RULES / "summaries").glob("*.lp"))


def typed_literal(reasoner):
    """Saturation types the literal, and only a stand-in can say so."""
    text = '<urn:a> <urn:p> "x" . <urn:p> <http://www.w3.org/2000/01/rdf-schema#range> <urn:C> .'
    return reasoner().lgg(Graph().parse(data=text), Graph().parse(data=text))


def with_ontology(reasoner):
    return reasoner(ontology="ontology.ttl").lgg(*QUERIES)


USES = {
    "background": with_ontology,
    "common": lambda reasoner: reasoner().common("films.ttl", resources=FILMS),
    "cover_graph": lambda reasoner: reasoner().lgg(*PAPERS),
    "cover_query": with_ontology,
    "homomorphism": lambda reasoner: reasoner().entails("journal.ttl", "journal.rq"),
    "stand_ins": typed_literal,
    "summaries/parts/nodes": lambda reasoner: reasoner().summarize("library.ttl"),
} | {f"summaries/{kind}": lambda r, kind=kind: r().summarize("library.ttl", kind=kind) for kind in KINDS}
"""Each program that had a fast path, and a call that needs it."""


@pytest.fixture(autouse=True)
def among_the_inputs(monkeypatch):
    monkeypatch.chdir(STORED / "inputs")


def edit(path):
    """Another text with the same meaning."""
    with path.open("a", encoding="utf-8") as stream:
        stream.write("\nunused(X) :- unused(X).\n")


@pytest.fixture(scope="module")
def later_package(tmp_path_factory):
    """Every program with a fast path has changed, and there are a new program and a new theorem."""
    root = tmp_path_factory.mktemp("later")
    for folder in ("rules", "grammars"):
        shutil.copytree(shipped(folder), root / folder)
    for name in USES:
        edit(root / "rules" / f"{name}.lp")
    (root / "rules/later.lp").write_text("% A later program.\nsubject(S) :- triple(S, _, _).\n")
    shutil.copy(RULES / "theorems/theorem-2.lp", root / "rules/theorems/later-theorem.lp")
    return root / "logic_lgg"


@pytest.fixture
def grounded(monkeypatch):
    """The fingerprints of the programs that were handed to clingo."""
    seen, asp = set(), Program.asp

    def watched(program, *arguments, **options):
        seen.add(program.fingerprint)
        return asp(program, *arguments, **options)

    monkeypatch.setattr(Program, "asp", watched)
    return seen


def using(folder):
    return lambda **options: Reasoner(rules_dir=folder, **options)


@pytest.mark.parametrize("name", USES)
def test_the_rule_folder_gives_the_same_at_full_speed(name, later_package, grounded, monkeypatch, caplog):
    expected = USES[name](Reasoner).serialize("text")
    assert USES[name](using(RULES)).serialize("text") == expected
    monkeypatch.setattr("logic_lgg.files.shipped._PACKAGE", later_package)
    assert USES[name](using(RULES)).serialize("text") == expected
    stored = RuleLibrary(RULES).program(name).fingerprint
    assert stored != RuleLibrary().program(name).fingerprint
    assert stored not in grounded
    assert not [record for record in caplog.records if record.levelno >= logging.WARNING]


@pytest.mark.parametrize("name", [name for name in USES if "typed" not in name])
def test_an_edit_to_the_rule_folder_is_grounded(name, grounded, tmp_path):
    """So the test above would see a fast path that steps aside; and the old text still runs as it stands."""
    folder = shutil.copytree(RULES, tmp_path / "rules")
    edit(folder / f"{name}.lp")
    result, expected = USES[name](using(folder)), USES[name](Reasoner)
    assert RuleLibrary(folder).program(name).fingerprint in grounded
    assert len(result.serialize("text").splitlines()) == len(expected.serialize("text").splitlines())


def test_the_rule_folder_keeps_the_shortcut_to_a_summary():
    assert Reasoner(rules_dir=RULES).summarize("library.ttl").stats["shortcut"] is True


@pytest.mark.heavy
def test_the_rule_folder_passes_its_check():
    done = run("rules", "check", RULES)
    assert (done.returncode, done.stderr) == (0, "")
    assert {"owl-rl", "cover_graph", "theorems/theorem-1"} <= {
        line.split(":")[0] for line in done.stdout.splitlines()
    }


@pytest.mark.parametrize("named", sampled([["theorem-1", "later-theorem"], []]), ids=["two", "all"])
def test_verify_tries_stored_and_later_theorems(named, later_package, monkeypatch):
    monkeypatch.setattr("logic_lgg.files.shipped._PACKAGE", later_package)
    verification = Reasoner(rules_dir=RULES).verify(*named, scope=0, cases=1)
    claims = {claim["name"]: claim for claim in json.loads(verification.serialize("json"))["claims"]}
    assert {"later-theorem", *(named or (path.stem for path in RULES.glob("theorems/*.lp")))} <= claims.keys()
    assert not [
        name for name, claim in claims.items() if claim["counterexample"] and not claim["known_false"]
    ]


def test_the_stored_claim_is_still_refuted(tmp_path):
    """`test_interface.py` replays the stored counterexample."""
    verification = Reasoner().verify(STORED / "saturate-later.lp", counterexamples=tmp_path)
    assert verification.stats["counterexamples"] == 1
    assert {path.name for path in (tmp_path / "saturate-later").iterdir()} >= {"g1.ttl", "g2.ttl"}


@pytest.mark.heavy
def test_tables_keep_their_layout(database_url):
    import psycopg

    reasoner = Reasoner(database=database_url)
    layout = """SELECT column_name, data_type, is_nullable FROM information_schema.columns
        WHERE table_name = %s ORDER BY ordinal_position"""
    with psycopg.connect(database_url, autocommit=True) as server:
        server.execute((STORED / "table.sql").read_bytes())
        try:
            stored = reasoner.saturate("table:released")
            assert isomorphic(stored.graph, Reasoner().saturate("table.ttl").graph)
            reasoner.saturate("table.ttl").write("table:present")
            for query in (layout, "SELECT * FROM {} ORDER BY s, p, o"):
                old, new = (
                    server.execute(query.format(name), [name] * (query == layout)).fetchall()
                    for name in ("released", "present")
                )
                assert old == new != []
        finally:
            server.execute("DROP TABLE IF EXISTS released, present")


def test_the_list_calls_no_file_of_an_untouched_copy_edited():
    lines = run("rules", "list", "--rules-dir", RULES).stdout.splitlines()
    assert [line for line in lines if "(edited)" in line] == []
    assert "common" in [line.split()[0] for line in lines if "(older)" in line]
