"""The rule language in SQL, against clingo."""

import logging
import random

import pytest

from logic_lgg import Reasoner
from logic_lgg.errors import RuleError
from logic_lgg.files.shipped import shipped
from tests.engines.support import both, chain, form, graph, triples
from tests.support import sampled

PROGRAMS = {
    "compound helpers": """
        link(edge(X, Y), forward) :- triple(X, "ex:p0", Y).
        link(edge(Y, X), backward) :- triple(X, "ex:p1", Y).
        link(node(X), (node, 1)) :- triple(X, "ex:p2", _).
        triple(X, "ex:two", Y) :- link(E, A), link(F, B), A != B, E = edge(X, _), F = edge(_, Y).
        triple(X, "ex:lone", X) :- link(node(X), (node, _)), not link(edge(X, _), forward).""",
    "no arguments": """
        some :- triple(_, "ex:p0", _).
        none :- not some.
        never :- triple(_, "ex:absent", _).
        triple(X, "ex:seen", "ex:yes") :- triple(X, "ex:p1", _), some, not never, not none.
        triple("ex:a", "ex:b", "ex:c") :- not never.""",
    "numbers": """
        level("ex:p0", 1; "ex:p1", 2; "ex:p2", -3).
        triple(X, Q, Y) :- triple(X, P, Y), level(P, N), level(Q, M), N < M, M <= 1.""",
    "builtins": """
        kept(X, X) :- is_iri(X).
        triple(X, "ex:typed", D) :- triple(X, _, L), has_datatype(L, D).
        triple(X, "ex:blank", "ex:yes") :- is_unknown(X).
        triple(P, "ex:numbered", "ex:yes") :- is_container_property(P).
        triple(X, "ex:loose", Y) :- triple(X, "ex:p0", Y), not kept(X, Y), not is_literal(Y).
        triple(X, "ex:odd", Y) :- triple(X, "ex:p1", Y), not kept(Y, _).
        triple(X, "ex:self", Y) :- triple(X, "ex:p2", _), kept(X, Y).""",
    "three strata in one predicate": """
        triple(X, "ex:a", Y) :- triple(X, "ex:p0", Y), not triple(Y, "ex:p1", _).
        triple(X, "ex:b", Y) :- triple(X, "ex:p0", Y), not triple(X, "ex:a", Y).
        triple(X, "ex:c", Y) :- triple(X, "ex:p0", Y), not triple(X, "ex:b", _).""",
    "mutual recursion": """
        odd(X, Y) :- triple(X, _, Y), is_iri(Y).
        even(X, Z) :- odd(X, Y), triple(Y, "ex:p0", Z).
        odd(X, Z) :- even(X, Y), even(Y, W), odd(W, Z).
        triple(X, "ex:even", Y) :- even(X, Y), not triple(X, "ex:p2", Y).""",
}


def rule_file(write, text):
    return write("rules.lp", f'prefix("ex", "urn:x:").\n{text}\n')


def check(engine, write, text, seeds):
    sql, clingo = both(engine, rule_file(write, text))
    derived = 0
    for seed in seeds:
        data = write("data.nt", graph(seed, facts=18, schema=0))
        found = sql.saturate(data)
        assert form(found) == form(clingo.saturate(data)), text
        derived += len(found) - len(set(data.read_text().splitlines()))
    return derived


@pytest.mark.parametrize("name", PROGRAMS)
def test_program(name, duckdb, write):
    assert check(duckdb, write, PROGRAMS[name], range(2))


@pytest.mark.heavy
@pytest.mark.parametrize("other", ["postgres", "spark"])
def test_the_other_dialects(other, request, write):
    text = "".join(PROGRAMS[name] for name in ("compound helpers", "no arguments", "builtins"))
    assert check(request.getfixturevalue(other), write, text, [0])


def generated_rule(generator, head, readable, negatable):
    choose = generator.choice

    def atom(predicates, terms):
        predicate, (x, y) = choose(predicates), (choose(terms) for _ in range(2))
        return f'triple({x}, "ex:{predicate}", {y})' if predicate[0] == "p" else f"{predicate}({x}, {y})"

    body = [atom(readable, [*"XYZXYZW_", '"ex:n0"']) for _ in range(generator.randint(1, 3))]
    bound = [name for name in "XYZW" if name in "".join(body)] + ['"ex:n1"']
    extras = [
        f"not {atom(negatable, [*bound, '_'])}",
        f"{choose(bound)} {choose(['=', '!='])} {choose(bound)}",
    ]
    body += generator.sample(extras, choose([0, 1]))
    return f"{head}({choose(bound)}, {choose(bound)}) :- {', '.join(body)}."


@pytest.mark.heavy
def test_generated_programs(duckdb, write):
    derived = 0
    for seed in range(12):
        generator, base = random.Random(seed), ["p0", "p1", "p2"]
        rules = [f'{head}(X, Y) :- triple(X, "ex:{p}", Y).' for head, p in zip("abc", base, strict=True)]
        rules += [generated_rule(generator, head, [*base, "a", "b"], base) for head in "aabb"]
        rules += [generated_rule(generator, "c", [*base, *"abc"], ["a", "b"]) for _ in range(2)]
        rules += [f'triple("ex:{head}", "ex:has", X; X, "ex:{head}", Y) :- {head}(X, Y).' for head in "abc"]
        derived += check(duckdb, write, "\n".join(rules), [seed])
    assert derived > 300


def test_a_deep_recursion_beside_a_dear_rule(duckdb, write, monkeypatch):
    monkeypatch.setattr("logic_lgg.engines.sql.fixpoint.SMALL", 0)
    text = """triple(Y, "ex:near", "ex:n0") :- triple(X, "ex:near", "ex:n0"), triple(X, "ex:p0", Y).
              triple(X, "ex:seen", P) :- triple(X, P, _), triple(X, "ex:near", _)."""
    noise = "".join(f"<urn:x:m{n}> <urn:x:p1> <urn:x:m> .\n" for n in range(1500))
    data = write("data.nt", chain(40) + noise + "<urn:x:n0> <urn:x:near> <urn:x:n0> .\n")
    found, expected = (reasoner.saturate(data) for reasoner in both(duckdb, rule_file(write, text)))
    assert form(found) == form(expected)
    assert ("<urn:x:n40>", "<urn:x:seen>", "<urn:x:seen>") in triples(found)


def test_negation_that_the_data_does_not_settle_is_named(duckdb, write):
    text = """% wins: a game.
    triple(X, W, X) :- triple(X, "ex:p0", Y), triple(W, "ex:is", _), not triple(Y, W, Y)."""
    verb = "<urn:x:wins> <urn:x:is> <urn:x:verb> .\n"
    sql, clingo = both(duckdb, rule_file(write, text))
    line = write("line.nt", verb + chain(5))
    assert form(sql.saturate(line)) == form(clingo.saturate(line))
    with pytest.raises(RuleError, match=r"rules.lp:3: .*rule 'wins'.*--engine clingo"):
        sql.saturate(write("cycle.nt", verb + chain(1) + "<urn:x:n1> <urn:x:p0> <urn:x:n0> ."))


COUNTING = """% busy: has two values.
triple(X, "rdf:type", "ex:Busy") :- triple(X, "ex:p0", _), #count { Y : triple(X, "ex:p0", Y) } >= 2."""


def test_a_rule_without_sql_is_named_and_auto_uses_clingo(duckdb, write, monkeypatch, caplog):
    monkeypatch.setattr("logic_lgg.stores.choice.LARGE", 0)
    rules, data = rule_file(write, COUNTING), write("data.nt", graph(0))
    with pytest.raises(RuleError, match=r"rules.lp:3: rule 'busy' uses an aggregate.*--engine clingo"):
        Reasoner(rules, **duckdb).saturate(data)
    with caplog.at_level(logging.INFO):
        assert Reasoner(rules).saturate(data).stats["engine"] == "clingo"
    assert "rule 'busy' uses an aggregate, which SQL engines cannot run; clingo does this" in caplog.text
    assert Reasoner().saturate(data).stats["engine"] == "duckdb"


def edited(tmp_path, name, old, new):
    text = (shipped("rules") / name).read_text()
    assert old in text
    (tmp_path / "rules").mkdir(exist_ok=True)
    (tmp_path / "rules" / name).write_text(text.replace(old, new))
    return tmp_path / "rules"


@pytest.mark.parametrize(
    ("name", "old", "new"),
    sampled(
        [
            (
                "cover_graph.lp",
                "not same(S1, S2), not same(O1, O2)",
                "not same(S1, S2), not same(O1, O2), is_iri(O1)",
            ),
            ("cover_graph.lp", "cover(S, P, pair(O1, O2)) :-", "cover(S, P, some(O1)) :-"),
            ("cover_graph.lp", "same(C, C) :- is_constant(C).", "same(C, C) :- left(C, _, _), is_iri(C)."),
            ("stand_ins.lp", "is_literal(L), is_iri(P).", 'is_literal(L), P = "rdf:value".'),
            ("background.lp", "not unmatchable(S, P, O).", "not unmatchable(S, P, O), is_iri(S)."),
        ],
        every=3,
    ),
)
def test_an_edited_program_counts(name, old, new, duckdb, write, tmp_path, streamed):
    sql, clingo = both(duckdb, rules_dir=edited(tmp_path, name, old, new), prune="none")
    files = [write(f"{n}.nt", graph(n, facts=16, schema=8)) for n in range(2)]
    found = sql.lgg(*files)
    assert form(found) == form(clingo.lgg(*files)) != form(Reasoner(prune="none").lgg(*files))
    assert sql.size(*files) == len(found)


def test_an_edited_cover_must_be_rdf(duckdb, write, tmp_path):
    rules = edited(tmp_path, "cover_graph.lp", "cover(S, P, O) :-", "cover(O, P, S) :-")
    data = write("data.nt", '<urn:x:a> <urn:x:p> "v" .')
    with pytest.raises(RuleError, match="literal subject"):
        Reasoner(rules_dir=rules, prune="none", **duckdb).lgg(data, data)


def test_an_edited_program_that_orders_terms(duckdb, write, tmp_path, monkeypatch, caplog):
    monkeypatch.setattr("logic_lgg.stores.choice.LARGE", 0)
    rules = edited(tmp_path, "background.lp", "not unmatchable(S, P, O).", "not unmatchable(S, P, O), S < O.")
    data = write("data.nt", chain(3))
    for options, engine, level in (({}, "clingo", "INFO"), (duckdb, "duckdb", "WARNING")):
        caplog.clear()
        with caplog.at_level(logging.INFO):
            assert Reasoner(rules_dir=rules, **options).saturate(data).stats["engine"] == engine
        assert [each.levelname for each in caplog.records if "by their text" in each.getMessage()] == [level]
