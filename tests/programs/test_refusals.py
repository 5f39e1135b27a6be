"""Each kind of bad rule file is refused with its line and its cause, and its nearest good kin is not."""

import clingo
import pytest

from logic_lgg.errors import RuleError
from logic_lgg.model import Terms
from logic_lgg.programs import RuleLibrary, model_error
from tests.programs.support import derived, facts, triples

HEAD = 'triple(X, "ex:p", Y)'
BODY = 'triple(X, "ex:q", Y)'
USE = f"\n{HEAD} :- {BODY}, n(_)."

REFUSED = [
    (f"{HEAD} :- {BODY}\n{HEAD} :- {BODY}.", 2, "full stop or a comma missing at the end of line 1"),
    (f"\n{HEAD} :- triple(X, _, Y.", 2, "syntax error: unexpected ."),
    ("triple(X, rdf:type, Y) :- triple(X, _, Y).", 1, "stands in double quotes"),
    ('triple(?x, "ex:p", ?y) :- triple(?x, _, ?y).', 1, "starts with a capital"),
    ("@prefix ex: <http://example.org/> .", 1, "declare a prefix as"),
    ("PREFIX ex: <http://example.org/>", 1, "declare a prefix as"),
    ("# a comment\na.", 1, "a comment starts with %"),
    ("// it's a comment\na.", 1, "a comment starts with %"),
    (f"{HEAD} <- {BODY}.", 1, "head :- body"),
    ("#shwo triple/3.", 1, "did you mean '#show'"),
    ("triple(X, \u201cex:p\u201d, Y).", 1, "straight double quotes"),
    ("triple(X, 'ex:p', Y).", 1, "straight double quotes"),
    (f"{HEAD} :-\n  trïple(X, _, Y).", 2, "U+00EF"),
    ("a.\0", 1, "U+0000"),
    ('triple(X, "ex:p, Y).', 1, "string is not closed"),
    ("\n%* never closed", 2, "never closed"),
    (f'% é\n\ntriple(X, "ex:é", Z) :- {BODY}.', 3, "unsafe variable Z:"),
    (f"{HEAD} :- not {BODY}.", 1, "unsafe variables X, Y:"),
    (f'triple(X, "ex:p", _) :- {BODY}.', 1, "unsafe variable _:"),
    (f'{HEAD} :-\n  triple(X, "rdsf:label", Y).', 2, "unknown prefix 'rdsf' in \"rdsf:label\"; did you mean"),
    (f'{HEAD} :- triple(X, "foaf:knows", Y).', 1, 'declare it with  prefix("foaf"'),
    (f'{HEAD} :- triple(X, "http://a.org/p", Y).', 1, '"<http://a.org/p>"'),
    (f'{HEAD} :- triple(X, "<p>", Y).', 1, "not an absolute IRI"),
    (f'{HEAD} :- triple(X, "<urn:a b>", Y).', 1, "cannot hold ' '"),
    (f'{HEAD} :- triple(X, Y, "Ada").', 1, r'a literal such as "\"Ada\""'),
    (f'{HEAD} :- triple(X, Y, "_:b").', 1, "use a variable"),
    (rf'{HEAD} :- triple(X, Y, "\"1\"^^int").', 1, "the datatype"),
    (rf'{HEAD} :- triple(X, Y, "\"\\uD800\"").', 1, "cannot hold the escape"),
    (rf'{HEAD} :- triple(X, Y, "\t").', 1, "its only escapes"),
    ('prefix("ex", "urn:other:").', 3, "already stands for <urn:other:>"),
    ('prefix(foaf, "http://xmlns.com/foaf/0.1/").', 1, "with two strings"),
    ("\n#script (python)\nprint(1)\n#end.", 2, "#script is not allowed"),
    (f"{HEAD} :- {BODY}, Y = @f(X).", 1, "@-calls"),
    ("#show @f.", 1, "@-calls"),
    ('#include "rdfs-cor.lp".', 1, "did you mean 'rdfs-core.lp'"),
    ("#include <incmode>.", 1, "a statement of its own"),
    ("#program step(t).", 1, "#program has no meaning"),
    ("#external a.", 1, "#external has no meaning"),
    (f":~ {BODY}. [1@2, X]", 1, "weak constraint has no meaning"),
    (f"{HEAD} :- tripel(X, _, Y).", 1, "nothing defines tripel/3; did you mean 'triple/3'?"),
    (f"{HEAD} :- triple(X, Y).", 1, "nothing defines triple/2; did you mean 'triple/3'?"),
    (f"{HEAD} :- {BODY}, not is_litteral(Y).", 1, "did you mean 'is_literal/1'"),
    (f"tripel(X, X, Y) :- {BODY}.", 1, "nothing reads; did you mean 'triple/3'?"),
    (f"triple(X, Y) :- {BODY}.", 1, "nothing reads; did you mean 'triple/3'?"),
    (f"is_iri(X) :- {BODY}.", 1, "is built in"),
    (f'triple(X, "ex:p", 1) :- {BODY}.', 1, "puts a number in triple/3"),
    (f'{HEAD} :- {BODY}, triple(X, "ex:age", 18).', 1, "puts a number in triple/3"),
    (f"{HEAD} :- triple(X, a, Y).", 1, "the symbol a"),
    (f"n(1). m(N) :- n(N).\n{HEAD} :- triple(X, _, _), m(Y).", 2, "puts a number"),
    (f"n(f(1)).\n{HEAD} :- triple(X, _, _), n(f(Y)).", 2, "puts a number"),
    (f"n(f(f(f(f(f(f(1))))))).\n{HEAD} :- triple(X, _, _), n(f(f(f(f(f(f(Y))))))).", 2, "only RDF terms"),
    (f"#const k = 4.\n{HEAD} :- triple(X, _, _), Y = k.", 2, "puts a number"),
    (f"{HEAD} :- triple(X, _, _), Y = #count {{ Z : triple(X, _, Z) }}.", 1, "puts a number"),
    (f"n(1).\n{HEAD} :- {BODY}, n(Y).", 2, "mixes a number with an RDF term"),
    (f"n(1).\n{HEAD} :- {BODY}, not n(Y).", 2, "mixes a number"),
    (f'n(1).\n{HEAD} :- {BODY}, n("ex:a").', 2, "mixes a number"),
    (f'n(1). n("ex:a").{USE}', 1, "mixes a number"),
    (f"{HEAD} :- {BODY}, Y > 17.", 1, "mixes a number"),
    (f"{HEAD} :- {BODY}, (X, 1) = (X, Y).", 1, "mixes a number"),
    (f"{HEAD} :- {BODY}, X < Y.", 1, "use != to keep two terms apart"),
    (f"{HEAD} :- {BODY}, a < b.", 1, "other than numbers"),
    (f'triple(X, "ex:p", Y + 1) :- {BODY}.', 1, "applies + to an RDF term"),
    (f"{HEAD} :- {BODY}, #sum {{ Z : triple(X, _, Z) }} > 1.", 1, "applies #sum to an RDF term"),
    (f"{HEAD} :- triple(X, _, _), Y = #min {{ Z : triple(X, _, Z) }}.", 1, "applies #min"),
    (f'triple(X, "ex:p", father(X)) :- {BODY}.', 1, "could invent terms for ever"),
    (f"n(0).\nn(N + 1) :- n(N).{USE}", 2, "could invent terms for ever"),
    (f"n(0).\nn(N) :- n(N - 1).{USE}", 2, "for ever"),
    (f"n(0).\nn(N - 1) :- n(N), N < 9.{USE}", 2, "for ever"),
    (f"n(0).\nm(M) :- n(N), M = N * 2.\nn(M) :- m(M).{USE}", 2, "for ever"),
    (f"n(0).\nn(N + 1) :- n(N), n(K), N <= K.{USE}", 2, "for ever"),
    (f"n(0).\nn(N + 1) :- n(N), not 9 <= N <= 0.{USE}", 2, "for ever"),
    (f"n(z).\nn(s(N)) :- n(N).{USE}", 2, "for ever"),
    (f"m(f(X)) :- n(X).\nn(z).\nn(s(N)) :- n(N).{USE}\n{HEAD} :- {BODY}, m(_).", 3, "for ever"),
    (f"n(0).\nn(C) :- C = #count {{ N : n(N) }}.{USE}", 2, "for ever"),
    (f"{{ {HEAD} }} :- {BODY}.", 1, "uses a choice, but a rule set must have exactly one model"),
    (f"{HEAD}; triple(Y, X, X) :- {BODY}.", 1, "uses a disjunction"),
    (f"-n(1).\n{HEAD} :- {BODY}, -n(1).", 1, "classical negation"),
    ("a :- not b.\nb :- not a.", 1, "no model or several"),
    (f"% odd\n{HEAD} :- {BODY}, not {HEAD}.", 2, "rule 'odd' negates"),
    (f"{HEAD} :- {BODY}, not h(X).\nh(X) :- {HEAD}.", 1, "no model or several"),
    ("a.\n:- a.", 2, "every graph violates this rule"),
    ("n(2147483648).", 1, "too large"),
    ("n((-2147483647-1)/(-1)).", 1, "computes too large a number"),
    ("#const k = -2147483647.\nn((k - 1) \\ -1).", 2, "computes too large a number"),
    ("n(2**2000000000).", 1, "computes too large a number"),
    ("n(1/0).", 1, "divides by zero"),
    (f"n(1..2000000000).{USE}", 1, "stand for more than 1,000,000 rules"),
    (f"#const k = 2000.\nn(f(1..k, 1..k)).{USE}", 2, "stand for more than 1,000,000 rules"),
    (f"{HEAD} :- Triple(X, _, Y).", 1, "starts with a lower-case letter"),
    (f'{HEAD} :- triple(X, "<urn:%zz>", Y).', 1, "invalid IRI"),
    (rf'{HEAD} :- triple(X, Y, "\"a\"@en--a").', 1, "invalid language tag"),
    (rf'{HEAD} :- triple(X, Y, "\"a\"@ar--rtl").', 1, "invalid language tag"),
    (f"n({'f(' * 5000}1{')' * 5000}).", 1, "nested more than 100 deep"),
    (f"n({'1+' * 50000}1).", 1, "nested more than 100 deep"),
    (f"n({'(1;2),' * 40}1).", 1, "more than 100,000 rules"),
]


@pytest.mark.parametrize(("text", "line", "cause"), REFUSED, ids=[case[0][:70] for case in REFUSED])
def test_refused(load, text, line, cause):
    with pytest.raises(RuleError) as raised:
        load(text, "rdfs-core")
    assert cause in raised.value.cause
    assert raised.value.file.endswith("my.lp")
    assert raised.value.line == line


@pytest.mark.parametrize(
    "text",
    [
        f"n(0). n(N + 1) :- n(N), N < 3.\n{HEAD} :- {BODY}, n(3).",
        f"n(3). n(M) :- n(N), M = N - 1, 0 <= M.\n{HEAD} :- {BODY}, n(0).",
        f"top(3). n(0). n(N + 1) :- n(N), top(K), N < K.\n{HEAD} :- {BODY}, n(3).",
        f"step(1..3). n(1). n(N + 1) :- n(N), step(N).\n{HEAD} :- {BODY}, n(4).",
        f"h(pair(X, 1), pair(2, Y)) :- {BODY}.\n{HEAD} :- h(pair(X, _), pair(_, Y)).",
        f"h(f(X, Y)) :- {BODY}. h(f(Y, Y)) :- h(f(_, Y)), h(none). h(other).\n{HEAD} :- h(f(X, Y)).",
        f'{HEAD} :- {BODY}, not triple(X, "ex:r", _).',
        f'{HEAD} :- {BODY}, N = #count {{ Z : triple(X, "ex:q", Z) }}, N < 2.',
        f"#const k = 1. #show triple/3. #program base.\n{HEAD} :- {BODY}, k + 1 = 2.",
        f"#defined off/0.\n{HEAD} :- {BODY}, not off.",
        f'{HEAD} :- {BODY}.\n:- triple(X, "ex:p", X).',
        f'{HEAD} :- {BODY}, X != "<urn:a%20b@c#script>". % #script @f(1) "\n%* a %* nested *% comment *%',
    ],
)
def test_accepted(load, text):
    assert derived(load(text, "rdfs-core"), "s q o") == triples("s p o")


def test_column_counts_characters(load):
    with pytest.raises(RuleError) as raised:
        load('n("ex:éé"). %* ü *% n(1 2).')
    assert (raised.value.line, raised.value.column) == (1, 25)


def test_last_statement_without_full_stop(tmp_path):
    (tmp_path / "a.lp").write_text("a.\nb :- a\n\n")
    with pytest.raises(RuleError, match=r"a\.lp:2:1: .*full stop"):
        RuleLibrary().file(tmp_path / "a.lp")


@pytest.mark.parametrize(
    ("sets", "without", "message"),
    [
        (["rdfs-cor"], [], "unknown rule set 'rdfs-cor'; did you mean 'rdfs-core'"),
        (["RDFS"], [], "did you mean 'rdfs'"),
        (["owl-rl.lp"], [], "did you mean 'owl-rl'"),
        (["rdfs,owl-rl"], [], "repeat --rules for each set"),
        (["rdfs"], ["rdfs2,rdfs3"], "repeat --without for each rule"),
        (["zzz"], [], "the sets are owl-rl, .*rdf, "),
        (["missing.lp"], [], "missing.lp: no such file"),
        (["rdfs-core"], ["rdfs99"], "no rule in use is named 'rdfs99'; did you mean 'rdfs9'"),
    ],
)
def test_mistyped_names(sets, without, message):
    with pytest.raises(RuleError, match=message):
        RuleLibrary().entailment(sets, without)


DEFAULT = '% {}\ntriple(X, "rdf:type", "ex:{}") :- triple(X, "ex:q", _), not triple(X, "rdf:type", "ex:{}").'
LONELY, BUSY = DEFAULT.format("lonely", "Lonely", "Busy"), DEFAULT.format("busy", "Loud", "Shy")


@pytest.mark.parametrize(
    ("text", "graph", "message"),
    [
        (LONELY, "s q o. Lonely rdfs:subClassOf Busy", ":2: rule 'lonely' leaves this input with no model"),
        (
            f"{LONELY}\n{BUSY}",
            "s q o. Lonely rdfs:subClassOf Shy. Loud rdfs:subClassOf Busy",
            "several models",
        ),
        (
            f'{LONELY}\n% ok\n:- triple(X, X, X).\n% no-loops\n:- triple(X, "ex:q", X), triple(X, _, _).',
            "s q o. t q t",
            ":6: the input violates rule 'no-loops' with X = <http://example.org/t>",
        ),
    ],
)
def test_blame_when_the_data_decides(load, text, graph, message):
    program, terms = load(text, "rdfs-core"), Terms()
    assert message in str(model_error(program, terms, facts(program, graph, terms)))


def test_a_name_that_the_standard_lacks_gets_a_warning(load, warnings):
    load(f'{HEAD} :- triple(X, ("rdfs:subclassOf"; "owl:disjointWith"; "rdf:_7"; "rdfs:seeAlso"), Y).')
    [warning] = warnings()
    assert warning.endswith("my.lp:1: the standard has no rdfs:subclassOf; did you mean 'rdfs:subClassOf'?")


def test_a_file_without_rules_gets_a_warning(load, warnings):
    load("% nothing yet", "simple")
    [warning] = warnings()
    assert warning.endswith("my.lp: holds no rules")


@pytest.mark.parametrize(
    "term", ["-7/2", "7/-2", "-7\\2", "7\\-2", "2**-1", "(-1)**41", "0**0", "~5^3?8&|-9|"]
)
def test_arithmetic_agrees_with_clingo(load, term):
    value = clingo.parse_term(term).number
    with pytest.raises(RuleError, match="divides by zero"):
        load(f"n(1 / (({term}) - ({value}))).{USE}")
