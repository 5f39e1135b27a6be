"""The enumerated cases and the candidate generalizations, held against brute force."""

import random
from functools import cache
from itertools import combinations, islice, permutations, product

import pytest

from logic_lgg.engines.saturator import Saturator
from logic_lgg.model import is_literal
from logic_lgg.programs import RuleLibrary
from logic_lgg.tasks.verify.candidates import generalizations
from logic_lgg.tasks.verify.cases import Item, Layout, Scratch, Vocabulary, all_cases, random_cases
from logic_lgg.tasks.verify.cases.case import may_state, unknown_of
from logic_lgg.tasks.verify.judge import homomorphisms
from tests.support import EXAMPLES, sampled


def vocabulary_of(*rules):
    return Vocabulary(RuleLibrary().entailment(rules), Scratch())


def layout_of(kinds, pool=(2, 1, 2), ontology=None, interchangeable=False):
    inputs = {f"d{number}": kind for number, kind in enumerate(kinds.split(), 1)}
    return Layout(inputs, ontology, (), (), (), pool, interchangeable, False)


def normal_form(items, iris, interchangeable):
    """The least spelling of a case over all renamings. An input's unknowns become -1 and -2."""
    forms = []
    for order in permutations(iris):
        least = []
        for item in items:
            unknowns = sorted(term for term in item.terms if term < 0)
            names = (zip((*iris, *unknowns), (*order, *own), strict=False) for own in permutations((-1, -2)))
            least.append(min(item.renamed(dict(pairs)) for pairs in names))
        forms.append(tuple(sorted(least) if interchangeable else least))
    return min(forms)


def every_item(number, size, constants, is_query):
    unknowns = [unknown_of(number, 0), unknown_of(number, 1)]
    for chosen in combinations(all_triples((*constants, *unknowns), is_query), size):
        answers = [(term,) for term in unknowns if term in Item(chosen).terms]
        yield from (Item.of(chosen, head) for head in ([(), *answers] if is_query else [None]))


@pytest.mark.parametrize(
    ("kinds", "sizes", "interchangeable"),
    [
        ("graph", [(1,), (2,)], False),
        ("query", [(1,)], False),
        ("graph graph", [(1, 1)], False),
        ("graph graph", [(1, 1)], True),
    ],
)
def test_each_case_comes_once_up_to_renaming(kinds, sizes, interchangeable):
    vocabulary, layout = vocabulary_of("simple"), layout_of(kinds, interchangeable=interchangeable)
    iris = vocabulary.iris(2, ())
    constants = [*iris, vocabulary.literals[0]]
    expected = {
        normal_form(items, iris, interchangeable)
        for split in sizes
        for items in product(
            *(every_item(n, size, constants, "query" in kinds) for n, size in enumerate(split, 1))
        )
    }
    cases = all_cases(layout, sum(sizes[-1]), vocabulary, RuleLibrary())
    assert sorted(normal_form(case.values(), iris, interchangeable) for case in cases) == sorted(expected)


def test_every_rule_fires_in_some_enumerated_case_and_no_case_comes_twice():
    vocabulary = vocabulary_of("rdfs-core", EXAMPLES / "verify" / "colleagues.lp")
    cases = list(all_cases(layout_of("graph", (1, 0, 1), "o"), 2, vocabulary, RuleLibrary()))
    assert len({tuple(case.values()) for case in cases}) == len(cases)
    assert any(case["o"].triples for case in cases) and len(vocabulary.triggers) == 11
    for trigger in vocabulary.triggers:
        assert any(any(homomorphisms(trigger.premises, case["d1"].triples, {})) for case in cases)


@pytest.mark.parametrize("name", ["rdfs", "owl-rl"])
def test_each_trigger_makes_its_rule_fire_with_helper_predicates_spelled_out(name):
    library, terms = RuleLibrary(), Scratch()
    rules = library.entailment(name)
    vocabulary = Vocabulary(rules, terms)
    premises, conclusions = [], []
    for number, trigger in enumerate(vocabulary.triggers):
        unknowns = {term for triple in trigger.patterns for term in triple if term < 0}
        values = {term: terms.iri(f"urn:{number}{term}") for term in unknowns} | dict(trigger.samples)
        premises += Item(trigger.premises).renamed(values).triples
        conclusions += Item(trigger.conclusions).renamed(values).triples
    assert set(conclusions) <= set(Saturator(library, rules, None, terms).closure(premises, terms))
    assert len(conclusions) > 15


def test_random_cases_are_well_formed_varied_and_repeatable():
    vocabulary, layout = vocabulary_of("rdfs-core"), layout_of("graph_or_query graph_or_query", ontology="o")
    cases, again, other = (list(islice(random_cases(layout, seed, vocabulary), 400)) for seed in (1, 1, 2))
    assert cases == again != other
    items = [item for case in cases for item in case.values()]
    assert all(map(layout.admits, cases))
    assert all(may_state(triple, item.head is not None) for item in items for triple in item.triples)
    assert all(len(case["d1"].head or ()) == len(case["d2"].head or ()) for case in cases)
    assert {item.head and len(item.head) for item in items} == {None, (), 1, 2}
    assert sum(any(map(is_literal, item.terms)) for item in items) > 40
    assert sum(bool(case["o"].triples) for case in cases) > 100


@cache
def all_triples(terms, is_query):
    return [triple for triple in product(terms, repeat=3) if may_state(triple, is_query)]


def entails(specific, general):
    pairs = set(zip(general.head or (), specific.head or (), strict=True))
    found = homomorphisms(general.triples, specific.triples, dict(pairs))
    return len(dict(pairs)) == len(pairs) and next(found, None) is not None


@pytest.mark.parametrize("head", sampled([(head,) for head in (None, (), (-1,), (-1, -2))], every=2))
def test_the_candidates_are_generalizations_and_imply_every_small_one(head):
    chance, is_query, found = random.Random(str(head)), head is not None, 0

    def drawn(terms, size):
        triples = all_triples(tuple(terms), is_query)
        while not (item := Item.of(chance.sample(triples, size), head)).terms.issuperset(head or ()):
            pass
        return item

    for _ in range(15):
        inputs = [drawn([0, 5, -1, -2] if is_query else [0, 2, 5, -1, -2], 5) for _ in range(2)]
        candidates = generalizations(inputs, ())
        assert all(entails(item, candidate) for item in inputs for candidate in candidates)
        for _ in range(300):
            small = drawn([0, 5, -1, -2, -3, -4], 2)
            if all(entails(item, small) for item in inputs):
                found += 1
                assert entails(merged(candidates), small), (inputs, small)
    assert found > 20


def merged(candidates):
    """One query with all their patterns, which share only the answer variables."""
    head = candidates[0].head
    parts = [
        item.renamed({term: term - 100 * n for term in item.terms if term < 0 and term not in (head or ())})
        for n, item in enumerate(candidates)
    ]
    return Item.of((triple for part in parts for triple in part.triples), head)
