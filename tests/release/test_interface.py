"""A program that was written against the release keeps working. Anything may be added, and nothing taken."""

import json
import re
from operator import attrgetter

import pytest
from rdflib import BNode, Graph, URIRef, Variable

import logic_lgg
from logic_lgg import InputError, Interrupted, LimitError, NoLggError, Query, Reasoner, RuleError, parse_query
from tests.release.recording import STORED, commands, outcome, signature

RELEASED = json.loads((STORED / "interface.json").read_bytes())
EX = "http://example.org/"
PAPERS = "conference.ttl", "journal.ttl"
QUERIES = "conference.rq", "journal.rq"
FILMS = ["dbr:Bicycle_Thieves", "dbr:The_Hawks_and_the_Sparrows"]
CALLS = {
    "lgg": (PAPERS, {}),
    "saturate": (PAPERS, {}),
    "prune": (PAPERS[:1], {}),
    "size": (PAPERS, {}),
    "entails": (PAPERS, {}),
    "answer": (("journal.rq", "journal.ttl"), {}),
    "precision": (QUERIES, {"data": PAPERS}),
    "explain": (("ex:VictorVianu a ex:Researcher", "journal.ttl"), {}),
    "ask": (("covered-values.lp", *PAPERS), {}),
    "verify": (("theorem-2",), {"scope": 0, "cases": 1}),
    "common": (("films.ttl",), {"resources": FILMS}),
    "summarize": (("library.ttl",), {}),
}
MAY_VARY = {"seconds", "shrunken_cover", "cases", "random", "nontrivial", "rules_fired", "excluded"}
"""Figures that tell how the work went. They keep their type."""


@pytest.fixture(autouse=True)
def among_the_inputs(monkeypatch):
    monkeypatch.chdir(STORED / "inputs")


@pytest.mark.parametrize(("name", "bases"), RELEASED["exported"].items())
def test_exported_names(name, bases):
    assert name in logic_lgg.__all__
    assert set(bases) <= {base.__name__ for base in getattr(getattr(logic_lgg, name), "__mro__", ())}


def unnamed(parameter):
    """No caller can use the name of these."""
    hidden = parameter["kind"] in ("POSITIONAL_ONLY", "VAR_POSITIONAL")
    return parameter | {"name": ""} if hidden else parameter


@pytest.mark.parametrize(("name", "released"), RELEASED["signatures"].items())
def test_signatures(name, released):
    present = signature(attrgetter(name)(logic_lgg))
    named = {parameter["name"]: parameter for parameter in present}
    for place, old in enumerate(released):
        if old["kind"] != "KEYWORD_ONLY":
            assert unnamed(old).items() <= unnamed(present.pop(0)).items(), place
        elif old["name"] in named:
            present.remove(new := named[old["name"]])
            assert old.items() <= new.items()
        else:  # and the next test passes it
            assert present[-1]["kind"] == "VAR_KEYWORD", old
    assert all("default" in added or added["kind"].startswith("VAR_") for added in present)


def defaults(name):
    return {p["name"]: p["default"] for p in RELEASED["signatures"][name] if "default" in p}


@pytest.mark.parametrize("method", CALLS)
def test_each_method_takes_every_keyword_and_returns_a_report(method, tmp_path):
    arguments, keywords = CALLS[method]
    call = getattr(Reasoner(**defaults("Reasoner") | {"ontology": "ontology.ttl"}), method)
    report = call(*arguments, **defaults(f"Reasoner.{method}") | keywords)
    report.write(tmp_path / "written", "text")
    assert (tmp_path / "written").read_text(encoding="utf-8") == report.serialize("text") != ""
    assert isinstance(report.status, str)
    assert {"engine", "seconds"} <= report.stats.keys()


def test_members_of_graphs_and_queries():
    result = Reasoner().lgg(PAPERS[0], Graph().parse(PAPERS[1]))
    assert isinstance(result, logic_lgg.Result) and isinstance(result.graph, Graph)
    assert (len(result), len(result.graph), result.minimal) == (5, 5, True)
    (paper,) = result.graph.subjects(URIRef(f"{EX}title"))
    assert tuple(result.origins[paper]) == (URIRef(f"{EX}i1"), URIRef(f"{EX}i2"))
    assert f"{EX}i1,{EX}i2" in result.explanation().serialize("csv")
    for format in ("turtle", "ntriples", "nt", "rdfxml", "xml", "jsonld", "json-ld", "text", "dot"):
        assert "hasAuthor" in result.serialize(format)

    query = Reasoner(ontology="ontology.ttl").lgg(*QUERIES).query
    assert isinstance(query, Query) and query.variables == (Variable("x"),)
    assert [pattern[:2] for pattern in query.patterns] == [(Variable("x"), URIRef(f"{EX}hasAuthor"))]
    assert query.prefixes["ex"] == EX
    assert parse_query(str(query)).patterns == Query(query.variables, query.patterns).patterns


def test_members_of_the_other_results():
    reasoner = Reasoner(ontology="ontology.ttl")
    assert isinstance(size := Reasoner().size(*PAPERS), int) and size == 16
    refused = reasoner.entails(QUERIES[1], QUERIES[0])
    assert not refused and len(refused.unmapped) == 1 and reasoner.entails(PAPERS[1], QUERIES[1])
    assert list(reasoner.answer("journal.rq", "journal.ttl")) == [(URIRef(f"{EX}i2"),)]
    assert not reasoner.answer("conference.rq", "journal.ttl")
    assert isinstance(count := reasoner.answer("journal.rq", "journal.ttl", count=True), int) and count == 1
    precision = reasoner.precision(*QUERIES, data=PAPERS)
    assert (precision.answers_without, precision.answers_with, precision.gain) == (4, 2, 0.5)
    proof = reasoner.explain("ex:i2 ex:hasAuthor ex:SergeAbiteboul", "journal.ttl")
    assert proof and proof.steps[-1].rule == "rdfs7"
    assert reasoner.ask("covered-values.lp", *PAPERS)["variety"][0][1] == 2
    assert len(reasoner.verify("theorem-2", scope=0, cases=1).outcomes) == 2

    common = Reasoner().common("films.ttl", resources=FILMS, matches=True)
    assert (common.depth, common.root, common.query.variables) == (2, BNode("x"), (Variable("x"),))
    assert common.root in set(common.graph.subjects()) and isinstance(common.matches, list)
    summary = Reasoner().summarize("library.ttl")
    assert len(summary) == len(summary.graph) and dict(iter(summary.mapping))
    assert summary.mapping.serialize("tsv")


def test_errors():
    with pytest.raises(InputError) as raised:
        parse_query("SELECT ?x {\n ?x }")
    assert raised.value.cause and raised.value.file and (raised.value.line, raised.value.column) == (2, 5)
    with pytest.raises(RuleError):
        Reasoner(rules="no-such-set")
    with pytest.raises(NoLggError):
        Reasoner().lgg("works.rq", "authors.rq")
    with pytest.raises(LimitError):
        Reasoner().lgg(*PAPERS, prune="none", max_triples=1)
    assert Interrupted(result := Reasoner().lgg(*PAPERS)).result is result


def test_flags_and_arguments():
    present = commands()
    for name, old in RELEASED["commands"].items():
        assert old["flags"].items() <= present[name]["flags"].items(), name
        assert present[name]["fewest"] <= old["fewest"] and present[name]["most"] >= old["most"], name


def losses(old, new, at=""):
    """Where `new` does not hold `old`. It may have further keys, and other blank node labels."""
    if type(old) is not type(new) and {type(old), type(new)} != {int, float}:
        yield f"{at}: {old!r} became {new!r}"
    elif isinstance(old, dict):
        for key, value in old.items():
            yield from losses(value, new[key], f"{at}/{key}") if key in new else [f"{at}/{key} is gone"]
    elif isinstance(old, list) and len(old) == len(new):
        for number, pair in enumerate(zip(old, new, strict=True)):
            yield from losses(*pair, f"{at}/{number}")
    elif at.rpartition("/")[2] not in MAY_VARY and unlabelled(old) != unlabelled(new):
        yield f"{at}: {old!r} became {new!r}"


def unlabelled(value):
    return re.sub(r"(_:|\?)\w+", r"\1", value) if isinstance(value, str) else value


@pytest.mark.parametrize("command", RELEASED["runs"])
def test_exit_status_json_and_stats(command, tmp_path):
    assert not list(losses(RELEASED["runs"][command], outcome(command, tmp_path)))


def test_a_loss_is_noticed():
    old = {"a": [1, "_:x"], "seconds": 1}
    assert not list(losses(old, {"a": [1, "_:y"], "seconds": 0.5, "b": 0}))
    for change in ({"a": [2, "_:x"]}, {"a": [True, "_:x"]}, {"a": [1]}, {"seconds": "1"}):
        assert list(losses(old, old | change))
    assert list(losses(old, {"seconds": 1})) == ["/a is gone"]
