"""What is claimed about a result: that it is smallest, or that no basic graph pattern fits."""

import itertools
import random
import shutil

import pytest

from logic_lgg import NoLggError, Reasoner
from logic_lgg.context import Call
from logic_lgg.tasks.learn.declared import declared_fit
from logic_lgg.tasks.learn.examples import Examples, Group
from logic_lgg.tasks.learn.graph import Graph
from logic_lgg.tasks.learn.search import fits
from logic_lgg.tasks.learn.smallest import smallest_fit
from logic_lgg.tasks.learn.trees import size
from tests.support import ROOT, THOROUGH, sweep
from tests.tasks.learn.support import PLAIN, body, graph, learn

MOST = 4


def random_text(chance):
    """Blank nodes, so that constants do not settle every case."""
    inner = ["_:t", "_:u", "_:v", "_:w"]
    lines = [f":{name} :p {node} ." for name in "abcd" for node in chance.sample(inner, chance.randint(1, 2))]
    lines += [f"{chance.choice(inner)} :q {chance.choice(inner)} ." for _ in range(2)]
    lines += [f"{chance.choice(inner)} a :{chance.choice('AB')} ." for _ in range(4)]
    lines += [f"{chance.choice([*inner, ':a', ':b'])} :n {chance.randrange(4)} ." for _ in range(4)]
    return " ".join(lines)


def test_the_enumeration_finds_the_size_that_the_program_declares():
    sizes = set()
    for seed in range(sweep(200)):
        chance = random.Random(seed)
        call = Call(PLAIN._knowledge, PLAIN._settings)
        text = random_text(chance)
        data = Graph(call.read(graph(text)).triples, call.terms)
        names = chance.sample("abcd", 4)
        nodes = data.numbers([call.terms.iri(f"urn:x:{name}") for name in names])
        examples = Examples(nodes[:2], [Group(nodes[2:])])
        depth, conjunctive = chance.randint(1, 3), seed % 3 == 0
        fast = smallest_fit(data, examples, depth, MOST, call.budget, conjunctive=conjunctive)
        declared = declared_fit(data, examples, depth, MOST, call, conjunctive=conjunctive)
        assert fast.at_least == declared.at_least, seed
        for parts, least in (fast, declared):
            assert parts is None or (fits(parts, data, examples) and sum(map(size, parts)) == least), seed
        if fast.parts:
            stats = learn(text, names[:2], names[2:], depth=depth, conjunctive=conjunctive).stats
            assert stats["fits"] and stats["minimal"] == (stats["size"] == fast.at_least), seed
        sizes.add(fast.at_least)
    assert sizes >= {1, 2, 3, MOST + 1} and (MOST in sizes or not THOROUGH)


def test_an_edited_program_decides(tmp_path):
    shutil.copy(ROOT / "rules" / "learn.lp", tmp_path)
    with (tmp_path / "learn.lp").open("a") as program:
        program.write(':- follows(_, "rdf:type", _).\n')
    text = ":a a :A ; :p [ :q :k ] . :b a :A ; :p [ :q :k ] . :c :p [ :q :l ] ."
    assert body(learn(text, "a b", "c")) == "?x a :A ."
    edited = learn(text, "a b", "c", Reasoner(rules="simple", rules_dir=tmp_path))
    assert body(edited) == "?x :p ?v1 . ?v1 :q :k ."


def test_a_cycle_fits_where_no_tree_does():
    text = """:a :knows _:p . _:p :likes :a . :b :knows _:q . _:q :likes :b .
        :c :knows _:r . _:r :likes :d . :d :knows _:s . _:s :likes :c ."""
    result = learn(text, "a b", "c d", conjunctive=True)
    assert (result.stats["fits"], len(result), result.minimal) == (True, 2, False)


def test_the_counterexample_that_cannot_be_excluded_is_named():
    text = ":a a :Pet, :Cat . :b a :Pet, :Dog . :c a :Cow . :d a :Pet, :Fish ."
    with pytest.raises(NoLggError, match="the counterexample :d cannot be excluded"):
        learn(text, "a b", "c d", conjunctive=True)
    assert learn(text, "a b", "c d").stats["fits"]


def test_a_single_example_may_be_named_in_its_own_query():
    text = ":a :p _:u . _:u :q :a . :b :p _:v . _:v :q :b . _:w :q :a . :b :p _:w ."
    with pytest.raises(NoLggError):
        learn(text, "a", "b", conjunctive=True, depth=1, ignore=":q")
    assert learn(text, "a", "b", conjunctive=True).stats["fits"]


def test_an_lgg_that_is_too_large_leaves_the_question_open(caplog):
    text = ":a a :Pet, :Cat . :b a :Pet, :Dog . :d a :Pet, :Fish ."
    assert learn(text, "a b", "d", conjunctive=True, max_triples=0).let_in
    assert "it is open whether a basic graph pattern fits: at depth 1 the lgg" in caplog.text


def in_product(triples, examples, counterexample):
    """Whether the product of the examples maps to the counterexample, by plain backtracking."""
    edges = [
        (tuple(s for s, _, _ in pair), pair[0][1], tuple(o for _, _, o in pair))
        for pair in itertools.product(triples, repeat=len(examples))
        if len({p for _, p, _ in pair}) == 1
    ]
    fixed = {n: n[0] for s, _, o in edges for n in (s, o) if len(set(n)) == 1 and n[0].startswith(":")}

    def extends(mapping, rest):
        touching = [edge for edge in rest if edge[0] in mapping or edge[2] in mapping]
        if not touching:
            return True
        s, p, o = edge = max(touching, key=lambda edge: edge[0] in mapping and edge[2] in mapping)
        return any(
            extends({**mapping, s: a, o: b}, rest - {edge})
            for a, q, b in triples
            if q == p and mapping.get(s, a) == a and mapping.get(o, b) == b and (s != o or a == b)
        )

    return extends({**fixed, tuple(examples): counterexample}, frozenset(edges))


def test_a_pattern_is_found_just_if_the_product_of_the_examples_fits():
    outcomes = set()
    for seed in range(sweep(200)):
        chance = random.Random(seed)
        nodes = [":a", ":b", ":c", "_:u", "_:v"]
        triples = {(node, ":p", chance.choice(nodes[3:])) for node in nodes[:3]}
        triples |= {
            (chance.choice(nodes), chance.choice([":p", ":q"]), chance.choice(nodes)) for _ in range(3)
        }
        text = " ".join(f"{s} {p} {o} ." for s, p, o in sorted(triples))
        try:
            found = learn(text, "a b", "c", conjunctive=True, depth=25).stats["fits"]
            assert found, seed
        except NoLggError:
            found = False
        assert found != in_product(sorted(triples), [":a", ":b"], ":c"), seed
        outcomes.add(found)
    assert outcomes == {True, False}
