"""Sizes on real data that a separate implementation found."""

import pytest

from logic_lgg import Reasoner
from tests.support import DATA

pytestmark = pytest.mark.shared

DBPEDIA = DATA / "dbpedia"
BANDS = DBPEDIA / "bands/awolnation.ttl", DBPEDIA / "bands/big-star.ttl"
BUILDINGS = DATA / "brick/rice.ttl", DATA / "brick/soda.ttl"


def queries(*numbers):
    return [DBPEDIA / f"queries/q{number}.rq" for number in numbers]


@pytest.fixture(scope="module")
def dbpedia():
    return Reasoner(ontology=DBPEDIA / "ontology.nt")


def test_saturated_queries(dbpedia):
    assert [len(dbpedia.saturate(query)) for query in queries(*range(1, 9))] == [
        16,
        19,
        19,
        23,
        16,
        22,
        23,
        23,
    ]


@pytest.mark.parametrize(
    ("numbers", "sizes"), [((1, 2), [304, 9, 6]), ((4, 5), [368, 33, 16]), ((7, 8), [529, 21, 6])]
)
def test_query_pairs(dbpedia, numbers, sizes):
    results = [dbpedia.lgg(*queries(*numbers), prune=level) for level in ("none", "core", "full")]
    assert [len(result) for result in results] == sizes
    assert [result.minimal for result in results] == [False, True, True]
    assert dbpedia.size(*queries(*numbers)) == sizes[0]


def test_three_queries(dbpedia):
    assert len(dbpedia.lgg(*queries(6, 7, 8), prune="core")) == 43


@pytest.mark.parametrize(("first", "size"), [(1, 6), (21, 23), (61, 26)])
def test_entities(first, size):
    result = Reasoner("simple").lgg(*(DBPEDIA / f"entities/{number}.nt" for number in (first, first + 1)))
    assert (len(result), result.minimal) == (size, True)


@pytest.mark.parametrize(("inputs", "cover", "size"), [(BANDS, 14_873, 1_054), (BUILDINGS, 1_956_537, 54)])
@pytest.mark.heavy
def test_larger_graphs(inputs, cover, size):
    result = Reasoner("simple").lgg(*inputs)
    assert (result.stats["cover"], len(result), result.minimal) == (cover, size, True)


@pytest.mark.heavy
def test_buildings_with_their_ontology():
    result = Reasoner(ontology=DATA / "brick/ontology.ttl").lgg(*BUILDINGS, prune="core")
    assert (result.stats["cover"], len(result), result.minimal) == (32_553_363, 506, True)


def test_cover_size_of_two_departments():
    assert (
        Reasoner("simple").size(*(DATA / f"lubm/departments/{number}.owl" for number in (12, 14)))
        == 4_826_564
    )
