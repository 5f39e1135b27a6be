"""DOT, SVG and notebook cells, through the real Graphviz."""

import importlib.util
import sys
from xml.etree import ElementTree

import pygraphviz
import pytest

from logic_lgg import Reasoner
from logic_lgg.errors import LggError, LimitError
from logic_lgg.formats.pictures.graphviz import render
from logic_lgg.formats.writing import printable
from logic_lgg.model import Description, Terms
from logic_lgg.model.spelling import literal_text
from logic_lgg.results import Result
from tests.formats.writing.samples import EX, MARKUP, coded, lgg_of_papers, result_of


def drawn(result):
    """Each node and arrow of the SVG, by its label."""
    groups = ElementTree.fromstring(result.serialize("svg")).findall(".//{*}g/{*}g")
    return {" ".join(text.text for text in group.findall("{*}text")): group for group in groups}


def test_kinds_of_node_differ_in_shape_and_colour():
    graph = pygraphviz.AGraph(string=result_of(["?x p ?y", "?x p o", '?x p "text"'], ["?x"]).serialize("dot"))
    assert {node.attr["label"] for node in graph} == {"?x", "?y", "ex:o", '"text"'}
    assert len({(node.attr["shape"], node.attr["style"], node.attr["peripheries"]) for node in graph}) == 4
    assert len({node.attr["fillcolor"] for node in graph}) == 4


def test_what_stands_for_a_derived_triple_is_dashed():
    parts = drawn(lgg_of_papers())
    assert set(parts) == {"?x", "a", "ex:Paper", "?p", "?v1"}
    assert [name for name, part in parts.items() if part.find("*[@stroke-dasharray]") is not None] == ["a"]


def test_a_summary_shows_its_counts():
    terms = Terms()
    first, second = coded(["?n p ?m", "?n q ?m"], terms, {})
    counts = {first[0]: 1200, first[2]: 1, first: 3400, second: 5}
    summary = Result(Description([first, second], prefixes={"ex": EX}), terms, status="", counts=counts)
    assert set(drawn(summary)) == {"_:n 1,200 nodes", "_:m 1 node", "ex:p (3,400) ex:q (5)"}
    assert summary.serialize("text").splitlines()[0] == "_:n (1,200)  ex:p  _:m (1)  x 3,400"


def test_text_stays_text():
    values = [literal_text(text) for text in (MARKUP, "x" * 50_000, "&lt;\\G", "\\")]
    parts = drawn(result_of([("s", "p", value) for value in values]))
    assert {part.findtext("{*}title") for part in parts.values()} >= set(map(printable, values))
    assert {values[2], values[3]} <= set(parts)
    assert len(parts) == len(values) + 2
    assert max(map(len, parts)) < 200


def test_a_long_iri_is_folded_without_loss():
    iri = "<http://example.com/a/long/path/with_some_parts#AndThenAVeryLongNameWithoutAnyBreakInIt>"
    assert iri in {label.replace(" ", "") for label in drawn(result_of([("s", "p", iri)]))}


def test_large_results_are_not_drawn():
    large = result_of([f"s p o{n}" for n in range(3001)])
    with pytest.raises(LimitError, match=r"3,001 triples are too many to draw.*--format html"):
        large.serialize("svg")
    assert large.serialize("dot").count("->") == large.serialize("html").count("<tr data-triples") == 3001
    assert "only the first 30 of 3,001" in large._repr_html_()


def test_a_slow_layout_is_stopped():
    with pytest.raises(LimitError, match="no layout within"):
        render("digraph { a -> b }", 0.001)


def test_a_notebook_gets_a_picture_without_script_or_ids():
    html = lgg_of_papers()._repr_html_()
    assert "<svg" in html and "<script" not in html and " id=" not in html


def test_without_pygraphviz(monkeypatch, tmp_path):
    monkeypatch.setattr(importlib.util, "find_spec", lambda _: None)
    monkeypatch.setenv("PATH", str(tmp_path))
    result = result_of(["s p o"])
    with pytest.raises(LggError, match="pip install pygraphviz"):
        result.serialize("svg")
    for html in (result.serialize("html"), result._repr_html_()):
        assert "<table>" in html and "pip install pygraphviz" in html

    program = tmp_path / "dot"
    code = (
        "print(pygraphviz.AGraph(string=sys.stdin.read()).draw(format=sys.argv[1][2:], prog='dot').decode())"
    )
    program.write_text(f"#!{sys.executable}\nimport pygraphviz, sys\n{code}\n")
    program.chmod(0o755)
    assert set(drawn(result)) == {"ex:s", "ex:p", "ex:o"}


def test_a_picture_brings_its_background_to_a_dark_page():
    svg = ElementTree.fromstring(lgg_of_papers().serialize("svg"))
    assert svg.find("{*}g/{*}polygon").get("fill") == "white"


def test_a_notebook_gets_any_other_result_as_text(tmp_path):
    (tmp_path / "a.ttl").write_text('<urn:s> <urn:p> "<b>" .')
    html = Reasoner().explain('<urn:s> <urn:p> "<b>"', tmp_path / "a.ttl")._repr_html_()
    assert "<pre>&lt;urn:s&gt; &lt;urn:p&gt; &quot;&lt;b&gt;&quot;" in html and "<b>" not in html
