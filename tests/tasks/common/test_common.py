"""`Reasoner.common` on files."""

import io
import json
from itertools import permutations

import pyoxigraph
import pytest
from rdflib import BNode, Graph, URIRef
from rdflib.compare import isomorphic

from logic_lgg import InputError, NoLggError, Reasoner, RuleError
from tests.support import DATA, ROOT
from tests.tasks.common.support import FILMS, REASONER, THREE, common, graph, is_graph


def test_the_examples_of_the_paper():
    two = REASONER.common(FILMS[0], resources=THREE[:2])
    assert is_graph(two, "[] a dbo:Film ; dbp:director [] ; dbp:language dbr:Italian_language .")
    assert two.minimal and isinstance(two.root, BNode) and set(two.graph.subjects()) == {two.root}
    results = [REASONER.common(FILMS[0], resources=order) for order in permutations(THREE)]
    assert is_graph(results[0], "[] a dbo:Film ; dbp:director [] ; dbp:language [] .")
    assert len({result.serialize() for result in results}) == 1


def test_a_shared_constant_is_described_while_chaining_but_not_in_the_output():
    data = ":a :by :d . :b :by :d . :c :by :e . :d :born :rome . :e :born :rome ."
    assert is_graph(common(data), "[] :by :d .")
    assert is_graph(common(data, ":a :b :c"), "[] :by [ :born :rome ] .")
    assert is_graph(common(data, ":a :b :c", depth=1), "[] :by [] .")


def test_what_a_shared_constant_satisfies_is_not_said_again_of_an_unknown():
    data = ":a :with :c, :d . :b :with :c, :e . :c a :Actor . :d a :Actor . :e a :Actor ."
    assert is_graph(common(data), "[] :with :c .")


def test_cycles_end_at_any_depth():
    result = common(":a :p :c . :c :p :a . :b :p :d . :d :p :e . :e :p :b .", depth=10**9)
    assert (len(result), result.depth, len(set(result.graph.objects()))) == (6, 10**9, 6)


def test_one_resource_twice_gives_its_description():
    assert is_graph(common(":a :p :c, :a ; :q [ :r 1 ] .", ":a <urn:x:a>"), "_:x :p :c, _:x ; :q [ :r 1 ] .")


@pytest.mark.parametrize("options", [{}, {"prune": "none"}, {"greedy": True}])
def test_a_resource_that_is_also_a_property_stays_an_iri_there(options):
    assert is_graph(common(":a :a :b .", ":a :a", **options), "[] :a :b .")


@pytest.mark.parametrize("engine", ["clingo", "duckdb"])
@pytest.mark.parametrize(("prune", "expected"), [("core", "[] a :B, :C ."), ("full", "[] a :B .")])
def test_the_ontology_is_used(engine, prune, expected):
    reasoner = Reasoner(ontology=graph(":A rdfs:subClassOf :B . :B rdfs:subClassOf :C ."), engine=engine)
    assert is_graph(common(":a a :A . :b a :B .", reasoner=reasoner, prune=prune), expected)


@pytest.mark.parametrize("prune", ["none", "core", "full"])
@pytest.mark.parametrize("options", [{}, {"incoming": True}, {"any_property": True}, {"greedy": True}])
def test_the_query_finds_the_resources_and_the_matches_in_a_store(prune, options):
    data = """:name rdfs:range xsd:string, :Name . :a :name "A" ; :p :c . :b :name "B" ; :p :d .
        :e :name "E" ; :p :c . :f :name "F" . :c :q 1 . :d :q 1 . :z :r :a, :b, :e ."""
    store = pyoxigraph.Store()
    store.load(REASONER.saturate(graph(data)).serialize("ntriples"), pyoxigraph.RdfFormat.N_TRIPLES)
    result = common(data, prune=prune, matches=True, **options)
    answers = {row[0].value for row in store.query(result.serialize("sparql"))}
    assert answers == {"urn:x:a", "urn:x:b", "urn:x:e"}
    assert result.matches == [URIRef("urn:x:e")]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"ignore": ":p"}, "[] :pq 2 ; o:r 3 ."),
        ({"ignore": "o:"}, "[] :p 1 ; :pq 2 ."),
        ({"only": ["http://o.example/", ":p"]}, "[] :p 1 ; o:r 3 ."),
        ({"only": ":", "ignore": "<urn:x:pq>"}, "[] :p 1 ."),
        ({"only": ":in", "incoming": True}, ":z :in [] ."),
    ],
)
def test_the_choice_of_relevant_triples(options, expected):
    data = ":a :p 1 ; :pq 2 ; o:r 3 . :b :p 1 ; :pq 2 ; o:r 3 . :z :in :a, :b ."
    assert is_graph(common(data, **options), expected)


def test_a_choice_that_selects_nothing_is_reported(caplog):
    common(":a :director :c . :b :director :c .", ignore=":directer")
    assert "--ignore :directer matches no property of the data; did you mean :director?" in caplog.text
    with pytest.raises(InputError, match="no input declares the prefix 'nope:'"):
        common(":a :p :b .", only="nope:p")


def test_any_property_gives_a_query():
    result = common(":a :wrote :c . :b :directed :c .", any_property=True)
    assert "?x ?p :c ." in result.serialize()
    assert result.serialize("text") == "?x\n  any property: :c\n"
    with pytest.raises(InputError, match="variable as a property"):
        result.serialize("turtle")


def test_greedy_takes_the_best_partner_and_does_not_grow():
    data = ":a :p [ :q 1 ; :r 1 ] . :b :p [ :q 2 ], [ :q 1 ; :r 2 ; :s 1 ], [ :r 1 ] ."
    assert len(common(data)) == 7
    assert is_graph(common(data, greedy=True), "[] :p [ :q 1 ; :r [] ] .")


def test_nothing_in_common():
    result = common(":a :p 1 . :b :q 2 .")
    assert len(result.graph) == 0 and "?x ?p ?v" in result.serialize("sparql")
    with pytest.raises(NoLggError):
        common(":a :p :b .").serialize("sparql")


def test_matches_leave_each_format_valid(caplog):
    result = REASONER.common(*FILMS, resources=THREE[:2], matches=True)
    strada = "http://dbpedia.org/resource/La_Strada"
    for format, parser in (("turtle", "turtle"), ("ntriples", "nt"), ("rdfxml", "xml")):
        text = result.serialize(format)
        assert isomorphic(Graph().parse(data=text, format=parser), result.graph)
        assert (strada in text) == (format != "rdfxml")
    assert "rdfxml has no place for the matches" in caplog.text
    assert result.serialize("tsv") == f"?x\n<{strada}>\n"
    assert json.loads(result.serialize("json"))["results"]["bindings"][0]["x"]["value"] == strada
    assert "_:x" in result.serialize("dot")
    with pytest.raises(InputError, match="add --matches"):
        REASONER.common(*FILMS, resources=THREE).write(io.BytesIO(), "tsv")


def test_the_outline_names_what_occurs_twice_and_tells_labels_apart():
    data = """:a :p _:c ; :q _:c ; :r :e, :f . :b :p _:d ; :q _:d ; :r :e, :f . _:c :s :a . _:d :s :b .
        :z :t :a, :b . :e rdfs:label "Paris"@en, "Parigi"@it . :f :name "Paris" .
        :r rdfs:label "r\\u001B\\nr" ."""
    assert common(data, incoming=True, ignore=["rdfs:", ":name"]).serialize("text").splitlines() == [
        "?x",
        "  r\\u001B r: Paris (:e)",
        "  r\\u001B r: Paris (:f)",
        "  is :t of: :z",
        "  :p: ?v1",
        "    :s: ?x",
        "  :q: ?v1",
    ]


def test_the_outline_shortens_an_iri_that_has_neither_label_nor_prefix():
    data = " ".join(f":{x} <http://far.example/ns#home> <http://far.example/S%C3%A8te> ." for x in "ab")
    assert common(data).serialize("text") == "?x\n  home: Sète\n"


def test_an_edited_program_is_followed(tmp_path):
    shipped = (ROOT / "rules" / "common.lp").read_text(encoding="utf-8")
    edited = shipped.replace("left(X, P, O1), right(Y, P, O2).", "left(X, P, O1), right(Y, P, O2), O1 = O2.")
    (tmp_path / "common.lp").write_text(edited, encoding="utf-8")
    result = common(":a :p 1 ; :q 1 . :b :p 1 ; :q 2 .", reasoner=Reasoner(rules_dir=tmp_path))
    assert is_graph(result, "[] :p 1 .")


@pytest.mark.parametrize("triple", ['R, "rdf:type", own', 'R, "rdf:type", 99999', '"v", "rdf:type", R'])
def test_an_edited_program_cannot_write_what_was_not_found(triple, tmp_path):
    shipped = (ROOT / "rules" / "common.lp").read_text(encoding="utf-8")
    (tmp_path / "common.lp").write_text(f"{shipped}written({triple}) :- final_root(R).", encoding="utf-8")
    with pytest.raises(RuleError, match=r"common\.lp.*written/3"):
        common(":a :p 1 . :b :p 1 .", reasoner=Reasoner(rules_dir=tmp_path))


def test_a_json_file_without_matches_holds_the_graph(tmp_path):
    result = common(":a :p 1 . :b :p 1 .")
    result.write(tmp_path / "common.json")
    assert (tmp_path / "common.json").read_text() == result.serialize("jsonld")


@pytest.mark.parametrize(
    ("resources", "options", "message"),
    [
        (THREE[:1], {}, "two or more resources"),
        (THREE, {"depth": 0}, "1 or more"),
        (THREE, {"depth": "2"}, "not '2'"),
        ([*THREE, "_:b1"], {}, "a resource needs an IRI"),
        ([*THREE, "dbr:\udcff"], {}, "is not in"),
        ([*THREE, " "], {}, "expected an IRI"),
        ([*THREE, "dbr:bicycle_theives"], {}, r"is not in .*; did you mean dbr:Bicycle_Thieves\?"),
        ([*THREE, "Italia"], {}, "did you mean dbr:Italy"),
        ([*THREE, "dbx:Zzz"], {}, "no input declares the prefix 'dbx:'"),
        ([*THREE, *(f"dbr:Zzz{n}" for n in range(7))], {}, "nor are 2 more"),
    ],
)
def test_bad_requests(resources, options, message):
    with pytest.raises(InputError, match=message):
        REASONER.common(*FILMS, resources=resources, **options)


@pytest.mark.shared
def test_two_countries_of_mondial(caplog):
    reasoner = Reasoner(base="http://www.semwebtech.org/mondial/10/countries/")
    result = reasoner.common(DATA / "mondial" / "mondial-europe.n3", resources=["A/", "CH/"], depth=1)
    assert (len(result), result.minimal, caplog.text) == (82, True, "")
    assert "  :neighbor: Liechtenstein\n" in result.serialize("text")
