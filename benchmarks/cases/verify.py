"""The search for counterexamples: the default run, and memory over a long one."""

import json

from benchmarks import Case, logic_lgg


def covers_every_theorem(run):
    assert run.stats["known_counterexamples"] == run.stdout.count("known false"), run.stdout
    return f"{run.stats['claims']} claims, {run.stats['cases']:,} cases"


def rate(run):
    cases = json.loads(run.stdout)["claims"][0]["cases"]
    return f"{cases / run.seconds:,.0f} cases a second"


def long_run(cases):
    return Case(
        f"verify-{cases}-cases",
        logic_lgg("verify", "theorem-3", "--scope", 0, "--cases", cases, "--format", "json"),
        f"verify theorem-3 on {cases:,} random cases",
        megabytes=100,
        expect={"counterexamples": 0, "cut_short": 0},
        check=rate,
    )


CASES = [
    Case(
        "verify",
        logic_lgg("verify"),
        "verify, every theorem",
        seconds=30,
        expect={"counterexamples": 0, "cut_short": 0},
        check=covers_every_theorem,
    ),
    long_run(5_000),
    long_run(100_000),
]
