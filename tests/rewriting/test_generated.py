"""Rewritten queries on Oxigraph against `answer`, on generated queries, data and ontologies."""

import random

import pytest

from logic_lgg import Reasoner, RuleError, parse_query
from tests.rewriting.support import entailed, found, plain_store

CLASSES = [":A", ":B", ":C", ":D"]
PROPERTIES = [":p", ":q", ":r", ":s"]
THINGS = [":a", ":b", ":c", ":d"]
SCHEMA = ["rdfs:subClassOf", "rdfs:subPropertyOf", "rdfs:domain", "rdfs:range"]
PROLOGUE = """PREFIX : <http://e/> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> PREFIX owl: <http://www.w3.org/2002/07/owl#> """
OWN_RULES = [
    'triple(X, ":p", Z) :- triple(X, ":p", Y), triple(Y, ":p", Z).',
    'triple(X, ":q", Z) :- triple(X, ":r", Y), triple(Y, ":q", Z).',
    'triple(X, ":s", Y) :- triple(X, ":r", E), triple(Y, ":r", E).',
    'triple(X, ":s", Y) :- triple(X, ":q", E), triple(Y, ":q", E), X != Y.',
    'triple(Y, ":r", X) :- triple(X, ":p", Y), is_iri(Y).',
    'triple(X, ":q", X) :- triple(X, "rdf:type", ":A").',
    'triple(X, "rdf:type", ":B") :- triple(X, ":r", X).',
    'triple(X, "rdf:type", ":C") :- triple(X, ":p", Y), triple(Y, "rdf:type", ":C").',
    'triple(X, "rdf:type", ":D") :- is_unknown(X).',
    'triple(X, "rdf:type", C) :- triple(X, ":s", C).',
    'triple(X, ":r", D) :- triple(X, ":q", L), has_datatype(L, D).',
    'up(X, Y) :- triple(X, ":r", Y). up(X, Z) :- up(X, Y), triple(Y, ":r", Z). '
    'triple(X, ":s", Y) :- up(X, Y).',
    'like(":p", ":q"; ":r", ":p"). triple(X, Q, Y) :- like(P, Q), triple(X, P, Y).',
    'triple(Y, P, X) :- triple(P, "rdf:type", ":Mutual"), triple(X, P, Y).',
]


def axiom(pick, rules):
    c, d, e, p, q, r = *(pick(CLASSES) for _ in "cde"), *(pick(PROPERTIES) for _ in "pqr")
    plain = [
        *[f"{c} rdfs:subClassOf {d}", f"{p} rdfs:subPropertyOf {q}"] * 2,
        *[f"{p} rdfs:domain {c}", f"{p} rdfs:range {c}"] * 2,
        pick([f"{c} rdfs:subClassOf [ rdfs:subClassOf {d} ]", f"{p} rdfs:subPropertyOf [ rdfs:range {c} ]"]),
        pick(
            [f"{pick(THINGS)} {p} {pick(THINGS)}", f"{pick(THINGS)} a {c}", f'{c} {p} "x"', f"{p} a :Mutual"]
        ),
        pick([f"{p} rdfs:subPropertyOf rdf:type", f"rdf:type rdfs:range {c}", f"rdfs:member rdfs:range {c}"]),
    ]
    owl = [
        f"{p} owl:inverseOf {q}",
        f"{p} a owl:TransitiveProperty",
        f"{p} a owl:SymmetricProperty",
        f"{p} owl:equivalentProperty {q}",
        f"{c} owl:equivalentClass {d}",
        f"{c} a owl:Class",
        f"{p} owl:propertyChainAxiom ({q} {r})",
        f"{c} owl:equivalentClass [ owl:intersectionOf ({d} {e}) ]",
        f"{c} owl:unionOf ({d} {e})",
        f"{c} owl:equivalentClass [ owl:onProperty {p} ; owl:someValuesFrom {d} ]",
        f"{c} rdfs:subClassOf [ owl:onProperty {p} ; owl:allValuesFrom {d} ]",
        f"{c} owl:onProperty {p} ; owl:hasValue {pick(THINGS)}",
        pick([f"{c} owl:oneOf (:a :b)", ":a owl:sameAs :b"]),
    ]
    return pick(plain + owl * (rules == "owl-rl")) + " .\n"


def fact(pick):
    """Classes and properties are described and used as values too."""
    subject = pick([*THINGS, *THINGS, "_:n", ":A", ":p"])
    value = pick([*THINGS, *THINGS, "_:n", '"x"', ":B"])
    return pick(
        [f"{subject} a {pick(CLASSES)} .\n", *[f"{subject} {pick([*PROPERTIES, 'rdf:_2'])} {value} .\n"] * 2]
    )


def query(pick):
    def pattern():
        subject, value = (
            pick(["?x", "?x", "?y", "?z", "?c", ":a"]),
            pick(["?x", "?y", "?y", "?z", ":b", '"x"']),
        )
        return pick(
            [
                *[f"{subject} a {pick(CLASSES)}", f"{subject} {pick(PROPERTIES)} {value}"] * 4,
                *[f"{subject} a ?c", f"{subject} {pick(['?p', '?p', '?y'])} {value}"] * 2,
                f"{pick(['?c', '?p', ':A'])} {pick(SCHEMA)} {pick(['?c', '?z', ':B'])}",
                pick([f"{subject} rdfs:member {value}", f"{subject} a rdfs:Resource", "?p a rdf:Property"]),
            ]
        )

    body = " . ".join(pattern() for _ in range(pick([1, 1, 2, 2, 3, 4])))
    variables = sorted({word for word in body.split() if word[0] == "?"})
    head = " ".join(dict.fromkeys(pick(variables) for _ in range(pick([0, 1, 1, 2, 3])) if variables))
    return PROLOGUE + (f"SELECT {head} {{ {body} }}" if head else f"ASK {{ {body} }}")


def compare(rules, seeds, file, queries=6, **options):
    """How many queries were rewritten, and how many of those a plain store would have got wrong."""
    rewritten = helped = 0
    for seed in seeds:
        pick = random.Random(f"{rules}{seed}").choice
        sets = rules
        if rules == "own":
            sets = ["rdfs-core", file("own.lp", "\n".join({pick(OWN_RULES): 0 for _ in range(2)}))]
        ontology = "".join(axiom(pick, rules) for _ in range(pick([3, 5, 8])))
        data = file("data.ttl", "".join(fact(pick) for _ in range(16)))
        reasoner, store = Reasoner(sets, file("ontology.ttl", ontology), **options), plain_store(data)
        for text in [query(pick) for _ in range(queries)]:
            try:
                sparql = reasoner.rewrite(parse_query(text)).serialize()
            except RuleError as error:
                assert rules in ("own", "owl-rl") and "cannot be rewritten" in str(error), (seed, text)
                continue
            expected = entailed(reasoner, parse_query(text), data)
            assert found(store, sparql) == expected, (seed, text, ontology, sparql)
            rewritten += 1
            helped += set(found(store, text)) != set(expected)
    return rewritten, helped


@pytest.mark.parametrize(("rules", "cases"), [("rdfs-core", 6), ("own", 6)])
def test_the_answers_are_those_under_entailment(rules, cases, file):
    assert compare(rules, range(cases), file)[1] >= cases / 2


@pytest.mark.heavy
@pytest.mark.parametrize(("rules", "cases"), [("rdfs-core", 30), ("own", 30), ("rdfs", 4), ("owl-rl", 5)])
def test_many_more(rules, cases, file):
    rewritten, helped = compare(rules, range(100, 100 + cases), file)
    assert rewritten >= 4 * cases and helped >= cases / 2
