"""Reading graphs: formats are found from content, terms have one spelling, and errors have a place."""

import subprocess
import sys

import pytest

from logic_lgg.formats.reading import read, read_together
from logic_lgg.model import Terms, unknowns_of
from logic_lgg.model.settings import ReadOptions
from logic_lgg.model.spelling import XSD
from tests.formats.reading.support import error, lines
from tests.support import DATA, ROOT

TRIPLE = '<http://e/s> <http://e/p> "v"'
SYNTAXES = {
    "turtle": '@prefix e: <http://e/> . e:s e:p "v" .',
    "turtle like sparql": 'PREFIX e: <http://e/>\nPREFIX select: <http://e/>\nselect:s e:p "v" .',
    "ntriples": f"# a dump\n{TRIPLE} .\n",
    "nquads": f"{TRIPLE} <http://e/g> .\n{TRIPLE} _:g .\n",
    "trig": f'@prefix e: <http://e/> . e:g {{ e:s e:p "v" }} {{ {TRIPLE} }}',
    "rdfxml": '<r:Description xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:e="http://e/"'
    ' r:about="http://e/s" e:p="v"/>',
    "jsonld": '[{"@context": {"e": "http://e/"}, "@id": "e:g", "@graph": {"@id": "e:s", "e:p": "v"}}]',
}


@pytest.mark.parametrize(
    "name", ["a", "A.TTL", "a.owl", "a.n3", "a.txt", "a.nt", "a.json", "a.rq", "-é #?%.nq.gz"]
)
@pytest.mark.parametrize("syntax", SYNTAXES)
def test_content_decides_the_format(save, syntax, name):
    assert lines(save(SYNTAXES[syntax], name)) == [TRIPLE]


@pytest.mark.parametrize("syntax", ["turtle", "trig", "rdfxml", "jsonld"])
def test_prefixes_are_those_of_the_file(save, syntax):
    assert read(save(SYNTAXES[syntax]), Terms()).prefixes["e"] == "http://e/"


@pytest.mark.parametrize("ending", [f"{TRIPLE} <http://e/g> .", f"{TRIPLE}, 'v' .", f"{{ {TRIPLE} }}"])
def test_a_file_may_show_its_format_late(save, ending):
    assert lines(save(f"{TRIPLE} .\n" * 3000 + ending, "a.nt")) == [TRIPLE]


def test_a_stated_format_is_for_inputs_of_its_kind(save):
    assert lines(save("ASK {}", "q.rq"), input_format="turtle") == ["()"]
    assert lines(save(TRIPLE + ".", "a.nt"), input_format="sparql") == [TRIPLE]


def test_a_stated_format_is_not_second_guessed(save):
    assert error(save(SYNTAXES["turtle"]), input_format="N-Triples").startswith("1:1: ")
    assert error(save(""), input_format="turtel") == "unknown input format 'turtel'; did you mean 'turtle'?"


@pytest.mark.parametrize("name", ["a.ttl", "a.nt", "a.rdf", "a.jsonld", "a"])
@pytest.mark.parametrize("content", ["", " \n", "\ufeff", "# nothing\n", "[]", "{}"])
def test_empty_graph(save, told, name, content):
    assert lines(save(content, name)) == []
    assert told().endswith("holds no triples")


def test_each_constant_has_one_spelling_that_keeps_its_lexical_form(save):
    objects = (
        f'"a", "a"^^<{XSD}string>, "b"@EN-gb, "b"@en-GB, 01, 1, 1.50, 1.00000000000000000001e0, "\\u00e9"'
    )
    assert [line.split(" ", 2)[2] for line in lines(save(f"<a:s> <a:p> {objects} ."))] == [
        '"a"',
        '"b"@en-gb',
        f'"01"^^<{XSD}integer>',
        f'"1"^^<{XSD}integer>',
        f'"1.50"^^<{XSD}decimal>',
        f'"1.00000000000000000001e0"^^<{XSD}double>',
        '"é"',
    ]


def test_unknowns_are_fresh_and_carry_only_written_labels(save):
    hashed = "c374391d278c4688ad70153d4c404f6b"
    path, terms = save(f"_:ann <a:p> [], _:{hashed} ."), Terms()
    assert lines(path) == ["?ann <a:p> _1", f"?ann <a:p> ?{hashed}"]
    assert len(unknowns_of([*read(path, terms).triples, *read(path, terms).triples])) == 6


def test_relative_iris(save):
    path = save("<#s> <p> <../o> .", "my file.ttl")
    assert lines(path, base="http://e/a/b") == ["<http://e/a/b#s> <http://e/a/p> <http://e/o>"]
    assert lines(path)[0].startswith(f"<{path.as_uri()}#s> ")
    assert error(path, base="here").startswith("the base 'here' is not an absolute IRI")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("@prefix e: <a:> .\ne:s e:p f:o .", "2:9: the prefix f: has not been declared"),
        ("@prefix e: <a:> .\ne:g { e:s e:p e:o }\ne:s e:p f:o .", "3:9: the prefix f:"),
        (f"{TRIPLE} .\n<a:s> <a:p> <a:b c> .", "2:13: invalid IRI code point ' '; --lenient"),
        ('<a:s> <a:p> "<<" .\n<< <a:s> <a:p> <a:o> >> <a:p> 1 .', "2:1: triple terms and annotations"),
        ("<a:s> <a:p> 1 .\n<a:s> <a:p> 2 {| <a:p> 3 |} .\n\n", "2:15: triple terms and annotations"),
        ("<a:s> <a:p> " + "<<( <a:s> <a:p> " * 100_000, "1:13: triple terms and annotations"),
        ('<a:s> <a:p> "a"@ar--rtl .', "1: literals with a text direction"),
        (f"{TRIPLE} .\n<<<<<<< HEAD\n", "2: this is the mark of an unresolved merge conflict"),
        (f'<a:s> <a:p> "{"x" * 17_000_000}" .', "1: a term is longer than the limit of 16 MB"),
        ("@prefix e: <a:> .\ne:s e:p e:o", "2:12: the file ends in the middle of a statement"),
        ("@prefix e: <a:> .\n{ ?x e:p ?y } => { ?x e:q ?y } .", "2:1: N3 rules are not read"),
        ("name,age\nAnn,3\n", "1: unknown format: no graph or query starts with 'name,age'"),
        ("Prefix(:=<http://e/>)\nOntology(", "2: bad OWL functional syntax: unexpected end of file"),
        ("Prefix: e: <http://e/>\nOntology: <http://e/>", "this is OWL Manchester syntax"),
    ],
    ids=lambda value: value[:30],
)
def test_errors_name_the_place_and_the_cause(save, content, message):
    assert error(save(content)).startswith(message)


def test_turtle_may_nest_without_limit(save):
    assert len(lines(save("<a:s> <a:p> " + "[ <a:p> " * 20_000 + "1" + "]" * 20_000 + " ."))) == 20_001


def test_imports_get_a_note(save, told):
    path = save("<a:o> <http://www.w3.org/2002/07/owl#imports> <http://e/other> .")
    assert len(lines(path)) == 1
    assert (
        told() == f"{path}: owl:imports <http://e/other> is not followed; pass a local copy with --ontology"
    )


def test_reading_a_graph_file_imports_neither_rdflib_nor_lark(save):
    script = (
        "import sys; from logic_lgg.formats.reading import read; from logic_lgg.model import Terms;"
        "read(sys.argv[1], Terms()); print({'rdflib', 'lark'} & set(sys.modules))"
    )
    output = subprocess.check_output([sys.executable, "-c", script, save(TRIPLE + ".")], cwd=ROOT, text=True)
    assert output == "set()\n"


@pytest.mark.shared
@pytest.mark.parametrize(
    ("file", "triples"), [("dbpedia/ontology.nt", 30_318), ("dbpedia/dbpedia50.nt.gz", 76_313)]
)
def test_real_files(file, triples):
    assert len(read(DATA / file, Terms(), ReadOptions()).triples) == triples


def test_imports_that_are_at_hand_get_no_note(save, told):
    owl = "PREFIX owl: <http://www.w3.org/2002/07/owl#>\n"
    data = save(owl + "<a:o> owl:imports <http://e/a>, <http://e/b/2>, <http://e/c>, <http://e/d> .", "data")
    a = save(owl + "<http://e/a#> a owl:Ontology ; owl:imports <http://e/b> .", "a")
    b = save(owl + "<http://e/b> a owl:Ontology ; owl:versionIRI <http://e/b/2> .", "b")
    terms, options = Terms(), ReadOptions()
    read(data, terms, options, read_together([a, b], terms, options))
    assert told() == (
        f"{data}: owl:imports <http://e/c> and 1 more are not followed; pass local copies with --ontology"
    )
