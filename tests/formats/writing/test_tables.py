"""Tables in the SPARQL results formats, as others read them."""

import csv
import io
import json

import pyoxigraph
import pytest
from hypothesis import given
from hypothesis import strategies as st
from rdflib import BNode, Literal

from logic_lgg.formats.writing import Display
from logic_lgg.model import Terms
from logic_lgg.model.spelling import literal_parts, literal_text
from logic_lgg.results import Table
from tests.formats.writing.samples import EX, MARKUP, iris, literals


def table_of(rows, columns=("a", "b")):
    terms = Terms()
    coded = [[terms.constant(text) for text in row] for row in rows]
    return Table(columns, coded, Display(terms, {"ex": EX}), status="status")


def csv_rows(table):
    return list(csv.reader(io.StringIO(table.serialize("csv"), newline="")))[1:]


@given(st.lists(st.tuples(iris | literals, literals), max_size=5))
def test_rows_read_back(rows):
    table = table_of(rows)
    for name in ("tsv", "json"):
        format = pyoxigraph.QueryResultsFormat.from_extension(name)
        assert [
            tuple(map(str, row)) for row in pyoxigraph.parse_query_results(table.serialize(name), format)
        ] == rows
    values = [[text[1:-1] if text[0] == "<" else literal_parts(text)[0] for text in row] for row in rows]
    assert csv_rows(table) == values == [list(map(str, row)) for row in table]
    assert len(table.serialize("text").splitlines()) == len(table) + 1


def test_blank_nodes_with_one_label_stay_apart_and_text_is_a_literal():
    terms = Terms()
    one, other = terms.unknown("n"), terms.unknown("n")
    table = Table(["a", "b"], [(one, "日本"), (other, "x"), (one, "y")], Display(terms), status="")
    assert list(table) == [
        (BNode("n"), Literal("日本")),
        (BNode("n2"), Literal("x")),
        (BNode("n"), Literal("y")),
    ]
    assert table.serialize("tsv").splitlines()[2] == '_:n2\t"x"'


def test_wide_letters_are_aligned():
    assert table_of([('"日本"', f"<{EX}x>")]).serialize().splitlines() == ["?a      ?b", '"日本"  ex:x']


@pytest.mark.parametrize(("rows", "verdict"), [([()], True), ([], False)])
def test_no_columns_is_yes_or_no(rows, verdict):
    table = table_of(rows, ())
    assert json.loads(table.serialize("json")) == {"head": {}, "boolean": verdict}
    assert {table.serialize(name).strip() for name in ("text", "tsv", "csv")} == {str(verdict).lower()}


def test_csv_holds_no_formula(caplog):
    formulas, data = ["=1+1", " =A1", "@SUM(A1)", "-2+cmd|' /c x'!A0"], ["-5", "+49 (30) 123", "@ada", ""]
    formulas += ["+1+1", "-A1", "+B2&C2", "\t-1*2", "@A1", "-E1", "+1-555-0100"]
    data += ["+1", "-1.5E-3", "-.5", "-INF", "-", "1+1", "a=b"]
    table = table_of([[literal_text(text)] for text in formulas + data], ["a"])
    assert csv_rows(table) == [["'" + text] for text in formulas] + [[text] for text in data]
    assert "formulas (11)" in caplog.text


@pytest.mark.parametrize("format", Table.formats)
def test_no_control_character_reaches_a_terminal(format):
    class Terminal(io.BytesIO):
        def isatty(self):
            return True

    terms, terminal = Terms(), Terminal()
    row = [terms.constant(literal_text(MARKUP)), MARKUP]
    Table(["a", "b"], [row], Display(terms), status="", headings=[MARKUP, "b"]).write(terminal, format)
    assert terminal.getvalue().decode().replace("\n", "").replace("\t", "").isprintable()


def test_a_notebook_shows_the_first_rows_as_text():
    html = table_of([(literal_text(MARKUP), f"<{EX}x>")] * 40)._repr_html_()
    assert html.count("<td>ex:x</td>") == 30 and "first 30 of 40 rows" in html
    assert "<script" not in html and "&lt;b&gt;&amp;amp;" in html
