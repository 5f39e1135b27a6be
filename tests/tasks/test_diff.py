"""`diff`."""

import json
import os
import pty
import random
import shutil
import subprocess

import pytest
from rdflib import BNode, Graph, Literal, Namespace, Variable
from rdflib.namespace import RDF, RDFS

from logic_lgg import InputError, LimitError, Query, Reasoner, parse_query
from logic_lgg.context import Call
from logic_lgg.generalize import difference
from logic_lgg.generalize.prune import matcher_for
from logic_lgg.model import OutOfBudget
from tests.support import COMMAND, EXAMPLES, ROOT, run, sampled, sweep

E = Namespace("http://e/")
VERSIONS = [EXAMPLES / "diff" / name for name in ("before.ttl", "after.ttl")]


def graph_of(triples):
    graph = Graph()
    for triple in triples:
        graph.add(triple)
    return graph


def random_triples(pick, unknown, most=9):
    nodes = [E.a, E.b, *(unknown(f"n{number}") for number in range(4))]
    forms = [
        lambda: (pick.choice(nodes), pick.choice([E.p, E.q]), pick.choice([*nodes, Literal("x")])),
        lambda: (pick.choice(nodes), RDF.type, pick.choice([E.C, E.D])),
    ]
    return list({pick.choices(forms, [3, 1])[0](): None for _ in range(pick.randint(1, most))})


@pytest.fixture(scope="module")
def reasoner():
    return Reasoner(ontology=graph_of([(E.C, RDFS.subClassOf, E.D), (E.p, RDFS.range, E.D)]))


def test_the_rest_is_entailed_and_no_listed_triple_can_be_put_back(reasoner):
    sizes = set()
    for seed in range(sweep(150)):
        pick = random.Random(seed)
        inputs = [random_triples(pick, BNode) for _ in "ab"]
        found = reasoner.diff(*map(graph_of, inputs))
        assert found.minimal and bool(found) == any(found.only)
        for own, other, listed in zip(inputs, inputs[::-1], found.only, strict=True):
            rest = set(own) - set(listed)
            assert set(listed) <= set(own) and reasoner.entails(graph_of(other), graph_of(rest)), seed
            assert not any(reasoner.entails(graph_of(other), graph_of([*rest, t])) for t in listed), seed
            sizes.add(len(listed))
    assert {0, 1, 2, 3} <= sizes


def test_the_same_for_queries(reasoner):
    anchor = (Variable("n0"), E.r, E.a)
    for seed in range(sweep(100)):
        pick = random.Random(seed)
        bodies = [[anchor, *random_triples(pick, Variable, 6)] for _ in "ab"]
        bodies[0].append((Variable("n1"), Variable("n2"), Variable("n0")))
        queries = [Query([anchor[0]], body) for body in bodies]
        for own, other, listed in zip(bodies, queries[::-1], reasoner.diff(*queries).only, strict=True):
            rest = [anchor, *(triple for triple in own if triple not in listed)]
            assert reasoner.entails(other, Query([anchor[0]], rest)), seed
            assert not any(reasoner.entails(other, Query([anchor[0]], [*rest, t])) for t in listed), seed


def test_the_fast_path_against_the_declared_program(reasoner):
    """It lists a difference with none inside it, and one triple whenever one will do."""
    singles = 0
    for seed in range(sweep(200)):
        pick, call = random.Random(seed), Call(reasoner._knowledge, reasoner._settings)
        pattern, target = (call.read(graph_of(random_triples(pick, BNode, most))).triples for most in (7, 16))
        matcher = matcher_for(call)
        listed = difference.Target(target, matcher).difference(pattern, {}).triples
        rest = [triple for triple in pattern if triple not in listed]
        assert difference.declared_difference(rest, target, {}, matcher) == []
        assert all(difference.declared_difference([*rest, one], target, {}, matcher) for one in listed)
        fewest = len(difference.declared_difference(pattern, target, {}, matcher))
        assert fewest <= len(listed) and (fewest != 1 or len(listed) == 1), seed
        singles += fewest == 1
    assert singles > 3


def test_an_edited_program_counts(file, tmp_path):
    shutil.copy(ROOT / "rules" / "difference.lp", tmp_path)
    with (tmp_path / "difference.lp").open("a") as stream:
        stream.write(':- pattern(_, "rdfs:label", _).\n')
    graph = file("a.ttl", ':a rdfs:label "a" ; :p :b .')
    assert not Reasoner().diff(graph, graph)
    assert Reasoner(rules_dir=tmp_path).diff(graph, graph).only[0] == [(E.a, RDFS.label, Literal("a"))]


@pytest.mark.parametrize("engine", sampled(["clingo", "duckdb"], every=3))
def test_blank_labels_and_what_follows_are_no_change(engine):
    found = Reasoner(engine=engine).diff(*VERSIONS)
    values = [sorted(str(value).rpartition("/")[2] for _, _, value in side) for side in found.only]
    assert values == [["Professor"], ["Dissertation", "Researcher"]]
    assert len(Reasoner("simple", engine=engine).diff(*VERSIONS).only[0]) == 2
    assert Reasoner(engine=engine).diff(*VERSIONS, only="rdfs:label").stats["only"] == [0, 1]
    assert Reasoner(engine=engine).diff(*VERSIONS, ignore="rdfs:label").stats["only"] == [1, 1]


@pytest.mark.parametrize(
    ("edit", "counts"),
    [
        (lambda items: [*items[:30], 7, *items[31:]], [1, 1]),
        (lambda items: [*items[:30], 999, *items[30:]], [1, 2]),
        (lambda items: [*items[:10], 998, *items[11:50], 999, *items[51:]], [2, 2]),
    ],
)
def test_an_edit_inside_a_list_stays_local(file, edit, counts):
    items = list(range(80))
    lists = [f":a :p ({' '.join(map(str, each))}) ." for each in (items, edit(items))]
    found = Reasoner().diff(file("a.ttl", lists[0]), file("b.ttl", lists[1]))
    assert found.stats["only"] == counts
    assert ":a > :p > item " in found.serialize()


def queries(*bodies):
    return [parse_query(f"PREFIX : <{E}> SELECT ?x {{ {body} }}") for body in bodies]


def test_a_list_is_shown_as_one(file):
    found = Reasoner().diff(file("a.ttl", ":a :q 1 ."), file("b.ttl", ":a :q 1 ; :p (:b 2 [ :q 3 ]) ."))
    assert "  + :p ( :b 2 [ :q 3 ] )\n" in found.serialize()


def test_top_says_a_pattern_once(file):
    found = Reasoner().diff(
        file("a.ttl", ":s :p (1 2 3) . :t :p (1 2 3) ."),
        file("b.ttl", ":s :p (1 3 2) . :t :p (1 3 2) ."),
        top=40,
    )
    blocks = found.serialize().split("+++")[0].split("\n\n")[1:]
    assert blocks and len(set(map(str.strip, blocks))) == len(blocks)


def test_headings_tell_which_branch_has_a_pattern_and_which_lacks_it():
    pair = queries("?x :p ?k ; :r|:s ?z", "{ ?x :p ?k ; :r ?z } UNION { ?x :q ?k }")
    found = Reasoner().diff(*pair)
    first, second = json.loads(found.serialize("json"))["inputs"]
    assert (
        f"in branch 1 of {first}, not in branch 2 of {second}: ?x\n  - :p ?k\n  - :r ?z\n"
        in found.serialize()
    )
    top = Reasoner().diff(*queries("{ ?x :p :a } UNION { ?x :q :b ; :r :c }", "?x :q :b"), top=4)
    assert top.serialize().count(", branch ") == 1 and top.stats["only"] == [1, 1]


def test_a_variable_that_only_leaves_unbound_is_no_clash_of_heads(caplog):
    assert Reasoner().diff(*queries("?x :p 1", "?x :q 1"), only=":q").stats["only"] == [0, 1]
    assert "no pattern shows" not in caplog.text


def test_unions_and_answer_variables(caplog):
    def diff(left, right, head="?x"):
        return Reasoner().diff(
            *(parse_query(f"PREFIX : <{E}> SELECT {head} {{ {body} }}") for body in (left, right))
        )

    assert not diff("?x :p|:q ?y", "{ ?x :q ?z } UNION { ?x :p ?y }")
    narrower = diff("{ ?x :p ?y ; a :C } UNION { ?x :q ?y }", "?x :p|:q ?y")
    assert narrower.only == ([(Variable("x"), RDF.type, E.C)], [])
    assert json.loads(narrower.serialize("json"))["branches"] == [[1], []]
    assert diff("?x :p ?y", "?y :p ?x").stats["only"] == [1, 1]
    twice, apart = (
        parse_query(f"SELECT ?x {y} {{ ?x <urn:p> ?x . ?z <urn:p> ?z }}") for y in ("(?x AS ?y)", "?z")
    )
    assert Reasoner().diff(twice, apart) and "no pattern shows that" in caplog.text


def joined(triples):
    parts = []
    for triple in triples:
        blanks = {term for term in triple if isinstance(term, BNode)}
        near = [part for part in parts if any(blanks.intersection(other) for other in part)]
        parts = [*(part for part in parts if part not in near), [triple, *(t for part in near for t in part)]]
    return parts


@pytest.mark.heavy
def test_each_pattern_of_top_is_true_of_its_side_alone(reasoner):
    parts = 0
    for seed in range(sweep(150)):
        pick = random.Random(seed)
        inputs, limit = [graph_of(random_triples(pick, BNode, 12)) for _ in "ab"], pick.randint(1, 8)
        found = reasoner.diff(*inputs, top=limit)
        assert sum(map(len, found.only)) <= limit and bool(found) == bool(reasoner.diff(*inputs))
        for own, other, listed in zip(inputs, inputs[::-1], found.only, strict=True):
            assert reasoner.entails(own, graph_of(listed)), seed
            assert not any(reasoner.entails(other, graph_of(part)) for part in joined(listed)), seed
            parts += len(joined(listed))
    assert parts > 30


def test_top_says_what_many_nodes_have(file):
    def building(name, point):
        return "".join(f":{name}{n} a :VAV ; :point :{name}p{n} . :{name}p{n} a :{point} ." for n in range(9))

    spare = ":m :point :s, :t . :s a :Flow . :t a :Heat ."
    inputs = file("a.ttl", building("a", "Flow") + spare), file("b.ttl", building("b", "Heat") + spare)
    assert " ".join(Reasoner().diff(*inputs, top=6).serialize().split()) == (
        "--- only in a.ttl nodes that fit a.ttl a :VAV 9 :point: a :Flow 9 of 10 "
        "+++ only in b.ttl nodes that fit b.ttl a :VAV 9 :point: a :Heat 9 of 10"
    )


def test_a_search_that_is_cut_short_lists_too_much_and_says_so(file, monkeypatch, caplog):
    def too_late(*_):
        raise OutOfBudget("late")

    inputs = file("a.ttl", ":a :p [ :q 1 ; :r 2 ] ."), file("b.ttl", ":a :p [ :q 1 ; :r 3 ] .")
    with pytest.raises(LimitError, match="not known within the time"):
        Reasoner().diff(*inputs, timeout=0)
    monkeypatch.setattr(difference.Target, "_misfits", too_late)
    found = Reasoner().diff(*inputs)
    assert (found.stats["only"], found.minimal) == ([3, 3], False) and "cut short" in caplog.text


def test_the_command():
    same, other = run("diff", VERSIONS[0], VERSIONS[0]), run("diff", *VERSIONS, "--format", "json")
    assert (same.returncode, same.stdout, other.returncode) == (0, "", 1)
    record = json.loads(other.stdout)
    assert record["version"] == 1 and record["only"][0][0][2] == "<http://example.org/Professor>"
    with pytest.raises(InputError, match="give only graphs or only queries"):
        Reasoner().diff(VERSIONS[0], EXAMPLES / "queries" / "journal.rq")
    with pytest.raises(InputError, match="--top is a whole number"):
        Reasoner().diff(*VERSIONS, top=0)


@pytest.mark.heavy
def test_colours_are_for_terminals(monkeypatch):
    monkeypatch.delenv("NO_COLOR", raising=False)
    monkeypatch.setenv("TERM", "xterm")
    screen, terminal = pty.openpty()
    subprocess.run([*COMMAND, "diff", *VERSIONS], stdout=terminal, check=False)
    shown = os.read(screen, 10_000)
    os.close(screen), os.close(terminal)
    assert b"\x1b[31m  - owl:someValuesFrom ex:Professor\x1b[0m" in shown
    assert "\x1b" not in Reasoner().diff(*VERSIONS).serialize()
