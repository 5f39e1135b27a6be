"""Every engine compares values as Oxigraph does, and finds the same clashes."""

import random
from itertools import product

import pyoxigraph
import pytest
import rdflib

from logic_lgg import Reasoner, RuleError
from logic_lgg.engines.values import ranks
from logic_lgg.model.spelling import XSD, literal_text
from logic_lgg.model.values import less, value_of
from tests.engines.support import ENGINES, PREFIXES

LEXICAL_FORMS = {
    "integer": "0 -0 1 01 +1 -5 17 2147483648 4294967297 9007199254740992 9007199254740993 16777217 x 1.0",
    "unsignedByte": "17",
    "decimal": "0.1 1.0 .5 17.000000000000001 -5. 1e1",
    "float": "0.1 1 16777216 -INF NaN 1e39",
    "double": "0.1 1E0 -0.0 9007199254740992 INF NaN 0.10000000149011612",
    "boolean": "true 1 yes",  # Oxigraph, unlike SPARQL, does not put false before true
    "date": "1949-12-31 1950-01-01 1950-01-01Z 1950-01-02+14:00 1950-01-03Z "
    "-0044-03-15 12000-01-01 1950-02-30",
    "dateTime": "1950-01-01T00:00:00 1949-12-31T24:00:00 1950-01-01T00:00:00Z 1950-01-01T01:30:00+01:30 "
    "1950-01-01T14:00:00Z 1950-01-01T14:00:00.5Z 1949-12-31T22:30:00-01:30",
    "time": "09:00:00 17:30:00",
    "gYear": "1949 1950",
    "gYearMonth": "1950-01 1950-02",
    "string": "a B é 17 \U0001f600 \uff5e",
    "token": "a",
}
TERMS = [
    *(
        literal_text(form, datatype=XSD + name)
        for name, forms in LEXICAL_FORMS.items()
        for form in forms.split()
    ),
    *('""', '"a"@en', '"b"@de', '"1"^^<urn:x:own>', "<urn:x:iri>"),
]
COMPARISONS = """
prefix("", "urn:x:").
triple(X, ":less", Y) :- triple(X, ":v", A), triple(Y, ":v", B), value_less(A, B).
triple(X, ":equal", Y) :- triple(X, ":v", A), triple(Y, ":v", B), value_equal(A, B).
triple(X, ":notLess", Y) :- triple(X, ":v", A), triple(Y, ":v", B), not value_less(A, B).
triple(X, ":notEqual", Y) :- triple(X, ":v", A), triple(Y, ":v", B), not value_equal(A, B).
triple(X, ":teen", X) :- triple(X, ":v", A), integer_value(A, N), N > 12, N < 20.
"""


def data(terms, start=0):
    return "".join(f"<urn:x:{n}> <urn:x:v> {term} .\n" for n, term in enumerate(terms, start))


def by_oxigraph(terms, condition):
    """The values stand in the query, since a store would rewrite them."""
    rows = " ".join(f"({n} {term})" for n, term in enumerate(terms))
    query = f"SELECT ?x ?y {{ VALUES (?x ?a) {{ {rows} }} VALUES (?y ?b) {{ {rows} }} FILTER ({condition}) }}"
    return {(int(x.value), int(y.value)) for x, y in pyoxigraph.Store().query(query)}


def pairs(graph, name):
    return {(int(s[6:]), int(o[6:])) for s, o in graph.subject_objects(rdflib.URIRef(f"urn:x:{name}"))}


@pytest.fixture(params=["clingo", "pydatalog", *ENGINES])
def any_engine(request):
    is_in_memory = request.param in ("clingo", "pydatalog")
    return {"engine": request.param} if is_in_memory else request.getfixturevalue(request.param)


def test_comparisons_are_those_of_sparql(any_engine, write):
    terms = TERMS[::5] if any_engine["engine"] == "pydatalog" else TERMS
    graph = (
        Reasoner(rules=write("my.lp", COMPARISONS), **any_engine).saturate(write("d.nt", data(terms))).graph
    )
    every = set(product(range(len(terms)), repeat=2))
    assert pairs(graph, "less") == by_oxigraph(terms, "?a < ?b") == every - pairs(graph, "notLess")
    equal = by_oxigraph(terms, "?a = ?b && isLiteral(?a)")
    assert pairs(graph, "equal") == equal == every - pairs(graph, "notEqual")
    assert {terms[n] for n, _ in pairs(graph, "teen")} == {t for t in terms if t.startswith('"17"^')}


def test_the_values_of_an_input_meet_those_of_the_ontology(write):
    rules = write("my.lp", COMPARISONS + 'triple(":0", ":above", B) :- value_less(16, B).')
    ontology, inputs = TERMS[::6], [TERMS[1::6], TERMS[4::6]]
    reasoner = Reasoner(rules=rules, ontology=write("o.nt", data(ontology)))
    plain = Reasoner(rules=rules)
    background = set(plain.saturate(write("o.nt", data(ontology))).graph)
    for terms in inputs:
        own = write("d.nt", data(terms, len(ontology)))
        alone, together = plain.saturate(own), plain.saturate(write("both.nt", data(ontology + terms)))
        assert set(reasoner.saturate(own).graph) == set(alone.graph) | (set(together.graph) - background)


def test_two_orders_agree_with_less_where_precisions_and_zones_meet():
    choose = random.Random(1).choice
    numbers = ["0.1", "0.10000000149011612", "0.100000001", "0.1000000000000000055", "16777217", "9" * 400]
    texts = [
        literal_text(choose(numbers), datatype=XSD + choose(["decimal", "float", "double"]))
        for _ in range(40)
    ]
    moments = (
        f"2000-01-01T{choose(['00', '13', '14', '15'])}:00:00{choose(['', 'Z', '-01:00'])}" for _ in range(20)
    )
    texts += (literal_text(moment, datatype=XSD + "dateTime") for moment in moments)
    values = dict(enumerate(map(value_of, texts)))
    for (a, _, _, high1, high2), (b, low1, low2, _, _) in product(ranks(values), repeat=2):
        assert (high1 < low1 and high2 < low2) == less(values[a], values[b]), (texts[a], texts[b])


def test_a_clash_names_the_rule_and_the_triples(any_engine, write):
    rules = write(
        "my.lp",
        '% apart\n:- triple(C, "owl:disjointWith", D), triple(X, "rdf:type", C), triple(X, "rdf:type", D).',
    )
    schema = write("o.ttl", PREFIXES + ":Cat owl:disjointWith :Dog . :Tabby rdfs:subClassOf :Cat .")
    reasoner = Reasoner(rules=["rdfs-core", rules], ontology=schema, **any_engine)
    with pytest.raises(RuleError) as raised:
        reasoner.saturate(write("d.ttl", PREFIXES + ":tom a :Tabby, :Dog . :rex a :Dog ."))
    first, *triples = str(raised.value).splitlines()
    assert first.startswith(f"{rules}:2: the input violates rule 'apart'") and "d.ttl with " in first
    assert triples == ["  :Cat owl:disjointWith :Dog", "  :tom a :Cat", "  :tom a :Dog"]
    assert len(reasoner.saturate(write("d.ttl", PREFIXES + ":tom a :Tabby . :rex a :Dog ."))) == 3


def test_inferred_triples_and_what_each_rule_derived(any_engine, write, caplog):
    rules = """prefix("", "urn:x:").
        % adult
        triple(X, "rdf:type", ":Adult") :- triple(X, ":age", A), value_less(17, A).
        % typo
        triple(X, "rdf:type", ":Adult") :- triple(X, ":worksFro", _).
        % again
        triple(X, ":age", A) :- triple(X, ":age", A)."""
    graph = ":a :age 30 ; :worksFor :c . :b :age 40 ; a :Adult . :d :age 3 ."
    schema = write("o.ttl", PREFIXES + ":Adult rdfs:subClassOf :Person . :age rdfs:range :Age .")
    reasoner = Reasoner(rules=["rdfs-core", write("my.lp", rules)], ontology=schema, **any_engine)
    caplog.set_level("INFO", logger="logic_lgg")
    for stats in (False, True):
        caplog.clear()
        result = reasoner.saturate(write("d.ttl", PREFIXES + graph), inferred=True, stats=stats)
        assert {(s[6:], o[6:]) for s, _, o in result.graph} == {
            ("a", "Adult"),
            ("a", "Person"),
            ("b", "Person"),
        }
        assert [message.partition("my.lp")[2] for message in caplog.messages] == [
            ":5: rule 'typo' never fired: no triple has the property :worksFro; did you mean :worksFor?"
        ]
        assert ("rules" in result.stats) == stats
    assert {name: count for name, count in result.stats["rules"].items() if count} == {"adult": 1, "rdfs9": 2}
    assert result.stats["rules"]["typo"] == result.stats["rules"]["again"] == 0


def test_only_a_number_of_the_input_is_too_large_for_integer_value(any_engine, write, caplog):
    rules = """prefix("", "urn:x:").
        triple(X, ":p", X) :- triple(X, ":age", A), integer_value(A, _), value_less(A, 8000000000)."""
    reasoner = Reasoner(rules=write("my.lp", rules), **any_engine)
    caplog.set_level("WARNING", logger="logic_lgg")
    for age, inferred in (20, 1), (4294967297, 0):
        data = write("d.ttl", f"{PREFIXES} :a :age {age} .")
        assert len(reasoner.saturate(data, inferred=True, stats=True)) == inferred
    (warning,) = caplog.messages
    assert "my.lp:2: integer_value does not hold of numbers beyond" in warning and "4294967297;" in warning


def test_why_a_rule_did_not_do_what_was_meant(any_engine, write, caplog):
    rules = """PREFIX : <urn:x:>
        CONSTRUCT { ?x a :Adult } { ?x :age ?age FILTER (?age >= 18) }
        CONSTRUCT { ?x a :Tall } { ?x :height ?cm FILTER (?cm >= 180) }
        CONSTRUCT { ?x a :Known } { ?x :aeg ?age }
        CONSTRUCT { ?x a :Related } { { ?x :parnet ?y } UNION { ?x :age ?y } UNION { ?x :child ?y } }"""
    data = write("d.ttl", PREFIXES + ':a :age 3 ; :height "190" ; :parent :b .')
    caplog.set_level("INFO", logger="logic_lgg")
    Reasoner(rules=write("my.rq", rules), **any_engine).saturate(data)
    assert [message.partition("this rule ")[2] for message in caplog.messages] == [
        "never fired",
        'never fired: :height has values such as "190", which cannot be compared with the number 180',
        "never fired: no triple has the property :aeg; did you mean :age?",
        "may be mistyped: no triple has the property :parnet; did you mean :parent?",
    ]
