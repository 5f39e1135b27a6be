"""OWL 2 RL, file to file, beside the `reasonable` package."""

from __future__ import annotations

from pathlib import Path

from benchmarks import DATA, Case, Ratio, Run, python

__all__ = ["CASES"]

_FILES = DATA / "brick/ontology.ttl", DATA / "brick/soda.ttl"
_SATURATED = 111_861
_TYPE = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>"
_TYPINGS = 11_815
"""Of IRIs, by a class of Brick. Both must find this many."""

# A script of its own, so that the peer does not pay for this package's imports.
_REASONABLE = """
import sys, reasonable
reasoner = reasonable.PyReasoner()
for file in sys.argv[1:]:
    reasoner.load_file(file)
with open("out.ttl", "w", encoding="utf-8") as stream:
    stream.writelines(f"{s.n3()} {p.n3()} {o.n3()} .\\n" for s, p, o in reasoner.reason())
"""


def _checked(path: Path) -> int:
    """The two differ in the rules about schemas and owl:Thing, but agree on what the building's parts are."""
    from pyoxigraph import RdfFormat, parse

    triples = {tuple(map(str, quad.triple)) for quad in parse(path=path, format=RdfFormat.TURTLE)}
    typings = sum(s[0] == "<" and p == _TYPE and "/schema/Brick#" in o for s, p, o in triples)
    assert typings == _TYPINGS, f"{typings} typings, not {_TYPINGS}"
    return len(triples)


def _ours(run: Run) -> str:
    triples = _checked(run.folder / "out.nt")
    assert triples == _SATURATED, f"{triples} triples, not {_SATURATED}"
    return f"{triples:,} triples"


CASES = [
    Case(
        "reasonable",
        python("-c", _REASONABLE, *_FILES),
        "reasonable: saturate Brick's ontology and Soda",
        check=lambda run: f"{_checked(run.folder / 'out.ttl'):,} triples",
    ),
    Case(
        "saturate-owl-rl",
        python("-m", "logic_lgg", "saturate", "--rules", "owl-rl", *_FILES, "-o", "out.nt"),
        "saturate Brick's ontology and Soda, `owl-rl`",
        ratio=Ratio("reasonable", 1),
        check=_ours,
    ),
]
