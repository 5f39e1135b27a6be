"""Reads a claim: what its cases consist of, and the program that judges one of them."""

from __future__ import annotations

import os
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path
from typing import Any

import clingo

from logic_lgg.errors import InputError, RuleError, suggestion
from logic_lgg.files.decoding import read_text
from logic_lgg.files.opening import display_name
from logic_lgg.model import Term, Terms, Triple, is_iri, is_legal
from logic_lgg.programs import Program, Rule, RuleLibrary
from logic_lgg.programs.control import Control
from logic_lgg.programs.library import SETS
from logic_lgg.programs.tags import tagged
from logic_lgg.tasks.verify.cases import Layout
from logic_lgg.tasks.verify.cases.case import MAX_INPUTS, MAX_UNKNOWNS
from logic_lgg.tasks.verify.rewriting import OPTIONAL, PREDICATES, VIOLATED, rewritten
from logic_lgg.tasks.verify.values import WRAPPER, Expression, Value, term_of, value_of

__all__ = ["Claim", "load_claim", "theorem_names"]

_FOLDER = "theorems"
_INPUT_KINDS = ("graph", "query", "graph_or_query")
_OPTIONAL_DECLARATIONS = {"under_rules": 1, "in_ontology": 3, "designed_cases": 1, "blind_cases": 2}
"""A claim that reads one of these names has a helper of its own, and declares nothing by it."""
_DECLARATIONS = {
    **dict.fromkeys((*_INPUT_KINDS, "ontology", "resource", "property", "scope", "cases"), 1),
    **dict.fromkeys(("known_false", "no_rules", "interchangeable"), 0),
    "terms": 3,
    **_OPTIONAL_DECLARATIONS,
}
_ASKED = {(name, len(f"{needs} {gives}".split())) for name, (needs, gives) in PREDICATES.items()}
_GIVEN = {
    name: f"{name}({needs} {gives})".replace("item", "any")
    for name, (needs, gives) in {"input": ("any", ""), **PREDICATES}.items()
}
_NONTRIVIAL = ("nontrivial", 0)
_DEFAULT_CASES = 100
_DEFAULT_DESIGNED = 20
_DEFAULT_TERMS = (2, 1, 2)
_MOST_TERMS = (26, 2, MAX_UNKNOWNS)


@dataclass(frozen=True)
class Claim:
    name: str
    argument: str
    """What names it on the command line."""
    file: str
    title: str
    prefixes: Mapping[str, str]
    layout: Layout
    scope: int
    cases: int
    designed: int
    """The most designed cases to try."""
    under_rules: tuple[str, ...]
    """The shipped rule sets that it is about, if not the user's."""
    known_false: bool
    defines_nontrivial: bool
    hypothesis: str
    """clingo source for all that comes before the question whether a case is excluded."""
    conclusion: str
    constraints: dict[int, tuple[Rule, tuple[str, ...]]]
    """By their number in a violation, with the names of their variables."""


def theorem_names(library: RuleLibrary) -> list[str]:
    """The paper's come first, in its numbering."""

    def order(name: str) -> tuple[int, int, str]:
        numbered = re.fullmatch(r"(theorem|proposition)-(\d+)", name)
        return (numbered[1] != "theorem", int(numbered[2]), "") if numbered else (2, 0, name)

    return sorted(library.names(_FOLDER), key=order)


def load_claim(library: RuleLibrary, name_or_file: str | os.PathLike[str], terms: Terms) -> Claim:
    """A theorem's name wins over a file of that name in the current folder."""
    argument, known = os.fspath(name_or_file), theorem_names(library)
    if name_or_file in known:
        path = library.path(f"{_FOLDER}/{argument}")
    elif {".", os.sep} & set(argument) or os.path.exists(argument) or not isinstance(name_or_file, str):
        path = Path(argument)
    else:
        advice = suggestion(argument.lower(), known) or "; `logic-lgg verify --list` shows them"
        raise InputError(f"unknown theorem '{argument}'{advice}")
    files = library.source(path).with_includes()
    own = {name for part in files for rule in part.statements for name, _ in rule.defines} & OPTIONAL.keys()
    program = library.file(path, [signature for name, signature in _GIVEN.items() if name not in own])
    file = display_name(path)
    statements = dict(
        zip(program.statements, program.asp(terms, wrap=WRAPPER, ranked=False).splitlines(), strict=True)
    )
    facts = _declarations(statements)
    layout = _layout(facts, program, terms, file)
    parts = {False: [f"input({name})." for name in layout.inputs], True: []}
    constants = "".join(source for rule, source in statements.items() if rule.directive == "#const")
    constraints = {}
    for number, (rule, source) in enumerate(statements.items()):
        if rule.directive not in (None, "#const", "#defined"):
            raise rule.error(f"{rule.directive} has no meaning in a claim")
        if taken := sorted(one for one in rule.defines & {*_ASKED, ("input", 1)} if one[0] not in own):
            raise rule.error("{}/{} is given to every claim, so no rule can define it".format(*taken[0]))
        source, variables = rewritten(source, number, own)
        is_constraint = source.startswith(VIOLATED)
        if not rule.directive:
            _check_safety(rule, constants + source)
        if is_constraint:
            constraints[number] = rule, variables
        can_wait = is_constraint or (rule.defines == {_NONTRIVIAL} and _NONTRIVIAL not in program.reads)
        parts[can_wait].append(tagged(rule, source))
    if not constraints:
        raise RuleError("a claim needs a constraint, such as  :- not entails(g, saturation(g)).", file=file)
    return Claim(
        name=argument if name_or_file in known else path.stem,
        argument=argument,
        file=file,
        title=_title(path),
        prefixes=program.prefixes,
        layout=layout,
        scope=_numbers(facts, "scope", (max(2, len(layout.inputs)),), file)[0],
        cases=_numbers(facts, "cases", (_DEFAULT_CASES,), file)[0],
        designed=_numbers(facts, "designed_cases", (_DEFAULT_DESIGNED,), file)[0],
        under_rules=_rule_sets(facts, terms, file),
        known_false=bool(facts["known_false"]),
        defines_nontrivial=_NONTRIVIAL in program.defines,
        hypothesis="\n".join(parts[False]),
        conclusion="\n".join(parts[True]),
        constraints=constraints,
    )


def _title(path: Path) -> str:
    """The first sentence of the comment that opens the file."""
    lines = takewhile(lambda line: line.startswith("%"), read_text(path, None).lstrip().splitlines())
    return re.split(r"(?<=\.)\s", " ".join(line.strip("%* \t") for line in lines).strip())[0]


def _check_safety(rule: Rule, source: str) -> None:
    """The rule is safe as it was written; but here the given predicates do not bind what they need."""
    messages: list[str] = []
    control = clingo.Control(logger=lambda _, message: messages.append(message))
    try:
        control.add("unused", [], source)
        control.ground([])
    except RuntimeError:
        unbound = sorted(set(re.findall(r"'(_*[A-Z][\w']*|#Anon)\d*' is unsafe", "".join(messages))))
        names = ", ".join(unbound).replace("#Anon", "_") or "a variable"
        raise rule.error(
            f"{rule.title} does not say what {names} stands for; bind it first, as with input(D), "
            "generalization(H) or triple(g, S, P, O)"
        ) from None


_Facts = dict[str, list[tuple[Value, ...]]]


def _declarations(statements: dict[Rule, str]) -> _Facts:
    """In the order of the file."""
    constants = "".join(source for rule, source in statements.items() if rule.directive == "#const")
    helpers = {name for rule in statements for name, _ in rule.reads} & _OPTIONAL_DECLARATIONS.keys()
    facts: _Facts = defaultdict(list)
    for rule, source in statements.items():
        for name, arity in sorted(rule.defines):
            if name not in _DECLARATIONS or name in helpers:
                continue
            if rule.reads or arity != _DECLARATIONS[name]:
                raise rule.error(
                    f"{name} declares the cases, so it must be a fact of {name}/{_DECLARATIONS[name]}"
                )
            control = Control()
            control.add(constants + tagged(rule, source))
            control.ground([("base", [])])
            for atom in sorted(atom.symbol for atom in control.symbolic_atoms.by_signature(name, arity)):
                facts[name].append(tuple(map(value_of, atom.arguments)))
    return facts


def _numbers(facts: _Facts, name: str, default: Sequence[int], file: str) -> list[int]:
    rows: Sequence[Sequence[Value]] = facts[name] or [default]
    numbers = [value for value in rows[0] if isinstance(value, int) and value >= 0]
    if len(rows) > 1 or len(numbers) != len(default):
        raise RuleError(f"{name} may be declared once, with whole numbers that are 0 or more", file=file)
    return numbers


def _layout(facts: _Facts, program: Program, terms: Terms, file: str) -> Layout:
    declared = [(value, kind) for kind in (*_INPUT_KINDS, "ontology") for (value,) in facts[kind]]
    names = {v.name: kind for v, kind in declared if isinstance(v, Expression) and not v.arguments and v.name}
    if len(names) != len(declared) or len(facts["ontology"]) > 1:
        raise RuleError(
            "each input needs a plain name of its own, as in  graph(g1; g2).  One at most is an ontology",
            file=file,
        )
    inputs = {name: kind for name, kind in names.items() if kind != "ontology"}
    if not 0 < len(inputs) <= MAX_INPUTS:
        raise RuleError(
            f"a claim declares 1 to {MAX_INPUTS} inputs, as in  graph(g1; g2).  or  query(q).", file=file
        )
    resources, properties = (_iris(facts, name, file) for name in ("resource", "property"))
    pool = _numbers(facts, "terms", _DEFAULT_TERMS, file)
    if any(count > most for count, most in zip(pool, _MOST_TERMS, strict=True)):
        raise RuleError(
            "terms allows at most {} IRIs, {} literals and {} unknowns".format(*_MOST_TERMS), file=file
        )
    # Elsewhere a literal is a label, such as the name of a kind of summary.
    asked = {text for rule in program.rules if ("triple", 4) in rule.reads for text in rule.constants}
    spoken = (terms.constant(text) for text in program.constants if text[0] == "<" or text in asked)
    constants = tuple(term for term in spoken if term not in (*resources, *properties))
    ontology = next((name for name in names if name not in inputs), None)
    blind = tuple(_numbers(facts, "blind_cases", (0, 0), file))
    flags = bool(facts["interchangeable"]), bool(facts["no_rules"])
    background = _background(facts, ontology, file)
    return Layout(inputs, ontology, resources, properties, constants, tuple(pool), *flags, blind, background)


def _background(facts: _Facts, ontology: str | None, file: str) -> tuple[Triple, ...]:
    rows: list[Any] = [tuple(map(term_of, row)) for row in facts["in_ontology"]]
    if rows and (ontology is None or any(None in row or not is_legal(row) for row in rows)):
        raise RuleError("in_ontology takes an RDF triple, in a claim that declares an ontology", file=file)
    return tuple(rows)


def _iris(facts: _Facts, name: str, file: str) -> tuple[Term, ...]:
    iris = [term for (value,) in facts[name] if (term := term_of(value)) is not None and is_iri(term)]
    if len(iris) != len(facts[name]):
        raise RuleError(f'a {name} is an IRI, as in  {name}("<urn:a>").', file=file)
    return tuple(dict.fromkeys(iris))


def _rule_sets(facts: _Facts, terms: Terms, file: str) -> tuple[str, ...]:
    texts = [terms.text(term) for (value,) in facts["under_rules"] if (term := term_of(value)) is not None]
    names = (text.strip('"') for text in texts)
    known = RuleLibrary().names(None) if facts["under_rules"] else []
    paths = [name if "/" in name else f"{SETS}/{name}" for name in names]
    if len(paths) < len(facts["under_rules"]) or not set(known).issuperset(paths):
        raise RuleError('under_rules names a shipped rule set, as in  under_rules("owl-rl").', file=file)
    return tuple(sorted(paths))
