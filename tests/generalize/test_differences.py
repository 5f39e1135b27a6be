"""Inputs that are nearly the same, and the pinning of a cover's nodes, against the declared programs."""

import math
import random
import shutil

import pytest
from rdflib import Graph

from logic_lgg import Reasoner
from logic_lgg.generalize import pairing, whole
from logic_lgg.generalize.cover import declared_cover
from logic_lgg.generalize.differences import around_differences
from logic_lgg.generalize.homomorphism.index import Index
from logic_lgg.generalize.prune import matcher_for
from logic_lgg.generalize.prune.pins import pinned
from logic_lgg.model import Description
from tests.generalize.cases import new_call
from tests.support import ROOT


def versions(chance, call):
    """Two graphs, each a few changes away from one random graph."""
    constants = [call.terms.iri(f"urn:c{n}") for n in range(chance.randint(1, 5))]
    properties = [call.terms.iri(f"urn:p{n}") for n in range(chance.randint(1, 4))]
    nodes = constants + list(range(-chance.randint(0, 5), 0))

    def some(count):
        return [(chance.choice(nodes), chance.choice(properties), chance.choice(nodes)) for _ in range(count)]

    origin = some(chance.randint(3, 8))
    for _ in range(2):
        triples = chance.sample(origin, len(origin) - chance.randint(0, 1)) + some(chance.randint(0, 2))
        names = {node: call.terms.unknown() for node in nodes if node < 0}
        yield Description(list(dict.fromkeys(triples))).renamed(names)


def constants_of(*graphs):
    return set.intersection(*({t for triple in one.triples for t in triple if t >= 0} for one in graphs))


@pytest.mark.parametrize(("max_work", "max_pairs"), [(math.inf, math.inf), (1, math.inf), (math.inf, 12)])
def test_the_parts_around_the_differences_are_equivalent_to_the_cover(max_work, max_pairs):
    chance, call, smaller = random.Random(3), new_call(timeout=None), 0
    matcher = matcher_for(call)
    for _ in range(150):
        left, right = versions(chance, call)
        reduced = around_differences(left, right, constants_of(left, right), matcher, max_work, max_pairs)
        if reduced is None:
            assert max_pairs < math.inf
            continue
        triples, declared = reduced.description.triples, declared_cover(left, right, call).description.triples
        assert len(set(triples)) == len(triples) <= len(declared)
        assert matcher.find(declared, triples) is not None
        for half, side in enumerate((left, right)):
            halves = {tuple(reduced.pairs[t][half] if t < 0 else t for t in triple) for triple in triples}
            assert halves <= set(side.triples)
        smaller += len(triples) < len(declared)
    assert smaller > 40


def test_no_mapping_of_a_cover_into_itself_moves_a_pinned_node():
    chance, call, pins = random.Random(4), new_call(timeout=None), 0
    matcher = matcher_for(call)
    for _ in range(60):
        cover, pairs = declared_cover(*versions(chance, call), call)
        graph = Index(cover.triples, call.budget)
        for node in {*pinned(graph, None, (), call.budget), *pinned(graph, pairs, (), call.budget)}:
            pins += 1
            for other in set(graph.edges) - {node}:
                assert matcher.find(cover.triples, cover.triples, {node: other}) is None
    assert pins > 30


ITEMS = " ".join(f":i{n}" for n in range(200))


def graph(text):
    return Graph().parse(data="@prefix : <urn:x:> . " + text.replace("LIST", f"({ITEMS})"), format="turtle")


@pytest.mark.parametrize(
    ("left", "right", "size"),
    [
        (":a :version 1 ; :items LIST .", ":a :version 2 ; :items LIST .", 402),
        (":a :items LIST .", ":b :items LIST .", 401),
        (":a :version 1 ; :max 2 ; :items LIST .", ":a :version 2 ; :max 1 ; :items LIST .", 403),
        (":a :p 1 ; :q 2 ; :items LIST .", ":b :p 2 ; :q 1 ; :items LIST .", 403),
        (":a :items LIST ; :p :c . :d :p :e, :a .", ":a :items LIST ; :p :e . :d :p :c, :a .", 405),
    ],
    ids=["one literal", "two subjects", "swapped values", "both", "each has more"],
)
def test_a_shared_list_is_not_paired_with_itself(left, right, size):
    result = Reasoner().lgg(graph(left), graph(right), max_triples=100_000, timeout=None)
    assert (len(result), result.minimal) == (size, True)
    assert result.stats["shrunken_cover"] < 1_000 < result.stats["cover"]


@pytest.mark.parametrize("place", [0, 20, 40])
def test_a_list_with_one_more_item(place):
    items = [f":i{n}" for n in range(40)]
    lists = items, [*items[:place], ":new", *items[place:]]
    result = Reasoner().lgg(*(graph(f":a :items ({' '.join(one)}) .") for one in lists), timeout=None)
    # One path from the head and one to the end, both as long as the shorter list.
    assert (len(result), result.minimal) == (161, True)
    assert result.stats["shrunken_cover"] < 200


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [("cover_graph.lp", "pair(", "both("), ("homomorphism.lp", "#show", ':- maps(_, "rdfs:label"). #show')],
)
def test_an_edited_program_gets_the_whole_cover(file, old, new, tmp_path, monkeypatch):
    monkeypatch.setitem(whole._TRY_ENTAILMENT_ABOVE, "cover_graph", 0)
    folder = shutil.copytree(ROOT / "rules", tmp_path / "rules")
    (folder / file).write_text((folder / file).read_text().replace(old, new))
    inputs = [graph(f":{name} :items (:x :y) .") for name in "ab"]
    fast, edited = (Reasoner(rules_dir=rules).lgg(*inputs, prune="core") for rules in (None, folder))
    assert (fast.stats["shrunken_cover"], edited.stats["shrunken_cover"], len(fast), len(edited)) == (
        5,
        9,
        5,
        5,
    )


def test_a_result_that_is_cut_short_is_no_larger_than_the_cover(monkeypatch):
    monkeypatch.setattr(whole, "_GRACE_SECONDS", 0)
    chance = random.Random(5)
    links = [f":n{s} :p :n{o} ." for s in range(6) for o in range(6)]
    inputs = [graph(" ".join(chance.sample(links, 20))) for _ in range(2)]
    result = Reasoner().lgg(*inputs, timeout=0)
    assert not result.minimal and len(result) <= result.stats["cover"] == 400


def test_a_large_cover_that_there_is_no_time_to_prune_is_built_as_it_is_read(monkeypatch, caplog):
    inputs = graph(":a :p :b, :e ; :q :b ."), graph(":c :p :d, :e ; :q :d .")
    at_once, rows, paired = Reasoner().lgg(*inputs, timeout=0), [], pairing.Pairing.paired
    monkeypatch.setattr(whole, "_PROMPT_COVER", 0)
    monkeypatch.setattr(whole, "_GRACE_SECONDS", math.inf)
    monkeypatch.setattr(pairing.Pairing, "paired", lambda *row: rows.append(row) or paired(*row))
    lazy = Reasoner().lgg(*inputs, timeout=0)
    assert len(lazy) == len(at_once) and not rows and "too long to read" in caplog.text
    assert lazy.serialize() == at_once.serialize() and lazy.origins == at_once.origins
