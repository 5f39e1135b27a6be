"""Damaged and made-up rule files. Run `python -m tests.programs.fuzzing SEED COUNT` for a longer search."""

import logging
import random
import re
import sys
import tempfile
from pathlib import Path

import clingo

from logic_lgg.errors import LggError
from logic_lgg.files.shipped import shipped
from logic_lgg.model import Terms
from logic_lgg.programs import RuleLibrary, clause_text, model_error
from tests.programs.support import facts, model

WORDS = """. , ; : :- :~ ( ) { } [ ] | = != < - + * / \\ .. @ & ~ ? _ X Y 0 1 -1 a not triple % %* *% ' "
#const #show #count #sum #min #inf #true #false #external #program #defined #minimize #edge
#heuristic #project #include #script prefix 0x7f 2147483647 [1@1] é"""
PIECES = [
    *WORDS.split(),
    *"\0\n\r\ufeff",
    *('"rdf:type"', '"\\""', '""', '"<>"', '"\\"é\\"@x"', '#include "rdf".', "#const a=1.", "#const a=f(a)."),
]
GRAPH = 's rdf:value o. o rdf:value o. o a s. s rdf:first "x"'


def damaged(chance):
    path = chance.choice(sorted((shipped("rules") / chance.choice(["", "entailment"])).rglob("*.lp")))
    paragraphs = path.read_text(encoding="utf-8").split("\n\n")
    start = chance.randrange(len(paragraphs))
    tokens = re.findall(r'%.*\n|"[^"\n]*"|\w+|\s+|.', "\n\n".join(paragraphs[start : start + 2]))
    for _ in range(chance.choice([1, 1, 1, 2, 4])):
        at = chance.randrange(len(tokens) + 1)
        tokens[at : at + chance.randint(0, 2)] = chance.choices(chance.choice([PIECES, [*tokens, ""]]), k=1)
    return "".join(tokens)


def made_up(chance):
    """Mostly well-formed and safe, so that the later checks get their turn."""

    def term():
        if chance.random() < 0.8:
            return chance.choice(["X", "X", "Y", "Y", '"rdf:value"', '"rdf:type"'])
        shapes = [
            "1",
            "a",
            "_",
            "f({})",
            "({},{})",
            "({};{})",
            "{}+1",
            "-{}",
            "1..2",
            "|{}|",
            "#sup",
            "{}*{}",
        ]
        return chance.choice(shapes).format(term(), term())

    def atom():
        return chance.choice(["triple({},{},{})", "triple({},{},{})", "h({})", "g({},{})"]).format(*terms())

    def terms():
        return term(), term(), term()

    def literal():
        shapes = ["{0}", "{0}", "not {0}", "not not {0}", "{2}={3}", "{2}!={3}", "{2}<{3}<{4}", "is_iri({2})"]
        shapes += ["{0}:{1}", "{2}=#count{{{3}:{0}}}", "#max{{{2}:{0};:{1}}}>1", "1{{{0}:{1}}}", "#true"]
        return chance.choice(shapes).format(atom(), atom(), *terms())

    def rule():
        head = chance.choice([atom()] * 12 + ["", f"not {atom()}", f"{{{atom()}}}", "X=Y", f"{atom()}:h(X)"])
        body = [chance.choice(["triple(X,_,Y)", "g(X,Y)", "h(X),h(Y)"])]
        return f"{head} :- {'; '.join(body + [literal() for _ in range(chance.randint(0, 2))])}."

    start = chance.choice(
        ["h(1). g(1,a).", "h(X) :- triple(X,_,_). g(X,Y) :- triple(X,_,Y).", "h(a). g(a,a)."]
    )
    return "\n".join([start, *(rule() for _ in range(chance.randint(1, 2)))])


def closure(program, terms):
    """The closure as texts, or None if there is not exactly one model."""
    source, given = program.asp(terms), facts(program, GRAPH, terms)
    try:
        atoms = model(source + given)
    except ValueError:
        assert model_error(program, terms, given).line
        return None
    if program.clauses is not None:
        assert atoms == model("".join(clause_text(clause, terms) for clause in program.clauses) + given)
    return {tuple(terms.text(a.number) for a in atom.arguments) for atom in atoms if atom.match("triple", 3)}


def accepts(path):
    """Only an LggError with a place may escape. What passes must run, end, and not depend on the codes."""
    try:
        general = RuleLibrary().file(path)
        clingo.Control(["--warn=none"]).add(general.asp(Terms(), wrap="rdf"))
        assert general.fingerprint and (general.clauses is not None or not general.monotone)
        RuleLibrary().file(path, ["triple(term, term, term)"])
        program = RuleLibrary().entailment(path)
    except LggError as error:
        assert error.file and error.line, error
        return False
    shifted = Terms()
    for constant in ('"0"', "<urn:0>", *reversed(program.constants)):
        shifted.constant(constant)
    assert closure(program, Terms()) == closure(program, shifted)
    return True


def search(make, seed, count, folder):
    """How many of the files were accepted."""
    chance, accepted = random.Random(seed), 0
    for _ in range(count):
        text = make(chance)
        (folder / "fuzz.lp").write_bytes(text.encode())
        try:
            accepted += accepts(folder / "fuzz.lp")
        except Exception as error:
            error.add_note(f"with the rule file {text!r}")
            raise
    return accepted


if __name__ == "__main__":
    logging.disable()
    with tempfile.TemporaryDirectory() as scratch:
        for maker in (damaged, made_up):
            print(
                maker.__name__, search(maker, int(sys.argv[1]), int(sys.argv[2]), Path(scratch)), "accepted"
            )
