"""CONSTRUCT rules derive what Oxigraph constructs, and are named and refused like any others."""

import pyoxigraph
import pytest

from logic_lgg import Reasoner, RuleError
from logic_lgg.programs import RuleLibrary, catalog
from tests.support import run

PROLOGUE = "PREFIX : <urn:x:> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>\n"
DATA = (
    PROLOGUE
    + """:a :age 17 ; :knows :b ; :name "Ann" ; :born "1949-12-31"^^xsd:date ; a :C .
    :b :age 18 ; :knows :c, :b ; :name "Bob"@en ; :born "1950-01-01"^^xsd:date .
    :c :age 17.5 ; :likes :a ; :name 'it\\'s "C"' .
    :d :age 5000000000 ; :knows :a ; :done true . :e :age :a ."""
)
PATTERNS = [
    *(f"?x :age ?y FILTER (?y {sign} 18)" for sign in ("<", "<=", "=", "!=", ">=", ">")),
    "?x :age ?y FILTER (!(?y < 17.5) && !(?y > 4294967296))",
    "?x :age ?y FILTER (!(?y >= 18 || ?y = 17))",
    '?x :born ?y FILTER (?y < "1950-01-01"^^xsd:date)',
    "?x :age ?a . ?y :age ?b FILTER (?a > ?b)",
    "?x :age ?a . ?y :age ?b FILTER (?a = ?b)",
    "?x :knows ?y FILTER (?x != ?y)",
    "?x :knows ?y FILTER (sameTerm(?x, ?y) || ?y = :a)",
    "?x :age ?y FILTER (?y IN (17, 18.0, :a)) FILTER (?x NOT IN (:b))",
    "?x :age ?y FILTER isIRI(?y)",
    "?x :age ?y FILTER (!isIRI(?y) && datatype(?y) != xsd:decimal)",
    """?x :name ?y FILTER (?y > "B" || ?y = 'Bob'@EN)""",
    '''?x :name """it's "C\\"""" ; :likes ?y''',
    "?x :done true ; :knows [ a :C ; :knows ?y ] ;",
    "?x :knows _:n . _:n :knows ?y . [] :likes ?x",
    "?x :knows/^:knows|:likes ?y",
    "?x (:knows|:likes)+ ?y",
    "?x :knows*/:likes? ?y . ?x :name ?n",
    "{ ?x :knows ?y } UNION { ?x :likes ?y } UNION { ?x :done ?z }",
    "{ ?x :knows ?y } UNION { ?x :likes ?y ; :age ?a } FILTER (!bound(?a))",
    "?x :age ?y FILTER NOT EXISTS { ?x :knows ?z }",
    "?x :age ?y FILTER EXISTS { ?z :age ?a FILTER (?a > ?y) }",
    "VALUES (?x ?n) { (:a 17) (:b 17) } ?x :age ?n ; ?p $y VALUES ?p { :knows :name }",
    "?x :knows ?y } VALUES ?y { :a :c",
    "?x :age ?X BIND (?X AS ?y) BIND (:k AS ?é) # } CONSTRUCT {\n",
]


def lines(text):
    return {line for line in text.splitlines() if "<urn:x:out>" in line}


@pytest.mark.parametrize("pattern", PATTERNS)
def test_a_rule_derives_what_its_query_constructs(tmp_path, pattern):
    query = f"{PROLOGUE}CONSTRUCT {{ ?x :out ?y }} WHERE {{ {pattern} }}"
    (tmp_path / "my.rq").write_text(query, encoding="utf-8")
    (tmp_path / "d.ttl").write_text(DATA)
    store = pyoxigraph.Store()
    store.load(DATA, pyoxigraph.RdfFormat.TURTLE)
    expected = lines(store.query(query).serialize(format=pyoxigraph.RdfFormat.N_TRIPLES).decode())
    result = Reasoner(rules=tmp_path / "my.rq").saturate(tmp_path / "d.ttl")
    assert lines(result.serialize("ntriples")) == expected != set()


SEVERAL = f"""{PROLOGUE}
# adult: eighteen or more.
CONSTRUCT {{ ?x a :Adult }} WHERE {{ ?x :age ?age FILTER (?age > 17.9) }}

# voter
PREFIX : <urn:y:>
BASE <http://example.org/a/>
construct {{ ?x a :Voter ; <../in> :roll }} {{ ?x a <urn:x:Adult> }} ;
CONSTRUCT {{ ?x a :Known }} {{ [] <urn:x:knows> ?x }}
"""


@pytest.mark.parametrize("name", ["my.rq", "my.txt"])
def test_rules_have_the_names_and_lines_of_their_queries(tmp_path, name):
    (path := tmp_path / name).write_text(SEVERAL)
    (data := tmp_path / "d.ttl").write_text(DATA)
    rules = RuleLibrary().entailment(path).rules
    assert [(rule.name, rule.line) for rule in rules] == [
        ("adult", 4),
        ("voter", 9),
        ("voter", 9),
        (f"{name}:10", 10),
    ]
    proof = Reasoner(rules=path).explain("<urn:x:b> <http://example.org/in> <urn:y:roll>", data)
    assert [step.rule for step in proof.steps] == [None, "adult", "voter"]
    assert proof.steps[1].conditions == ("value_less(17.9, 18)",)
    assert not Reasoner(rules=path, without="adult").explain("<urn:x:b> a <urn:y:Voter>", data)


def test_a_prefix_may_be_given_and_helpers_say_what_they_are_about(tmp_path):
    (tmp_path / "my.rq").write_text(
        "CONSTRUCT { ?x my:out ?y } { ?x my:knows+ ?y FILTER EXISTS { ?y my:done ?z } }"
    )
    (data := tmp_path / "d.ttl").write_text(DATA.replace(":knows :a", ":knows :d"))
    reasoner = Reasoner(rules=tmp_path / "my.rq", prefix={"my": "urn:x:"})
    assert lines(reasoner.saturate(data).serialize("ntriples")) == {"<urn:x:d> <urn:x:out> <urn:x:d> ."}
    shown = run("rules", "show", "my.rq", "--prefix", "my=urn:x:", cwd=tmp_path).stdout
    assert 'triple(X, "my:out", Y) :- path_knows(X, Y), exists_done(Y).' in shown


def test_what_is_shown_is_a_rule_file_that_means_the_same(tmp_path):
    queries = (
        f"# r{n}\nCONSTRUCT {{ ?x :out ?y }} {{ {pattern} }}" for n, pattern in enumerate(PATTERNS[5:24:3])
    )
    (path := tmp_path / "my.rq").write_text(PROLOGUE + "\n".join(queries))
    (copy := tmp_path / "my.lp").write_text("\n".join(catalog.text_of(RuleLibrary(), str(path))))
    first, second = (
        [(r.name, r.code) for r in RuleLibrary().entailment(file).rules] for file in (path, copy)
    )
    assert first == second


@pytest.mark.parametrize(
    ("text", "line", "message"),
    [
        ("SELECT * { ?x :p ?y }", 2, "a rule is written  CONSTRUCT"),
        ("CONSTRUCT WHERE { ?x :p ?y }", 2, "derives only what it matches"),
        ("CONSTRUCT { ?x :q [] } { ?x :p ?y }", 2, "cannot construct a blank node"),
        ("CONSTRUCT { ?x :q/:q ?y } { ?x :p ?y }", 2, "cannot hold a path"),
        (
            "CONSTRUCT { ?x :q ?agee }\n{ ?x :p ?age }",
            2,
            "no pattern gives ?agee a value; did you mean '?age'?",
        ),
        ("CONSTRUCT { ?x :q ?y }\n{ ?x :p ?y\nFILTER (?z > 1) }", 4, "no pattern gives ?z a value"),
        ("CONSTRUCT { ?x :q ?y }\n{ ?x :p ?y\nOPTIONAL { ?x :r ?z } }", 4, "cannot use OPTIONAL"),
        ("CONSTRUCT { ?x :q ?y }\n{ ?x :p ?y\nFILTER (YEAR(?y) < 1950) }", 4, "compare the date itself"),
        ("CONSTRUCT { ?x :q ?y }\n{ ?x :p ?y\nFILTER regex(?y, 'a') }", 4, "cannot use the function regex"),
        ("CONSTRUCT { ?x :q ?y }\n{ ?x :p ?y\nFILTER (?y + 1 > 2) }", 4, "cannot use arithmetic"),
        ("CONSTRUCT { ?x :q ?y }\n{ ?x :p ?y\nFILTER (?y < :a) }", 4, "an IRI has none"),
        ("CONSTRUCT { ?x :q ?y }\n{ ?x :p (1 ?y) }", 3, "cannot use a list"),
        ("CONSTRUCT { ?x :q ?y }\n{ ?x :p ?y\nFILTER (?y) }", 4, "must be a comparison"),
        ("CONSTRUCT { ?x :q ?y }\n{ ?x :p ?y\nFILTR (?y > 1) }", 4, "did you mean 'FILTER'?"),
        ("CONSTRUCT { ?x :q ?y }\n{ ?x :p ?y\n?y :p ?x }", 4, "is a full stop missing"),
        ("CONSTRUCT { ?x :q ?y }\n{ ?x rdffs:label ?y }", 3, "did you mean 'rdfs'?"),
        ("CONSTRUCT { ?x :q ?y }\n{ ?x <p> ?y }", 3, "not an absolute IRI"),
        ("CONSTRUCT { ?x :q ?y }\n{ ?x :p 'a\\q', ?y }", 3, "cannot hold the escape"),
        ("CONSTRUCT { ?x :q ?y }\n{ ?x :p ?y", 3, "is a bracket missing?"),
        ("CONSTRUCT { ?x :q ?y }\n{ ?x :p ?y FILTER (false) }", 2, "can construct nothing"),
        ("\nCONSTRUCT { ?x :q ?y } { ?x :p ?y" + " FILTER (?y >= 1)" * 10 + "}", 3, "more than 1,000 rules"),
        (
            "\n# odd\nCONSTRUCT { ?x :q ?y } { ?x :p ?y FILTER NOT EXISTS { ?x :q ?y } }",
            4,
            "rule 'odd' negates",
        ),
    ],
)
def test_refusal(tmp_path, text, line, message):
    (path := tmp_path / "my.rq").write_text(PROLOGUE + text)
    with pytest.raises(RuleError) as raised:
        RuleLibrary().entailment(path)
    assert (raised.value.file, raised.value.line) == (str(path), line) and message in raised.value.cause
