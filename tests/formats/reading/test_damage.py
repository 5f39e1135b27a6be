"""Whatever is damaged, a lenient read keeps no triple that the file does not state."""

import random
import re

import pytest
from pyoxigraph import RdfFormat, parse

from logic_lgg import Reasoner
from tests.formats.reading.support import error, lines
from tests.support import sweep

PREFIX = "@prefix e: <a:> .\n"
FINE = "e:f e:ok e:fine .\n"
KEPT = "<a:f> <a:ok> <a:fine>"


@pytest.mark.parametrize(
    "statement",
    [
        "e:a e:likes e:AC/DC .",
        "e:b e:born 1984-05-17 .",
        'e:c e:title "The "Best" Film" .',
        'e:c e:height "5", 6" tall .',
        'e:d e:label "colour"@en_GB .',
        "e:e e:film e:Her_(film) .",
        "e:a e:in e:Paris,_Texas .",
        "e:a e:in e:Paris, Texas .",
        "e:a e:at e:Apple_Inc. ; e:p e:b .",
        "e:a e:at e:Apple_Inc.\n  ; e:p e:b .",
        "e:a e:version 1.2.3 .",
        "e:a e:list ( e:b e:c/d e:e ) .",
        "e:a e:p [ e:q e:r ] ; e:inner e:b ; e:inner e:c ] .",
        'e:a e:example ""\ne:x e:y e:z .\ne:x e:y e:w .\n""" .',
        'e:a e:p """open"" .\ne:a e:example """\ne:x e:y e:z .\ne:x e:y e:w .\n"""@en .',
        'e:a e:p "say ""hi""" .',
        "{\ne:x e:y e:z .\n} => {\ne:x e:y e:w .\n} .",
    ],
)
def test_nothing_is_kept_of_a_broken_triple(save, told, statement):
    assert lines(save(f"{PREFIX}{statement}\n{FINE}{statement}\n"), lenient=True) == [KEPT]
    assert "skipped" in told()


@pytest.mark.parametrize("start", [PREFIX, f"{KEPT} .\n" * 9], ids=["turtle", "lines"])
def test_a_database_loads_no_part_of_a_broken_triple(save, start):
    text = f'{start}<a:d> <a:label> "colour"@en_GB .\n<a:b> <a:born> 1984-05-17 .\n{KEPT} .\n'
    result = Reasoner(engine="duckdb", lenient=True).saturate(save(text))
    assert result.serialize("ntriples") == f"{KEPT} .\n"


def test_a_semicolon_for_a_dot(save):
    path = save(f'{PREFIX}e:data e:title "People" ;\n\ne:ann\n  a e:Person .\n{FINE}')
    assert lines(path, lenient=True) == ['<a:data> <a:title> "People"', KEPT]
    assert error(path).endswith("should the ';' at the end of line 2 be a '.'?")


def test_a_broken_declaration_does_not_leave_the_earlier_one_in_force(save):
    text = f"{PREFIX}@base <a:/1/> .\n{FINE}@prefix e: <b: .\ne:s e:p e:o .\n@base <a:/2/ .\n<s> <p> <o> .\n"
    assert lines(save(text), lenient=True) == [KEPT]


def test_the_warning_counts_and_places_what_was_skipped(save, told):
    bad = 'e:a e:p e:b ;\n  e:q "colour"@en_GB .\n'
    assert len(lines(save(PREFIX + FINE * 100 + bad + FINE * 100 + bad * 2), lenient=True)) == 2
    assert told().endswith(
        "3 bad statements (the first at line 103: invalid language tag 'en_GB'; write en-GB)"
    )


FULL = ["<a:o{}>", '"text {}"', '"a. b; c, {}"@en-gb', '"{}"^^<a:type>', r'"say \"{}\" ."']
SHORT = [
    *FULL,
    *("e:o{}", "e:St._{}", "{}", "{}.5", "'it {}'", "( e:o{} 2 )", "[ e:q e:o{} ; e:r 1 ]"),
    '"""\ne:x e:y e:z{} .\ne:x e:y e:w{} .\n"""',
]


def statement(rng, number, syntax):
    if syntax == "nt":
        return f"<a:s{number}> <a:p> {rng.choice(FULL).format(number)} ."
    values = (rng.choice([", ", ",\n    "]).join(rng.sample(SHORT, rng.randint(1, 2))) for _ in "abc")
    parts = [f"e:p{n} {value.replace('{}', str(number + 100))}" for n, value in enumerate(values)]
    return f"e:s{number} " + rng.choice([" ; ", " ;\n  "]).join(parts[: rng.randint(1, 3)]) + " ."


def damaged(rng, text):
    """A stray character in a term, a lost quote or bracket, or a wrong end."""
    kind = rng.randrange(4)
    marks = [found.start() for found in re.finditer(r'["<>()[\]]', text)]
    if kind == 0 and marks:
        at = rng.choice(marks)
        return text[:at] + text[at + 1 :]
    if kind == 1:
        return text[:-1] + rng.choice(["", ";", ","])
    at = rng.choice([found.start() for found in re.finditer(r"(?<=\w)\w", text)] or [1])
    return text[:at] + rng.choice([*"/()\"'&!@^=]{}<", "_(", "/x"]) + text[at:]


def stated(text):
    """With all blank nodes alike; nothing if the text is not sound."""
    try:
        quads = list(parse(PREFIX + text, RdfFormat.TRIG, base_iri="file:///"))
    except SyntaxError:
        return set()
    return {re.sub(r"_:\w+", "_", str(quad.triple)) for quad in quads}


@pytest.mark.parametrize("syntax", ["ttl", "trig", "nt"])
def test_random_damage_invents_nothing(save, syntax):
    rng = random.Random(syntax)
    intact = recovered = 0
    for _ in range(sweep(400)):
        sound = [statement(rng, number, syntax) for number in range(8)]
        hit = rng.sample(range(1, 8), 2)
        written = [damaged(rng, each) if n in hit else each for n, each in enumerate(sound)]
        text = "\n".join(written) + "\n"
        if syntax == "trig":
            text = (
                "e:g {\n" + "\n".join(written[:4]) + "\n}\nGRAPH e:h {\n" + "\n".join(written[4:]) + "\n}\n"
            )
        path = save(PREFIX * (syntax != "nt") + text, f"a.{syntax}")
        found = {re.sub(r"(?<!\S)_\d+", "_", line) for line in lines(path, lenient=True, base="file:///")}
        # Damage may leave another sound statement, or an IRI that is mended whole.
        allowed = set().union(*map(stated, sound + written))
        assert {line for line in found - allowed if "%" not in line} == set(), text
        untouched = set().union(*(stated(each) for n, each in enumerate(sound) if n not in hit))
        intact, recovered = intact + len(untouched), recovered + len(untouched & found)
    assert recovered > 0.85 * intact
