"""What a loaded program says about itself, and how files go together."""

import gzip

import pytest

from logic_lgg.errors import RuleError
from logic_lgg.files.shipped import shipped
from logic_lgg.model import Terms
from logic_lgg.programs import RuleLibrary, clause_text
from logic_lgg.programs.datalog import Atom, Clause, Comparison, Compound, Constant, Variable
from tests.programs.support import derived, facts, model, text, triples

COPY = 'triple(X, "ex:p", Y) :- triple(X, "ex:q", Y)'


def test_names_come_from_the_comment_above(load):
    program = load(
        f"% header: not above a rule.\n\n{COPY}.\n\n% My rules.\n% Note: this.\n% one: first\n% more: text\n"
        f"{COPY}, 1 = 1. % two: trailing\n{COPY},\n% three: inside\n 2 = 2.\n%% règle-4\n{COPY}, 3 = 3.\n"
        f"% just some prose\n{COPY}, 4 = 4.\n% http://example.org/why\n{COPY}, 5 = 5."
    )
    assert [(rule.name, rule.line) for rule in program.rules] == [
        ("my.lp:3", 3),
        ("one", 9),
        ("one", 10),
        ("règle-4", 14),
        ("my.lp:16", 16),
        ("my.lp:18", 18),
    ]
    assert program.rules[2].source == f"{COPY},\n% three: inside\n 2 = 2."


def test_an_offending_rule_can_be_switched_off(load):
    assert len(load(f"{{ triple(X, X, X) }} :- triple(X, _, _).\n{COPY}.", without=["my.lp:1"]).rules) == 1


@pytest.mark.parametrize(
    ("written", "canonical"),
    [
        ("ex:Zoë", "<http://example.org/Zoë>"),
        ("<urn:a%20b#c>", "<urn:a%20b#c>"),
        (r"\"1\"^^xsd:integer", '"1"^^<http://www.w3.org/2001/XMLSchema#integer>'),
        (r"\"1\"^^<urn:t>", '"1"^^<urn:t>'),
        (r"\"a  b\"^^xsd:string", '"a  b"'),
        (r"\"\\u00e9\\t\n\\\" % .\"@EN-gb", r'"é\t\n\" % ."@en-gb'),
    ],
)
def test_constants_are_canonical_and_never_reach_clingo(load, written, canonical):
    program, terms = load(f'triple(X, X, "{written}") :- triple(X, _, _).'), Terms()
    assert program.constants == (canonical,)
    assert program.clauses[0].head.arguments[2] == Constant(canonical)
    assert program.rules[0].statement.head.atom.symbol.arguments[2].symbol.string == canonical
    source = program.asp(terms, ranked=False)
    assert source.replace(" ", "") == f"triple(X,X,{terms.find(canonical)}):-triple(X,_,_).\n"


def test_clauses(write):
    program = RuleLibrary().file(write('h((a; -1), f(X)) :- b(X, _, Any1), not c(X, _), not X = "ex:a".'))
    x = Variable("X")
    body = (
        (Atom("b", (x, Variable("Any2"), Variable("Any1"))),),
        (Atom("c", (x, Variable("_"))),),
        (Comparison(x, "!=", Constant(text("ex:a"))),),
    )
    assert program.clauses[0] == Clause(Atom("h", (Compound("a"), Compound("f", (x,)))), *body)
    assert [clause.head.arguments[0] for clause in program.clauses] == [Compound("a"), -1]


@pytest.mark.parametrize("operator", ["<", "<=", ">", ">=", "=", "!="])
def test_clauses_mean_what_the_source_does(write, operator):
    source = (
        f"n(1; 2; 3). p((X,), (X, Y), ()) :- n(X), n(Y), X {operator} Y. q(X) :- n(X), not X {operator} 2."
    )
    program, terms = RuleLibrary().file(write(f"{source} r :- #false. s :- #true.")), Terms()
    assert model("".join(clause_text(clause, terms) for clause in program.clauses)) == model(
        program.asp(terms)
    )


def test_shipped_clauses_mean_what_the_source_does():
    program, terms = RuleLibrary().entailment(["rdfs", "owl-rl"]), Terms()
    source = program.asp(terms)
    given = facts(program, 's rdf:_2 "x". C owl:unionOf l. l rdf:first D. l rdf:rest rdf:nil. s a D', terms)
    assert model(given + "".join(clause_text(c, terms) for c in program.clauses)) == model(given + source)


UNEQUAL = "uses != on what may be a blank node (is_iri or isIRI on both sides would rule that out)"


@pytest.mark.parametrize(
    ("condition", "not_preserved", "not_datalog", "monotone"),
    [
        ("is_iri(X), is_literal(Y), X = Y", None, None, True),
        ("not is_unknown(X)", None, None, True),
        ("is_constant(X), not is_literal(X)", None, None, True),
        ('is_iri(X), X != "ex:a"', None, None, True),
        ("1 + 1 = 2", None, "uses arithmetic", False),
        ("not is_literal(X)", "uses negation", None, True),
        ("not is_constant(X)", "uses negation", None, True),
        ("is_unknown(X)", "uses is_unknown", None, True),
        ("X != Y", UNEQUAL, None, True),
        ("X != Y, not value_equal(X, Y)", UNEQUAL, None, True),
        ("not X = Y", UNEQUAL, None, True),
        ("is_iri(X), X != Y", UNEQUAL, None, True),
        ('not triple(Y, "ex:q", X)', "uses negation", None, False),
        ('#count { Z : triple(X, "ex:q", Z) } > 1', "uses an aggregate", "uses an aggregate", False),
        ('is_iri(Z) : triple(X, "ex:q", Z)', "uses a condition", "uses a condition", False),
    ],
)
def test_properties_and_warning(load, warnings, condition, not_preserved, not_datalog, monotone):
    program = load(f"% mine: a rule.\n{COPY}, {condition}.")
    [rule] = program.rules
    assert (rule.why_not_preserved, rule.why_not_datalog) == (not_preserved, not_datalog)
    assert (program.preserved, program.clauses is None) == (not not_preserved, bool(not_datalog))
    assert program.monotone == monotone
    assert [f"my.lp:2: rule 'mine' {not_preserved}" in line for line in warnings()] == [True] * bool(
        not_preserved
    )


def test_shipped_programs_pass_in_silence(warnings):
    library = RuleLibrary()
    assert {"simple", "rdfs-core", "rdf", "rdfs", "owl-rl"} <= set(library.names("entailment"))
    for name in library.names("entailment"):
        program = library.entailment(name)
        assert program.monotone and program.preserved
        assert not [rule for rule in program.rules if ":" in rule.name]
    assert library.entailment("rdfs").builtins == {("has_datatype", 2), ("is_container_property", 1)}
    assert warnings() == []


def test_fingerprint_sees_statements_only(write):
    def fingerprint(text):
        return RuleLibrary().file(write(text)).fingerprint

    plain = fingerprint('a(X) :- b(X, "ex:c"). b(1, 2).')
    assert plain == fingerprint('% why\nb( 1,2 ) .\na(X):-\n  b(X, % note\n "<http://example.org/c>").')
    assert plain != fingerprint('a(X) :- b(X, "ex:d"). b(1, 2).')
    assert fingerprint("a. #program p. b.") != fingerprint("b. #program p. a.")
    assert fingerprint("a :- not b.") != fingerprint("a :- notb.")


def test_a_shared_rule_counts_once():
    library = RuleLibrary()
    united = library.entailment(["rdfs-core", "rdfs", "rdf", "rdfs"], without=["rdfs2"])
    assert len(united.rules) == len(library.entailment("rdfs").rules) + 4 - 1
    assert "rdfs2" not in {rule.name for rule in united.rules}


def helper(source, target):
    return f'h(X, Y) :- triple(X, "ex:{source}", Y). triple(X, "ex:{target}", Y) :- h(X, Y).'


def test_helpers_of_different_files_stay_apart(write):
    files = [write(helper(f"in{n}", f"out{n}"), f"{n}.lp") for n in range(3)]
    graph = "a0 in0 b. a1 in1 b. a2 in2 b"
    assert derived(RuleLibrary().entailment(files), graph) == triples(graph.replace("in", "out"))


def test_helpers_stay_apart_from_a_shipped_set(load):
    program = load(helper("q", "p").replace("h(X, Y)", 'member("owl:oneOf", X, Y)'), "owl-rl")
    found = derived(program, "s q o")
    assert triples("s p o") <= found and not triples("o a s") & found


@pytest.mark.parametrize("include", ["", '#include "base.lp".'])
def test_a_file_can_feed_or_read_the_helper_of_another(write, include):
    base = write(helper("q", "p"), "base.lp")
    feeds = write(f'{include} h("ex:x", "ex:y").', "feeds.lp")
    reads = write(f'{include} triple(Y, "ex:r", X) :- h(X, Y).', "reads.lp")
    assert derived(RuleLibrary().entailment([feeds, reads, base]), "") == triples("x p y. y r x")
    rival = write(helper("s", "t"), "rival.lp")
    if include:
        assert derived(RuleLibrary().entailment([rival, feeds]), "") == triples("x p y")
    else:
        with pytest.raises(RuleError, match="#include the one that is meant"):
            RuleLibrary().entailment([base, rival, feeds])


def test_unread_helper_is_reported(load, warnings):
    load("colleague(X, Y) :- triple(X, _, Y).")
    assert "derives colleague/2, which nothing reads" in warnings()[0]


def test_includes_follow_the_rules_dir(write, tmp_path):
    write(f"% own\n{COPY}.", "copy/entailment/rdf.lp")
    names = {rule.name for rule in RuleLibrary(tmp_path / "copy").entailment("rdfs").rules}
    assert {"own", "rdfs9"} <= names and "rdfD2" not in names


def test_a_copy_can_include_the_shipped_file_of_its_name(write, tmp_path):
    write(f'#include "rdfs-core.lp".\n{COPY}.', "copy/entailment/rdfs-core.lp")
    assert len(RuleLibrary(tmp_path / "copy").entailment("rdfs-core").rules) == 11


def test_circular_include(write):
    write('\n#include "a.lp".', "b.lp")
    with pytest.raises(RuleError, match=r"b\.lp:2: 'a\.lp' includes this file in turn"):
        RuleLibrary().entailment(write('#include "b.lp".', "a.lp"))


def test_a_misnamed_file_is_told_of_until_the_one_it_resembles_is_edited(write, tmp_path, warnings):
    write("a.", "copy/cover-graph.lp")
    (tmp_path / "copy/cover_graph.lp").write_bytes((shipped("rules") / "cover_graph.lp").read_bytes())
    RuleLibrary(tmp_path / "copy")
    write("a.", "copy/cover_graph.lp"), write("a.", "copy/cover_query.lp")
    RuleLibrary(tmp_path / "copy")
    assert [line.partition("; ")[2] for line in warnings()] == ["did you mean 'cover_graph'?"]


def test_rules_dir_replaces_only_its_files(write, tmp_path, warnings):
    write("cover(S, P, O) :- left(S, P, O), right(S, P, O).", "copy/cover_graph.lp")
    write("a.", "copy/cover-query.lp")
    library = RuleLibrary(tmp_path / "copy")
    assert len(library.program("cover_graph").rules) == 1
    assert library.path("cover_query") == shipped("rules") / "cover_query.lp"
    assert "replaces no shipped program; did you mean 'cover_query'" in warnings()[0]
    with pytest.raises(RuleError, match="no such folder"):
        RuleLibrary(tmp_path / "missing")


@pytest.mark.parametrize(
    ("rule", "cause"),
    [
        ("cover(S, P, O) :- lefft(S, P, O).", "did you mean 'left/3'"),
        ("cover(S, P, 1) :- left(S, P, _).", "column 3 of cover/3 can hold a number"),
        ("cover(S, P, pair(O, O)) :- cover(S, P, O).", "for ever"),
    ],
)
def test_an_edited_program_is_checked(write, tmp_path, rule, cause):
    write(f"\n{rule}", "copy/cover_graph.lp")
    with pytest.raises(RuleError, match=f"cover_graph.lp:2: .*{cause}"):
        RuleLibrary(tmp_path / "copy").program("cover_graph")


def test_general_program(write):
    path = write('#const n = 2. { a(1..n) }. l("a.ttl"; "Note:"; "ex:a"). :~ a(X). [X@1]\n#show l/1.')
    program, terms = RuleLibrary().file(path), Terms()
    assert program.shown and program.clauses is None
    assert program.constants == ('"Note:"', '"a.ttl"', text("ex:a"))
    assert f"rdf({terms.constant(text('ex:a'))})" in program.asp(terms, wrap="rdf")
    assert '"' not in program.asp(terms)


@pytest.mark.parametrize(
    ("rule", "cause"),
    [
        ("a(X) :- lg(X, _, _).", "did you mean 'lgg/3'"),
        ("#show X : lgg(X, _).", "did you mean 'lgg/3'"),
        ("answer(1). #show anwser/1.", "did you mean 'answer/1'"),
        ("a(X) :- lgg(X, _, Age), Age > 17.", "mixes a number"),
        ("a(X) :- lgg(X, _, _), input(X).", "mixes a number"),
    ],
)
def test_general_program_against_what_is_given(write, rule, cause):
    given = ["lgg(term, term, term)", "input(number)"]
    assert RuleLibrary().file(write("a(I; X) :- input(I), I < 3, lgg(X, _, _)."), given).defines == {("a", 1)}
    with pytest.raises(RuleError, match=cause):
        RuleLibrary().file(write(rule), given)


def test_general_program_that_may_not_end_gets_a_warning(write, warnings):
    RuleLibrary().file(write("n(0).\nn(N + 1) :- n(N)."), given=[])
    assert "my.lp:2: this rule could invent terms for ever" in warnings()[0]


SAVED = f'prefix("ex", "http://example.org/é/").\n\n% café: première règle.\n{COPY}.\n'


@pytest.mark.parametrize(
    ("name", "data", "encoding"),
    [
        ("bom.lp", SAVED.encode("utf-8-sig"), None),
        ("wide.LP", SAVED.replace("\n", "\r\n").encode("utf-16"), None),
        ("mac.txt", SAVED.replace("\n", "\r").encode(), None),
        ("pasted.lp", SAVED.replace(" :- ", "\u00a0:-\f\t").replace("% ", "%\u00a0").encode(), None),
        ("règles [1].lp.gz", gzip.compress(SAVED.encode()), None),
        ("legacy.lp", SAVED.encode("cp1252"), "cp1252"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_files_as_people_save_them(tmp_path, name, data, encoding):
    (tmp_path / name).write_bytes(data)
    program = RuleLibrary(encoding=encoding).entailment([tmp_path / name, "rdfs-core"])
    assert (program.rules[0].name, program.rules[0].line) == ("café", 4)
    assert program.rules[0].constants == ("<http://example.org/é/p>", "<http://example.org/é/q>")


@pytest.mark.parametrize(
    ("data", "cause"),
    [(SAVED.encode("cp1252"), "--encoding cp1252"), (b"<!DOCTYPE html><html>", "HTML page")],
)
def test_unreadable_files_are_named(tmp_path, data, cause):
    (tmp_path / "a.lp").write_bytes(data)
    with pytest.raises(RuleError, match=cause):
        RuleLibrary().entailment(tmp_path / "a.lp")
