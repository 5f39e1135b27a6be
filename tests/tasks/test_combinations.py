"""Options that meet: each of these joins features that have tests of their own."""

import json
import random

import pytest

from logic_lgg import LimitError, NoLggError, Reasoner, RuleError, parse_query
from logic_lgg.generalize.contrast import top as contrast
from logic_lgg.generalize.top import choice
from logic_lgg.model import OutOfBudget
from tests.rewriting.support import entailed, found, plain_store
from tests.support import EXAMPLES, run, sweep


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


SCHEMA = ":C rdfs:subClassOf :D . :p rdfs:subPropertyOf :q ; rdfs:range :C . :n0 a :C ; :p :n1 ."
ROWS = [*(f":n{number}" for number in range(20)), ":C", ":p", "rdf:_2", "1", "2", '"a"', '"b"@en', '"c"@en']


def long_values(pick):
    patterns = ["?v :q ?y", "?x :p ?v", "?v a :D", "?x ?p ?v", "?x a ?v", "?x :q :n3", "?v :p ?v", "?y :q ?x"]
    body = " . ".join(["?x :q ?y", pick.choice(patterns[:2]), *pick.sample(patterns, pick.randint(0, 2))])
    head, rows = pick.choice(["?x", "?v", "?x ?v"]), " ".join(pick.sample(ROWS, 22))
    return query(f"SELECT {head} {{ VALUES ?v {{ {rows} }} {body} }}")


@pytest.mark.heavy
def test_the_rows_of_a_long_values_are_taken_together(file):
    schema = file("schema.ttl", SCHEMA)
    reasoner, tables = Reasoner(ontology=schema), 0
    for seed in range(sweep(40)):
        pick = random.Random(seed)
        union = long_values(pick)
        triples = (
            f"{pick.choice(ROWS[:6])} {pick.choice([':p', ':q', 'a'])} {pick.choice(ROWS)} ." for _ in ROWS
        )
        data = file("data.ttl", "\n".join(triples))
        rewriting = reasoner.rewrite(union)
        assert found(plain_store(data), rewriting.serialize()) == entailed(reasoner, union, data)
        tables += rewriting.stats["rewriting"]["patterns"] < 22
        if seed < 2:
            declared = Reasoner(ontology=schema, declared=True).saturate(union)
            assert set(reasoner.saturate(union)) == set(declared)
    assert tables


def test_the_lgg_and_the_diff_of_long_values():
    def films(rows):
        return query(f"SELECT ?x {{ VALUES ?d {{ {' '.join(rows)} }} ?x a :Film ; :by ?d ; :in :fr }}")

    result = Reasoner().lgg(films(ROWS))
    assert not Reasoner().diff(result.query, query("SELECT ?x { ?x a :Film ; :by [] ; :in :fr }"))
    assert [len(set(map(str, each))) for each in result.origins.values()] == [1, len(ROWS)]
    changed = Reasoner().diff(films(ROWS[:-1]), films(ROWS[1:]))
    assert changed.minimal and changed.stats["only"] == [1, 1]


def test_top_has_a_result_though_the_try_at_the_whole_lgg_uses_up_the_time(file, monkeypatch):
    def endless(inputs, call):
        call.budget._end.time = 0  # which the budget of the whole call shares
        raise OutOfBudget("late")

    monkeypatch.setattr(choice, "WholeChain", endless)
    result = Reasoner().lgg(file("a.ttl", ":a :p :c ."), file("b.ttl", ":b :p :c ."), top=3)
    assert len(result) == 1 and not result.stats["least"]


def test_diff_top_keeps_what_it_has_when_time_runs_out(file, monkeypatch, caplog):
    def late(call, sides):
        raise OutOfBudget("late")

    monkeypatch.setattr(contrast, "both_excesses", late)
    more, less = file("a.ttl", ":a :p 1 ; :q 2 ."), file("b.ttl", ":a :p 1 .")
    assert Reasoner().diff(more, less, top=3).stats["only"] == [1, 0] and "cut short" in caplog.text
    with pytest.raises(LimitError):
        Reasoner().diff(less, less, top=3)


def test_no_lgg_names_the_option_that_dropped_the_patterns():
    with pytest.raises(NoLggError, match="that --only and --ignore leave"):
        Reasoner().lgg(query("SELECT ?x { ?x :p 1 }"), query("SELECT ?x { ?x :q 1 }"), only=":q")


def test_a_clash_in_a_query_shows_its_variables(file):
    rules = file("loops.lp", "% no-loops\n:- triple(X, _, X).")
    with pytest.raises(RuleError, match=r"\?x :p \?x"):
        Reasoner(rules).saturate(query("SELECT ?x { ?x :p ?x }"))
