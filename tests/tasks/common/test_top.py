"""What `common` puts first, whom it leaves out, and how it explains itself."""

import logging
import pickle

import pytest
from rdflib import URIRef

from logic_lgg import InputError, Reasoner
from tests.support import DATA, run
from tests.tasks.common.support import FILMS, common, graph, is_graph

# All have :usual, half have :half, and three have :rare. Only a and b are made by someone from :town.
CROWD = (
    "".join(
        f":n{n} a :Thing ; :has :usual {', :half' * (n % 2)} ; :by :m{n} . :m{n} :in :t{n} ."
        for n in range(30)
    )
    + "".join(f":{x} a :Thing ; :has :usual, :half ; :won :rare ; :by :m{x} ." for x in "abc")
    + ":ma :in :town . :mb :in :town . :mc :in :t1 ."
)
SCHEMA = ":A rdfs:subClassOf :B . :B rdfs:subClassOf :C . :p rdfs:subPropertyOf :q ."


def lines(result):
    return [" ".join(line.split()) for line in result.serialize("text").splitlines()]


def test_what_is_rare_is_chosen_and_counted():
    result = common(CROWD, top=4)
    assert lines(result) == [
        "resources that fit",
        "?x 2",
        "a :Thing 33",
        ":won: :rare 3",
        ":by: something 2",
        ":in: :town 2",
    ]
    assert result.stats["least"] is False
    assert is_graph(common(CROWD, top=1), "[] :won :rare .")


@pytest.mark.parametrize("format", ["text", "turtle", "ntriples", "sparql", "rule"])
def test_the_whole_result_starts_with_what_is_rare(format):
    text = common(CROWD, ":a :c").serialize(format)
    assert text.index("Thing") < text.index("rare") < text.index("half") < text.index("usual")


def test_a_long_result_names_top():
    values = ", ".join(f":v{n}" for n in range(40))
    assert "--top" in common(f":a :p {values} . :b :p {values} .").status
    assert "--top" not in common(CROWD).status


@pytest.mark.parametrize("as_ontology", [False, True])
def test_no_line_is_abstract_or_restates_another(as_ontology):
    data = """:a a :A ; :p :k ; :r :a1 . :b a :A ; :p :k ; :r :b1 . :k :in :land .
        :a1 :back :a . :b1 :back :b .
        :a :s 1 ; :t 1 ; :u 1 . :b :s 2 ; :t 2 ; :u 2 . :c a :C ; :q :k ."""
    reasoner = Reasoner(ontology=graph(SCHEMA) if as_ontology else None)
    result = common(data + SCHEMA * (not as_ontology), reasoner=reasoner, top=6, prune="core")
    assert is_graph(result, "[] a :A ; :p :k ; :r [] ; :s [] ; :t [] ; :u [] .")


def test_top_keeps_to_the_relevant_triples():
    assert is_graph(common(CROWD, top=1, only=":has"), "[] :has :half .")
    assert "town" not in common(CROWD, top=4, depth=1).serialize("ntriples")
    assert is_graph(common(CROWD + ":z :likes :a, :b .", top=1, incoming=True), ":z :likes [] .")


def test_top_is_the_same_in_a_database():
    assert lines(common(CROWD, top=4, reasoner=Reasoner(engine="duckdb"))) == lines(common(CROWD, top=4))


def test_top_can_be_rewritten():
    reasoner = Reasoner(ontology=graph(":got rdfs:subPropertyOf :won ."))
    data = CROWD.replace(":won", ":got", 1)
    query = common(data, reasoner=reasoner, top=1, rewrite=True).serialize("sparql")
    assert {str(row[0]) for row in graph(data).query(query)} == {"urn:x:a", "urn:x:b", "urn:x:c"}


@pytest.mark.parametrize("top", [None, 3])
def test_outliers_that_hide_each_other_are_found_among_hundreds(top):
    data = "".join(f":r{n} :kind :good ; :size :big ; :tag :t{n % 7}, :u{n % 11} ." for n in range(280))
    odd = [f"urn:x:odd{n:02}" for n in range(20)]
    data += "".join(f"<{iri}> :kind :bad ; :tag :t1 ." for iri in odd)
    result = common(data, " ".join([*odd, *(f":r{n}" for n in range(280))]), at_least=250, top=top)
    assert is_graph(result, "[] :kind :good ; :size :big ; :tag [] .")
    assert result.stats["outliers"] == odd
    assert result.status.startswith("280 of 300 resources")
    assert "\noutliers: 20\n  :odd00\n" in result.serialize("text")
    assert "\n# outliers: 20\n# <urn:x:odd00>\n" in result.serialize("sparql")


def test_a_note_names_a_resource_that_costs_most_of_the_result(caplog):
    caplog.set_level(logging.INFO)
    common(CROWD, ":a :b :c :n1")
    common(CROWD, ":a :ma")
    assert "alone" not in caplog.text
    common(CROWD, ":a :b :c :ma")
    assert ":ma alone lacks 5 of the 5 facts that the others share; try --at-least 3" in caplog.text


def test_near_matches_say_what_they_lack_and_are_no_matches():
    result = common(CROWD, matches=True)
    assert result.matches == []
    assert result.near_matches[:2] == [
        (URIRef("urn:x:c"), [":by / :in: :town"]),
        (URIRef("urn:x:n11"), [":by / :in: :town", ":won: :rare"]),
    ]
    assert "nearest:\n  :c\n    lacks :by / :in: :town\n" in result.serialize("text")
    assert result.serialize("tsv") == "?x\n"
    assert result.serialize("turtle").endswith("\n# matches: 0\n")
    assert common(CROWD, ":a :c", matches=True).near_matches == []


def test_a_pickled_result_keeps_its_counts_and_origins():
    result = common(CROWD, ":a :b :ma", top=4, at_least=2, matches=True)
    copy = pickle.loads(pickle.dumps(result))
    assert (lines(copy), copy.origins, copy.outliers) == (lines(result), result.origins, result.outliers)


def test_explain_as_a_table_alone():
    done = run("common", *FILMS, "-r", "dbr:La_Strada", "-r", "dbr:Rio_Bravo", "--explain", "--format", "csv")
    row = "_:director,http://dbpedia.org/resource/Federico_Fellini,http://dbpedia.org/resource/Howard_Hawks"
    assert row in done.stdout.splitlines()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"top": 0}, "--top is a whole number"),
        ({"at_least": True}, "--at-least is a whole number"),
        ({"at_least": 3}, "--at-least 3 is more than the 2 distinct resources"),
    ],
)
def test_bad_numbers(options, message):
    with pytest.raises(InputError, match=message):
        common(CROWD, **options)


@pytest.mark.shared
@pytest.mark.heavy
@pytest.mark.parametrize("codes", ["D F", "D F A I E"])
def test_mondial_countries_get_a_query_that_few_others_answer(codes):
    countries = [f"http://www.semwebtech.org/mondial/10/countries/{code}/" for code in codes.split()]
    result = Reasoner().common(DATA / "mondial/mondial-europe.n3", resources=countries, top=10, matches=True)
    assert len(result) == 10
    assert len(result.matches) <= 1


def test_the_whole_result_is_not_tried_where_too_much_surrounds_a_resource(monkeypatch):
    data = ":a :p :c, :d, :e . :b :p :c, :f ."
    assert common(data, top=3).stats["least"] is True
    monkeypatch.setattr("logic_lgg.tasks.common.top._MOST_AROUND", 2)
    result = common(data, top=3)
    assert result.stats["least"] is False
    assert is_graph(result, "[] :p :c .")
