"""What a user is told about the programs that they have edited."""

import logging
import random
import shutil

import pytest

from logic_lgg import Reasoner
from logic_lgg.programs import RuleLibrary
from logic_lgg.programs.rewriting import renamed
from logic_lgg.stores import choice
from tests.engines.test_fingerprints import Restyled
from tests.support import EXAMPLES, ROOT, run

GRAPHS = EXAMPLES / "publications/conference.ttl", EXAMPLES / "publications/journal.ttl"
ONTOLOGY = EXAMPLES / "queries/ontology.ttl"
FILMS = (EXAMPLES / "films/three.txt").read_text().splitlines()[1:]
REAL_EDIT = "\nunused(X) :- is_iri(X).\n"


@pytest.fixture
def notes(caplog):
    caplog.set_level(logging.INFO, "logic_lgg")
    return lambda: [message for message in caplog.messages if " edited" in message]


@pytest.fixture
def copy(tmp_path):
    def edited(*names, source=ROOT / "rules", addition=REAL_EDIT):
        folder = shutil.copytree(source, tmp_path / "rules")
        for name in names:
            with (folder / f"{name}.lp").open("a", encoding="utf-8") as stream:
                stream.write(addition)
        return folder

    return edited


def common(reasoner):
    return reasoner.common(EXAMPLES / "films/films.ttl", resources=FILMS)


@pytest.mark.parametrize("name", ["background", "cover_graph", "homomorphism", "stand_ins"])
def test_the_cost_is_told_once(name, copy, notes):
    folder = copy(name)
    reasoner = Reasoner(rules_dir=folder)
    reasoner.lgg(*GRAPHS), reasoner.size(*GRAPHS)
    (note,) = notes()
    assert note.startswith(f"{folder / name}.lp is edited, so its fast path is off: ")


def test_the_cost_of_an_edited_summary(copy, notes):
    folder = copy("summaries/weak", "summaries/strong")
    Reasoner(rules_dir=folder).summarize(GRAPHS[0], kind="weak")
    cost, unused = notes()
    assert "weak.lp is edited, so its fast path is off" in cost
    assert unused == f"{folder}/summaries/strong.lp is edited, but this command did not use it"


@pytest.mark.parametrize("large", [choice.LARGE, 1])
def test_an_edit_that_the_command_does_not_use(large, copy, notes, monkeypatch):
    monkeypatch.setattr(choice, "LARGE", large)
    folder = copy("cover_graph", "entailment/owl-rl")
    reasoner = Reasoner(rules_dir=folder)
    common(reasoner), reasoner.saturate(GRAPHS[0])
    files = f"{folder}/cover_graph.lp, {folder}/entailment/owl-rl.lp"
    assert notes() == [f"{files} are edited, but this command did not use them"]


def test_an_edit_that_reads_the_whole_ontology(copy, notes):
    folder = copy("background", addition="saturated(S, P, O) :- together(S, P, O).")
    Reasoner(ontology=ONTOLOGY, rules_dir=folder).saturate(GRAPHS[0])
    (note,) = notes()
    assert "it may read any triple of the ontology" in note


def test_a_rule_that_ends_the_incremental_closure(copy, notes, caplog):
    rule = '% counted\ntriple(S, "rdf:type", "rdfs:Resource") :- triple(S, _, _), X = 1..2.'
    reasoner = Reasoner(ontology=ONTOLOGY, rules_dir=copy("entailment/rdfs-core", addition=rule))
    reasoner.lgg(*GRAPHS)
    (note,) = (message for message in caplog.messages if "fast path" in message)
    assert "rdfs-core.lp:36: rule 'counted' is beyond plain Datalog" in note


def test_an_included_file_is_used(copy, notes):
    Reasoner("rdfs", rules_dir=copy("entailment/rdf")).saturate(GRAPHS[0])
    (note,) = notes()
    assert "rdf.lp is edited, so its fast path is off: clingo grounds all the rules" in note


@pytest.mark.parametrize("name", ["rdfs-core", "owl-rl"])
def test_a_restyled_rule_set_keeps_its_joins_and_is_not_the_users(name, tmp_path, caplog):
    caplog.set_level(logging.INFO, "logic_lgg")
    rules = RuleLibrary().entailment(name)
    helpers = {each: f"my_{each[0]}" for each in rules.defines - {("triple", 3)}}
    restyle = Restyled(random.Random(0))
    lines = [str(restyle(renamed(rule, helpers).statement)) for rule in rules.rules[::-1]]
    (tmp_path / "entailment").mkdir()
    (tmp_path / f"entailment/{name}.lp").write_text("\n".join(lines), encoding="utf-8")
    reasoner = Reasoner(name, rules_dir=tmp_path)
    assert len(reasoner.saturate(GRAPHS[0])) == len(Reasoner(name).saturate(GRAPHS[0]))
    assert reasoner._knowledge.saturator._joins and not caplog.messages


def test_an_encoding_is_not_for_the_shipped_programs(caplog):
    caplog.set_level(logging.INFO, "logic_lgg")
    RuleLibrary(encoding="cp1252").program("background")
    assert not caplog.messages and not RuleLibrary().path("background").read_bytes().isascii()


def test_a_broken_file_that_is_not_used_does_no_harm(copy, notes):
    Reasoner(rules_dir=copy("common", addition="broken(")).lgg(*GRAPHS)
    assert "common.lp is edited, but" in notes()[0]


@pytest.mark.parametrize("source", [ROOT / "rules", ROOT / "tests/release/stored/rules"])
def test_no_note_for_a_copy_whose_meaning_is_unedited(source, copy, notes):
    names = [path.relative_to(source).with_suffix("") for path in source.rglob("*.lp")]
    reasoner = Reasoner(rules_dir=copy(*names, source=source, addition="% mine\n"))
    reasoner.saturate(GRAPHS[0]), reasoner.lgg(*GRAPHS), common(reasoner)
    assert not notes()


def test_a_released_program_is_no_edit_of_a_later_one(copy, notes, monkeypatch, tmp_path):
    copy("theorems/theorem-2", "entailment/owl-rl")
    monkeypatch.setattr("logic_lgg.files.shipped._PACKAGE", tmp_path / "logic_lgg")
    Reasoner(rules_dir=ROOT / "tests/release/stored/rules").saturate(GRAPHS[0])
    assert not notes()


def test_under_declared_an_edit_costs_nothing_more(copy, notes):
    Reasoner(rules_dir=copy("stand_ins"), declared=True).lgg(*GRAPHS)
    assert not notes()


@pytest.mark.heavy
def test_on_the_command_line(copy):
    done = run("lgg", *GRAPHS, "--rules-dir", "rules", cwd=copy("stand_ins", "common").parent)
    assert done.stderr.startswith("note: rules/stand_ins.lp is edited, so its fast path is off")
    assert "note: rules/common.lp is edited, but this command did not use it\n" in done.stderr
