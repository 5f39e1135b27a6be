"""Which version of each program the fast paths were written for.

A fast path computes what a program in `rules/` declares, and a test holds the two against each other. When a
user edits the program its fingerprint changes, the fast path steps aside, and clingo grounds the edited text.
"""

from __future__ import annotations

from logic_lgg.programs import RuleLibrary

__all__ = ["FINGERPRINTS", "is_standard"]

FINGERPRINTS = {
    "background": "f90a3fed40a4",
    "cover_graph": "9b4b1efebda0",
    "cover_query": "d957222d41da",
    "homomorphism": "b62c13cf7937",
    "stand_ins": "21ece794b2b3",
}


def is_standard(library: RuleLibrary, name: str) -> bool:
    return library.program(name).fingerprint == FINGERPRINTS[name]
