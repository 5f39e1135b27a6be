"""What a page has besides its result: an overview, and the differences between the inputs."""

import html
import pickle
import re

import pytest

from logic_lgg import Reasoner, parse_query
from logic_lgg.errors import LggError
from logic_lgg.formats.pictures import markup
from logic_lgg.tasks.lgg import companions
from tests.formats.writing.samples import shops
from tests.support import EXAMPLES

VERSIONS = [EXAMPLES / "diff" / name for name in ("before.ttl", "after.ttl")]


@pytest.fixture(autouse=True)
def tables_only(monkeypatch):
    """Each drawing costs a process."""
    monkeypatch.setattr(markup, "_MOST_DRAWN", -1)


def tabs(result):
    return re.findall(r'role="tab">(.*?)<', result.serialize("html"))


def last_text(result):
    return html.unescape(
        re.sub("<.*?>", "", re.findall("<pre>(.*?)</pre>", result.serialize("html"), re.S)[-1])
    )


def test_a_short_difference_is_the_exact_one(monkeypatch):
    monkeypatch.chdir(EXAMPLES / "diff")
    names = [path.name for path in VERSIONS]
    result, difference = Reasoner().lgg(names), Reasoner().diff(*names)
    assert tabs(result) == ["Whole lgg", "Differences"]
    assert last_text(result) == last_text(difference) == difference.serialize().rstrip("\n")


def test_long_results_open_on_their_top(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = [path.name for path in shops(tmp_path)]
    result = Reasoner().lgg(names)
    turtle, twin = result.serialize(), pickle.loads(pickle.dumps(result))
    assert tabs(result) == ["Top 25", "Top 25 as text", "Whole lgg", "Differences"]
    assert last_text(result) == Reasoner().diff(*names, top=25).serialize().rstrip("\n")
    assert (twin.serialize("html"), result.serialize()) == (result.serialize("html"), turtle)
    assert tabs(Reasoner().diff(*names)) == ["Top 25", "Differences"]
    assert tabs(Reasoner().lgg(names, top=5)) == ["Top 5", "Top 5 as text", "Differences"]


@pytest.mark.parametrize("engine", ["clingo", "duckdb"])
def test_a_long_common_subsumer_opens_on_its_top(tmp_path, engine):
    facts = (f"<urn:{one}> <urn:p{n}> <urn:o{n}> .\n" for one in "ab" for n in range(40))
    (tmp_path / "a.nt").write_text("".join(facts))
    result = Reasoner(engine=engine).common(tmp_path / "a.nt", resources=["<urn:a>", "<urn:b>"])
    assert tabs(result)[::2] == tabs(pickle.loads(pickle.dumps(result)))[::2] == ["Top 25", "Whole result"]


def test_only_a_page_pays_for_its_tabs(tmp_path, monkeypatch):
    calls, find = [], companions.companions
    monkeypatch.setattr(companions, "companions", lambda *a, **k: calls.append(a) or find(*a, **k))
    result = Reasoner().lgg(shops(tmp_path))
    assert result.serialize("turtle") and result.serialize("dot") and not calls
    assert result.serialize("html") == result.serialize("html") and len(calls) == 1


def test_a_tab_that_cannot_be_had_is_reported(tmp_path, monkeypatch, caplog):
    def fail(*_):
        raise LggError("no time")

    monkeypatch.setattr(companions, "top_result", fail)
    assert tabs(Reasoner().lgg(shops(tmp_path))) == ["Whole lgg", "Differences"]
    assert "the page has no overview: no time" in caplog.text


def test_several_inputs_are_compared_in_pairs(tmp_path):
    for name in "abc":
        (tmp_path / f"{name}.rq").write_text(f"SELECT ?x {{ ?x <urn:p> <urn:{name}> }}")
    result = Reasoner().lgg(sorted(tmp_path.iterdir()))
    assert tabs(result)[1:] == ["a.rq vs b.rq", "a.rq vs c.rq", "b.rq vs c.rq"]


def test_a_difference_of_unions_has_a_panel_for_each_branch():
    one, other = (parse_query(f"SELECT ?x {{ ?x {path} 1 }}") for path in ("<urn:p>|<urn:q>", "<urn:r>"))
    page = Reasoner().diff(one, other).serialize("html")
    assert len(re.findall("<h2>only in", page)) == 3 and "branch 2" in page
