"""Where resources share literals or classes, a query is believed to find just what SPARQL finds."""

import random
import shutil

import pytest

from logic_lgg import Reasoner
from logic_lgg.context import Call
from logic_lgg.tasks.learn.declared import declared_fit
from logic_lgg.tasks.learn.examples import Examples, Group
from logic_lgg.tasks.learn.graph import Graph
from logic_lgg.tasks.learn.refinements import Refinements
from logic_lgg.tasks.learn.search import fits
from logic_lgg.tasks.learn.smallest import smallest_fit
from logic_lgg.tasks.verify.definitions import least_fit
from tests.support import ROOT, sweep
from tests.tasks.learn.support import PLAIN, graph, learn

DEPTH = MOST = 3


@pytest.mark.parametrize("declared", [False, True])
def test_a_literal_among_the_values_lets_no_counterexample_in(declared):
    result = learn(":a :d :f . :b :d :c . :c :d 3 .", "a b", "c", Reasoner(rules="simple", declared=declared))
    assert (result.missed, result.let_in, result.minimal, result.stats["size"]) == ([], [], True, 2)


def test_a_model_that_does_not_fit_is_not_called_minimal(tmp_path):
    program = shutil.copy(ROOT / "rules" / "learn.lp", tmp_path / "learn.lp")
    program.write_text(program.read_text().replace(":- counterexample(X), answer(X).", ""))
    result = learn(
        ":a :d :e . :b :d :f . :c :d :g .", "a b", "c", Reasoner(rules="simple", rules_dir=tmp_path)
    )
    assert result.let_in and not result.minimal


@pytest.mark.parametrize("seed", range(sweep(200)))
def test_every_search_agrees_with_sparql(seed):
    chance = random.Random(seed)
    subjects = [":a", ":b", ":c", ":d", "_:u", "_:v"]
    values = [":c", "_:t", "_:u", "_:v", "1", "2", '"s"']
    lines = [f"{s} {chance.choice([':p', ':p', ':q'])} {chance.choice(values)} ." for s in subjects * 2]
    lines = lines[: chance.randint(4, 12)]
    lines += [f"{s} a {chance.choice([':A', '_:t'])} ." for s in chance.sample(subjects, 2)]
    text, call = " ".join(lines), Call(PLAIN._knowledge, PLAIN._settings)
    triples = call.read(graph(text)).triples
    data, given = Graph(triples, call.terms), [call.terms.iri(f"urn:x:{name}") for name in "abcd"]
    examples = Examples(data.numbers(given[:2]), [Group(data.numbers(given[2:]))])

    refinements = Refinements(data, examples, DEPTH, call.budget, ranges=True, support=1)
    firsts = [refinements.first.condition(row) for row in range(len(refinements.first.rows))]
    for table in (refinements.first, *map(refinements.variants, firsts)):
        for number, row in enumerate(table.rows):
            assert (examples.among(data.answers([table.condition(number)])) == row).all()

    least = least_fit(triples, given[:2], given[2:], DEPTH, MOST, call.terms, conjunctive=False)
    for parts, at_least in (
        smallest_fit(data, examples, DEPTH, MOST, call.budget, conjunctive=False),
        declared_fit(data, examples, DEPTH, MOST, call, conjunctive=False),
    ):
        assert at_least == (least or MOST + 1)
        assert parts is None or fits(parts, data, examples)

    # This holds the written query against Oxigraph.
    stats = learn(text, "a b", "c d", depth=DEPTH).stats
    assert stats["fits"] or not (least or stats["minimal"])
    assert not (least and stats["minimal"]) or stats["size"] == least
