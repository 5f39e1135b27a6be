"""The search for counterexamples: the default run, memory over a long one, and what it notices."""

import json

from benchmarks import EXAMPLES, ROOT, Case, logic_lgg, python

MANUAL = EXAMPLES.parent / "docs" / "verify.md"
MUTATION = """import sys; sys.path.insert(0, sys.argv[1])
from benchmarks.mutation.__main__ import main; main(["--stats", "stats.json"])"""


def agrees_with_the_manual(run):
    rows = {line.split("`")[1]: line for line in MANUAL.read_text().splitlines() if line.startswith("| `")}
    for claim in json.loads(run.stdout)["claims"]:
        assert claim["known_false"] == bool(claim["counterexample"]), claim
        counts = f"| {claim['scope']} | {claim['enumerated']:,} + {claim['designed']} + {claim['random']} |"
        assert ("known false" if claim["known_false"] else counts) in rows[claim["name"]], claim
    return f"{run.stats['claims']} claims, {run.stats['cases']:,} cases"


def rate(run):
    cases = json.loads(run.stdout)["claims"][0]["cases"]
    return f"{cases / run.seconds:,.0f} cases a second"


def few_left_short(run):
    claims = [claim for claim in json.loads(run.stdout)["claims"] if not claim["known_false"]]
    fewest = min(claims, key=lambda claim: claim["cases"])
    assert fewest["cases"] >= 20, fewest
    return f"{run.stats['cases']:,} cases, at least {fewest['cases']} for each claim"


def mutation_score(run):
    return ", ".join(f"{count} {kind}" for kind, count in run.stats.items())


def long_run(cases):
    return Case(
        f"verify-{cases}-cases",
        logic_lgg("verify", "theorem-2", "--scope", 0, "--cases", cases, "--format", "json"),
        f"verify theorem-2 on {cases:,} random cases",
        megabytes=100,
        expect={"counterexamples": 0, "cut_short": 0},
        check=rate,
        give_up_after=1800,
    )


CASES = [
    Case(
        "verify",
        logic_lgg("verify", "--format", "json"),
        "verify, every theorem",
        seconds=30,
        expect={"counterexamples": 0, "cut_short": 0},
        check=agrees_with_the_manual,
    ),
    *(
        Case(
            f"verify-{rules}",
            logic_lgg("verify", "--rules", rules, "--format", "json"),
            f"verify, every theorem, under {rules}",
            expect={"counterexamples": 0},
            check=few_left_short,
        )
        for rules in ("rdfs", "owl-rl")
    ),
    Case(
        "verify-mutants",
        python("-c", MUTATION, ROOT),
        "verify on mutants of the programs",
        expect={"missed": 0},
        check=mutation_score,
        give_up_after=3600,
    ),
    long_run(5_000),
    long_run(100_000),
]
