"""What is learned from small graphs. Oxigraph runs each query, and must agree with the reported errors."""

import logging

import pytest

from logic_lgg import InputError, LggError, NoLggError, Reasoner
from logic_lgg.tasks.learn import learner
from logic_lgg.tasks.learn.folds import split
from tests.tasks.learn.support import PLAIN, answers, body, graph, iris, learn, oxigraph

PETS = ":a a :Cat . :b a :Cat . :c a :Dog . :d a :Dog . :e a :Cow . :f a :Cow . :g a :Dog ."


def numbered(letter, count):
    return [f"{letter}{number}" for number in range(count)]


@pytest.mark.parametrize(
    ("text", "examples", "counterexamples", "expected"),
    [
        (PETS, "a b", "c e", "?x a :Cat ."),
        (PETS, "a", "c", "?x a :Cat ."),
        (PETS, "a c", "e f", "{ ?x a :Cat . } UNION { ?x a :Dog . }"),
        (":k :owns :a, :b . :l :owns :c .", "a b", "c", ":k :owns ?x ."),
        (
            ":a :p [ a :A, :B ] . :b :p [ a :A, :B ] . :c :p [ a :A ], [ a :B ] .",
            "a b",
            "c",
            "?x :p ?v1 . ?v1 a :A, :B .",
        ),
        (":a :n 5 . :b :n 7.5 . :e :n 6 . :c :n 3 . :d :n 9 .", "a b e", "c", "?x :n ?v1 . FILTER(?v1 >= 5)"),
    ],
)
def test_the_smallest_query_that_fits(text, examples, counterexamples, expected):
    result = learn(text, examples, counterexamples)
    assert (body(result), result.minimal) == (expected, True)


def test_a_range_of_dates_has_two_ends():
    text = "".join(f':d{n} :on "{1990 + n}-05-01"^^xsd:date .' for n in range(12))
    result = learn(text, "d3 d4 d5 d6 d8", "d0 d2 d9 d11")
    assert [str(match) for match in result.matches] == iris("d7")
    assert "on: at least 1993-05-01, at most 1998-05-01" in result.serialize("text")


@pytest.mark.parametrize(
    "values",
    [
        [
            '"0.1"^^xsd:float',
            "0.1",
            '"0.1"^^xsd:double',
            "0.3",
            "1",
            '"NaN"^^xsd:double',
            '"x"^^xsd:int',
            '"9"',
        ],
        [
            f'"2020-01-0{day}T10:00:00{zone}"^^xsd:dateTime'
            for day in (1, 2, 5)
            for zone in ("", "Z", "+09:00")
        ],
    ],
)
def test_values_that_sparql_does_not_sort_are_counted_as_it_does(values, tmp_path):
    text = "".join(f":r{n} :v {value} ." for n, value in enumerate(values)) + ":low :v -1 ."
    for first in range(3):
        learn(text, numbered("r", 5)[first:], "low")


def test_depth_bounds_the_nesting():
    examples = numbered("r", 6)
    text = "".join(f":{name} :p [ :p [ a :A ] ] ." for name in examples) + ":c :p [ :p [ a :B ] ] ."
    assert learn(text, examples, "c", depth=3).stats["fits"]
    assert learn(text, examples, "c", depth=2).stats["let_in"] == iris("c")


def test_mistakes_are_reported_and_not_memorized():
    cats, dogs = numbered("cat", 15), numbered("dog", 15)
    text = "".join(f':{name} a :{name[:3].title()} ; :name "{name}" .' for name in cats + dogs)
    result = learn(text, [*cats[1:], "dog0"], [*dogs[1:], "cat0"])
    assert (body(result), result.minimal) == ("?x a :Cat .", False)
    assert (list(map(str, result.missed)), list(map(str, result.let_in))) == (iris("dog0"), iris("cat0"))
    assert (
        "examples missed: 1\n  dog0 (:dog0)\n\ncounterexamples let in: 1\n  cat0 (:cat0)\n"
        in result.serialize("text")
    )


def test_a_counterexample_with_the_triples_of_an_example_is_let_in():
    cats, dogs, cows = numbered("cat", 6), numbered("dog", 7), numbered("cow", 6)
    text = "".join(f":{name} a :{name[:3].title()} ." for name in cats + dogs + cows)
    stats = learn(text, cats + dogs[1:], [*cows, "dog0"]).stats
    assert (stats["missed"], stats["let_in"], stats["parts"]) == ([], iris("dog0"), 2)


def test_a_smaller_query_that_memorizes_is_neither_taken_nor_denied():
    text = """:a a :A, :B, :C ; :id 1 . :b a :A, :B, :C ; :id 3 .
        :c a :A, :B ; :id 2 . :d a :A, :C ; :id 2 . :e a :B, :C ; :id 2 ."""
    result = learn(text, "a b", "c d e")
    assert (body(result), result.minimal) == ("?x a :A, :B, :C .", False)


def test_other_resources_are_weak_counterexamples(caplog):
    caplog.set_level(logging.INFO, "logic_lgg")
    text = "".join(
        f":r{n} a :Thing{', :Even' * (n % 2 == 0)}{', :Third' * (n % 3 == 0)} ." for n in range(1500)
    )
    result = learn(text, [f"r{n}" for n in range(0, 120, 6)])
    assert (body(result), len(result.matches)) == ("?x a :Even, :Third .", 230)
    assert "serve as weak ones" in caplog.text


def test_only_and_ignore():
    text = ":a :p :k ; :q :k . :b :p :k ; :q :k . :c :p :l ; :q :l ."
    assert (
        body(learn(text, "a b", "c", ignore=":p")) == body(learn(text, "a b", "c", only=":q")) == "?x :q :k ."
    )
    with pytest.raises(NoLggError, match="--only and --ignore leave"):
        learn(text, "a b", "c", ignore=[":p", ":q"])


def test_the_ontology_counts_and_rewriting_brings_it_to_a_plain_store(caplog):
    caplog.set_level(logging.INFO, "logic_lgg")
    text = ":a a :Cat ; :age 3 . :b a :Dog ; :age 4 . :c a :Cow ; :age 5 ."
    text += ":d a :Cat ; :age 1 . :e a :Dog ; :age 9 ."
    reasoner = Reasoner(ontology=graph(":Cat rdfs:subClassOf :Pet . :Dog rdfs:subClassOf :Pet ."))
    options = {"resources": iris("a b e"), "not_resources": iris("c d")}
    assert "?x a :Pet" in body(reasoner.learn(graph(text), **options))
    assert "--rewrite" in caplog.text
    rewritten = reasoner.learn(graph(text), rewrite=True, **options).serialize()
    assert "FILTER" in rewritten and answers(oxigraph(text), rewritten) == set(iris("a b e"))


def test_the_parsed_query_can_be_used_again():
    found = PLAIN.answer(learn(PETS, "a c", "e f").query, graph(PETS))
    assert [str(x) for (x,) in found] == iris("a b c d g")
    with pytest.raises(LggError, match="has a range"):
        _ = learn(":a :n 5 . :b :n 7 . :e :n 6 . :c :n 3 .", "a b e", "c").query


def test_the_examples_may_be_all_that_there_is():
    assert body(learn(":a :n 1 . :b :n 1 .", "a b")) == "?x :n ?v1 ."


def test_the_order_of_the_data_does_not_show():
    lines = [f":{r} a :{c} ." for r in "ab" for c in "KLMN"] + [":c a :Z ."]
    assert body(learn("".join(lines), "a b", "c")) == body(learn("".join(reversed(lines)), "b a", "c"))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"resources": [":a", ":b"], "not_resources": ["urn:x:b"]}, "both as an example and .*: :b"),
        ({"resources": [":a"], "not_resources": [":zebra"]}, ":zebra is not in"),
        ({"resources": []}, "one or more examples"),
        ({"resources": [":a"], "depth": 0}, "--depth is a whole number, 1 or more"),
        ({"resources": [":a"], "folds": 1}, "--folds is a whole number, 2 or more"),
        ({"resources": [":a", ":b"], "folds": 3}, "needs an example for each fold"),
    ],
)
def test_bad_requests(options, message):
    with pytest.raises(InputError, match=message):
        PLAIN.learn(graph(PETS), **options)


def test_folds_are_seeded_and_stratified():
    folds = split(range(23), range(100, 117), 5, seed=1)
    assert sorted(term for fold in folds for term in fold) == [*range(23), *range(100, 117)]
    assert {sum(term < 100 for term in fold) for fold in folds} == {4, 5}
    assert {len(fold) for fold in folds} == {8}
    assert (
        folds == split(range(23), range(100, 117), 5, seed=1) != split(range(23), range(100, 117), 5, seed=2)
    )


def test_a_threshold_cannot_come_from_a_test_fold():
    """Each fold has one example, and the lowest is missed by the range that the others give."""
    text = "".join(f":r{n} :v {n} ." for n in range(16))
    stats = learn(text, numbered("r", 16)[8:], numbered("r", 8), folds=8).stats
    assert (stats["fits"], stats["precision"], stats["recall"], stats["f1"]) == (True, 7 / 8, 7 / 8, 7 / 8)


@pytest.mark.parametrize("counterexamples", [numbered("n", 9), []])
def test_no_search_is_given_its_test_fold(monkeypatch, counterexamples):
    searched, search = [], learner.search

    def watched(graph, examples, *arguments, **options):
        searched.append(set(examples.nodes.tolist()))
        return search(graph, examples, *arguments, **options)

    monkeypatch.setattr(learner, "search", watched)
    text = "".join(f":p{n} a :P . :n{n} a :N ." for n in range(9))
    learn(text, numbered("p", 9), counterexamples, folds=3)
    everything, *trainings = searched
    assert len(trainings) == 3
    assert all(sum(node not in training for training in trainings) == 1 for node in everything)
