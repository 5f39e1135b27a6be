"""The search for counterexamples: the default run, and memory over a long one."""

import json

from benchmarks import EXAMPLES, Case, logic_lgg

MANUAL = EXAMPLES.parent / "docs" / "verify.md"


def agrees_with_the_manual(run):
    rows = {line.split("`")[1]: line for line in MANUAL.read_text().splitlines() if line.startswith("| `")}
    for claim in json.loads(run.stdout)["claims"]:
        assert claim["known_false"] == bool(claim["counterexample"]), claim
        counts = f"| {claim['scope']} | {claim['enumerated']:,} + {claim['random']:,} random |"
        assert ("known false" if claim["known_false"] else counts) in rows[claim["name"]], claim
    return f"{run.stats['claims']} claims, {run.stats['cases']:,} cases"


def rate(run):
    cases = json.loads(run.stdout)["claims"][0]["cases"]
    return f"{cases / run.seconds:,.0f} cases a second"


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
    long_run(5_000),
    long_run(100_000),
]
