"""Options that meet: each of these joins features that have tests of their own."""

import json

import pytest

from logic_lgg import LimitError, Reasoner, parse_query
from tests.support import EXAMPLES, run


def query(text):
    return parse_query(text, prefix={"": "http://e/"})


@pytest.mark.parametrize("top", [1, 5])
@pytest.mark.parametrize("body", ["?x a :C ; :p ?y", "?x a :C ; :p ?k"])
def test_top_keeps_a_column_that_values_fixes(top, body):
    inputs = [query(f"SELECT ?x ?k {{ VALUES ?k {{ :c }} {body} ; {more} }}") for more in (":q 1", ":r 2")]
    result = Reasoner().lgg(*inputs, top=top)
    assert len(result) <= top and str(result.query.branches[0].head[1]) == "http://e/c"
    assert all(Reasoner().entails(one, result.query) for one in inputs)


def test_a_variable_property_with_a_literal_is_no_label():
    inputs = [query(f"SELECT ?x {{ ?x ?p 1 ; ?q 1, 2 ; ?r 3 ; {more} }}") for more in (":q 4", ":r 4")]
    result = Reasoner().lgg(*inputs, top=3)
    assert "?x" in result.serialize("dot") and "?x" in result.serialize("text")


def test_rewrite_takes_an_engine_and_a_timeout():
    folder = EXAMPLES / "queries"
    reasoner = Reasoner(ontology=folder / "ontology.ttl")
    given = "rewrite", folder / "journal.rq", "--ontology", folder / "ontology.ttl"
    with pytest.raises(LimitError):
        reasoner.rewrite(folder / "journal.rq", timeout=1e-9)
    done = run(*given, "--engine", "duckdb", "--timeout", "60")
    assert done.stdout == reasoner.rewrite(folder / "journal.rq").serialize()


def test_learn_writes_its_matches_to_a_json_file(tmp_path):
    given = "-r", ":George", "-r", ":Mia", "-r", ":Charlotte", "--not", ":Louise", "--not", ":Harry"
    run("learn", EXAMPLES / "aunts" / "family.ttl", *given, "-o", tmp_path / "found.json")
    (match,) = json.loads((tmp_path / "found.json").read_text())["results"]["bindings"]
    assert match["x"]["value"].endswith("Archie")
