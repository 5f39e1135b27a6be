"""Smaller sides for an edited `rules/cover_graph.lp`, whose cover is equivalent to that of the whole sides.

A term is *private* if only one side has it, and the program does not. Let h send the private terms of each
side to private terms of that side and of their kind, and each triple to a triple. If the program cannot tell
a term from its image, h sends each derivation to one from the images of the sides. So it maps the whole cover
into the cover of the images, which is a part of it. `is_blind_to_private_terms` tells that from the text.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import combinations

from logic_lgg.generalize.homomorphism import Matcher
from logic_lgg.generalize.prune import core
from logic_lgg.model import Description, Term, is_literal
from logic_lgg.model.progress import progress
from logic_lgg.programs import Program
from logic_lgg.programs.datalog import Argument, Clause, Compound, Constant, Signature, Variable
from logic_lgg.programs.forms import subterms

__all__ = ["is_blind_to_private_terms", "lean_sides"]

_KIND_MARK = 1 << 40
"""No term has this code, or a higher one."""
_KINDS = {(name, 1) for name in ("is_iri", "is_literal", "is_constant", "is_unknown")}
_LEFT, _RIGHT, _COVER = ("left", 3), ("right", 3), ("cover", 3)

# What is known of a value: that a side has it, and that the cover may, as it is not private.
_WRITABLE = "writable"
_SIDES = frozenset({"left", "right"})
_SHARED = _SIDES | {_WRITABLE}
_Known = frozenset[str]
_Columns = Mapping[Signature, Sequence[_Known]]


def lean_sides(sides: Sequence[Description], program: Program, matcher: Matcher) -> list[Description]:
    own = [{term for triple in side.triples for term in triple} for side in sides]
    fixed = {triple[1] for side in sides for triple in side.triples}
    fixed.update(own[0] & own[1], map(matcher.terms.constant, program.constants))
    if program.builtins - _KINDS:  # the others read the datatypes and the values of literals
        fixed.update(filter(is_literal, own[0] | own[1]))
    with progress("shrinking the inputs"):
        return [_lean(side, sorted(terms - fixed), matcher) for side, terms in zip(sides, own, strict=True)]


def _lean(side: Description, private: Sequence[Term], matcher: Matcher) -> Description:
    copies = {term: matcher.terms.unknown() for term in private}
    copy = copies.get
    triples = {(copy(s, s), p, copy(o, o)): (s, p, o) for s, p, o in side.triples}
    marks = [(copies[term], _KIND_MARK, _KIND_MARK + (2 if term < 0 else term % 2)) for term in private]
    shared = {term for s, _, o in side.triples for term in (s, o) if term < 0} - copies.keys()
    lean = core([*triples, *marks], shared, matcher, quick=True).triples
    return side.with_triples(triples[triple] for triple in lean if triple in triples)


@lru_cache(maxsize=8)
def is_blind_to_private_terms(program: Program) -> bool:
    """Whether it is Datalog that never asks for a triple to be absent or for two terms of one side to differ,
    and writes a private term only within a compound."""
    clauses = program.clauses
    if clauses is None or program.shown or program.defines & {_LEFT, _RIGHT}:
        return False
    if ("is_container_property", 1) in program.builtins:
        return False
    stored = {_LEFT, _RIGHT}
    stored |= {each for each in program.defines if program.rested_on({each}) & stored}
    columns = _columns([clause for clause in clauses if clause.head.signature in stored])
    return all(_WRITABLE in known for known in columns.get(_COVER, [frozenset()])) and all(
        _is_preserved(clause, columns) if clause.head.signature in stored else _is_test(clause, program)
        for clause in clauses
    )


def _is_test(clause: Clause, program: Program) -> bool:
    """Whether it speaks only of the kinds of its own arguments and of which are equal, as `same` does."""
    atoms = (clause.head, *clause.positive, *clause.negative)
    terms = [term for atom in atoms for term in atom.arguments]
    terms += [side for each in clause.comparisons for side in (each.left, each.right)]
    return (
        all(
            isinstance(t, Constant) or (isinstance(t, Variable) and t in clause.head.arguments) for t in terms
        )
        and all(each.operator in ("=", "!=") for each in clause.comparisons)
        and not any(clause.head.signature in program.rested_on({atom.signature}) for atom in clause.negative)
    )


def _is_preserved(clause: Clause, columns: _Columns) -> bool:
    atoms = (clause.head, *clause.positive, *clause.negative)
    if any(isinstance(term, int) for atom in atoms for each in atom.arguments for term in subterms(each)):
        return False
    if any(atom.signature in columns for atom in clause.negative):
        return False
    if any(each.operator not in ("=", "!=") for each in clause.comparisons):
        return False
    known = _known(clause, columns)
    # h merges only terms of one side, so it keeps a term of the left and one of the right apart.
    return all(
        all(isinstance(term, Variable | Constant) and term != Variable("_") for term in test)
        and all(known[x] | known[y] >= _SIDES for x, y in combinations(set(test), 2))
        for test in _tests(clause, columns)
    )


def _tests(clause: Clause, columns: _Columns) -> Iterator[tuple[Argument, ...]]:
    """The groups of terms that the clause may want to differ."""
    for atom in (*clause.positive, *clause.negative):
        if atom.signature not in columns:
            yield atom.arguments
    for each in clause.comparisons:
        if each.operator == "!=" or not all(
            isinstance(t, Variable | Constant) for t in (each.left, each.right)
        ):
            yield each.left, each.right


def _known(clause: Clause, columns: _Columns) -> dict[Argument, _Known]:
    known: dict[Argument, _Known] = defaultdict(frozenset)
    for atom in clause.positive:
        for term, column in zip(atom.arguments, columns.get(atom.signature, ()), strict=False):
            known[term] |= column
    atoms = (clause.head, *clause.positive, *clause.negative)
    compared = [side for each in clause.comparisons for side in (each.left, each.right)]
    for term in (*(term for atom in atoms for term in atom.arguments), *compared):
        if not isinstance(term, Variable):
            known[term] = frozenset({_WRITABLE}) if isinstance(term, Compound) else _SHARED
    for each in clause.comparisons:
        if each.operator == "=":
            known[each.left] = known[each.right] = known[each.left] | known[each.right]
    known.update({term: _SHARED for term, facts in known.items() if facts >= _SIDES})
    return known


def _columns(clauses: Sequence[Clause]) -> _Columns:
    """All is taken to be known of a column, until some rule puts a value there of which it is not."""
    columns = {clause.head.signature: [_SHARED] * len(clause.head.arguments) for clause in clauses}
    # Properties are never moved, so they count as shared.
    columns |= {side: [frozenset({side[0]}), _SHARED, frozenset({side[0]})] for side in (_LEFT, _RIGHT)}
    before = None
    while before != columns:
        before = dict(columns)
        for clause in clauses:
            known, head = _known(clause, columns), clause.head
            pairs = zip(head.arguments, columns[head.signature], strict=True)
            columns[head.signature] = [column & known[term] for term, column in pairs]
    return columns
