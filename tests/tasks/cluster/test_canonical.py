"""Two queries have one form just if they are isomorphic."""

import random
from itertools import permutations

import pytest

from logic_lgg.tasks.cluster import canonical
from logic_lgg.tasks.cluster.templates import form_of
from tests.support import sweep

VALUES = ["<urn:p>", "<urn:q>", "<urn:c>"]


def form(triples):
    return form_of(triples, VALUES)[0]


def scrambled(triples, chance):
    variables = sorted({term for triple in triples for term in triple if term < 0})
    names = dict(zip(variables, chance.sample(variables, len(variables)), strict=True))
    return chance.sample([tuple(names.get(t, t) for t in triple) for triple in triples], len(triples))


def by_trying_all(triples):
    variables = {term for triple in triples for term in triple if term < 0}
    namings = (dict(zip(order, range(-1, -9, -1), strict=False)) for order in permutations(variables))
    return min(
        tuple(sorted(tuple(names.get(t, t) for t in triple) for triple in triples)) for names in namings
    )


def cycle(nodes):
    return [(~a, 0, ~b) for a, b in zip(nodes, [*nodes[1:], nodes[0]], strict=True)]


def test_forms_neither_split_nor_merge():
    chance, pairs = random.Random(0), set()
    for _ in range(sweep(4000)):
        ends, verbs = [-1, -2, -3, -4, 2], chance.choice([[0], [0, 0, 1, -1]])
        size = chance.randint(1, 6)
        triples = list(
            {(chance.choice(ends), chance.choice(verbs), chance.choice(ends)) for _ in range(size)}
        )
        pairs |= {(by_trying_all(triples), form(each)) for each in (triples, scrambled(triples, chance))}
    assert len(pairs) == len({truth for truth, _ in pairs}) == len({found for _, found in pairs})


def test_queries_whose_variables_all_look_alike():
    chance = random.Random(0)
    ring, hub = range(6), [(-99, 1, ~n) for n in range(6)]
    queries = [
        cycle(ring),
        cycle([0, 1, 2]) + cycle([3, 4, 5]),
        cycle([0, 1]) + cycle([2, 3, 4, 5]) + hub,
        cycle(ring) + hub,
        cycle(ring) + [(~n, 0, ~((n + 2) % 6)) for n in ring],
        cycle(ring) + [(~n, 0, ~((n + 3) % 6)) for n in ring],
        [(~a, 0, ~b) for a in range(12) for b in range(12) if a != b],
        [triple for n in range(1, 60) for triple in ((-1, 0, ~n), (~n, 1, 2))],
    ]
    forms = [{form(scrambled(query, chance)) for _ in range(3)} for query in queries]
    assert all(len(own) == 1 for own in forms) and len(set().union(*forms)) == len(queries)


def test_the_search_is_bounded(monkeypatch):
    monkeypatch.setattr(canonical, "_MOST_WORK", 50)
    with pytest.raises(canonical.TooSymmetric):
        form(cycle(range(20)))
