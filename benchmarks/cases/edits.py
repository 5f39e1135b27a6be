"""What an edit of a shipped program costs. As a script, it writes the edited file and runs the command."""

from __future__ import annotations

import runpy
import sys
from pathlib import Path

from benchmarks import Case, Ratio, python
from benchmarks.cases.lgg import BUILDINGS, ONTOLOGY, QUERIES, WITH_BRICK
from benchmarks.data import ROOT

__all__ = ["CASES", "EDITS", "write_edited"]

_SHOW = "#show"
_DERIVED = "not unmatchable(S, P, O)"
_NEITHER = "not same(S1, S2), not same(O1, O2)."

EDITS = {
    "background-renamed": ("background", "follows", "holds"),
    "background-no-schema": ("background", _DERIVED, _DERIVED + ', P != "rdfs:subClassOf"'),
    "background-types-only": ("background", _DERIVED, _DERIVED + ', P = "rdf:type"'),
    "background-no-roots": (
        "background",
        "% stated:",
        'unmatchable(S, "rdf:type", C) :-\n'
        '    follows(S, "rdf:type", C), not background(C, "rdfs:subClassOf", _).\n% stated:',
    ),
    "background-counting": (
        "background",
        "% stated:",
        'unmatchable(S, "rdf:type", C) :-\n'
        '    follows(S, "rdf:type", C), #count { D : background(D, "rdfs:subClassOf", C) } > 100.\n% stated:',
    ),
    "background-with-superclasses": (
        "background",
        "% stated:",
        'follows(C, P, D) :- stated(_, _, C), together(C, P, D), P = "rdfs:subClassOf".\n% stated:',
    ),
    "background-known-classes": (
        "background",
        "% stated:",
        "known(S; P; O) :- background(S, P, O).\n"
        'unmatchable(S, "rdf:type", C) :- follows(S, "rdf:type", C), not known(C).\n% stated:',
    ),
    "background-with-a-helper": (
        "background",
        "not background(S, P, O).",
        "not old(S, P, O).\nold(S, P, O) :- background(S, P, O).",
    ),
    "background-disjoint-classes": (
        "background",
        "% stated:",
        ':- together(X, "rdf:type", C), together(X, "rdf:type", D), background(C, "owl:disjointWith", D).\n'
        "% stated:",
    ),
    "background-about-variables": ("background", "not background(S, P, O).", "is_unknown(S)."),
    "homomorphism-renamed": ("homomorphism", "image", "goes_to"),
    "homomorphism-no-literals": ("homomorphism", _SHOW, ":- maps(_, Y), is_literal(Y).\n" + _SHOW),
    "homomorphism-no-constants": ("homomorphism", _SHOW, ":- maps(_, Y), is_constant(Y).\n" + _SHOW),
    "homomorphism-injective": ("homomorphism", _SHOW, ":- image(X, Z), image(Y, Z), X != Y.\n" + _SHOW),
    "homomorphism-ignoring": (
        "homomorphism",
        _SHOW,
        'matched(S, P, O) :- pattern(S, P, O), P = "rdf:type".\n' + _SHOW,
    ),
    "cover_query-same-property": ("cover_query", "right(S2, P2, O2),", "right(S2, P2, O2), P1 = P2,"),
    "cover_graph-renamed": ("cover_graph", "same(", "agree("),
    "cover_graph-no-pairs-of-types": ("cover_graph", _NEITHER, 'P != "rdf:type", ' + _NEITHER),
    "cover_graph-no-labels": ("cover_graph", ":- left(", ':- P != "rdfs:label", left('),
    "cover_graph-only-iris-agree": ("cover_graph", "is_constant(C)", "is_iri(C)"),
}
"""For each edit: the program, a piece of its text, and what replaces it."""

_SIZES = {edit: 291 if edit.startswith("cover_graph") else 6 for edit in EDITS} | {
    "background-counting": 5,
    "background-with-superclasses": 7,
    "background-about-variables": 5,
    "homomorphism-no-constants": 107,
    "homomorphism-injective": 510,
    "homomorphism-ignoring": 5,
    "cover_graph-no-pairs-of-types": 193,
}


def write_edited(edit: str, folder: Path) -> Path:
    program, old, new = EDITS[edit]
    text = (ROOT / f"rules/{program}.lp").read_text(encoding="utf-8")
    assert old in text
    folder.mkdir(exist_ok=True)
    (folder / f"{program}.lp").write_text(text.replace(old, new), encoding="utf-8")
    return folder


def _case(edit: str, triples: int) -> Case:
    program, _, change = edit.partition("-")
    on_brick = program == "cover_graph"
    inputs = (*BUILDINGS, *WITH_BRICK) if on_brick else (*QUERIES, "--ontology", ONTOLOGY)
    return Case(
        f"edit-{edit}",
        python("-m", "benchmarks.cases.edits", edit, "lgg", *inputs, "--stats", "stats.json"),
        f"{'Brick' if on_brick else 'q7 and q8'} with `{program}.lp` edited: {change.replace('-', ' ')}",
        ratio=Ratio("brick-full" if on_brick else "query-pair", 1.25 if change == "renamed" else 3),
        expect={"minimal": True, "triples": triples},
    )


CASES = [_case(edit, triples) for edit, triples in _SIZES.items()]

if __name__ == "__main__":
    folder = write_edited(sys.argv.pop(1), Path("rules"))
    sys.argv += ["--rules-dir", str(folder)]
    runpy.run_module("logic_lgg", run_name="__main__")
