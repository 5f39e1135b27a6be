"""What the manual promises of summaries: no pattern of the paper's query class is missed."""

import random

import pytest

from logic_lgg import Reasoner, parse_query
from tests.engines.support import triples
from tests.support import DATA, sampled, sweep
from tests.tasks.summarize.support import KINDS, NODE, PROPERTIES, TYPE, generated, ntriples, parsed


def relational(patterns, *, any_property=False):
    """The query that keeps the properties and classes of some triples, and nothing else."""
    names = {}

    def variable(term):
        return names.setdefault(term, f"?v{len(names)}")

    body = [
        f"{variable(s)} {p} {o}"
        if p == TYPE
        else f"{variable(s)} {variable(p) if any_property else p} {variable(o)}"
        for s, p, o in patterns
        if p != TYPE or o[0] == "<"
    ]
    return parse_query(f"ASK {{ {' . '.join(body)} }}")


def holds(reasoner, query, data):
    return len(reasoner.answer(query, data)) == 1


@pytest.mark.parametrize("kind", sampled(KINDS, every=3))
def test_the_lgg_of_two_summaries_has_all_that_the_graphs_share(kind, write):
    reasoner, shared_nodes = Reasoner(), 0
    for seed in range(4):
        common = generated(seed + 4 * KINDS.index(kind), most=8) + parsed('only label "x"')
        files = [write(f"{n}.nt", ntriples(common + generated(1000 * n + seed, most=6))) for n in (1, 2)]
        summaries = [
            write(f"s{n}.nt", reasoner.summarize(files[n], kind=kind).serialize("ntriples")) for n in (0, 1)
        ]
        compared = reasoner.lgg(*summaries).serialize("ntriples")
        shared_nodes += NODE in compared
        # The whole lgg of the graphs is the most specific pattern that they share.
        assert holds(
            reasoner, relational(triples(reasoner.lgg(*files, prune="core"))), write("l.nt", compared)
        )
    assert shared_nodes, "the summaries must have had IRIs in common"


@pytest.mark.parametrize("kind", ["weak", "typed-strong", "bw"])
def test_no_query_with_an_answer_is_ruled_out(kind, write):
    ontology = parsed("n0 a Level. n1 p0 n0. p0 range C. p1 sp p2")
    reasoner = Reasoner(ontology=write("o.nt", ntriples(ontology)))
    for seed in range(sweep(8)):
        graph = generated(seed) + parsed("n2 p3 n0. n3 p3 n4")
        summary = write(
            "s.nt", reasoner.summarize(write("g.nt", ntriples(graph)), kind=kind).serialize("ntriples")
        )
        assert holds(reasoner, relational(graph + ontology), summary)
        assert holds(reasoner, relational(random.Random(seed).sample(graph, 3), any_property=True), summary)
        assert not holds(
            reasoner, relational([("s", PROPERTIES[0], "o"), ("o", "<urn:x:none>", "s")]), summary
        )


def test_a_reported_pattern_may_not_be_in_the_data(write):
    reasoner, query = Reasoner(), relational(parsed("x p y. x r z"))
    data = write("g.nt", ntriples(parsed("x p u. x q v. y q v. y r w")))
    assert holds(reasoner, query, write("s.nt", reasoner.summarize(data).serialize("ntriples")))
    assert not holds(reasoner, query, data)


@pytest.mark.shared
@pytest.mark.heavy
def test_two_buildings_are_compared_by_their_summaries(write):
    reasoner = Reasoner("simple")
    files = [DATA / "brick" / f"{name}.ttl" for name in ("rice", "soda")]
    summaries = [
        write(f"{file.stem}.ttl", reasoner.summarize(file, kind="typed-weak").serialize()) for file in files
    ]
    assert reasoner.size(*summaries) * 100 < reasoner.size(*files)
    compared = write("compared.ttl", reasoner.lgg(*summaries).serialize())
    assert holds(reasoner, relational(triples(reasoner.lgg(*files))), compared)
