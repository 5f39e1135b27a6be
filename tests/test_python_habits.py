"""Lists of inputs, and results that are iterated, pickled or written by several threads."""

import copy
import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest
from rdflib.compare import isomorphic

from logic_lgg import InputError, Interrupted, Reasoner, parse_query
from tests.engines.conftest import streamed
from tests.support import EXAMPLES

__all__ = ["streamed"]

GRAPHS = sorted((EXAMPLES / "publications").glob("*.ttl"))
QUERIES = sorted((EXAMPLES / "queries").glob("*.rq"))
FILMS = sorted((EXAMPLES / "films").glob("*.ttl"))
TWO = ["dbr:Bicycle_Thieves", "dbr:La_Strada"]
ONTOLOGY = EXAMPLES / "queries" / "ontology.ttl"
UNION = "SELECT ?x { ?x <urn:p>|<urn:q> 01 }"

CALLS = {
    "graphs": lambda r: r.lgg(GRAPHS),
    "cover": lambda r: r.lgg(GRAPHS, prune="none"),
    "top": lambda r: r.lgg(GRAPHS, top=3),
    "queries": lambda r: r.lgg(QUERIES),
    "rewritten": lambda r: r.lgg(QUERIES, rewrite=True),
    "rewrite": lambda r: r.rewrite(QUERIES[1]),
    "union": lambda r: r.prune(parse_query(UNION)),
    "saturate": lambda r: r.saturate(GRAPHS),
    "size": lambda r: r.size(*GRAPHS),
    "diff": lambda r: r.diff(*GRAPHS),
    "entails": lambda r: r.entails(*GRAPHS),
    "answer": lambda r: r.answer(QUERIES[1], GRAPHS),
    "precision": lambda r: r.precision(QUERIES, data=GRAPHS),
    "explain": lambda r: r.explain("ex:i2 a ex:Publication", GRAPHS),
    "ask": lambda r: r.ask(EXAMPLES / "ask" / "covered-values.lp", GRAPHS),
    "common": lambda r: r.common(FILMS, resources=TWO, matches=True),
    "learn": lambda r: r.learn(FILMS, resources=TWO, matches=True),
    "summarize": lambda r: r.summarize(GRAPHS, counts=True),
    "verify": lambda r: r.verify(["transitivity"]),
}


@pytest.fixture(scope="module")
def reasoner():
    return Reasoner(ontology=ONTOLOGY)


def written(result):
    formats = set(result.formats) - {"svg", "tsv", "csv"} or result.formats
    return {format: result.serialize(format) for format in formats}


@pytest.mark.heavy
@pytest.mark.parametrize("name", CALLS)
def test_every_result_can_be_pickled_before_and_after_it_was_used(reasoner, name):
    result = CALLS[name](reasoner)
    early, texts = pickle.dumps(result), written(result)
    for twin in (pickle.loads(early), pickle.loads(pickle.dumps(result)), copy.deepcopy(result)):
        assert (written(twin), twin.status, twin.stats) == (texts, result.status, result.stats)


def test_a_pickle_keeps_literals_origins_and_errors(reasoner):
    query = parse_query("SELECT ?x { ?x <urn:p> 01 }")
    result = reasoner.lgg(query, query)
    assert result.query and result.origins
    twin = pickle.loads(pickle.dumps(Interrupted(result))).result
    assert (twin.query, twin.origins) == (query, result.origins)
    assert str(pickle.loads(pickle.dumps(InputError("bad", file="a.ttl", line=3)))) == "a.ttl:3: bad"


def test_what_is_in_a_database_can_be_pickled(streamed):
    reasoner = Reasoner(engine="duckdb")
    for result in (reasoner.saturate(GRAPHS), reasoner.lgg(GRAPHS, prune="none")):
        assert isomorphic(pickle.loads(pickle.dumps(result)).graph, result.graph)
    summary = reasoner.summarize(GRAPHS)
    assert list(pickle.loads(pickle.dumps(summary)).mapping) == list(summary.mapping)


def test_inputs_may_come_as_a_list(reasoner):
    whole = reasoner.lgg(*GRAPHS).serialize()
    for given in ([GRAPHS], [tuple(GRAPHS)], [iter(GRAPHS)], [GRAPHS[0], GRAPHS[1:]]):
        assert reasoner.lgg(*given).serialize() == whole
    with pytest.raises(InputError, match="not a NoneType"):
        reasoner.lgg(*GRAPHS, None)


def test_a_result_gives_its_triples(reasoner):
    graph, query, union, learned = (CALLS[name](reasoner) for name in ("graphs", "queries", "union", "learn"))
    assert set(graph) == set(graph.graph) and tuple(query) == query.query.patterns
    assert [len(list(each)) for each in (union, learned)] == [2, len(learned)]


def test_threads_take_turns_at_a_streamed_result(streamed, tmp_path):
    path = tmp_path / "large.nt"
    path.write_text("".join(f"<urn:s{n}> <urn:p> <urn:o{n % 50}> .\n" for n in range(3000)))
    result = Reasoner(engine="duckdb").saturate(path)
    jobs = [lambda: result.serialize("ntriples")] * 7 + [lambda: result.graph.serialize(format="nt")]
    with ThreadPoolExecutor(8) as pool:
        texts = [job.result() for job in [pool.submit(job) for job in jobs * 2]]
    assert {frozenset(text.strip().splitlines()) for text in texts} == {
        frozenset(path.read_text().splitlines())
    }
