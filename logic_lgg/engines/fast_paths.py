"""Which versions of each program its fast path serves.

A fast path computes what a program in `rules/` declares, and a test holds the two against each other. When a
user changes what the program means its fingerprint changes, the fast path steps aside, and clingo grounds the
edited text. `--declared` makes them all step aside.

When a shipped program changes, add its fingerprint and keep the others: users have copies of those versions.
"""

from __future__ import annotations

import logging
from functools import lru_cache
from typing import NamedTuple

from logic_lgg.programs import Program, RuleLibrary
from logic_lgg.programs.canonical import digest

__all__ = ["FINGERPRINTS", "fingerprint", "is_edited", "is_standard", "note_cost"]

FINGERPRINTS = {
    "background": {"3c8c6666d53e2d39"},
    "common": {"31a6f7488c58a48f", "83f4f62e83827ab3"},
    "cover_graph": {"84fa15fdd1143e58"},
    "cover_query": {"d9bf9f5b833bee78", "a0908125dc8d18a0"},
    "difference": {"342e72f490e99b88"},
    "entailment/rdfs-core": {"c118bee61b4d38ae"},
    "homomorphism": {"1d4d5c02120222d8"},
    "learn": {"7fac191c94821557"},
    "rewriting": {"29c5a0198c016029"},
    "stand_ins": {"c7718c5c1868e62d"},
    "summaries/bw": {"490196bd49aaa00b"},
    "summaries/fb": {"4c7429b8a3357275"},
    "summaries/fw": {"fb904cd293613652"},
    "summaries/parts/nodes": {"10d722c704df6968"},
    "summaries/strong": {"2ca20d7dc29a9955"},
    "summaries/typed-bw": {"9413abbb8606c0f3"},
    "summaries/typed-fb": {"9df64e3314672928"},
    "summaries/typed-fw": {"fb11af36ee020acd"},
    "summaries/typed-strong": {"fc653d2600944e66"},
    "summaries/typed-weak": {"28fae984c1f7b682"},
    "summaries/weak": {"4eff7acfc05826ad"},
}


class _FastPath(NamedTuple):
    interface: str
    """The predicates that are given to the program or read from it. The others may have any name."""
    cost: str
    """What happens without the fast path."""


_FAST_PATHS = {
    "background": _FastPath(
        "stated alone together background query xsd_term saturated",
        "clingo grounds it for each input and each step of pruning, which is slow for a long result",
    ),
    "common": _FastPath(
        "left right left_root right_root depth incoming any_property cover cover_root "
        "final final_root written",
        "clingo builds each cover whole, without shrinking it first, which limits the --depth in reach",
    ),
    "cover_graph": _FastPath(
        "left right left_answer right_answer cover",
        "each cover is built whole, without shrinking, and may be as large as the product of the inputs",
    ),
    "cover_query": _FastPath(
        "left right left_answer right_answer cover cover_answer",
        "each cover is built whole, without shrinking, and is as large as the product of the queries",
    ),
    "difference": _FastPath(
        "stated pattern target candidate only",
        "clingo compares the inputs whole, which is slow beyond some hundred triples",
    ),
    "entailment/rdfs-core": _FastPath("triple", "a graph is saturated whole before it is summarized"),
    "homomorphism": _FastPath(
        "pattern target candidate maps stated only",
        "clingo judges each mapping and covers are not shrunk, which is slow beyond some thousand triples",
    ),
    "learn": _FastPath(
        "data has_literals example counterexample at_most depth conjunctive size "
        "part below follows ends bounds",
        "clingo searches for the smallest query, which is slow beyond a few conditions",
    ),
    "rewriting": _FastPath(
        "premise stated_property stated_class subclass goal conclusion tried variable "
        "schema_property schema_class relates_terms kind_of_term applies unified",
        "clingo grounds it for each step back, which takes a few times as long",
    ),
    "stand_ins": _FastPath("saturated legal", "it is evaluated on all triples of each saturated graph"),
    "summaries": _FastPath(
        "triple ontology_term data_node data_triple key link step",
        "the graph is saturated whole and the summary's programs run on it, which takes a few times as long",
    ),
}
"""By the name of a program, or of its folder."""


def _entry(name: str) -> _FastPath:
    return _FAST_PATHS.get(name) or _FAST_PATHS[name.partition("/")[0]]


@lru_cache(maxsize=64)
def fingerprint(program: Program, name: str) -> str:
    """Of a program in the role of the shipped one of that name."""
    return digest((rule.code for rule in program.statements), _entry(name).interface.split())


def is_edited(library: RuleLibrary, name: str) -> bool:
    return fingerprint(library.program(name), name) not in FINGERPRINTS[name]


def is_standard(library: RuleLibrary, name: str) -> bool:
    """Whether a fast path may stand in for the program. If an edit forbids it, a note says so."""
    if is_edited(library, name):
        note_cost(library, name)
        return False
    return not library.declared


def note_cost(library: RuleLibrary, name: str, cost: str | None = None) -> None:
    """Once for each program. `cost` is for an edit that costs less than any edit may."""
    if not library.declared and name not in library.noted:
        library.noted.add(name)
        logging.getLogger(__name__).info(
            "%s is edited, so its fast path is off: %s", library.path(name), cost or _entry(name).cost
        )
