"""DOT, SVG and notebook cells, through the real Graphviz."""

import importlib.util
import sys
from xml.etree import ElementTree

import pygraphviz
import pytest

from logic_lgg import Reasoner
from logic_lgg.errors import LggError, LimitError
from logic_lgg.formats.pictures.graphviz import render
from logic_lgg.formats.writing import WELL_KNOWN_PREFIXES, printable
from logic_lgg.model import Description, Terms
from logic_lgg.model.spelling import RDFS, literal_text
from logic_lgg.results import Result
from tests.formats.writing.samples import EX, MARKUP, coded, lgg_of_papers, result_of
from tests.support import EXAMPLES


def drawn(result):
    """Each node and arrow of the SVG, by its text."""
    groups = ElementTree.fromstring(result.serialize("svg")).findall("{*}g/{*}g")
    return {" ".join(filter(None, map(str.strip, texts(group)))): group for group in groups}


def texts(group):
    return [text.text or "" for text in group.findall(".//{*}text")]


def tooltips(result):
    return {title.text for title in ElementTree.fromstring(result.serialize("svg")).findall(".//{*}title")}


def test_kinds_of_node_differ_in_border_and_colour():
    result = result_of(["?x p ?y", "?x p o", '?x p "text"', '"text" a C'], ["?x"])
    graph = pygraphviz.AGraph(string=result.serialize("dot"))
    assert len(graph) == len({(node.attr["style"], node.attr["peripheries"]) for node in graph}) == 4
    assert len({node.attr["fillcolor"] for node in graph}) == 4


def test_classes_and_values_are_inside_their_box():
    result = result_of(["s a C", "s a D", 's p "v"', "s q o", 'o p "v"', "C q D"])
    assert set(drawn(result)) == {'ex:s a ex:C ex:D ex:p "v"', 'ex:o ex:p "v"', "ex:q", "ex:C", "ex:D"}
    assert result.serialize("dot").count("->") == 2


def test_a_fan_is_folded_and_what_joins_nodes_is_not():
    fan = [f"?x p o{n}" for n in range(60)]
    result = result_of([*fan, "?x q ?shared", "?y q ?shared"])
    (box,) = (name for name in drawn(result) if name.startswith("_:x"))
    assert {f"ex:o{n}" for n in range(60)} < set(box.split()) and "_:shared" in drawn(result)
    assert result.serialize("dot").count("->") == 2


def test_what_is_derived_is_told_apart(tmp_path):
    (tmp_path / "a.ttl").write_text(
        f"@prefix : <{EX}> . @prefix rdfs: <{RDFS}> .:C rdfs:subClassOf :D . :p rdfs:subPropertyOf :q ."
    )
    (tmp_path / "b.ttl").write_text(f"@prefix : <{EX}> . :s a :C ; :p :o .")
    parts = drawn(Reasoner(ontology=tmp_path / "a.ttl").saturate(tmp_path / "b.ttl"))
    dashed = [name for name, part in parts.items() if part.find("*[@stroke-dasharray]") is not None]
    italic = parts[":s a :C :D"].findall(".//{*}text[@font-style='italic']")
    assert dashed == [":q"] and [text.text for text in italic if text.text.strip()] == [":D"]


def test_labels_stand_for_opaque_iris(tmp_path):
    head = f"@prefix : <{EX}> . @prefix rdfs: <{RDFS}> ."
    for name in "ab":
        (tmp_path / f"{name}.ttl").write_text(
            f"{head} :{name} a :Q11 ; :P57 :Q7, :Q8 ."
            ':Q7 rdfs:label "Roma"@it, "Rome"@en . :Q8 rdfs:label "Rome" .'
        )
    (tmp_path / "o.ttl").write_text(f'{head} :Q11 rdfs:label "film" . :P57 rdfs:label "set in" .')
    reasoner = Reasoner(ontology=tmp_path / "o.ttl")
    result = reasoner.lgg(tmp_path / "a.ttl", tmp_path / "b.ttl", ignore="rdfs:label")
    for picture in (*map(result.serialize, ("dot", "svg", "html")), result._repr_html_()):
        for part in ("film", "set in", "Rome (:Q7)", "Rome (:Q8)", "What a.ttl and b.ttl have in common"):
            assert part in picture
    assert not any("P57" in name for name in drawn(result))
    assert {f"<{EX}{name}>" for name in ("Q11", "P57", "Q7")} <= tooltips(result)
    assert "set in" in reasoner.summarize(tmp_path / "a.ttl").serialize("dot")


def test_a_wikidata_property_takes_the_label_of_its_entity(tmp_path):
    wd, wdt = (WELL_KNOWN_PREFIXES[name] for name in ("wd", "wdt"))
    facts = "".join(f"<{wd}Q{n}> <{wdt}P57> <{wd}Q9> ." for n in (1, 2))
    (tmp_path / "a.ttl").write_text(f'{facts} <{wd}P57> <{RDFS}label> "director" .')
    common = Reasoner().common(tmp_path / "a.ttl", resources=["wd:Q1", "wd:Q2"])
    for result in (common, Reasoner().saturate(tmp_path / "a.ttl")):
        assert 'label=" director "' in result.serialize("dot")


def test_the_compared_resources_are_named():
    films = sorted((EXAMPLES / "films").glob("*.ttl"))
    result = Reasoner().common(films, resources=["dbr:Bicycle_Thieves", "dbr:La_Strada"])
    assert any(name.startswith("_:x dbr:Bicycle_Thieves and La Strada") for name in drawn(result))
    assert "<h1>What dbr:Bicycle_Thieves and La Strada have in common" in result.serialize("html")


def test_a_summary_shows_its_counts():
    terms = Terms()
    first, second = coded(["?n p ?m", "?n q ?m"], terms, {})
    counts = {first[0]: 1200, first[2]: 1, first: 3400, second: 5}
    summary = Result(Description([first, second], prefixes={"ex": EX}), terms, status="", counts=counts)
    assert set(drawn(summary)) == {"_:n 1,200 nodes", "_:m 1 node", "ex:p (3,400) ex:q (5)"}
    assert summary.serialize("text").splitlines()[0] == "_:n (1,200)  ex:p  _:m (1)  x 3,400"


def test_text_stays_text():
    values = [literal_text(text) for text in (MARKUP, "x" * 50_000, "&lt;\\G", "\\")]
    result = result_of([("s", "p", value) for value in values])
    (box,) = drawn(result).values()
    assert tooltips(result) >= set(map(printable, values))
    assert {values[2], values[3]} <= set(texts(box)) and sum(map(len, texts(box))) < 400
    assert len(pygraphviz.AGraph(string=result.serialize("dot"))) == 1


def test_a_label_stays_text():
    result = result_of([("p", f"<{RDFS}label>", literal_text('<b>&lt;\\N"];')), "s p o"])
    assert '<b>&lt;\\N"];' in drawn(result) and "<b>" not in result.serialize("html")


def test_a_long_name_is_folded_without_loss():
    name = "with_some_parts_AndThenAVeryLongNameWithoutAnyBreakInIt"
    result = result_of([("s", "p", f"<http://example.com/path#{name}>")])
    assert name in {label.replace(" ", "") for label in drawn(result)}
    assert f"<http://example.com/path#{name}>" in tooltips(result)


def test_large_results_are_not_drawn():
    large = result_of([f"s{n} p o{n}" for n in range(3001)])
    with pytest.raises(LimitError, match=r"3,001 triples are too many to draw.*--format html"):
        large.serialize("svg")
    assert large.serialize("dot").count("->") == large.serialize("html").count("<tr data-triples") == 3001
    assert "only the first 30 of 3,001" in large._repr_html_()


def test_a_slow_layout_is_stopped():
    with pytest.raises(LimitError, match="no layout within"):
        render(["digraph { a -> b }"], 0.001)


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
