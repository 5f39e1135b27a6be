"""What `--top` chooses, how it is written, and `--only` and `--ignore`."""

import json
import logging

import pytest

from logic_lgg import InputError, Reasoner
from tests.support import DATA, EXAMPLES, run, sampled

FARMS = EXAMPLES / "farms/north.ttl", EXAMPLES / "farms/south.ttl"
ONTOLOGY = EXAMPLES / "farms/ontology.ttl"


def rows(result):
    """The outline with single spaces, but with its indentation."""
    lines = result.serialize("text").splitlines()
    return [" " * (len(line) - len(line.lstrip())) + " ".join(line.split()) for line in lines]


def staff(name, number, kind="Nurse"):
    """More than is generalized whole."""
    people = (f":{name}{i} a :{kind} ; :at :{name}Ward{i % 4} ; :id '{name}{i}' ." for i in range(number))
    return " ".join([*people, *(f":{name}Ward{i} a :Ward ; :in :Leeds ." for i in range(5))])


def test_the_outline_joins_stars_and_counts_what_fits(file):
    result = Reasoner().lgg(file("a.ttl", staff("a", 120)), file("b.ttl", staff("b", 130)), top=5)
    assert rows(result)[1:] == [
        "a :Nurse 120 130",
        "  :at: a :Ward 4 of 5 4 of 5",
        "    :in: :Leeds",
        "  :id: something",
    ]


def test_the_rules_decide_what_is_shared(file):
    inputs = file("a.ttl", staff("a", 120)), file("b.ttl", staff("b", 130, "Doctor"))
    schema = (
        ":Nurse rdfs:subClassOf :Carer . :Doctor rdfs:subClassOf :Carer . :Carer rdfs:subClassOf :Agent ."
    )
    ontology = file("o.ttl", schema + " :Ward rdfs:subClassOf :Agent .")
    informed = Reasoner(ontology=ontology).lgg(*inputs, top=5).serialize()
    assert ":Carer" in informed and ":Agent" not in informed
    assert ":Carer" not in Reasoner("simple", ontology).lgg(*inputs, top=5).serialize()


def test_a_class_that_follows_is_shown_but_takes_no_triple():
    result = Reasoner(ontology=ONTOLOGY).lgg(*FARMS, top=8)
    assert "a farm 2 of 3 3 of 4" in rows(result)
    assert len(result) == 8 and "ex:Farm" not in result.serialize()


def test_lone_classes_are_said_only_if_nothing_else_is_shared(file):
    def typed(name):
        return file(f"{name}.ttl", " ".join(f":{name}{i} a :C{i % 9} ." for i in range(150)))

    assert len(Reasoner().lgg(typed("a"), typed("b"), top=3)) == 3


def test_an_lgg_that_fits_is_given_whole(tmp_path):
    inputs = sorted(EXAMPLES.glob("publications/*.ttl"))
    done = run("lgg", *inputs, "--top", 5, "--stats", tmp_path / "stats.json")
    assert done.stdout == Reasoner().lgg(*inputs).serialize()
    assert done.stderr.endswith("top 5, the whole lgg\n")
    assert json.loads((tmp_path / "stats.json").read_text())["least"] is True
    assert Reasoner().lgg(*inputs, top=4).stats["least"] is False


def test_too_few_patterns_for_the_answer_variables(file):
    query = file("q.rq", "SELECT ?a ?b ?c { ?a :p ?b . ?c :q ?d . ?d :r :e }")
    with pytest.raises(InputError, match="--top 1 is too small: it takes 2 patterns"):
        Reasoner().lgg(query, query, top=1)
    assert rows(Reasoner().lgg(query, query, top=2)) == ["?a", "  :p: ?b", "", "?c", "  :q: something"]


def test_a_query_takes_a_property_that_follows_before_a_variable(file):
    queries = [file(f"{p}.rq", f"SELECT ?x ?y {{ ?x :{p} ?y . ?z :near ?x }}") for p in ("owns", "runs")]
    ontology = file("o.ttl", ":owns rdfs:subPropertyOf :controls . :runs rdfs:subPropertyOf :controls .")
    assert rows(Reasoner(ontology=ontology).lgg(*queries, top=1)) == ["?x", "  :controls: ?y"]


@pytest.mark.parametrize("top", [0, -1, True, 2.5, "3"])
def test_top_is_a_positive_whole_number(top):
    with pytest.raises(InputError, match="--top is a whole number"):
        Reasoner().lgg(*FARMS, top=top)


def test_many_inputs_get_a_range(file):
    inputs = [file(f"{name}.ttl", staff(name, 5 + number)) for number, name in enumerate("abcdef")]
    assert "a :Nurse 5 to 10" in rows(Reasoner().lgg(*inputs, top=5))


@pytest.mark.parametrize("options", [{"top": 12}, {"top": 4, "only": "ex:grows"}])
def test_engines_agree(options):
    results = [
        Reasoner(ontology=ONTOLOGY, engine=name).lgg(*FARMS, **options) for name in ("clingo", "duckdb")
    ]
    assert results[1].stats["engine"] == "duckdb"
    assert rows(results[0]) == rows(results[1])


@pytest.mark.parametrize("engine", ["clingo", "duckdb"])
@pytest.mark.parametrize("prune", sampled(["core", "none"], every=3))
def test_only_and_ignore_apply_after_saturation(file, engine, prune, caplog):
    inputs = file("a.ttl", ":a :p 1 ; :r 2 ."), file("b.ttl", ":a :p 1 ; :r 2 .")
    reasoner = Reasoner(ontology=file("o.ttl", ":p rdfs:subPropertyOf :q ."), engine=engine, prune=prune)

    def properties(**options):
        return "".join(sorted(p[-1] for p in set(reasoner.lgg(*inputs, **options).graph.predicates())))

    assert properties(ignore=":p") == "qr"
    assert properties(only=":", ignore=[":q", ":r"]) == "p"
    with caplog.at_level(logging.WARNING):
        assert properties(only=":other") == ""
    assert "--only :other matches no property" in caplog.text


def test_only_drops_variable_properties_and_ignore_keeps_them(file):
    query = file("q.rq", "SELECT ?x { ?x :p 1 ; :q 2 ; ?any 3 }")
    assert len(Reasoner().lgg(query, query, only=":p")) == 1
    assert len(Reasoner().lgg(query, query, ignore=":p")) == 2


def test_an_outline_keeps_the_labels_that_are_ignored(file):
    inputs = [file(f"{name}.ttl", f":{name} :in :c . :c rdfs:label 'Leeds' .") for name in "ab"]
    assert "  :in: Leeds" in rows(Reasoner().lgg(*inputs, top=3, ignore="rdfs:"))


@pytest.mark.parametrize("length", [3, 120])
def test_an_exact_result_opens_with_its_constants(file, length):
    def graph(name):
        path = " ".join(f"_:n{i} :next{i} _:n{i + 1} ." for i in range(length))
        return file(f"{name}.ttl", f"{path} :{name} :plays :jazz ; :in :Leeds .")

    result = Reasoner().lgg(graph("a"), graph("b"))
    assert ":Leeds" in result.serialize("text").splitlines()[0]
    assert ("--top" in result.status) == (length > 100)


@pytest.mark.heavy
@pytest.mark.shared
def test_the_buildings():
    brick = DATA / "brick"
    result = Reasoner(ontology=brick / "ontology.ttl").lgg(brick / "rice.ttl", brick / "soda.ttl", top=25)
    assert rows(result)[1:6] == [
        "an AHU 4 5",
        "  Feeds: a VAV 4 of 8 229 of 243",
        "    Feeds: a HVAC Zone 4 of 8 229 of 243",
        "      Has part: a Room 66 of 90 229 of 243",
        "    Has point: an Air Temperature Sensor 93 of 169 229 of 236",
    ]
    assert "Relationship" not in result.serialize()
