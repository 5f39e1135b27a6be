"""What a program is given, and what comes of what it shows."""

import json

import pytest
from rdflib import RDF, BNode, Literal, Namespace, Variable

from logic_lgg import InputError, Reasoner, RuleError
from tests.support import EXAMPLES

E, EX = Namespace("http://e/"), Namespace("http://example.org/")
PAPERS = [EXAMPLES / "publications" / f"{name}.ttl" for name in ("conference", "journal")]


@pytest.fixture
def ask(file):
    graphs = [
        file("a.ttl", ":a a :A ; :p 1 . :A rdfs:subClassOf :C ."),
        file("b.ttl", ":b a :C ; :p 1 ."),
        file("c.ttl", ":c a :C ."),
    ]
    return lambda text, *inputs, **options: Reasoner().ask(file("q.lp", text), *(inputs or graphs), **options)


def test_the_three_examples():
    reasoner, folder = Reasoner(), EXAMPLES / "ask"
    pairs = reasoner.ask(folder / "shared-author.lp", *PAPERS, folder / "workshop.ttl")["share_author"]
    assert {(a.rpartition("/")[2], b.rpartition("/")[2], author) for a, b, author in pairs} == {
        ("conference.ttl", "journal.ttl", EX.SergeAbiteboul),
        ("journal.ttl", "workshop.ttl", EX.VictorVianu),
    }
    own = {row[1:] for row in reasoner.ask(folder / "not-common.lp", *PAPERS, prune="core")["not_common"]}
    assert (EX.i2, EX.hasAuthor, EX.VictorVianu) in own
    assert (EX.i1, EX.hasAuthor, EX.SergeAbiteboul) not in own
    covered = {row[:2] for row in reasoner.ask(folder / "covered-values.lp", *PAPERS)["covers"]}
    assert covered == {
        (node, term) for node, terms in reasoner.lgg(*PAPERS).origins.items() for term in terms
    }


def test_inputs_and_their_lgg(ask):
    shown = ask(
        """
        derived(Name, S, P, O) :- saturated(I, S, P, O), not stated(I, S, P, O), input(I, Name).
        lost(S, P, O) :- lgg(X, P, Y), input(I, _), stands_for(X, I, S), stands_for(Y, I, O),
            not saturated(I, S, P, O).
        second(T) :- stands_for(X, I, T), is_unknown(X), input(I, "b.ttl").
        #show derived/4. #show lost/3. #show second/1. #show lgg/3.
        """
    )
    [(node, *rest)] = shown["lgg"]
    assert isinstance(node, BNode) and rest == [RDF.type, E.C]
    assert shown["derived"] == [(Literal("a.ttl"), E.a, RDF.type, E.C)]
    assert (shown["second"], shown["lost"], len(shown)) == ([(E.b,)], [], 3)
    assert shown.stats["minimal"]


def test_groups_by_rule(ask):
    shown = ask(
        """
        group(with(P), I) :- stated(I, _, P, _), lgg(_, "rdf:type", ":C").
        size(G, N) :- group(G, _), N = #count { S, P, O : lgg(G, S, P, O) }.
        who(I, T) :- lgg(with(":p"), X, ":p", _), stands_for(with(":p"), X, I, T).
        #show size/2. #show who/2.
        """
    )
    sizes = {group[1].fragment or "p": size for group, size in shown["size"]}
    assert sizes == {"type": 1, "p": 2, "subClassOf": 3}
    assert shown["who"] == [(1, E.a), (2, E.b)]


def test_queries_with_and_without_an_lgg(ask, file):
    queries = [
        file(f"{n}.rq", f"SELECT ?x {{ {body} }}")
        for n, body in enumerate(["?x :p 1", "?x :p 2", "?y :p ?x"])
    ]
    shown = ask(
        """
        group(first, 1..2). group(last, 2..3).
        same(I) :- lgg_head(first, 1, X), stands_for(first, X, I, Y), head(I, 1, Y).
        #show no_lgg/0. #show no_lgg/1. #show lgg_head/3. #show same/1.
        """,
        *queries,
    )
    assert list(shown) == [
        ("lgg_head", "first", 1, Variable("x")),
        ("no_lgg",),
        ("no_lgg", "last"),
        ("same", 1),
        ("same", 2),
    ]


def test_numbers_stay_numbers(ask):
    shown = ask('v(2, -1, V, ":x", "a\\"b", sym, f(V, (0,))) :- stated(1, _, ":p", V). #show v/7. #show 7.')
    one = '"1"^^<http://www.w3.org/2001/XMLSchema#integer>'
    assert shown.serialize() == '7\nv  2  -1  1  :x  "a\\"b"  sym  f(1,(0,))\n'
    assert shown.serialize("tsv").splitlines()[1].split("\t")[1:5] == ["2", "-1", one, "<http://e/x>"]
    record = json.loads(shown.serialize("json"))
    assert record["version"] == 1
    assert record["atoms"][1]["arguments"][:6] == [2, -1, one, "<http://e/x>", '"a\\"b"', "sym"]
    assert shown["v"][0][:3] == (2, -1, Literal(1))


def test_blank_nodes_of_two_inputs_are_told_apart(ask, file):
    shown = ask("node(S) :- stated(_, S, _, _).", file("x.ttl", "_:n :p 1 ."), file("y.ttl", "_:n :p 1 ."))
    assert len(set(shown["node"])) == len(shown) == 2


def test_choices_that_come_to_one_result(ask):
    assert list(ask("1 { pick(I) : input(I, _) } 1. #maximize { I : pick(I) }. #show pick/1.")) == [
        ("pick", 3)
    ]
    assert list(ask("{ hidden(1..40) }. seen. #show seen/0.")) == [("seen",)]
    assert len(ask("2 { pick(I) : input(I, _) }. #minimize { 1, I : pick(I) }. #show pick/1.")) == 2
    assert not ask("never :- input(9, _).")


@pytest.mark.parametrize(
    ("text", "line", "message"),
    [
        ("a(S) :- satured(1, S, _, _).", 2, "did you mean 'saturated/4'"),
        ("a.\nlgg(S, P, O) :- stated(1, S, P, O).", 3, "lgg/3 is given"),
        ("a(G) :- lgg(G, _, _, _).", 2, "no rule defines group"),
        ("a(I) :- lgg(I, _, _, _).\ngroup(g, 1) :- a(_).", 3, "depend on the lgg of a group"),
        ("group(g, N) :- input(_, N).\n#show lgg/4.", 2, "the number of an input"),
        ("group(g, 4).\n#show lgg/4.", 2, "from 1 to 3"),
        ("{ group(g, 1) }.\n#show lgg/4.", 2, "differ in their groups"),
        ("a.\n{ b }.", 3, "several models"),
        ("{ b }.\n#show 1 : b.", 2, "several models"),
        ("a.\n:- not a.\n:- input(3, _).", 4, "no model"),
        ("a(__term(99999)).", 2, "reserved"),
        ("#program later.\na.", 2, "only the base part"),
        ("#script (python)\nprint(1)\n#end.", 2, "script"),
    ],
)
def test_a_bad_program_is_refused_with_its_line(text, line, message, ask):
    with pytest.raises(RuleError, match=message) as caught:
        ask(text)
    assert (caught.value.file, caught.value.line) == ("q.lp", line)


def test_an_lgg_is_only_needed_if_it_is_read(ask, file):
    mixed = "a.ttl", file("q.rq", "ASK { ?x :p 1 }")
    assert len(ask("#show input/2.", *mixed)) == 2
    with pytest.raises(InputError, match="only graphs or only queries"):
        ask("#show lgg/3.", *mixed)
