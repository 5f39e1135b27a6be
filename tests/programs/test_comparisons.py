"""How rule files write comparisons of values, and what the commands make of them."""

import pytest

from logic_lgg import Reasoner, RuleError
from tests.programs.support import derived, triples

ADULT = '% adult\ntriple(X, "rdf:type", "ex:Adult") :- triple(X, "ex:age", A), value_less(17, A).'
AGES = 'a age "17"^^xsd:int. b age "18"^^xsd:integer. c age "4.0e9"^^xsd:double. d age "18". e age e'
PREFIX = "@prefix ex: <http://example.org/> . "


@pytest.fixture
def turtle(tmp_path):
    def turtle(text, name="g.ttl"):
        (tmp_path / name).write_text(PREFIX + text)
        return tmp_path / name

    return turtle


@pytest.mark.parametrize(
    ("body", "subjects"),
    [
        ("value_less(17, A)", "bc"),
        ("value_less(-17, A), value_less(A, 17.5)", "a"),
        ('value_less(A, "17.5")', "a"),
        ("value_less(3999999999, A)", "c"),
        ("value_equal(A, 4e9)", "c"),
        ("value_equal(A, (17; limit))", "ab"),
        (r'value_equal(A, "\"18\"")', "d"),
        ("not value_less(A, 18)", "bcde"),
        ("integer_value(A, N), N \\ 2 = 0", "b"),
        ('integer_value(A, _), not value_less(B, A) : triple(_, "ex:age", B)', "a"),
        ('value_less(B, A) : triple(_, "ex:age", B), integer_value(B, _)', "c"),
        ('1 = #count { Y : triple(Y, "ex:age", B), value_less(A, B) }', "b"),
        ("value_less(1949-12-31, 1950-01-01), value_less(A, 18)", "a"),
    ],
)
def test_ways_to_write_a_comparison(load, body, subjects):
    program = load(f'#const limit = 18.\ntriple(X, "rdf:type", "ex:Yes") :- triple(X, "ex:age", A), {body}.')
    assert derived(program, AGES) == triples(". ".join(f"{subject} a Yes" for subject in subjects))


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("A > 17", "as in value_less(17, Age)"),
        ('value_less(A, "ex:b")', "compares an IRI by value"),
        ("not value_less(A, _)", "compares _ by value"),
        ('value_less(A, "1950-13-01")', "is no valid number, date or time"),
        ("value_greater(A, 17)", "A > B is written  value_less(B, A)"),
        ("value_less(A, old)", "puts the symbol old in value_less/2"),
        ("integer_value(A, N), value_less(N, A)", "mixes a number with an RDF term"),
        ("value_les(A, A)", "did you mean 'value_less/2'?"),
        ("value_less(A)", "did you mean 'value_less/2'?"),
    ],
)
def test_refusal(load, body, message):
    with pytest.raises(RuleError) as raised:
        load(f'triple(X, "rdf:type", "ex:Yes") :- triple(X, "ex:age", A), {body}.')
    assert message in raised.value.cause


def test_a_comparison_is_preserved_unless_it_is_negated_on_what_may_be_blank(load, warnings):
    rule = 'triple(X, "ex:p", Y) :- triple(X, "ex:age", A), triple(Y, "ex:age", B), {}.'
    for body in ("value_less(A, B), A != B", "is_literal(A), not value_less(A, 18)"):
        assert load(rule.format(body)).preserved and not warnings()
    assert not load(rule.format("is_literal(A), not value_equal(A, B)")).preserved
    assert "is_literal or isLiteral would rule that out" in warnings()[0]


def test_a_file_that_defines_the_name_keeps_its_own(write, tmp_path, turtle):
    own = write('value_less(1, "ex:b").\ntriple(X, "ex:own", X) :- value_less(1, X), value_equal(1, 1.0).')
    (query := tmp_path / "my.rq").write_text("CONSTRUCT { ?x a <urn:Adult> } { ?x ?p ?a FILTER (?a > 17) }")
    text = Reasoner(rules=[own, query]).saturate(turtle("ex:a ex:age 20 ."), inferred=True).serialize("text")
    assert sorted(map(str.split, text.splitlines())) == [
        ["ex:a", "a", "<urn:Adult>"],
        ["ex:b", "ex:own", "ex:b"],
    ]


def test_a_file_that_only_reads_a_helper_of_that_name_shares_it_with_a_note(load, write, caplog):
    caplog.set_level("INFO", logger="logic_lgg")
    table = write('value_less("ex:low", "ex:high").', "table.lp")
    program = load('triple(A, "ex:below", B) :- value_less(A, B).', table)
    assert derived(program, "") == triples("low below high")
    assert f"my.lp:1: value_less/2 is here the helper of {table}, not the builtin" in caplog.text


def test_ask(write, turtle):
    def ask(program):
        return (
            Reasoner().ask(write(program), turtle("ex:a ex:age 20 . ex:b ex:age 7.5 .")).serialize().split()
        )

    assert ask("#show X : stated(_, X, _, A), not value_less(A, 18).") == ["ex:a"]
    assert ask("#show N + 1 : integer_value(_, N).") == ["21"]
    assert ask("#show value_less/2.") == ["value_less", "7.5", "20"]
    assert ask('value_less(2, "1"). #show value_less/2.') == ["value_less", "2", '"1"']


def test_a_truth_value_needs_no_datatype(write, turtle):
    rules = write('triple(X, "ex:p", X) :- triple(X, "ex:done", D), value_equal(D, "true").')
    data = turtle('ex:a ex:done true . ex:b ex:done false . ex:c ex:done "true" .')
    assert [str(s)[-1] for s, _, _ in Reasoner(rules=rules).saturate(data, inferred=True)] == ["a"]


def test_pruning_drops_only_what_a_comparison_gives_back(write, turtle):
    reasoner = Reasoner(rules=write(ADULT))
    assert len(reasoner.prune(turtle("ex:a ex:age 20 ; a ex:Adult ."))) == 1
    assert len(reasoner.prune(turtle("ex:a ex:age 7 ; a ex:Adult ."))) == 2
    common = reasoner.lgg(turtle("ex:a ex:age 20 ."), turtle("ex:a ex:age 30 .", "h.ttl"))
    assert "ex:Adult" in common.serialize() and len(common) == 2


@pytest.mark.heavy
def test_verify_reaches_a_comparison(write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    claim = 'graph(g).\n:- triple(saturation(g), X, "rdf:type", "ex:Adult"), triple(g, X, "ex:age", A), {}.'
    reasoner = Reasoner(rules=write(ADULT))
    assert not reasoner.verify(
        write(claim.format("integer_value(A, N), N > 17, value_less(17, A)"), "false.lp"), scope=0, cases=40
    )
    assert reasoner.verify(write(claim.format("not value_equal(A, A)"), "true.lp"), scope=0, cases=10)
