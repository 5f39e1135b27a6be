"""Known relatives, noisy data, and generated queries that are recovered from half of their answers."""

import random
import statistics

import pyoxigraph
import pytest

from benchmarks.learning import data_of, examples_of, hidden_queries, loaded
from logic_lgg import NoLggError
from tests.support import DATA
from tests.tasks.learn.support import agrees, answers

pytestmark = pytest.mark.shared

LUBM = [DATA / "lubm" / "ontology.owl", *sorted((DATA / "lubm" / "departments").glob("*"))[:1]]
MONDIAL = [DATA / "mondial" / "mondial-europe.n3"]


def judge_of(store):
    text = store.display.terms.text
    lines = (" ".join(f"_:b{-t}" if t < 0 else text(t) for t in triple) + " .\n" for triple in store.legal)
    judge = pyoxigraph.Store()
    judge.load("".join(lines), pyoxigraph.RdfFormat.N_TRIPLES)
    return judge


def test_relatives_need_a_union():
    with loaded(data_of("family")) as (learn, store):
        for task, patterns in [("family/Aunt", 7), ("family/Cousin", 7), ("family/Brother", 1)]:
            examples = examples_of(task)
            result = learn(**examples, matches=True)
            assert result.stats["fits"] and len(result) <= patterns
            assert agrees(result, judge_of(store), *examples.values())
        with pytest.raises(NoLggError, match="cannot be excluded"):
            learn(**examples_of("family/Aunt"), conjunctive=True, depth=2)


def test_noisy_data_gives_a_short_query():
    with loaded(data_of("mammographic")) as (learn, store):
        examples = examples_of("mammographic")
        result = learn(**examples, matches=True)
        assert len(result) <= 8 and 0 < len(result.missed) + len(result.let_in) < 170
        assert agrees(result, judge_of(store), *examples.values())


@pytest.mark.parametrize(
    ("files", "count"),
    [
        (LUBM, 3),
        pytest.param(LUBM, 15, marks=pytest.mark.heavy),
        pytest.param(MONDIAL, 12, marks=pytest.mark.heavy),
    ],
)
@pytest.mark.heavy
def test_hidden_queries_are_recovered_from_half_of_their_answers(files, count):
    chance, scores = random.Random(count), {"given": [], "weak": []}
    with loaded(*files) as (learn, store):
        judge = judge_of(store)
        resources = answers(judge, "SELECT DISTINCT ?x { ?x ?p ?o }")
        for query in hidden_queries(store, count):
            if not 30 <= len(hidden := answers(judge, query)) <= 600:
                continue
            examples = tuple(chance.sample(sorted(hidden), len(hidden) // 2))
            others = tuple(chance.sample(sorted(resources - hidden), len(resources - hidden) // 2))
            for kind, counterexamples in (("given", others), ("weak", ())):
                result = learn(resources=examples, not_resources=counterexamples, matches=True)
                assert agrees(result, judge, examples, counterexamples), query
                assert result.stats["fits"] or kind == "weak", query
                found = answers(judge, result.serialize())
                scores[kind].append(2 * len(found & hidden) / (len(found) + len(hidden)))
            if len(scores["weak"]) == count:
                break
    for own in scores.values():
        assert statistics.median(own) == 1 and statistics.fmean(own) >= 0.97, scores
