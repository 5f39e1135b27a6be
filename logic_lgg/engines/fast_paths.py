"""Which versions of each program its fast path serves.

A fast path computes what a program in `rules/` declares, and a test holds the two against each other. When a
user edits the program its fingerprint changes, the fast path steps aside, and clingo grounds the edited text.
`--declared` makes them all step aside.

When a shipped program changes, add its fingerprint and keep the others: users have copies of those versions.
"""

from __future__ import annotations

from logic_lgg.programs import RuleLibrary

__all__ = ["FINGERPRINTS", "is_edited", "is_standard"]

FINGERPRINTS = {
    "background": {"f90a3fed40a4"},
    "common": {"461306adc703", "a7399b6ec488"},
    "cover_graph": {"9b4b1efebda0"},
    "cover_query": {"d957222d41da", "e41881c396b7"},
    "difference": {"da82590ffb58"},
    "entailment/rdfs-core": {"5e0690d53173"},
    "homomorphism": {"b62c13cf7937"},
    "learn": {"3c85ce5b36a7"},
    "rewriting": {"5e0a48a62ef5"},
    "stand_ins": {"21ece794b2b3"},
    "summaries/bw": {"b0046233aba2"},
    "summaries/fb": {"93c7fbdf1154"},
    "summaries/fw": {"5e6affaa6274"},
    "summaries/parts/nodes": {"1d12cd892c29"},
    "summaries/strong": {"dbb451f7086a"},
    "summaries/typed-bw": {"8b2154967a43"},
    "summaries/typed-fb": {"f5930e757846"},
    "summaries/typed-fw": {"6c430da877c2"},
    "summaries/typed-strong": {"217703e2bbc7"},
    "summaries/typed-weak": {"1795f6dade8a"},
    "summaries/weak": {"e6c85178ba56"},
}


def is_edited(library: RuleLibrary, name: str) -> bool:
    return library.program(name).fingerprint not in FINGERPRINTS[name]


def is_standard(library: RuleLibrary, name: str) -> bool:
    """Whether a fast path may stand in for the program."""
    return not (is_edited(library, name) or library.declared)
