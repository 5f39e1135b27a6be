"""What is written, what is refused, and when the note is given."""

import logging
import random

import pytest

from logic_lgg import InputError, Reasoner, RuleError, parse_query
from logic_lgg.engines.fast_paths import FINGERPRINTS
from logic_lgg.rewriting import NOTE
from tests.rewriting.support import entailed, found, plain_store
from tests.rewriting.test_generated import PROLOGUE, axiom
from tests.support import EXAMPLES, run

ONTOLOGY = EXAMPLES / "queries" / "ontology.ttl"
PAPERS = EXAMPLES / "queries" / "conference.rq", EXAMPLES / "queries" / "journal.rq"
PLAIN = """@prefix ex: <http://example.org/> .
ex:a a ex:ConfPaper ; ex:hasContactAuthor ex:p . ex:b a ex:JourPaper ; ex:hasAuthor ex:q ."""
TRANSITIVE = '% deep: at any depth.\ntriple(X, ":in", Z) :- triple(X, ":in", Y), triple(Y, ":in", Z).'


def asked(text):
    return parse_query(PROLOGUE + text)


def body(result):
    return " ".join(result.serialize().partition("WHERE {")[2].split()[:-1])


def names(rows):
    return sorted(" ".join(value.rpartition("/")[2] for value in row) for row in rows.elements())


@pytest.mark.parametrize("prune", ["full", "core", "none"])
def test_an_lgg_finds_the_answers_of_its_inputs_on_a_plain_store(prune, file, caplog):
    store, reasoner = plain_store(file("data.ttl", PLAIN)), Reasoner(ontology=ONTOLOGY, prune=prune)
    with caplog.at_level(logging.INFO):
        result = reasoner.lgg(*PAPERS, rewrite=True)
        assert names(found(store, result.serialize())) == ["a", "b"] and NOTE not in caplog.text
        assert body(result) == "?x ex:hasAuthor|ex:hasContactAuthor [] ."
        assert len(found(store, reasoner.lgg(*PAPERS).serialize())) < 2 and NOTE in caplog.text


def test_the_commands(file):
    store = plain_store(file("data.ttl", PLAIN))
    done = run("rewrite", PAPERS[1], "--ontology", ONTOLOGY)
    assert names(found(store, done.stdout)) == ["b"] and "rewritten as 2 patterns" in done.stderr
    assert done.stdout.startswith("# Assumes that the data adds no schema triples")
    reasoner = Reasoner(ontology=ONTOLOGY)
    for method in (reasoner.prune, reasoner.saturate):
        assert method(PAPERS[1], rewrite=True).serialize() == done.stdout


def test_only_a_query_is_rewritten_and_only_as_sparql(file):
    graph = file("g.ttl", ":a :p :b .")
    with pytest.raises(InputError, match="--rewrite is for queries"):
        Reasoner().prune(graph, rewrite=True)
    with pytest.raises(InputError, match="this is a graph"):
        Reasoner().rewrite(graph)
    with pytest.raises(InputError, match="a rewritten query cannot be written as 'rule'"):
        Reasoner().rewrite(PAPERS[0]).serialize("rule")


@pytest.mark.parametrize(
    ("text", "answers"),
    [
        ("SELECT ?s { ?s :p ?v . ?v a :C }", ["a", "b"]),
        ("SELECT ?v { ?v a :C }", ["c", "i"]),
        ("SELECT ?v { ?s :p ?v . ?v a :C }", ["c"]),
        ("SELECT ?c { :C rdfs:subClassOf ?c }", ["D", "_"]),
        ("SELECT ?c (?c AS ?d) { :c a ?c }", ["C C", "D D", "_ _"]),
        ("SELECT ?p { :a ?p ?v }", ["p"]),
        ("SELECT ?x ?k { { ?x a :D } UNION { ?x :p 1 } VALUES ?k { :k } }", ["a k", "c k", "i k"]),
    ],
)
def test_literals_blank_nodes_and_what_the_ontology_matches(text, answers, file):
    schema = (
        ":p rdfs:range :C ; rdfs:subPropertyOf [] . :C rdfs:subClassOf [ rdfs:subClassOf :D ] . :i a :C ."
    )
    data, reasoner = file("d.ttl", ":a :p 1 . :b :p :c ."), Reasoner(ontology=file("o.ttl", schema))
    rows = found(plain_store(data), reasoner.rewrite(asked(text)).serialize())
    assert names(rows) == answers and rows == entailed(reasoner, asked(text), data)


def test_a_store_may_hold_the_ontology_too(file):
    ontology, data = file("o.ttl", ":p rdfs:domain :C . :C rdfs:subClassOf :D ."), file("d.ttl", ":a :p :b .")
    reasoner, everything = Reasoner(ontology=ontology), asked("SELECT * { ?s ?p ?o }")
    text = reasoner.rewrite(everything).serialize()
    assert found(plain_store(data, ontology), text) == entailed(reasoner, everything, data)


def test_a_rule_that_is_switched_off_counts(file):
    ontology = file("o.ttl", ":p rdfs:domain :C . :B rdfs:subClassOf :C .")
    result = Reasoner(ontology=ontology, without="rdfs2").rewrite(asked("SELECT ?x { ?x a :C }"))
    assert body(result) == "VALUES ?class { :B :C } ?x a ?class ."


@pytest.mark.parametrize(
    ("rules", "schema", "path"),
    [
        (TRANSITIVE, ":near rdfs:subPropertyOf :in .", "(:in|:near)+"),
        ('triple(X, ":in", Z) :- triple(X, ":p", Y), triple(Y, ":in", Z).', "", ":p*/:in"),
        (None, ":in a owl:TransitiveProperty ; owl:inverseOf :has .", "(:in|^:has)+"),
    ],
)
def test_a_recursive_property_becomes_a_path(rules, schema, path, file):
    sets = ["rdfs-core", file("own.lp", rules)] if rules else "owl-rl"
    result = Reasoner(sets, file("o.ttl", schema + " :a :b :c .")).rewrite(asked("SELECT * { ?x :in ?y }"))
    assert body(result) == f"?x {path} ?y ." + " FILTER(!isLiteral(?x))" * ("^" in path)


@pytest.mark.parametrize(
    ("rules", "schema", "message"),
    [
        (TRANSITIVE, ":a :in :b .", "own.lp:3: .* rule 'deep' is recursive over triples of the ontology"),
        (
            '% twins\ntriple(X, ":in", Y) :- triple(X, ":p", A), triple(A, ":in", B), triple(Y, ":p", B).',
            "",
            "rule 'twins' is recursive in a way that no property path can follow; --without twins",
        ),
        ('% lone\ntriple(X, ":in", X) :- triple(X, ":p", _), not triple(X, ":q", X).', "", "'lone' uses neg"),
        (None, ":p a owl:FunctionalProperty .", "rule 'prp-fp' lets the data add to the schema"),
    ],
)
def test_without_a_rewriting_the_rule_is_named(rules, schema, message, file):
    reasoner = Reasoner(file("own.lp", rules) if rules else "owl-rl", file("o.ttl", schema + " :a :b :c ."))
    with pytest.raises(RuleError, match=message):
        reasoner.rewrite(asked("SELECT * { ?x :in ?y }"))
    if rules:
        assert body(reasoner.rewrite(asked("SELECT * { ?x :p ?y }"))) == "?x :p ?y ."


def test_a_comparison_of_values_becomes_a_filter(file):
    rules = 'triple(X, ":older", Y) :- triple(X, ":age", A), triple(Y, ":age", B), value_less(B, A).'
    data = file("d.ttl", ':a :age 9 . :b :age 10.5 . :c :age "old" .')
    text = Reasoner(file("own.lp", rules)).rewrite(asked("SELECT * { ?x :older ?y }")).serialize()
    assert names(found(plain_store(data), text)) == ["b a"]


def test_common_rewrites_with_the_schema_in_its_data(file, caplog):
    data = file("d.ttl", ":A rdfs:subClassOf :C . :B rdfs:subClassOf :C . :a a :A . :b a :B . :c a :C .")
    options = {"resources": [":a", ":b"], "depth": 1}
    with caplog.at_level(logging.INFO):
        plain = Reasoner().common(data, **options)
        plain.serialize()
        assert NOTE not in caplog.text
        assert names(found(plain_store(data), plain.serialize("sparql"))) == ["c"] and NOTE in caplog.text
    rewritten = Reasoner().common(data, **options, rewrite=True)
    assert names(found(plain_store(data), rewritten.serialize())) == ["a", "b", "c"]


@pytest.mark.heavy
def test_a_schema_that_feeds_itself_without_end_is_refused(file):
    schema = file("o.ttl", 'owl:sameAs owl:sameAs "v" . :a owl:sameAs "v" . :e a owl:FunctionalProperty .')
    with pytest.raises(RuleError, match="lets the data add to the schema"):
        Reasoner("owl-rl", ontology=schema).rewrite(file("q.rq", "SELECT * { ?s ?p ?o }"))


def test_a_property_that_the_data_makes_its_own_inverse(file):
    data = file("d.ttl", ":knows owl:inverseOf :knows . :a :knows :z . :z :knows :b .")
    query = Reasoner("owl-rl").common(data, resources=[":a", ":b"], depth=1, only=[":knows"], rewrite=True)
    assert names(found(plain_store(data), query.serialize())) == ["a", "b"]


@pytest.mark.parametrize(
    ("rules", "cases"), [("rdfs-core", 4), pytest.param("owl-rl", 1, marks=pytest.mark.heavy)]
)
def test_the_note_is_given_when_the_rewriting_is_more_than_the_pattern(rules, cases, file, caplog):
    caplog.set_level(logging.INFO)
    verdicts = set()
    for seed in range(cases):
        pick = random.Random(seed).choice
        reasoner = Reasoner(rules, file("o.ttl", "".join(axiom(pick, "rdfs-core") for _ in range(3))))
        for pattern in ("?x :p ?y", "?x :q :a", "?x :r ?y", "?x a :A", "?x a :D", "?x a ?y", "?x :s ?x"):
            single = asked(f"SELECT * {{ {pattern} }}")
            caplog.clear()
            reasoner.prune(single, prune="none")
            verdicts.add(is_noted := NOTE in caplog.text)
            assert is_noted == (body(reasoner.rewrite(single)) != f"{pattern} ."), (seed, pattern)
    assert verdicts == {True, False}


@pytest.mark.parametrize(
    ("rules", "cases"), [("rdfs-core", 3), pytest.param("rdfs", 1, marks=pytest.mark.heavy)]
)
def test_the_fast_path_writes_what_the_declared_program_does(rules, cases, file, monkeypatch):
    patterns = ("?x ?p ?x", "?x a ?c", ":a ?p ?y", "?x a :B", "?p ?p :A")

    def written(ontology):
        reasoner = Reasoner(rules, ontology)
        return [reasoner.rewrite(asked(f"SELECT * {{ {pattern} }}")).serialize() for pattern in patterns]

    for seed in range(cases):
        pick = random.Random(seed).choice
        ontology = file("o.ttl", "".join(axiom(pick, rules) for _ in range(6)))
        with monkeypatch.context() as patch:
            patch.setitem(FINGERPRINTS, "rewriting", set())
            declared = written(ontology)
        assert written(ontology) == declared


def test_an_edited_program_counts(file, tmp_path):
    shipped = (EXAMPLES.parent / "rules" / "rewriting.lp").read_text()
    (tmp_path / "rewriting.lp").write_text(shipped.replace("not clash(G, R).", "clash(G, R)."))
    result = Reasoner(ontology=ONTOLOGY, rules_dir=tmp_path).rewrite(PAPERS[1])
    assert "hasContactAuthor" not in body(result)


def test_a_large_ontology_is_not_listed_for_a_variable_property(file):
    schema = "".join(f':C{n} rdfs:subClassOf :Top ; rdfs:label "class {n}" .\n' for n in range(300))
    data = file("d.ttl", ":a a :C1 ; :p :b ; :kind :C2 . :b a :C2 .")
    reasoner = Reasoner(ontology=file("o.ttl", schema))
    for text, is_narrowed in (
        ("SELECT * { ?x a :Top ; ?p ?y }", True),
        ("SELECT * { ?x ?p ?y }", False),
        ("SELECT * { ?x :kind ?c . ?c rdfs:label ?l }", False),
    ):
        sparql = reasoner.rewrite(asked(text)).serialize()
        assert found(plain_store(data), sparql) == entailed(reasoner, asked(text), data)
        assert ("annotations" in sparql) == ("class 7" not in sparql) == is_narrowed


def test_a_kind_of_property_is_schema(file):
    schema = ":Link rdfs:subClassOf owl:ObjectProperty . owl:ObjectProperty a owl:Class ."
    schema += ":p a :Link ; rdfs:domain :C ."
    result = Reasoner("owl-rl", file("o.ttl", schema)).rewrite(asked("SELECT * { ?x a :C }"))
    assert body(result) == "{ ?x a :C } UNION { ?x :p [] }" and ":Link" in result.serialize()
