"""The LUBM queries and the lggs of the DBpedia queries, rewritten, on Oxigraph over the plain data."""

from collections import Counter
from itertools import combinations

import pytest

from logic_lgg import Reasoner
from logic_lgg.context import Call
from logic_lgg.stores import open_store
from tests.rewriting.support import counted, found, plain_store
from tests.support import DATA

pytestmark = pytest.mark.shared

LUBM, DBPEDIA = DATA / "lubm", DATA / "dbpedia"


def with_answers(reasoner, queries, data):
    """How many of the queries have answers. These are found as `answer` does, but on one saturation."""
    plain, call = plain_store(data), Call(reasoner._knowledge, reasoner._settings)
    coded = list(map(call.read, queries))
    with open_store(call, [data], queries=coded) as saturated:
        call.restart_clock()
        expected = [counted(saturated.answers(query)) for query in coded]
    for query, rows in zip(queries, expected, strict=True):
        assert found(plain, reasoner.rewrite(query).serialize()) == rows, str(query)
    return sum(rows != Counter() for rows in expected)


@pytest.mark.parametrize("rules", ["rdfs-core", pytest.param("owl-rl", marks=pytest.mark.heavy)])
def test_the_lubm_queries(rules):
    queries = [LUBM / "queries" / f"q{number}.rq" for number in range(1, 10)]
    assert with_answers(Reasoner(rules, LUBM / "ontology.owl"), queries, LUBM / "departments" / "0.owl") >= 6


@pytest.mark.heavy
def test_the_lggs_of_the_dbpedia_pairs():
    reasoner = Reasoner(ontology=DBPEDIA / "ontology.nt", timeout=None)
    pairs = combinations(sorted((DBPEDIA / "queries").glob("*.rq")), 2)
    lggs = [reasoner.lgg(*pair).query for pair in pairs]
    # The others have ten or more variable properties, and are too slow on Oxigraph for a test.
    quick = [query for query in lggs if len(query.patterns) <= 16]
    assert len(quick) == 20 and with_answers(reasoner, quick, DBPEDIA / "dbpedia50.nt.gz") == 9
