"""Closures of small graphs, which are written as "s p o. s p o" with prefixed names."""

import clingo

from logic_lgg.engines.builtins import builtin_facts
from logic_lgg.model import Terms
from logic_lgg.model.spelling import CORE_PREFIXES
from logic_lgg.programs.strings import constant_of

PREFIXES = {**CORE_PREFIXES, "ex": "http://example.org/"}


def text(word):
    word = "rdf:type" if word == "a" else word if ":" in word or '"' in word else f"ex:{word}"
    return constant_of(word, PREFIXES)


def triples(graph):
    return {tuple(map(text, triple.split())) for triple in graph.split(". ") if triple.strip()}


def facts(program, graph, terms):
    coded = [tuple(map(terms.constant, triple)) for triple in sorted(triples(graph))]
    given = {"triple": coded, **builtin_facts(program, coded, terms)}
    return "".join(f"{name}({','.join(map(str, row))})." for name, rows in given.items() for row in rows)


def model(source):
    control = clingo.Control(["2", "--warn=none"])
    control.add(source)
    control.ground([("base", [])])
    with control.solve(yield_=True) as handle:
        [atoms] = [found.symbols(atoms=True) for found in handle]
    return set(atoms)


def derived(program, graph):
    terms = Terms()
    atoms = model(program.asp(terms) + facts(program, graph, terms))
    closure = {
        tuple(terms.text(a.number) for a in atom.arguments) for atom in atoms if atom.match("triple", 3)
    }
    return closure - triples(graph)
