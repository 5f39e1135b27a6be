"""Editing a program in rules/ changes the result, with no Python touched."""

import pytest

from logic_lgg import Reasoner, RuleError, parse_query
from tests.generalize.cases import as_graph, plain_triples
from tests.support import EXAMPLES, ROOT

GRAPHS = EXAMPLES / "publications/conference.ttl", EXAMPLES / "publications/journal.ttl"
QUERIES = EXAMPLES / "queries/conference.rq", EXAMPLES / "queries/journal.rq"
ONTOLOGY = EXAMPLES / "queries/ontology.ttl"


@pytest.fixture
def edited(tmp_path):
    def reasoner(name, old, new, **options):
        text = (ROOT / "rules" / name).read_text(encoding="utf-8")
        assert old in text
        (tmp_path / name).write_text(text.replace(old, new), encoding="utf-8")
        return Reasoner(rules_dir=tmp_path, **options)

    return reasoner


def test_cover_graph(edited):
    reasoner = edited("cover_graph.lp", "cover(pair(S1, S2), P, pair(O1, O2)) :-", "% ")
    assert len(reasoner.lgg(*GRAPHS)) == 4
    assert reasoner.size(*GRAPHS) == len(reasoner.lgg(*GRAPHS, prune="none")) < Reasoner().size(*GRAPHS)


def test_a_cover_that_rdf_cannot_write_is_refused(edited):
    reasoner = edited("cover_graph.lp", "cover(S, P, O) :-", "cover(O, P, S) :-")
    graph = as_graph([("ex:a", "ex:p", '"v"')])
    with pytest.raises(RuleError, match="literal subject"):
        reasoner.lgg(graph, graph)


def test_cover_query(edited):
    reasoner = edited(
        "cover_query.lp",
        "left(S1, P1, O1), right(S2, P2, O2),",
        "left(S1, P1, O1), right(S2, P2, O2), P1 = P2,",
    )
    assert (len(reasoner.lgg(*QUERIES, prune="none")), Reasoner().size(*QUERIES)) == (1, 4)


def test_background(edited):
    reasoner = edited("background.lp", ", not background(S, P, O)", "", ontology=ONTOLOGY)
    assert ("ex:ConfPaper", "rdfs:subClassOf", "ex:Publication") in plain_triples(
        reasoner.saturate(QUERIES[1]).query.patterns
    )
    assert len(Reasoner(ontology=ONTOLOGY).saturate(QUERIES[1])) == 4


def test_stand_ins(edited):
    graph = as_graph([("ex:a", "ex:p", '"v"'), ("ex:p", "rdfs:range", "ex:C")])
    reasoner = edited(
        "stand_ins.lp", "described(L) :- saturated(L, P, _),", "described(L) :- saturated(L, P, L),"
    )
    assert [len(each.lgg(graph, graph, prune="core")) for each in (Reasoner(), reasoner)] == [4, 2]


def test_homomorphism(edited):
    query = parse_query("SELECT ?x { ?x <urn:p> ?y, <urn:a> }")
    reasoner = edited("homomorphism.lp", "#show", ":- maps(X, Y), is_constant(Y).\n#show")
    assert [len(each.prune(query)) for each in (Reasoner(), reasoner)] == [1, 2]


def test_a_harmless_edit_gives_the_same_lgg_the_plain_way(edited):
    reasoner = edited("homomorphism.lp", "#show", "unused(X) :- maps(X, X).\n#show")
    result = reasoner.lgg(*GRAPHS)
    assert (len(result), result.minimal, result.stats["shrunken_cover"]) == (5, True, 16)


def test_full_pruning_with_negation_saturates_anew(tmp_path, caplog):
    rules = tmp_path / "default.lp"
    rules.write_text(
        'prefix("ex", "http://example.org/").\n'
        "% flies: birds fly, unless they are penguins.\n"
        'triple(X, "ex:can", "ex:fly") :- triple(X, "rdf:type", "ex:Bird"),'
        ' not triple(X, "rdf:type", "ex:Penguin").\n'
    )
    stated = [
        (name, p, o) for name in ("ex:a", "ex:b") for p, o in (("rdf:type", "ex:Bird"), ("ex:can", "ex:fly"))
    ]
    stated.append(("ex:b", "rdf:type", "ex:Penguin"))
    pruned = Reasoner(rules).prune(as_graph(stated))
    assert set(stated) - plain_triples(pruned.graph) == {("ex:a", "ex:can", "ex:fly")}
    assert "flies" in caplog.text
