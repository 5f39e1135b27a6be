"""Joining tries in Python gives what clingo gives: for the shipped rule sets, and for random programs."""

import random
import shutil

import pytest

from logic_lgg import LimitError, Reasoner, RuleError
from logic_lgg.engines.incremental import IncrementalClosure
from logic_lgg.engines.joins import JoinedClosure, can_join
from logic_lgg.files.shipped import shipped
from logic_lgg.model import Budget, OutOfBudget, Terms
from logic_lgg.programs import RuleLibrary
from logic_lgg.programs.datalog import Constant
from tests.support import sweep

RULE_SETS = sorted(path.stem for path in (shipped("rules") / "entailment").glob("*.lp"))


def coded(program):
    terms = Terms()
    for text in program.constants:
        terms.constant(text)
    return terms


def outcome(engine, program, base, inputs, terms):
    try:
        closure = engine(program, base, terms)
        additions = [closure.add(triples, terms, with_steps=True) for triples in inputs]
    except RuleError as clash:
        return str(clash)
    keys = inputs[0]
    return (
        [
            closure.having(places, [[key[place] for place in places] for key in keys])
            for places in ([0], [1], [0, 2], [1, 2])
        ],
        [
            (
                added.triples,
                {step for step in added.steps if step.conclusion not in step.premises},
                added.given,
            )
            for added in additions
        ],
        [closure.holds(triple) for triples in inputs for triple in triples],
    )


def assert_agree(program, terms, graph):
    for base in (None, graph()):
        inputs = [graph(), graph()]
        expected = outcome(IncrementalClosure, program, base, inputs, terms)
        assert outcome(JoinedClosure, program, base, inputs, terms) == expected, (base, inputs)


@pytest.mark.parametrize("name", RULE_SETS)
def test_the_shipped_rule_sets_on_graphs_made_of_their_premises(name):
    program = RuleLibrary().entailment([name], [])
    if not (program.rules and can_join(program)):
        assert name in ("simple", "owl-rl-consistency")
        return
    chance, terms = random.Random(0), coded(program)
    nodes = [*(terms.iri(f"urn:{n}") for n in range(5)), terms.constant('"a"'), terms.unknown()]
    nodes.append(terms.iri("http://www.w3.org/1999/02/22-rdf-syntax-ns#_2"))
    terms.iri("http://www.w3.org/2001/XMLSchema#string")
    bodies = [[a for a in clause.positive if a.predicate == "triple"] for clause in program.clauses]

    def graph():
        triples = []
        for body in chance.choices(bodies, k=5):
            values = {}
            for atom in body:
                row = (
                    terms.constant(a.text)
                    if isinstance(a, Constant)
                    else values.setdefault(a, chance.choice(nodes))
                    for a in atom.arguments
                )
                triples.append(tuple(row))
        return triples

    for _ in range(sweep(10)):
        assert_agree(program, terms, graph)


def random_rule(chance):
    constants = [f'"<urn:{n}>"' for n in range(3)]

    def atom(names):
        predicate, arity = chance.choice(
            [("triple", 3)] * 5 + [("on", 0), ("one", 1), ("two", 2), ("four", 4)]
        )
        arguments = chance.choices(names * 2 + constants, k=arity)
        return f"{predicate}({', '.join(arguments)})" if arity else predicate

    body = [atom([*"WXYZ"]) for _ in range(chance.randrange(4))]
    bound = [name for name in "WXYZ" if name in "".join(body)]
    if bound and chance.random() < 0.4:
        one, other = chance.choices(bound, k=2)
        body.append(chance.choice([f"{one} != {other}", f"not is_literal({one})", f"is_iri({one})"]))
    return atom(bound) + " :- " * bool(body) + ", ".join(body) + ".\n"


def test_random_programs(tmp_path):
    chance = random.Random(0)
    fixed = """on :- triple(X, _, X). one(X) :- triple(X, X, _). two(X, Y) :- triple(Y, "<urn:0>", X).
        four(X, Y, Z, X) :- triple(X, Y, Z), on. triple(X, Y, Z) :- one(X), two(X, Y), four(_, _, Z, Z).\n"""
    for number in range(sweep(60)):
        file = tmp_path / f"{number}.lp"
        file.write_text(fixed + "".join(random_rule(chance) for _ in range(4)))
        program = RuleLibrary().entailment([file], [])
        assert can_join(program)
        terms = coded(program)
        nodes = [*(terms.iri(f"urn:{n}") for n in range(4)), terms.constant('"a"'), terms.unknown()]
        assert_agree(
            program, terms, lambda nodes=nodes: [tuple(chance.choices(nodes, k=3)) for _ in range(4)]
        )


def test_it_steps_aside(tmp_path):
    def joins(**options):
        return isinstance(Reasoner(**options)._knowledge.saturator.on_nothing, JoinedClosure)

    folder = shutil.copytree(shipped("rules"), tmp_path / "rules")
    assert joins() and joins(rules="owl-rl", without="eq-ref") and joins(rules_dir=folder)
    with open(folder / "entailment/rdfs-core.lp", "a") as file:
        file.write("triple(O, P, S) :- triple(S, P, O).\n")
    assert not (joins(declared=True) or joins(engine="clingo") or joins(rules_dir=folder))


def test_a_budget_stops_it_and_leaves_the_base_as_it_was():
    program = RuleLibrary().entailment(["rdfs-core"], [])
    terms = coded(program)
    below = terms.iri("http://www.w3.org/2000/01/rdf-schema#subClassOf")
    closure = JoinedClosure(program, [(-1, below, -2)], terms)
    with pytest.raises(OutOfBudget):
        closure.add([(-2, below, -3)], terms, budget=Budget(0))
    assert closure.having([], [()]) == [(-1, below, -2)]


@pytest.mark.heavy
def test_the_memory_limit_stops_it(tmp_path):
    from tests.support import run

    lines = [f"<urn:c> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <urn:c{n}> ." for n in range(4000)]
    lines += [f"<urn:x{n}> a <urn:c> ." for n in range(4000)]
    (tmp_path / "wide.ttl").write_text("\n".join(lines))
    done = run("saturate", tmp_path / "wide.ttl", "--memory-limit", "100MB")
    assert done.returncode == LimitError.exit_status
    assert "out of memory while applying rule 'rdfs9' (--memory-limit is 100 MB)" in done.stderr
